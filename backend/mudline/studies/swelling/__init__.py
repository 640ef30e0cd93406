"""Suction and swelling after excavation or erosion (Koppula 1970)."""
