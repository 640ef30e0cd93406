"""Any kind of table, read with an account of what was understood."""

from collections.abc import Mapping
from enum import StrEnum
from typing import TYPE_CHECKING

from mudline.core.document import Document, Model
from mudline.core.errors import Problem, naming
from mudline.core.units import UnitSystem
from mudline.formats.tables import borings, climate, curve, oedometer, readings, schedule
from mudline.formats.tables.account import Account, ColumnRead, ReadOptions
from mudline.formats.tables.spec import Record, TableSpec

_MOST_LISTED = 200


class _EveryKind(
    curve.CurveParts,
    climate.ClimateParts,
    schedule.ScheduleParts,
    readings.ReadingsParts,
    oedometer.OedometerParts,
    borings.BoringsParts,
):
    """The list of kinds. A table that was read has the parts of all, and fills its own."""


SPECS: dict[str, TableSpec] = {
    spec.name: spec for spec in (vars(parts)["spec"] for parts in _EveryKind.__bases__)
}

if TYPE_CHECKING:
    TableKind = str
else:
    TableKind = StrEnum("TableKind", list(SPECS))


class TableRead(_EveryKind, Document):
    """What a table was understood to say. Each part is named and shaped as where it belongs."""

    kind: TableKind
    columns: list[ColumnRead] = []
    """Which column became what."""
    skipped: list[Problem] = []
    """Rows that were left out, with the reason; the first 200."""
    warnings: list[str] = []

    def rows(self) -> list[Model | Record]:
        if (spec := SPECS[self.kind]).rows:
            return list(spec.rows(self))
        return [row for part in spec.parts for row in getattr(self, part)]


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
    spec = SPECS[kind]
    options = spec.options_for_file(options or ReadOptions(), filename)
    account = Account(options, units, usual_units or {}, has_calendar)
    with naming(filename):
        found = spec.read(data, account)
    return TableRead(
        units=account.units,
        kind=kind,
        columns=list(account.columns.values()),
        skipped=account.skipped[:_MOST_LISTED],
        warnings=account.warnings,
        **dict(zip(spec.parts, found if len(spec.parts) > 1 else [found], strict=True)),
    )
