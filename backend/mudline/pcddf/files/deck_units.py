"""A deck may use any consistent units. Its weight of water and its month tell which."""

import re
from dataclasses import dataclass
from itertools import product
from typing import Any, get_args

from mudline.core.errors import InputError
from mudline.core.units import DURATION, LENGTH, STRESS, WATER_UNIT_WEIGHT
from mudline.scenario.pcddf import DeckUnits, LengthUnit, StressUnit, TimeUnit

_CUSTOMARY: list[tuple[LengthUnit, StressUnit]] = [
    ("ft", "psf"), ("ft", "ksf"), ("ft", "tsf"), ("in", "psi"),
    ("m", "kPa"), ("m", "Pa"), ("m", "MPa"), ("m", "kg/m2"), ("m", "t/m2"),
    ("cm", "kPa"), ("cm", "kg/cm2"), ("cm", "g/cm2"),
]  # fmt: skip
_CHOICES = {
    LENGTH: get_args(LengthUnit),
    STRESS: get_args(StressUnit),
    DURATION: get_args(TimeUnit),
}
_REMARK = re.compile(r"! units: (.{1,60})")


@dataclass(frozen=True)
class StatedUnits:
    """What the user says of a deck's units. The rest is inferred."""

    length: LengthUnit | None = None
    stress: StressUnit | None = None
    time: TimeUnit | None = None


def parse_stated_units(text: str) -> StatedUnits:
    """Read text such as "cm, g/cm2, days", in any order. Any of the three may be left out."""
    stated: dict[str, Any] = {}
    for part in re.split("[,;]", text):
        # Spaces may part the units, as in "m Pa", or lie within one, as in "tons/sq ft".
        is_one = _choice(part) and not all(map(_choice, part.split()))
        for word in [part] if is_one else part.split():
            if not (choice := _choice(word)) or choice[0] in stated:
                choices = "; ".join(
                    f"{d.name}: {', '.join(names)}" for d, names in _CHOICES.items()
                )
                raise InputError.at(
                    "deck units",
                    f"cannot use '{word:.20}'; give at most one unit each of {choices}",
                )
            stated[choice[0]] = choice[1]
    return StatedUnits(**stated)


def _choice(text: str) -> tuple[str, str] | None:
    """("stress", "kPa") for "kN/m²"."""
    for dimension, names in _CHOICES.items():
        for name in names:
            if dimension.named(text) == dimension.named(name):
                return dimension.name, name
    return None


def units_remark(units: DeckUnits) -> str:
    """What a written deck ends a line with, when its units could not be inferred."""
    return f"! units: {units}"


def units_in_remark(deck: str) -> StatedUnits:
    found = _REMARK.search(deck)
    return parse_stated_units(found[1] if found else "")


def infer_units(water: float, month: float, stated: StatedUnits) -> DeckUnits:
    """Raises a `ValueError` if the weight of water fits no units, or more than one set."""
    fitting = _fitting(_CUSTOMARY, water, stated)
    if not fitting and (stated.length or stated.stress):
        fitting = _fitting(list(product(_CHOICES[LENGTH], _CHOICES[STRESS])), water, stated)
    if len(fitting) > 1:
        choices = " or ".join(f"{length},{stress}" for length, stress in fitting)
        raise ValueError(
            f"a unit weight of water of {water:g} fits more than one set of units; "
            f"state the deck's units as {choices} (--deck-units)"
        )
    if not fitting:
        which = "does not fit the stated" if stated.length or stated.stress else "fits no known"
        raise ValueError(
            f"a unit weight of water of {water:g} {which} units; it is 62.4 in ft and psf, "
            "and 9.81 in m and kPa. Correct it, or state the deck's units (--deck-units)"
        )
    # A month that fits no unit is taken as days; it matters only if the deck dries.
    length, stress = fitting[0]
    each = [DeckUnits(length=length, stress=stress, time=time) for time in _CHOICES[DURATION]]
    times = [units.time for units in each if 27.9 <= month * units.sizes("si")[2] <= 31.6]
    return DeckUnits(length=length, stress=stress, time=stated.time or next(iter(times), "days"))


def _fitting(
    pairs: list[tuple[LengthUnit, StressUnit]], water: float, stated: StatedUnits
) -> list[tuple[LengthUnit, StressUnit]]:
    """The weight may be anything from a rounded figure to that of brine."""
    heaviness = water / WATER_UNIT_WEIGHT
    return [
        (length, stress)
        for length, stress in pairs
        if stated.length in (None, length)
        and stated.stress in (None, stress)
        and 0.96 <= heaviness * STRESS.size(stress, "si") / LENGTH.size(length, "si") <= 1.07
    ]
