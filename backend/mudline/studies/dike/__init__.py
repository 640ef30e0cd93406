"""Construction pore pressures in a dike raised in stages (Koppula 1970)."""
