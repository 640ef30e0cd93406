"""Inputs fitted to readings."""
