"""Checks against printed tables, closed forms and invariants, computed on the spot."""
