"""Any kind of table, read with an account of what was understood."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Any

from mudline.core.document import Document
from mudline.core.errors import Problem, naming
from mudline.core.units import UnitSystem
from mudline.formats.tables.account import Account, ColumnRead, ReadOptions
from mudline.formats.tables.borings import read_borings
from mudline.formats.tables.climate import read_climate
from mudline.formats.tables.curve import read_curve
from mudline.formats.tables.oedometer import read_oedometer
from mudline.formats.tables.readings import readings_in, with_psp_columns
from mudline.formats.tables.schedule import DredgingRow, read_schedule
from mudline.scenario.climate import Climate
from mudline.scenario.readings import Reading
from mudline.scenario.schedule import Lift
from mudline.soil.borings import BoringSample
from mudline.soil.compressibility import CompressionTable
from mudline.soil.oedometer import Increment
from mudline.soil.permeability import PermeabilityTable

_MOST_LISTED = 200


class TableKind(StrEnum):
    curve = "curve"
    climate = "climate"
    schedule = "schedule"
    readings = "readings"
    oedometer = "oedometer"
    borings = "borings"


class TableRead(Document):
    """What a table was understood to say. Each part is named and shaped as where it belongs."""

    kind: TableKind
    columns: list[ColumnRead] = []
    """Which column became what."""
    skipped: list[Problem] = []
    """Rows that were left out, with the reason; the first 200."""
    warnings: list[str] = []
    compressibility: CompressionTable | None = None
    """Of a curve: a material's `compressibility`."""
    permeability: PermeabilityTable | None = None
    """Of a curve: a material's `permeability`."""
    climate: Climate | None = None
    """A scenario's `climate`."""
    lifts: list[Lift] = []
    """Of a schedule: its `lifts`."""
    dredging: list[DredgingRow] = []
    """Of a schedule: its `dredging`."""
    readings: list[Reading] = []
    """A site's `readings`."""
    increments: list[Increment] = []
    """Of an oedometer test: a lab reduction's `increments`."""
    borings: list[BoringSample] = []
    """A lab reduction's `borings`."""


_READERS: dict[TableKind, tuple[Callable[[bytes, Account], Any], tuple[str, ...]]] = {
    TableKind.curve: (read_curve, ("compressibility", "permeability")),
    TableKind.climate: (read_climate, ("climate",)),
    TableKind.schedule: (read_schedule, ("lifts", "dredging")),
    TableKind.readings: (readings_in, ("readings",)),
    TableKind.oedometer: (read_oedometer, ("increments",)),
    TableKind.borings: (read_borings, ("borings",)),
}


def read_table(
    kind: TableKind,
    data: bytes,
    filename: str = "",
    units: UnitSystem | None = None,
    options: ReadOptions | None = None,
    usual_units: Mapping[str, str] | None = None,
    *,
    has_calendar: bool = True,
) -> TableRead:
    """The table in `units`, or else in the system of its own first unit.

    `usual_units`, by field, serve for columns that name none. Without `has_calendar`, readings
    that give both a date and an elapsed time are read by the elapsed time.
    """
    options = options or ReadOptions()
    if kind is TableKind.readings:
        options = with_psp_columns(options, filename)
    account = Account(options, units, usual_units or {}, has_calendar)
    reader, fields = _READERS[kind]
    with naming(filename):
        found = reader(data, account)
    return TableRead(
        units=account.units,
        kind=kind,
        columns=list(account.columns.values()),
        skipped=account.skipped[:_MOST_LISTED],
        warnings=account.warnings,
        **dict(zip(fields, found if len(fields) > 1 else [found], strict=True)),
    )
