"""Surveys and settlement-plate readings."""

from mudline.errors import naming
from mudline.formats.tables.account import Account, ReadOptions
from mudline.formats.tables.finding import Subject, find_tables, only
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.quantities import CELL, TIME
from mudline.limits import MAX_READINGS
from mudline.scenario.readings import QUANTITIES, Reading
from mudline.units import LENGTH, UnitSystem

_MEASURED = "measured|observed|surveyed|average|mean"
READINGS = Subject(
    (
        TIME,
        Quantity(
            "surface_elevation",
            "elev(?:ation)?|el|level|surface",
            LENGTH,
            f"{_MEASURED}|fill|top|mud|ground",
        ),
        Quantity(
            "fill_height",
            "height|thickness|h",
            LENGTH,
            f"{_MEASURED}|fill|material|layer|dredged|mud",
        ),
        Quantity(
            "foundation_settlement",
            "(?:foundation|plate|floor|base) settlement|settlement (?:of )?(?:foundation|plate)",
            LENGTH,
            _MEASURED,
        ),
        CELL,
    ),
    ("time", " ".join(QUANTITIES)),
    "date, surface elevation (ft), fill height (ft), foundation settlement (ft)",
)


def read_readings(
    data: bytes, filename: str, units: UnitSystem, options: ReadOptions | None = None
) -> list[Reading]:
    """The readings in `units`, which a column that names no unit is also taken to be in."""
    options = options or ReadOptions()
    with naming(filename):
        return readings_in(data, Account(options.but(assume_units=units), units))


def readings_in(data: bytes, account: Account) -> list[Reading]:
    table = only(find_tables(data, READINGS, account), "readings")
    table.check_length(MAX_READINGS)
    measured = [any(row) for row in zip(*map(table.given, QUANTITIES), strict=True)]
    if any(measured):
        table.keep(measured, "nothing was measured")
    columns: dict[str, list[float | None]] = {name: table.numbers(name) for name in QUANTITIES}
    return table.build(
        Reading, {"time": table.moments("time"), "cell": table.texts("cell"), **columns}
    )
