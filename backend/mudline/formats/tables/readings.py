"""Surveys and settlement-plate readings."""

from mudline.errors import InputError
from mudline.formats.tables.account import Account, ReadOptions
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.moments import read_moments
from mudline.formats.tables.numbers import NO_VALUE
from mudline.formats.tables.quantities import CELL, CELL_SECTIONS, TIME
from mudline.limits import MAX_READINGS
from mudline.scenario.readings import QUANTITIES, Reading
from mudline.units import LENGTH

_MEASURED = "measured|observed|surveyed|average|mean"
READINGS = Subject(
    (
        TIME,
        Quantity(
            "surface_elevation",
            "elev(?:ation)?|el|level|surface",
            LENGTH,
            f"{_MEASURED}|fill|top|mud(?:line)?|ground",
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
        Quantity("settlement", "settlements", LENGTH, f"{_MEASURED}|surface|total|fill|cumulative"),
        CELL,
    ),
    ("time", " ".join([*QUANTITIES, "settlement"])),
    "date, surface elevation (ft), fill height (ft), foundation settlement (ft)",
    sections=CELL_SECTIONS,
)


def with_psp_columns(options: ReadOptions, filename: str) -> ReadOptions:
    """PSDDF's file of elevations has no headings."""
    is_bare = filename.lower().endswith(".psp") and not options.columns
    return options.but(columns="time, surface elevation") if is_bare else options


def readings_in(data: bytes, account: Account) -> list[Reading]:
    table = only(find_tables(data, READINGS, account), "readings")
    table.check_length(MAX_READINGS)
    if table.has("settlement") and not any(map(table.has, QUANTITIES)):
        raise InputError.at(
            table.place,
            f"'{table.heading('settlement')}' is ambiguous, as it does not say what settled, or "
            "from where. For a plate under the fill, head it 'foundation settlement'; for the "
            "surface, give 'surface elevation' or 'fill height' instead",
        )
    for name in QUANTITIES:
        table.recode(name, NO_VALUE, "")
    measured = [any(row) for row in zip(*map(table.given, QUANTITIES), strict=True)]
    if any(measured):
        table.keep(measured, "nothing was measured")
    columns: dict[str, list[float | None]] = {name: table.numbers(name) for name in QUANTITIES}
    if max(filter(None, columns["foundation_settlement"]), default=0) < 0:
        account.warn("Every settlement is negative, which means a rise. Downward is positive.")
    return table.build(
        Reading, {"time": read_moments(table, "time"), "cell": table.names("cell"), **columns}
    )
