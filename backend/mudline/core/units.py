"""Dimensions and the two unit systems.

SI here is metres, kilonewtons and days, so that stresses are in kPa and permeability in m/day.
"""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Literal

UnitSystem = Literal["us", "si"]

FOOT = 0.3048
POUND_FORCE = 4.4482216152605e-3  # kN
PSF = POUND_FORCE / FOOT**2
DAYS_PER_YEAR = 365.25


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, with its unit in each system. `us_in_si` is the US unit's size."""

    name: str
    us: str
    si: str
    us_in_si: float

    def unit(self, system: UnitSystem) -> str:
        return self.us if system == "us" else self.si

    def factor(self, source: UnitSystem, target: UnitSystem) -> float:
        """What a value in `source` units is multiplied by to give it in `target` units."""
        if source == target:
            return 1.0
        return self.us_in_si if source == "us" else 1.0 / self.us_in_si

    def convert(self, value: float, unit: str, system: UnitSystem) -> float:
        """Express `value`, given in any `unit` of this dimension, in `system`'s unit."""
        try:
            return value * _unit_ratio(unit, self.unit(system))
        except ValueError:
            examples = f"{self.us} or {'yr' if self.si == self.us else self.si}"
            raise ValueError(
                f"'{unit}' is not a unit of {self.name}; use one such as {examples}"
            ) from None

    def parse(self, text: str, system: UnitSystem) -> float:
        """Read text such as "4.8 ft" as a number in `system`'s unit."""
        match = _QUANTITY.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
        if not match:
            remedy = f'write a number, or text such as "2.5 {self.unit(system)}"'
            if re.search(r"\d[, ']\d", text):
                remedy = "write the number with a decimal point, and no commas or spaces"
            article = "an" if self.name == "area" else "a"
            raise ValueError(f"cannot read '{text[:40]}' as {article} {self.name}; {remedy}")
        value = float(match["number"])
        return self.convert(value, match["unit"], system) if match["unit"] else value


LENGTH = Dimension("length", "ft", "m", FOOT)
AREA = Dimension("area", "acre", "m²", 43560 * FOOT**2)
VOLUME = Dimension("volume", "cy", "m³", 27 * FOOT**3)
STRESS = Dimension("stress", "psf", "kPa", PSF)
PER_STRESS = Dimension("compressibility", "1/psf", "1/kPa", 1 / PSF)
UNIT_WEIGHT = Dimension("unit weight", "pcf", "kN/m³", PSF / FOOT)
PERMEABILITY = Dimension("permeability", "ft/day", "m/day", FOOT)
DIFFUSIVITY = Dimension("coefficient of consolidation", "ft²/day", "m²/day", FOOT**2)
YEARLY_RATE = Dimension("yearly rate", "ft/yr", "m/yr", FOOT)
DURATION = Dimension("time", "day", "day", 1.0)

WATER_UNIT_WEIGHT = 62.4 * UNIT_WEIGHT.us_in_si
"""kN/m³. One default for both systems, so that a case does not change with its units."""

_QUANTITY = re.compile(
    r"(?P<number>[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)\s*(?P<unit>(?:[^\W\d]|1/).{0,30})?"
)
# Pint evaluates arithmetic, so only plain products and quotients of units may reach it.
_FACTOR = r"[a-zµμ_]+(?:\*\*[23])?"
_UNIT = re.compile(rf"(?:1|{_FACTOR})(?:[/* ]{_FACTOR}){{0,3}}", re.IGNORECASE)
_SPELLINGS = {
    "kpa": "kPa", "mpa": "MPa", "pa": "Pa", "kn": "kN", "mn": "MN", "n": "N",
    "lb": "lbf", "lbs": "lbf", "ton": "ton_force", "tons": "ton_force", "kg": "kgf",
    "acre": "land_acre", "acres": "land_acre", "ac": "land_acre",
    "y": "yr", "yrs": "yr", "mo": "month", "mil": "million",
}  # fmt: skip


@cache
def _registry() -> Any:
    import pint  # slow to load, and most documents hold bare numbers

    registry: Any = pint.UnitRegistry()
    registry.define("psf = force_pound / foot ** 2")
    registry.define("ksf = 1000 psf")
    registry.define("tsf = 2000 psf")
    registry.define("pcf = force_pound / foot ** 3")
    registry.define("cy = yard ** 3")
    registry.define("million = 1e6")
    registry.define("land_acre = 43560 foot ** 2")  # Pint's own acre uses survey feet
    return registry


def _for_pint(unit: str) -> str:
    text = unit.strip().replace("²", "2").replace("³", "3").replace("·", "*")
    text = re.sub(r"\s*([/*])\s*", r"\1", re.sub(r"^per\s+", "1/", text))
    text = re.sub(r"(?<=[A-Za-z])(?:\^|\*\*)?([23])", r"**\1", text)
    text = re.sub(r"^Mm(?=\*\*3)", "million m", text)  # as dredgers write it
    text = re.sub(r"(?i)^(?:tf?|tons?|tonnes?)(?=/m\*)", "tf", text)  # the metric ton
    if not _UNIT.fullmatch(text):
        raise ValueError(unit)
    return re.sub(r"[A-Za-z]+", lambda w: _SPELLINGS.get(w[0].lower(), w[0].lower()), text)


@lru_cache(maxsize=256)
def _unit_ratio(unit: str, target: str) -> float:
    import pint

    registry = _registry()
    try:
        ratio = float(registry.Quantity(1.0, _for_pint(unit)).to(_for_pint(target)).magnitude)
    except (pint.PintError, TypeError, AttributeError) as error:
        raise ValueError(unit) from error
    if not math.isfinite(ratio):
        raise ValueError(unit)
    return ratio
