"""The forecast itself."""
