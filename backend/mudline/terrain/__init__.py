"""Surveyed ground: surfaces, outlines, stage tables and volumes. Everything here is in metres."""
