"""Tables as CSV that reads back unchanged, and blank ones to fill in."""

import csv
import io
from collections.abc import Iterable, Sequence

from mudline.core.document import Model, dimensions_of
from mudline.core.units import UnitSystem
from mudline.formats.series import spreadsheet_text
from mudline.formats.tables.kinds import SPECS, TableKind, TableRead

_SHARES = {
    "liquid_limit": "%",
    "plastic_limit": "%",
    "water_content": "%",
    "sand_fraction": "fraction",
}


def table_csv(table: TableRead, *, with_units: bool = False) -> str:
    """Columns are named as the fields are. Those that hold only defaults are left out."""
    spec = SPECS[table.kind]
    with_units, always = with_units or not spec.bare_headings, spec.always_written.split()
    records = [
        row.model_dump(exclude_defaults=True) | row.model_dump(include=set(always))
        if isinstance(row, Model)
        else row
        for row in table.rows()
    ]
    used = {name for record in records for name in record}
    optional = (name for model in spec.row_models for name in model.model_fields)
    names = list(dict.fromkeys([*always, *filter(used.__contains__, optional)]))
    headings = [_heading(table.kind, name, table.units) if with_units else name for name in names]
    if any(isinstance(record.get("time"), float) for record in records):
        headings[names.index("time")] = "time (day)"
    return _csv([headings, *([_field(record.get(name)) for name in names] for record in records)])


def is_bare_export(kind: TableKind, first_line: str) -> bool:
    """Whether these are the headings that `table_csv` writes without units."""
    spec = SPECS[kind]
    names, always = first_line.strip().split(","), spec.always_written.split()
    known = {name for model in spec.row_models for name in model.model_fields}
    return spec.bare_headings and names[: len(always)] == always and known.issuperset(names)


def template_csv(kind: TableKind, units: UnitSystem) -> str:
    spec = SPECS[kind]
    names = (spec.template or spec.always_written).split()
    return _csv(spec.blank(units) if spec.blank else [[_heading(kind, n, units) for n in names]])


def _heading(kind: TableKind, name: str, units: UnitSystem) -> str:
    dimensions = (dimensions_of(model).get(name) for model in SPECS[kind].row_models)
    unit = next((found.unit(units) for found in dimensions if found), _SHARES.get(name))
    return f"{name} ({unit.replace('²', '2').replace('³', '3')})" if unit else name


def _field(value: object) -> str:
    if isinstance(value, float):
        return f"{value:z.14g}"
    return "" if value is None else spreadsheet_text(str(value))


def _csv(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
