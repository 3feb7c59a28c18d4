"""From what a student typed, to a verdict, to marks."""
