"""Reading users' files as people really save them, and writing folders all or nothing."""
