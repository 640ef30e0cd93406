"""Tables that a scenario file names instead of listing: `climate = { file = "rain.csv" }`."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.units import UnitSystem
from mudline.formats.tables.account import AS_TOLD
from mudline.formats.tables.kinds import SPECS, TableKind, TableRead, read_table
from mudline.formats.tables.options import ReadOptions
from mudline.formats.tables.series import OTHER_SERIES
from mudline.formats.text import read_bytes

_KINDS = {
    name: kind for kind, spec in SPECS.items() for name in (*spec.parts, *spec.rows_linked_as)
}
_NOT_DATA = ("above the headings", "a total", "it has no such table", OTHER_SERIES, AS_TOLD)
# The document may make up for these, and is refused if it does not.
_MADE_UP_ELSEWHERE = ("A volume also needs", "The table has no")
_EITHER = {"void_ratio", "water_content"}
_MOST_NOTED = 10
_DEEPEST = 8
_MOST_FILES = 300


def _with_fields(row: Model | dict[str, object], fields: dict[str, Any]) -> dict[str, Any]:
    """A value in the table's own row wins over one given for all the rows."""
    own = row.model_dump(mode="json", exclude_unset=True) if isinstance(row, Model) else row
    if own.keys() & _EITHER:
        fields = {name: value for name, value in fields.items() if name not in _EITHER}
    return {**fields, **own}


class LinkedTables:
    """Puts the tables in. With no `folder`, as for an upload, it opens nothing and refuses."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._count = 0
        self._start_date: date | None = None
        self.notes: list[str] = []
        """The readers' warnings, and the rows of data that they left out."""

    def fill(self, data: Any, place: str = "", units: Any = None, depth: int = 0) -> Any:
        if depth > _DEEPEST or not isinstance(data, dict | list):
            return data
        if isinstance(data, list):
            return [
                self.fill(item, f"{place}[{n}]", units, depth + 1) for n, item in enumerate(data)
            ]
        units, filled = data.get("units", units), {}
        is_us = str(units).strip().lower() == "us"
        with suppress(KeyError, ValueError):
            self._start_date = date.fromisoformat(str(data["start_date"])[:10])
        for name, value in data.items():
            inner = f"{place}.{name}".lstrip(".")
            if name in _KINDS and isinstance(value, dict) and "file" in value:
                filled[name] = self._table(name, value, inner, "us" if is_us else "si")
            else:
                filled[name] = self.fill(value, inner, units, depth + 1)
        return filled

    def _table(self, name: str, link: dict[str, Any], place: str, units: UnitSystem) -> object:
        """Keys beside `file` are options of the reader, or else fields to add to what it read."""
        link = {"assume_units" if key == "units" else key: value for key, value in link.items()}
        options = {key: value for key, value in link.items() if key in ReadOptions.model_fields}
        fields = {key: value for key, value in link.items() if key not in (*options, "file")}
        try:
            table = self._read(_KINDS[name], link["file"], options, units)
        except InputError as error:
            where = f"{place}.file" + (f" ({error.source})" if error.source else "")
            problems = (
                replace(p, place=f"{where}, {p.place}".rstrip(", ")) for p in error.problems
            )
            raise InputError(problems) from None
        parts = SPECS[table.kind].parts
        given = [part for part in parts if getattr(table, part)]
        if not (content := getattr(table, name) if name in parts else table.rows()):
            raise InputError.at(f"{place}.file", f"this table gives no {name}, only {given[0]}")
        if name in parts and isinstance(content, list) and len(given) > 1:
            self._note(link["file"], f"It has both {' and '.join(given)}; name it under each.")
        lost = [str(row) for row in table.skipped if not row.message.startswith(_NOT_DATA)]
        warnings = [text for text in table.warnings if not text.startswith(_MADE_UP_ELSEWHERE)]
        for text in (*warnings, *(f"Left out: {row}." for row in lost[:_MOST_NOTED])):
            self._note(link["file"], text)
        if isinstance(content, float):
            for key in fields:
                raise InputError.at(f"{place}.{key}", "this is no option of a table; leave it out")
            return content
        if isinstance(content, Model):
            return {**content.model_dump(mode="json", exclude_none=True), **fields}
        return [_with_fields(row, fields) for row in content]

    def _read(
        self, kind: TableKind, file: object, options: dict[str, object], units: UnitSystem
    ) -> TableRead:
        if self._folder is None:
            raise InputError.at(
                "",
                "a scenario that is uploaded cannot name other files; write the table into it, "
                "or leave it out and import it on the page",
            )
        if not isinstance(file, str) or not file.isprintable():
            raise InputError.at("", 'write the name of the file in quotes, as "curve.csv"')
        self._count += 1
        if self._count > _MOST_FILES:
            raise InputError.at("", f"a scenario may name {_MOST_FILES} files; list some in it")
        path = self._folder / file.replace("\\", "/")
        if path.exists() and not (path.is_file() or path.is_dir()):
            raise InputError.at("", "this is not an ordinary file; name a table", file)
        given = ReadOptions.given(options)
        return read_table(kind, read_bytes(path), file, units, given, start_date=self._start_date)

    def _note(self, file: str, text: str) -> None:
        if (note := f"{file}: {text}") not in self.notes:
            self.notes.append(note)
