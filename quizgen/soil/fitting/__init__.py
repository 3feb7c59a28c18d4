"""cv from the dial readings of one load step. Times are in seconds and dials in metres."""
