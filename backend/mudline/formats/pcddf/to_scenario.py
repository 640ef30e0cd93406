"""A deck as a scenario. A fault in the scenario is reported at the deck's line."""

from dataclasses import dataclass
from typing import Any

from mudline.errors import InputError, Problem
from mudline.formats.pcddf.deck import Deck, Soil
from mudline.formats.pcddf.deck_units import DeckUnits, units_of
from mudline.formats.pcddf.drying_clock import drying_spells
from mudline.formats.pcddf.records import Record
from mudline.scenario import Scenario

_FILL, _FOUNDATION = "Dredged fill", "Foundation"


@dataclass(frozen=True)
class _Traced:
    """A value for the scenario, with the place in the deck that it came from."""

    value: float
    place: str


def scenario_from_deck(deck: Deck, name: str) -> Scenario:
    places: dict[str, str] = {}
    data = _untraced(_document(deck, units_of(deck), name), "", places)
    try:
        return Scenario.parse(data)
    except InputError as error:
        # Both curves share their void ratios, so one fault can be found twice.
        problems = {places.get(p.place, p.place): p.message for p in reversed(error.problems)}
        raise InputError(Problem(*item) for item in reversed(problems.items())) from None


def _untraced(node: Any, path: str, places: dict[str, str]) -> Any:
    """Plain data. `places` gains the origin of each field path."""
    if isinstance(node, _Traced):
        places[path.lstrip(".")] = node.place
        return node.value
    if isinstance(node, dict):
        return {key: _untraced(value, f"{path}.{key}", places) for key, value in node.items()}
    if isinstance(node, list):
        return [_untraced(item, f"{path}[{index}]", places) for index, item in enumerate(node)]
    return node


def _traced(value: float, record: Record, name: str, factor: float = 1) -> _Traced:
    return _Traced(value if factor == 1 else float(f"{value * factor:.14g}"), record.place(name))


def _field(record: Record, name: str, factor: float = 1) -> _Traced:
    return _traced(record[name], record, name, factor)


def _document(deck: Deck, units: DeckUnits, name: str) -> dict[str, Any]:
    times = [_field(stage.record, "PRINT", units.time) for stage in deck.prints]
    drying = _drying(deck, units)
    fill = _material(_FILL, deck.fill, units)
    fill["void_ratio"] = _field(deck.fill.record, "E00")
    # A deck that never dries may hold zeros in place of its drying data.
    if drying["periods"] or deck.desiccation.desiccation_limit > 0:
        fill["drying"] = _drying_limits(deck, units)
    foundation = [_material(_FOUNDATION, deck.foundation, units)] if deck.foundation else []
    return {
        "units": units.system,
        "name": name,
        "description": _description(deck, units),
        "horizon": times[-1],
        "report_times": times,
        "site": {
            "name": name,
            "unit_weight_of_water": _field(deck.fill.record, "GW", units.stress / units.length),
            "cells": [_cell(deck, units)],
        },
        "materials": [fill, *foundation],
        "climate": {"normals": _normals(deck, units)},
        "schedule": {"lifts": _lifts(deck, units), "drying": drying},
    }


def _description(deck: Deck, units: DeckUnits) -> str:
    text = f"Problem {deck.problem} of a PCDDF deck, read in {units.name}."
    if deck.prints[-1].lift > 0:
        text += " As in PCDDF, the lift on the last print line is not placed."
    return text


def _material(name: str, soil: Soil, units: DeckUnits) -> dict[str, Any]:
    gravity, *_ = soil.record.values
    void_ratio, stress, permeability = soil.curve[0].record.values

    def table(column: str, source: str, factor: float) -> dict[str, Any]:
        points = [
            {
                "void_ratio": _field(row.record, void_ratio),
                column: _field(row.record, source, factor),
            }
            for row in soil.curve
        ]
        return {"law": "table", "points": points}

    return {
        "name": name,
        "specific_gravity": _field(soil.record, gravity),
        "compressibility": table("stress", stress, units.stress),
        "permeability": table("permeability", permeability, units.length / units.time),
        "interpolation": "linear",
    }


def _drying_limits(deck: Deck, units: DeckUnits) -> dict[str, Any]:
    limits, crust = deck.desiccation.limits_record, deck.desiccation.crust_record
    return {
        "saturation_limit": _field(limits, "SL"),
        "desiccation_limit": _field(limits, "DL"),
        "crust_depth": _field(crust, "H2", units.length),
        "crust_saturation": _field(crust, "SAT"),
        "evaporation_efficiency": _field(crust, "CE"),
    }


def _cell(deck: Deck, units: DeckUnits) -> dict[str, Any]:
    boundary, foundation = deck.boundary, deck.foundation
    # XEL is the top of the incompressible layer, so a foundation lies between it and the floor.
    floor = round(boundary.elevation + (foundation.thickness if foundation else 0), 12)
    cell: dict[str, Any] = {
        "floor_elevation": _traced(floor, boundary.record, "XEL", units.length),
        "base": _base(deck, units),
    }
    if foundation:
        thickness = _field(foundation.record, "HBL", units.length)
        cell["foundation"] = [{"material": _FOUNDATION, "thickness": thickness}]
    return cell


def _base(deck: Deck, units: DeckUnits) -> dict[str, Any]:
    """E0 is not needed: the program divides both ZK0 and DU0 by 1 + E0, and uses their ratio."""
    boundary = deck.boundary
    if boundary.permeability == 0:
        return {"drainage": "sealed"}
    if boundary.drainage_length == 0 and boundary.permeability > 0:
        return {"drainage": "drained"}
    return {
        "drainage": "leaky",
        "permeability": _field(boundary.record, "ZK0", units.length / units.time),
        "drainage_length": _field(boundary.record, "DU0", units.length),
    }


def _normals(deck: Deck, units: DeckUnits) -> list[dict[str, Any]]:
    return [
        {
            "month": number,
            "rainfall": _field(month.record, "RF", units.length),
            "evaporation": _field(month.record, "PEP", units.length),
        }
        for number, month in enumerate(deck.months, start=1)
    ]


def _lifts(deck: Deck, units: DeckUnits) -> list[dict[str, Any]]:
    later = [
        {
            "time": _field(stage.record, "PRINT", units.time),
            "thickness": _field(stage.record, "AHDF", units.length),
        }
        for stage in deck.prints[:-1]
        if stage.lift > 0
    ]
    return [{"time": 0, "thickness": _field(deck.fill.record, "HDF", units.length)}, *later]


def _drying(deck: Deck, units: DeckUnits) -> dict[str, Any]:
    limits = deck.desiccation.limits_record
    periods = [
        {
            "time": _traced(spell.start, spell.stage.record, "", units.time),
            "end": _traced(spell.end, spell.stage.record, "", units.time),
            "first_month": spell.first_month,
        }
        for spell in drying_spells(deck)
    ]
    drying = {"periods": periods, "drainage_efficiency": _field(limits, "DREFF")}
    if periods:
        drying["month_length"] = _field(limits, "TPM", units.time)
    return drying
