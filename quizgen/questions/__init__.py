"""From a template file to a question: load, draw, accepted range, options."""
