"""A deck may use any consistent units. Its weight of water and its month tell which."""

from dataclasses import dataclass

from mudline.formats.pcddf.deck import Deck
from mudline.units import DAYS_PER_YEAR, UnitSystem

_GRAVITY = 9.80665


@dataclass(frozen=True)
class _Family:
    name: str
    water: float
    """Unit weight of fresh water in these units."""
    system: UnitSystem
    length: float
    stress: float


_FAMILIES = (
    _Family("ft and psf", 62.4, "us", 1, 1),
    _Family("ft and ksf", 0.0624, "us", 1, 1000),
    _Family("ft and tsf", 0.0312, "us", 1, 2000),
    _Family("inches and psi", 0.0361, "us", 1 / 12, 144),
    _Family("m and kPa", 9.81, "si", 1, 1),
    _Family("m and Pa", 9810, "si", 1, 1e-3),
    _Family("m and MPa", 0.00981, "si", 1, 1e3),
    _Family("m and kg/m²", 1000, "si", 1, _GRAVITY / 1000),
    _Family("cm and kPa", 0.0981, "si", 0.01, 1),
    _Family("cm and kg/cm²", 0.001, "si", 0.01, _GRAVITY * 10),
)
_DAYS_IN = {
    "days": 1.0,
    "weeks": 7.0,
    "months": 30.0,
    "years": DAYS_PER_YEAR,
    "hours": 1 / 24,
    "minutes": 1 / 1440,
    "seconds": 1 / 86400,
}


@dataclass(frozen=True)
class DeckUnits:
    """What a deck's numbers are multiplied by to give them in `system`'s units and in days."""

    name: str
    system: UnitSystem
    length: float
    stress: float
    time: float

    @property
    def are_standard(self) -> bool:
        return self.length == self.stress == self.time == 1


def units_of(deck: Deck) -> DeckUnits:
    family = _family(deck)
    month = deck.desiccation.month_length
    # A month that fits no unit is taken as days; it matters only if the deck dries.
    time = next((name for name, days in _DAYS_IN.items() if 27.9 <= month * days <= 31.6), "days")
    return DeckUnits(
        f"{family.name}, with time in {time}",
        family.system,
        family.length,
        family.stress,
        _DAYS_IN[time],
    )


def _family(deck: Deck) -> _Family:
    water = deck.water_unit_weight
    for family in _FAMILIES:
        if 0.96 <= water / family.water <= 1.07:  # from a rounded figure to brine
            return family
    fault = (
        "could be in t/m³ or in g/cm³, so lengths could be m or cm"
        if 0.96 <= water <= 1.07
        else "fits no known units"
    )
    raise deck.fill.record.error(
        "GW",
        f"a unit weight of water of {water:g} {fault}; "
        "write the deck in ft and psf (62.4) or in m and kPa (9.81)",
    )
