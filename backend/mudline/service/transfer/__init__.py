"""A whole project as one file, for keeping or for moving to another server."""
