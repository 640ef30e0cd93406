"""Bands on a forecast."""
