"""A user's own oedometer readings."""
