"""A deck as a scenario, which keeps all that is needed to write the deck again."""

from mudline.pcddf.files.deck import Deck
from mudline.pcddf.files.deck_units import StatedUnits
from mudline.pcddf.files.tracing import Fields, Parts, field, parse_traced, traced
from mudline.scenario import Scenario

_FILL, _FOUNDATION = "Dredged fill", "Foundation"


def scenario_from_deck(deck: Deck, name: str, stated: StatedUnits) -> tuple[Scenario, list[str]]:
    """The scenario, and notes on what was left out."""
    parts = Parts(deck.fill, deck.limits, stated)
    times = [field(stage.record, "PRINT", parts.time) for stage in deck.stages[1:]]
    drying = parts.drying(deck.stages)
    origin = f"Problem {deck.problem.integer('NPROB')} of a PCDDF deck in {parts.units.in_words()}."
    notes = []
    if deck.stages[-1].lift > 0:
        notes.append("As in PCDDF, the lift on the last print line is not placed.")
    site = {"name": name, "unit_weight_of_water": parts.water_unit_weight}
    scenario = parse_traced(
        {
            "units": parts.units.system,
            "name": name,
            "description": " ".join([origin, *notes]),
            "horizon": times[-1],
            "report_times": times,
            "site": {**site, "cells": [_cell(deck, parts)]},
            "materials": _materials(deck, parts, dries=bool(drying["periods"])),
            "climate": parts.climate(deck.months),
            "schedule": {"lifts": _lifts(deck, parts), "drying": drying},
            "pcddf": _options(deck, parts),
        }
    )
    return scenario, notes


def _materials(deck: Deck, parts: Parts, *, dries: bool) -> list[Fields]:
    fill = {
        "name": _FILL,
        "specific_gravity": field(deck.fill, "GSDF"),
        "void_ratio": field(deck.fill, "E00"),
        **parts.curves(deck.fill_curve),
    }
    if dries or deck.limits["DL"] > 0:
        fill["drying"] = parts.drying_limits(deck.limits, deck.crust, deck.crust)
    if deck.foundation is None:
        return [fill]
    ground = {"name": _FOUNDATION, "specific_gravity": field(deck.foundation, "GSBL")}
    return [fill, {**ground, **parts.curves(deck.foundation_curve)}]


def _cell(deck: Deck, parts: Parts) -> Fields:
    # XEL is the top of the incompressible layer, so a foundation lies between it and the floor.
    floor = round(deck.base["XEL"] + (deck.foundation["HBL"] if deck.foundation else 0), 12)
    cell: Fields = {
        "floor_elevation": traced(floor, deck.base, "XEL", parts.length),
        "base": parts.base(deck.base),
    }
    if deck.foundation:
        thickness = field(deck.foundation, "HBL", parts.length)
        cell["foundation"] = [{"material": _FOUNDATION, "thickness": thickness}]
    return cell


def _lifts(deck: Deck, parts: Parts) -> list[Fields]:
    later = [
        {
            "time": traced(stage.time, stage.record, "", parts.time),
            "thickness": field(stage.record, "AHDF", parts.length),
        }
        for stage in deck.stages[1:-1]
        if stage.lift > 0
    ]
    return [{"time": 0, "thickness": field(deck.fill, "HDF", parts.length)}, *later]


def _options(deck: Deck, parts: Parts) -> Fields:
    options: Fields = {
        "deck_units": parts.unusual_units,
        "problem": deck.problem.integer("NPROB"),
        "print_option": deck.options.integer("NPT"),
        "saves_state": deck.problem["NDATA2"] == 2,
        "base_void_ratio": field(deck.base, "E0"),
        "last_lift": field(deck.stages[-1].record, "AHDF", parts.length),
        "print_lines": [
            {
                "time": traced(stage.time, stage.record, "PRINT", parts.time),
                "drying_start": traced(stage.drying_start, stage.record, "", parts.time),
                "drying_month": stage.drying_month,
                "detail": stage.print_detail,
            }
            for stage in deck.stages
        ],
    }
    if deck.base["ZK0"] == 0:
        options["sealed_drainage_length"] = field(deck.base, "DU0", parts.length)
    if deck.grid:
        options["grid"] = {
            "fill_intervals": field(deck.grid, "NBDIV"),
            "foundation_intervals": field(deck.grid, "NBDIV1"),
            "time_step": field(deck.grid, "TAU", parts.time),
        }
    return options
