"""Small inputs."""

from importlib.resources import files

DRUM_ISLAND_DECK = (files("mudline.examples") / "decks" / "drum-island.dat").read_bytes()


def material(name="Mud"):
    return {
        "name": name,
        "specific_gravity": 2.7,
        "compressibility": {
            "law": "table",
            "points": [
                {"void_ratio": 9, "stress": 0},
                {"void_ratio": 6, "stress": 20},
                {"void_ratio": 3, "stress": 1000},
            ],
        },
        "permeability": {"law": "power", "coefficient": 1e-6, "exponent": 4},
    }


def scenario(**changes):
    """One lift of 4.8 ft, as plain data."""
    return {
        "units": "us",
        "name": "One lift",
        "horizon": 365,
        "report_times": [30, 365],
        "site": {"name": "North cell", "cells": [{"floor_elevation": 10}]},
        "materials": [material()],
        "schedule": {"lifts": [{"time": 0, "thickness": "4.8 ft", "material": "Mud"}]},
        **changes,
    }
