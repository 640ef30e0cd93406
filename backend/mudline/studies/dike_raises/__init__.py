"""The raises that a schedule needs."""
