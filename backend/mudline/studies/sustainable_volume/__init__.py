"""The largest yearly volume."""
