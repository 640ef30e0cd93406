"""A layered foundation under staged loads, with vertical drains (Malkoç 1985)."""
