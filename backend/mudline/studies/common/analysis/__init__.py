"""What the companion analyses share: those after Cargill, Malkoç and Koppula."""
