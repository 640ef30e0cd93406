"""Any input document laid out for reading, with its units and its defaults spelled out."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Any

from pydantic import BaseModel

from mudline.core import fields
from mudline.core.document import Document
from mudline.core.units import UnitSystem
from mudline.presentation import wording
from mudline.presentation.sheet import Cell, Column, Table
from mudline.scenario import Scenario
from mudline.scenario.climate import MonthlyClimate
from mudline.scenario.dike import Dike
from mudline.scenario.schedule import Dredging, Excavation, Lift, Recurring
from mudline.scenario.site import Cell as SiteCell
from mudline.soil.material import Material

_NOT_SHOWN = ("units", "format_version")
_WEATHER = ("rainfall", "evaporation")
_WEATHER_UNITS = {"us": ("in", 12), "si": ("mm", 1000)}
"""As a weather station gives them, and how many make a foot or a metre."""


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
    is_part: bool = False
    """It belongs to the named thing before it, as a dike does to its cell."""

    @property
    def title(self) -> str:
        return " › ".join(self.path) or "General"


def input_sections(document: Document, units: UnitSystem) -> list[Section]:
    """Every field that has a value. Those left unset, and empty lists, are left out."""
    sections = _sections(document, Section(()), units)
    return [section for section in sections if section.entries or section.tables]


def option_sections(document: Document, units: UnitSystem) -> list[Section]:
    """What a study was given besides its scenario, and besides any surveyed ground."""
    names = {"scenario", "name", "description", "start_date", "cells", "crs", "coordinate_unit"}
    if isinstance(document, Scenario):
        return []
    names |= set() if getattr(document, "cells", None) else {"surveyed"}
    blanked = dict.fromkeys(names & type(document).model_fields.keys())
    return input_sections(document.in_units(units).model_copy(update=blanked), units)


def without_repeats(sections: list[Section]) -> list[Section]:
    """For several plans: a site, soil or schedule that an earlier plan has is only referred to."""
    seen: list[tuple[object, str]] = []
    shown = []
    for path, group in groupby(sections, key=lambda section: section.path[:2]):
        parts = list(group)
        content = [(part.path[1:], part.entries, part.tables) for part in parts]
        first = next((plan for earlier, plan in seen if earlier == content), None)
        if first and len(path) == 2:
            parts = [Section(path, [Entry("The same as in", first)])]
        seen.append((content, "".join(path[:1])))
        shown += parts
    return shown


def _sections(model: BaseModel, section: Section, units: UnitSystem) -> Iterator[Section]:
    model, inner = _as_used(model, units), list[tuple[BaseModel, Section]]()
    is_named = bool(section.path) and section.path[-1].endswith("”")
    for name in fields.in_order(type(model)):
        title, value = fields.label(type(model), name), getattr(model, name)
        if name in _NOT_SHOWN or _is_unset(value) or (name == "name" and is_named):
            continue
        if isinstance(value, BaseModel):
            is_part = section.is_part or (is_named and not isinstance(model, Document))
            inner.append((value, Section((*section.path, title), is_part=is_part)))
        elif not (isinstance(value, list) and isinstance(value[0], BaseModel)):
            section.entries.append(_entry(model, name, units))
        elif all(_is_flat(row) and type(row) is type(value[0]) for row in value):
            section.tables.append(_table(title, value, units))
        else:
            one = title.removesuffix("s")
            for number, item in enumerate(value, start=1):
                inner.append((item, Section((*section.path, _called(one, item, number)))))
    yield section
    for value, part in inner:
        yield from _sections(value, part, units)


def _as_used(model: BaseModel, units: UnitSystem) -> BaseModel:
    """In `units`, and with the values that the solver supplies where none is given."""
    if isinstance(model, Document):
        return model.in_units(units)
    if isinstance(model, SiteCell) and model.history and model.history.fill_thickness:
        return model.but(floor_elevation=None)  # the history finds it
    if isinstance(model, Dike):
        return model.with_defaults(units)
    if isinstance(model, Material) and not model.atterberg_limits:  # estimates are listed apart
        return model.but(void_ratio=model.placed_void_ratio)
    return model


def _is_unset(value: object) -> bool:
    return value is None or (isinstance(value, str | list | dict) and not value)


def _is_flat(model: BaseModel) -> bool:
    """Whether it fits a table's row. A material has too many fields."""
    has_parts = any(isinstance(value, BaseModel | list) for _, value in model)
    return not (isinstance(model, Material) or has_parts)


def _called(noun: str, model: BaseModel, number: int) -> str:
    name = dict(model).get("name")
    if isinstance(model, Document):  # plans may share a name
        noun = f"{noun} {number},"
    return f"{noun} “{name}”" if name else f"{noun} {number}"


def _value(model: BaseModel, name: str) -> Any:
    value = getattr(model, name)
    return fields.choice(type(model), name, value) if isinstance(value, str) else value


def _entry(model: BaseModel, name: str, units: UnitSystem) -> Entry:
    value, formula = _value(model, name), (type(model).__doc__ or "").removesuffix(".")
    if name == "law" and "=" in formula:
        value = formula.replace("_", " ")
    unit = _unit(model, name, [value], units)
    if unit == "days" and value == 1:
        unit = "day"
    elif unit == "days" and isinstance(value, float) and value > wording.LONG_SPAN:
        unit += f" ({wording.duration(value)})"
    return Entry(fields.label(type(model), name), _cell(value), unit)


def _unit(model: BaseModel, name: str, values: list[Any], units: UnitSystem) -> str:
    if isinstance(model, MonthlyClimate) and name in _WEATHER:
        return _WEATHER_UNITS[units][0]
    if not fields.is_moment(type(model), name):
        return wording.field_unit(type(model), name, units)
    items = (item for value in values for item in (value if isinstance(value, list) else [value]))
    return "days" if any(isinstance(item, float | int) for item in items) else ""


def _table(title: str, rows: list[BaseModel], units: UnitSystem) -> Table:
    values = {name: [_value(row, name) for row in rows] for name in fields.in_order(type(rows[0]))}
    if isinstance(rows[0], MonthlyClimate):
        per_length = _WEATHER_UNITS[units][1]
        for name in _WEATHER:
            values[name] = [depth and float(f"{depth * per_length:.12g}") for depth in values[name]]
    shown = {name: column for name, column in values.items() if not all(map(_is_unset, column))}
    return Table(
        title=title,
        columns=[
            Column(title=fields.label(type(rows[0]), key), unit=_unit(rows[0], key, column, units))
            for key, column in shown.items()
        ],
        rows=[list(map(_cell, row)) for row in zip(*shown.values(), strict=True)],
        note=" ".join(dict.fromkeys(note for row in rows for note in _implied(row))),
    )


def _implied(row: BaseModel) -> Iterator[str]:
    """What an event means by leaving a value out."""
    if isinstance(row, Recurring) and row.every is not None and row.count is None:
        yield "With no count, it recurs up to the horizon."
    if isinstance(row, Excavation) and row.thickness is None:
        yield "With no thickness, it takes whatever has dried since the last lift."
    if isinstance(row, Lift | Dredging) and row.material is None:
        yield "With no material, it is of the first one listed."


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
    texts = [input_text(_cell(item)) for item in items]
    return ("; " if any("," in text for text in texts) else ", ").join(texts)


def input_text(value: Cell) -> str:
    """A number as it was typed. The endless digits of a converted one are cut to six."""
    if not isinstance(value, float):
        return value or ""
    is_whole = value.is_integer() or abs(value) >= 1e5
    if 1e4 <= abs(value) < 1e15 and is_whole:
        return f"{value:,.0f}"
    return f"{value:z.7g}" if float(f"{value:.7g}") == value else f"{value:z.6g}"
