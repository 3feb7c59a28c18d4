"""Question pools for Moodle and Canvas, and their response reports."""
