"""Any input document laid out for reading, with its units and its defaults spelled out."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from pydantic import BaseModel

from mudline.document import Document, dimensions_of
from mudline.reports.sheet import Cell, Column, Table
from mudline.units import UnitSystem

_LABELS = {
    "Material.void_ratio": "Placed void ratio, e00",
    "Material.drying": "Drying limits",
    "MonthlyClimate.evaporation": "Pan evaporation",
    "StressPoint.stress": "Effective stress",
    "specific_gravity": "Specific gravity, Gs",
    "recompression_ratio": "Cr/Cc",
    "creep_ratio": "Cα/Cc",
    "horizontal_permeability_ratio": "kh/kv",
    "pcddf": "PCDDF settings",
    **{symbol: symbol for symbol in ("av", "mv", "cv", "ch", "t50", "t90")},
}
_NOT_SHOWN = ("units", "format_version")
_MOMENTS = ("time", "end", "horizon", "report_times")


@dataclass(frozen=True)
class Entry:
    label: str
    value: Cell
    unit: str = ""


@dataclass(frozen=True)
class Section:
    """One model: its plain fields, and its lists of rows. Its inner models follow it."""

    path: tuple[str, ...]
    entries: list[Entry] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)

    @property
    def title(self) -> str:
        return " › ".join(self.path) or "General"


def input_sections(document: Document, units: UnitSystem) -> list[Section]:
    """Every field that has a value. Those left unset, and empty lists, are left out."""
    sections = _sections(document.in_units(units), (), units)
    return [section for section in sections if section.entries or section.tables]


def label(model: type[BaseModel], name: str) -> str:
    known = _LABELS.get(f"{model.__name__}.{name}") or _LABELS.get(name)
    return known or name.replace("_", " ").capitalize()


def unit(model: type[BaseModel], name: str, units: UnitSystem) -> str:
    dimension = dimensions_of(model)[name]
    return dimension.unit(units) if dimension else ""


def _sections(model: BaseModel, path: tuple[str, ...], units: UnitSystem) -> Iterator[Section]:
    section, inner = Section(path), list[tuple[str, BaseModel]]()
    for name, value in model:
        title = label(type(model), name)
        if name in _NOT_SHOWN or _is_unset(value):
            continue
        if isinstance(value, BaseModel):
            inner.append((title, value))
        elif not (isinstance(value, list) and isinstance(value[0], BaseModel)):
            section.entries.append(Entry(title, _cell(value), _unit(model, name, [value], units)))
        elif all(_is_flat(row) and type(row) is type(value[0]) for row in value):
            section.tables.append(_table(title, value, units))
        else:
            one = title.removesuffix("s")
            named = enumerate(value, start=1)
            inner += [(f"{one} {_name_of(item) or n}", item) for n, item in named]
    yield section
    for title, value in inner:
        yield from _sections(value, (*path, title), units)


def _is_unset(value: object) -> bool:
    return value is None or (isinstance(value, str | list | dict) and not value)


def _is_flat(model: BaseModel) -> bool:
    return not any(isinstance(value, BaseModel | list) for _, value in model)


def _name_of(model: BaseModel) -> str:
    name = dict(model).get("name")
    return f"“{name}”" if name else ""


def _unit(model: BaseModel, name: str, values: list[Any], units: UnitSystem) -> str:
    items = [item for value in values for item in (value if isinstance(value, list) else [value])]
    is_days = name in _MOMENTS and any(isinstance(item, float) for item in items)
    return unit(type(model), name, units) or ("day" if is_days else "")


def _table(title: str, rows: list[BaseModel], units: UnitSystem) -> Table:
    values = {name: [getattr(row, name) for row in rows] for name, _ in rows[0]}
    shown = {name: column for name, column in values.items() if not all(map(_is_unset, column))}
    return Table(
        title=title,
        columns=[
            Column(title=label(type(rows[0]), name), unit=_unit(rows[0], name, column, units))
            for name, column in shown.items()
        ],
        rows=[list(map(_cell, row)) for row in zip(*shown.values(), strict=True)],
    )


def _cell(value: object) -> Cell:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, dict):
        return "; ".join(f"{key}: {input_text(_cell(item))}" for key, item in value.items())
    items = value if isinstance(value, list | tuple) else [str(value)]
    return ", ".join(input_text(_cell(item)) for item in items)


def input_text(value: Cell) -> str:
    """An input is shown to six digits, so that a checker sees what was typed."""
    if not isinstance(value, float):
        return value or ""
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:z.6g}"
