"""Dimensions and the two unit systems.

SI here is metres, kilonewtons and days, so that stresses are in kPa and permeability in m/day.
"""

import re
from dataclasses import dataclass

from mudline.core.unit_names import Unit, readings
from mudline.core.unit_names import UnitSystem as UnitSystem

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
    us_at_si_zero: float = 0.0

    def unit(self, system: UnitSystem) -> str:
        return self.us if system == "us" else self.si

    def factor(self, source: UnitSystem, target: UnitSystem) -> float:
        """What a value in `source` units is multiplied by to give it in `target` units."""
        if source == target:
            return 1.0
        return self.us_in_si if source == "us" else 1.0 / self.us_in_si

    def converted(self, value: float, source: UnitSystem, target: UnitSystem) -> float:
        """As by `factor`, but right too for a temperature, whose scales have different zeros."""
        zero = {"us": self.us_at_si_zero, "si": 0.0}
        return (value - zero[source]) * self.factor(source, target) + zero[target]

    def named(self, text: str) -> Unit | None:
        """The unit that `text` names, if it is one of this dimension."""
        powers = readings(self.si)[0].powers
        return next((unit for unit in readings(text) if unit.powers == powers), None)

    def size(self, text: str, system: UnitSystem) -> float:
        """The unit that `text` names, measured in `system`'s. Raises a `ValueError` if unclear."""
        if not (unit := self.named(text)):
            examples = f"{self.us} or {'yr' if self.si == self.us else self.si}"
            raise ValueError(f"'{text}' is not a unit of {self.name}; use one such as {examples}")
        return self.measure(unit, system)

    def measure(self, unit: Unit, system: UnitSystem) -> float:
        if unit.doubt:
            raise ValueError(unit.doubt)
        return float(unit.size / readings(self.unit(system))[0].size)

    def parse(self, text: str, system: UnitSystem) -> float:
        """Read text such as "4.8 ft" as a number in `system`'s unit."""
        match = _QUANTITY.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
        if not match:
            remedy = f'write a number, or text such as "2.5 {self.unit(system)}"'
            if re.search(r"\d[, ']\d", text):
                remedy = "write the number with a decimal point, and no commas or spaces"
            article = "an" if self.name == "area" else "a"
            raise ValueError(f"cannot read '{text[:40]}' as {article} {self.name}; {remedy}")
        return float(match["number"]) * (self.size(match["unit"], system) if match["unit"] else 1)


class _Temperature(Dimension):
    def parse(self, text: str, system: UnitSystem) -> float:
        match = _QUANTITY.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
        stated = temperature_scale(match["unit"] or self.unit(system)) if match else None
        if match is None or stated is None:
            raise ValueError(
                f"cannot read '{text[:40]}' as a temperature; write a number, or text such as "
                '"75 °F" or "24 °C"'
            )
        return self.converted(float(match["number"]), stated, system)


def temperature_scale(unit: str) -> UnitSystem | None:
    """The system of a unit such as "°F", "deg C" or "Celsius"."""
    scale = re.sub(r"^(?:[°º]|deg(?:rees?)?\.?)?[ _]*", "", unit.strip().lower())
    if scale in ("f", "℉", "fahrenheit"):
        return "us"
    return "si" if scale in ("c", "℃", "celsius", "centigrade") else None


LENGTH = Dimension("length", "ft", "m", FOOT)
AREA = Dimension("area", "acre", "m²", 43560 * FOOT**2)
VOLUME = Dimension("volume", "cy", "m³", 27 * FOOT**3)
STRESS = Dimension("stress", "psf", "kPa", PSF)
PER_STRESS = Dimension("compressibility", "1/psf", "1/kPa", 1 / PSF)
UNIT_WEIGHT = Dimension("unit weight", "pcf", "kN/m³", PSF / FOOT)
PERMEABILITY = Dimension("permeability", "ft/day", "m/day", FOOT)
DIFFUSIVITY = Dimension("coefficient of consolidation", "ft²/day", "m²/day", FOOT**2)
YEARLY_RATE = Dimension("yearly rate", "ft/yr", "m/yr", FOOT)
TEMPERATURE = _Temperature("temperature", "°F", "°C", 5 / 9, 32.0)
DURATION = Dimension("time", "day", "day", 1.0)

WATER_UNIT_WEIGHT = 62.4 * UNIT_WEIGHT.us_in_si
"""kN/m³. One default for both systems, so that a case does not change with its units."""

_QUANTITY = re.compile(
    r"(?P<number>[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)\s*"
    r"(?P<unit>(?:[^\W\d]|1?/|[×°%\"″]|['′’](?!\d)).{0,40})?"
)
