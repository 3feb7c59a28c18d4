"""Practice, mock tests and online homework: the rules and the records, with no screens."""
