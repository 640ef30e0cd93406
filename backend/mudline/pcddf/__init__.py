"""All of the Corps' program of 1985: its scheme, its runs of a scenario, and its files."""
