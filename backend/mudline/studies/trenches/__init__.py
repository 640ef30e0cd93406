"""Two-dimensional consolidation toward trenches or side drains (Koppula 1970)."""
