"""Tables as CSV that reads back unchanged, and blank ones to fill in."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date

from mudline.core.document import Model, dimensions_of
from mudline.core.units import UnitSystem
from mudline.formats.series import spreadsheet_text
from mudline.formats.tables.kinds import TableKind, TableRead
from mudline.formats.tables.schedule import DredgingRow
from mudline.scenario.climate import DatedClimate
from mudline.scenario.readings import Reading
from mudline.scenario.schedule import Lift
from mudline.soil.borings import BoringSample
from mudline.soil.compressibility import StressPoint
from mudline.soil.oedometer import Increment
from mudline.soil.permeability import PermeabilityPoint

Record = dict[str, object]

_MODELS: dict[TableKind, tuple[type[Model], ...]] = {
    TableKind.curve: (StressPoint, PermeabilityPoint),
    TableKind.climate: (DatedClimate,),
    TableKind.schedule: (Lift, DredgingRow),
    TableKind.readings: (Reading,),
    TableKind.oedometer: (Increment,),
    TableKind.borings: (BoringSample,),
}
_ALWAYS_WRITTEN = {
    TableKind.curve: "void_ratio stress permeability",
    TableKind.climate: "month rainfall evaporation",
    TableKind.schedule: "time",
    TableKind.readings: "time",
    TableKind.oedometer: "specimen stress void_ratio",
    TableKind.borings: "boring thickness",
}
_TEMPLATES = {
    **_ALWAYS_WRITTEN,
    TableKind.schedule: "date thickness volume void_ratio water_content sand_fraction duration "
    "material cell",
    TableKind.readings: "date surface_elevation fill_height foundation_settlement cell",
    TableKind.oedometer: "specimen stress void_ratio drainage_path t50",
    TableKind.borings: "boring thickness water_content",
}
_BARE = (TableKind.climate, TableKind.oedometer)
"""Scripts rely on these kinds' headings, so they gain units only on request."""
_SHARES = {"water_content": "%", "sand_fraction": "fraction"}


def table_csv(table: TableRead, *, with_units: bool = False) -> str:
    """Columns are named as the fields are. Those that hold only defaults are left out."""
    with_units = with_units or table.kind not in _BARE
    records = _records(table)
    used = {name for record in records for name in record}
    optional = (name for model in _MODELS[table.kind] for name in model.model_fields)
    names = list(
        dict.fromkeys([*_ALWAYS_WRITTEN[table.kind].split(), *filter(used.__contains__, optional)])
    )
    headings = [_heading(table.kind, name, table.units) if with_units else name for name in names]
    if any(isinstance(record.get("time"), float) for record in records):
        headings[names.index("time")] = "time (day)"
    return _csv([headings, *([_field(record.get(name)) for name in names] for record in records)])


def is_bare_export(kind: TableKind, first_line: str) -> bool:
    """Whether these are the headings that `table_csv` writes without units."""
    names, always = first_line.strip().split(","), _ALWAYS_WRITTEN[kind].split()
    known = {name for model in _MODELS[kind] for name in model.model_fields}
    return kind in _BARE and names[: len(always)] == always and known.issuperset(names)


def template_csv(kind: TableKind, units: UnitSystem) -> str:
    headings = [_heading(kind, name, units) for name in _TEMPLATES[kind].split()]
    if kind is not TableKind.climate:
        return _csv([headings])
    unit = "in" if units == "us" else "mm"  # as weather records have it
    months = ([f"{date(2000, month, 1):%b}", "", ""] for month in range(1, 13))
    return _csv([["month", f"rainfall ({unit})", f"evaporation ({unit})"], *months])


def curve_rows(table: TableRead) -> list[Record]:
    """Both curves in one table, from the loosest row to the densest."""
    points: list[StressPoint | PermeabilityPoint] = []
    for law in (table.compressibility, table.permeability):
        points += law.points if law else []
    merged: dict[float, Record] = {}
    for point in points:
        merged.setdefault(point.void_ratio, {}).update(point)
    return [merged[void_ratio] for void_ratio in sorted(merged, reverse=True)]


def _records(table: TableRead) -> list[Record]:
    if table.kind is TableKind.curve:
        return curve_rows(table)
    months = [*table.climate.normals, *table.climate.series] if table.climate else []
    events = [*table.lifts, *table.dredging, *table.readings]
    always = set(_ALWAYS_WRITTEN[table.kind].split())
    return [
        row.model_dump(exclude_defaults=True) | row.model_dump(include=always)
        for row in (*months, *events, *table.increments, *table.borings)
    ]


def _heading(kind: TableKind, name: str, units: UnitSystem) -> str:
    dimensions = (dimensions_of(model).get(name) for model in _MODELS[kind])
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
