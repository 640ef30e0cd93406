"""The best rotation of cells."""
