"""The account that a reader gives of every column, row and option."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from mudline.core.document import Model
from mudline.core.errors import InputError, Problem
from mudline.core.units import UnitSystem
from mudline.formats.tables.grid import Grid, Row, sheet_key
from mudline.formats.tables.options import ReadOptions, row_spans
from mudline.formats.tables.questions import one_of

AS_TOLD = "you left it out"
# These only say what to do if a file is unclear, so a script may give them for every file.
_FALLBACKS = {"assume_units", "date_order", "decimal"}
_LISTS = {"column_units", "meanings", "skip_rows", "keep_rows"}


class ColumnRead(Model):
    heading: str
    """As the file has it."""
    field: str | None
    """What it was read as. Null for a column that was left out."""
    unit: str = ""
    """The unit that its numbers were taken to be in."""


class ColumnSeen(ColumnRead):
    key: str
    """Its name in the option `meanings`."""
    likely: str | None = None
    """What its heading suggests, for as long as the table has not been read."""


@dataclass
class Account:
    """Gathers what was understood while one file is read."""

    options: ReadOptions
    wanted: UnitSystem | None = None
    """The system to give numbers in. The first unit met decides, unless set."""
    usual_units: Mapping[str, str] = field(default_factory=dict)
    """By field, for a column that names none."""
    has_calendar: bool = True
    """Whether dates are of any use to the caller."""
    start_date: date | None = None
    """Of the scenario that takes the table, if it is known."""
    columns: dict[tuple[str, int], ColumnSeen] = field(default_factory=dict)
    """By the place of the headings, and the column's index."""
    meanings: list[str] = field(default_factory=list)
    """What a column of this table could be said to hold."""
    rows: dict[str, Row] = field(default_factory=dict)
    """Every row of the file, by its place."""
    skipped: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    heeded: set[tuple[str, str]] = field(default_factory=set)
    """Each option that was acted on, with the item if it is a list."""

    @property
    def units(self) -> UnitSystem:
        return self.wanted or self.options.assume_units or "us"

    def heed(self, option: str, item: str = "") -> None:
        self.heeded.add((option, item))

    def chosen(self, names: list[str]) -> str | None:
        """The one of these that the option specimen names, if it is set."""
        if not (wanted := self.options.specimen.strip().casefold()):
            return None
        found = [name for name in names if name.casefold() == wanted]
        found = found or [name for name in names if wanted in name.casefold()]
        if len(found) != 1:
            raise one_of("", f"'{wanted}' does not name one specimen", "specimen", found or names)
        self.heed("specimen")
        return found[0]

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def skip(self, place: str, reason: str) -> None:
        self.skipped.append(Problem(place, reason))

    def admit(self, grid: Grid) -> Grid:
        """Note its rows, and leave out or mark those that the options name."""
        self.rows |= {row.place: row for row in grid.rows}
        unwanted, kept = (self._named(grid, option) for option in ("skip_rows", "keep_rows"))
        if both := unwanted & kept:
            raise InputError.at(min(both), "this is in both skip_rows and keep_rows; choose one")
        for row in (row for row in grid.rows if row.place in unwanted):
            self.skip(row.place, AS_TOLD)
        rows = (row for row in grid.rows if row.place not in unwanted)
        return replace(
            grid, rows=[replace(r, is_kept=True) if r.place in kept else r for r in rows]
        )

    def _named(self, grid: Grid, option: str) -> set[str]:
        places: set[str] = set()
        for item, (sheet, lines) in row_spans(getattr(self.options, option)).items():
            is_here = sheet_key(sheet).casefold() in ("", sheet_key(grid.sheet).casefold())
            if found := {row.place for row in grid.rows if is_here and row.number in lines}:
                self.heed(option, item)
                places |= found
        return places

    def check_options(self) -> None:
        """No option may be accepted and then ignored."""
        options = self.options
        given = {name for name in ReadOptions.model_fields if getattr(options, name)}
        items = [(name, "") for name in sorted(given - _FALLBACKS - _LISTS)]
        items += [("meanings", key) for key in options.stated_meanings()]
        for name in ("skip_rows", "keep_rows"):
            items += [(name, item) for item in row_spans(getattr(options, name))]
        for name, item in (pair for pair in items if pair not in self.heeded):
            what = f"'{item:.60}' in the option {name}" if item else f"the option {name}"
            raise InputError.at("", f"{what} applies to nothing in this table; leave it out")
        for name in options.stated_units():
            if ("column_units", name) not in self.heeded:
                self.warn(f"No numbers were read as {name}, so the unit given for it was not used.")
