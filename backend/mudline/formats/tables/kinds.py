"""Any kind of table, read with an account of what was understood."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING

from mudline.core.document import Document, Model
from mudline.core.errors import Choice, InputError, Problem, Question
from mudline.core.units import UnitSystem
from mudline.formats.tables import (
    borings,
    climate,
    curve,
    fillings,
    limits,
    oedometer,
    readings,
    schedule,
    stages,
)
from mudline.formats.tables.account import Account, ColumnRead, ColumnSeen
from mudline.formats.tables.grid import as_text
from mudline.formats.tables.options import ReadOptions
from mudline.formats.tables.questions import question
from mudline.formats.tables.spec import Record, TableSpec

_MOST_LISTED = 200


class _EveryKind(
    curve.CurveParts,
    climate.ClimateParts,
    schedule.ScheduleParts,
    readings.ReadingsParts,
    oedometer.OedometerParts,
    borings.BoringsParts,
    stages.StagesParts,
    fillings.FillingsParts,
    limits.LimitsParts,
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


class RowSeen(Model):
    key: str
    """Its name in the options `skip_rows` and `keep_rows`."""
    place: str
    cells: list[str]
    left_out: str = ""
    """Why, if it was."""


class TablePreview(Model):
    """As much as was understood, with all that is needed to correct it."""

    table: TableRead | None
    """Null until there are no problems and no questions."""
    problems: list[Problem]
    questions: list[Question]
    columns: list[ColumnSeen]
    meanings: list[str]
    """What a column can be said to hold, in the option of that name."""
    rows: list[RowSeen]
    """The first 200 of the file, and up to 200 later ones that were left out."""


def read_table(
    kind: TableKind,
    data: bytes,
    filename: str = "",
    units: UnitSystem | None = None,
    options: ReadOptions | None = None,
    usual_units: Mapping[str, str] | None = None,
    *,
    has_calendar: bool = True,
    start_date: date | None = None,
) -> TableRead:
    """The table in `units`, or else in the system of its own first unit.

    `usual_units`, by field, serve for columns that name none. Without `has_calendar`, readings
    that give both a date and an elapsed time are read by the elapsed time. Readings that need
    their times of day are counted from `start_date`.
    """
    account = Account(options or ReadOptions(), units, usual_units or {}, has_calendar, start_date)
    return _read(kind, data, filename, account)


def preview_table(kind: TableKind, data: bytes, filename: str, account: Account) -> TablePreview:
    table, faults = None, tuple[Problem, ...]()
    try:
        table = _read(kind, data, filename, account)
    except InputError as error:
        faults = error.problems
    reasons = {skipped.place: skipped.message for skipped in account.skipped}
    rows = list(account.rows.values())
    later = [row for row in rows[_MOST_LISTED:] if row.place in reasons][:_MOST_LISTED]
    return TablePreview(
        table=table,
        problems=[fault for fault in faults if not isinstance(fault, Question)],
        questions=[fault for fault in faults if isinstance(fault, Question)],
        columns=list(account.columns.values()),
        meanings=account.meanings,
        rows=[
            RowSeen(
                key=row.key,
                place=row.place,
                cells=[as_text(cell)[:80] for cell in row.cells[:40]],
                left_out=reasons.get(row.place, "").partition(":")[0],
            )
            for row in (*rows[:_MOST_LISTED], *later)
        ],
    )


def _read(kind: TableKind, data: bytes, filename: str, account: Account) -> TableRead:
    spec = SPECS[kind]
    account.options = spec.options_for_file(account.options, filename)
    try:
        found = spec.read(data, account)
        account.check_options()
    except InputError as error:
        raise InputError((_with_a_way_out(p, account) for p in error.problems), filename) from None
    return TableRead(
        units=account.units,
        kind=kind,
        columns=[
            ColumnRead(heading=c.heading, field=c.field, unit=c.unit)
            for c in account.columns.values()
        ],
        skipped=list(dict.fromkeys(account.skipped))[:_MOST_LISTED],
        warnings=account.warnings,
        **dict(zip(spec.parts, found if len(spec.parts) > 1 else [found], strict=True)),
    )


def _with_a_way_out(problem: Problem, account: Account) -> Problem:
    """A fault in one row of data can be settled by leaving the row out."""
    place = problem.place
    row = account.rows.get(place) or account.rows.get(place.rpartition(", ")[0])
    is_heading = any(place == heading for heading, _ in account.columns)
    if row is None or is_heading or row.is_kept or isinstance(problem, Question):
        return problem
    choice = Choice("Leave this row out", "skip_rows", row.key)
    asked = question(place, problem.message, choice)
    return replace(asked, message=f"{problem.message}, or set the option skip_rows to '{row.key}'")
