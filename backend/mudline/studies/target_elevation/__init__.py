"""The fill level for a marsh."""
