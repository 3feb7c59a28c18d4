"""Figures as plain shapes, in black and white. `render` prints them in each format."""
