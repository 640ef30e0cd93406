"""A layer that consolidates while it is deposited (Koppula 1970)."""
