"""A deck may use any consistent units. Its weight of water and its month tell which."""

import re
from dataclasses import dataclass
from itertools import product
from typing import Any

from mudline.core.errors import InputError
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.scenario.pcddf import (
    DAYS_IN,
    KILOPASCALS_IN,
    METRES_IN,
    DeckUnits,
    LengthUnit,
    StressUnit,
    TimeUnit,
)

_CUSTOMARY: list[tuple[LengthUnit, StressUnit]] = [
    ("ft", "psf"), ("ft", "ksf"), ("ft", "tsf"), ("in", "psi"),
    ("m", "kPa"), ("m", "Pa"), ("m", "MPa"), ("m", "kg/m2"), ("m", "t/m2"),
    ("cm", "kPa"), ("cm", "kg/cm2"), ("cm", "g/cm2"),
]  # fmt: skip
_SPELLINGS = {
    "feet": "ft", "foot": "ft", "inch": "in", "inches": "in", "d": "days", "yr": "years",
    "h": "hours", "hr": "hours", "min": "minutes", "s": "seconds", "sec": "seconds",
}  # fmt: skip
_REMARK = re.compile(r"! units: (.{1,60})")


@dataclass(frozen=True)
class StatedUnits:
    """What the user says of a deck's units. The rest is inferred."""

    length: LengthUnit | None = None
    stress: StressUnit | None = None
    time: TimeUnit | None = None


def parse_stated_units(text: str) -> StatedUnits:
    """Read text such as "cm, g/cm2, days", in any order. Any of the three may be left out."""
    known: dict[str, list[str]] = {
        "length": list(METRES_IN),
        "stress": list(KILOPASCALS_IN),
        "time": list(DAYS_IN),
    }
    by_word = {name.lower(): (kind, name) for kind, names in known.items() for name in names}
    stated: dict[str, Any] = {}
    for word in re.findall(r"[^\s,;]+", text.lower().replace("²", "2").replace("^", "")):
        kind, name = by_word.get(_SPELLINGS.get(word, word)) or by_word.get(f"{word}s", ("", ""))
        if not kind or kind in stated:
            choices = "; ".join(f"{kind}: {', '.join(names)}" for kind, names in known.items())
            raise InputError.at(
                "deck units", f"cannot use '{word:.20}'; give at most one unit each of {choices}"
            )
        stated[kind] = name
    return StatedUnits(**stated)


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
        fitting = _fitting(list(product(METRES_IN, KILOPASCALS_IN)), water, stated)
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
    times = [name for name, days in DAYS_IN.items() if 27.9 <= month * days <= 31.6]
    length, stress = fitting[0]
    return DeckUnits(length=length, stress=stress, time=stated.time or next(iter(times), "days"))


def _fitting(
    pairs: list[tuple[LengthUnit, StressUnit]], water: float, stated: StatedUnits
) -> list[tuple[LengthUnit, StressUnit]]:
    """The weight may be anything from a rounded figure to that of brine."""
    return [
        (length, stress)
        for length, stress in pairs
        if stated.length in (None, length)
        and stated.stress in (None, stress)
        and 0.96 <= water * KILOPASCALS_IN[stress] / METRES_IN[length] / WATER_UNIT_WEIGHT <= 1.07
    ]
