"""One station's figures, whichever file they came from."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

ELEMENTS = {
    "PRCP": "rainfall",
    "EVAP": "evaporation",
    "TMAX": "temperature_max",
    "TMIN": "temperature_min",
}
SEVERAL_DAYS = {"PRCP": ("MDPR", "DAPR"), "EVAP": ("MDEV", "DAEV")}
"""A gauge that was read after several days reports their total and their number."""
MEASURES = ELEMENTS | {total: ELEMENTS[name] for name, (total, _) in SEVERAL_DAYS.items()}
KNOWN = (*MEASURES, *(days for _, days in SEVERAL_DAYS.values()))

Product = Literal["normals", "monthly", "daily"]
Values = dict[str, dict[date, float | None]]
"""By element and day. A month stands at its first day, and None is a gap."""
Months = dict[tuple[int | None, int], dict[str, float | None]]
"""By year and month, and then by field. A normal has no year."""


@dataclass
class Station:
    product: Product
    place: str
    """That of the headings."""
    code: str = ""
    name: str = ""
    latitude: float | None = None
    values: Values = field(default_factory=dict)
    """As written, in units that the file does not state."""
    decimals: dict[str, int] = field(default_factory=dict)
    """The most that any value of each element is written with."""
    headings: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The index and the heading of each element's column."""
    is_in_tenths: bool = False
    """Known from the format alone."""
