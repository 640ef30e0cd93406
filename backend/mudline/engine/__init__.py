"""The column solver: finite-strain consolidation and drying."""
