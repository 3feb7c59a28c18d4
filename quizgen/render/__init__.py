"""Pages. `compose` words a paper as a `document`; each writer prints that one model."""
