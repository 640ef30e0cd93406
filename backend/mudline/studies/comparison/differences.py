"""Which inputs differ between scenarios, in plain words."""

from collections.abc import Iterator, Sequence
from datetime import date
from string import ascii_uppercase
from typing import Any, NamedTuple

from pydantic import BaseModel

from mudline.core import fields
from mudline.core.document import dimensions_of
from mudline.core.units import DAYS_PER_YEAR, DURATION, LENGTH, VOLUME, Dimension, UnitSystem
from mudline.scenario import Scenario
from mudline.scenario.dike import Dike
from mudline.studies.comparison.documents import Difference

_NOT_INPUTS = {"units", "format_version", "name", "description", "source"}
_SELF_EVIDENT = {"site", "schedule"}
_TOTALS = {"dredging": ("volume", VOLUME), "lifts": ("thickness", LENGTH)}
_MOST_LISTED = 4


class _Entry(NamedTuple):
    words: str
    detail: object = None
    """What must be equal besides the words, which may only sum up a list."""


def differences(scenarios: Sequence[Scenario], units: UnitSystem) -> list[Difference]:
    """Values that agree to five digits are the same, so that units alone make no difference."""
    alone = {
        "cells": all(len(scenario.site.cells) == 1 for scenario in scenarios),
        "materials": all(len(scenario.materials) == 1 for scenario in scenarios),
    }
    plans = [dict(_Describer(scenario.in_units(units), alone).entries()) for scenario in scenarios]
    found = []
    for label in dict.fromkeys(label for plan in plans for label in plan):
        entries = [plan.get(label) for plan in plans]
        distinct = list(dict.fromkeys(entry for entry in entries if entry))
        if len(distinct) > 1:
            values = [_told_apart(entry, distinct) if entry else "" for entry in entries]
            found.append(Difference(input=label[0].upper() + label[1:], values=values))
    return found


def _compared(model: type[BaseModel]) -> list[str]:
    names = (name for name in fields.in_order(model) if name not in _NOT_INPUTS)
    return [name for name in names if fields.shown(model, name).compared]


def _told_apart(entry: _Entry, distinct: list[_Entry]) -> str:
    alike = [other for other in distinct if other.words == entry.words]
    letter = ascii_uppercase[alike.index(entry)]
    return f"{entry.words} (version {letter})" if len(alike) > 1 else entry.words


class _Describer:
    def __init__(self, scenario: Scenario, alone: dict[str, bool]) -> None:
        self._scenario, self._alone = scenario, alone

    def entries(self) -> Iterator[tuple[str, _Entry]]:
        site = self._scenario.site.but(unit_weight_of_water=self._scenario.water_unit_weight)
        return self._fields(self._scenario.but_unchecked(site=site), "")

    def _fields(self, model: BaseModel, owner: str) -> Iterator[tuple[str, _Entry]]:
        if isinstance(model, Dike):
            model = model.with_defaults(self._scenario.units)
        for field in _compared(type(model)):
            label, value = owner + fields.phrase(type(model), field), getattr(model, field)
            if field in self._alone and isinstance(value, list):
                yield from self._named(field, value)
            elif isinstance(value, BaseModel):
                yield label, _Entry("given")
                yield from self._fields(value, "" if field in _SELF_EVIDENT else f"{label}: ")
            elif isinstance(value, list):
                yield from self._list(label, field, value)
            else:
                yield label, _Entry(self._words(model, field))

    def _named(self, field: str, parts: list[Any]) -> Iterator[tuple[str, _Entry]]:
        if self._alone[field]:
            yield from self._fields(parts[0], "" if field == "cells" else "material: ")
            return
        yield field, _Entry(", ".join(sorted(part.name for part in parts)))
        for part in parts:
            yield from self._fields(part, f"{part.name}: ")

    def _list(self, label: str, field: str, items: list[Any]) -> Iterator[tuple[str, _Entry]]:
        """A line that sums the list up, and one for each of its columns."""
        if not items or not isinstance(items[0], BaseModel):
            yield label, _Entry(", ".join(map(str, items)) or "none")
            return
        if field == "raises" and len(items) <= _MOST_LISTED:
            each = (f"{self._words(r, 'height')} on {self._words(r, 'time')}" for r in items)
            yield label, _Entry(", ".join(each))
            return
        if field in ("dredging", "excavations"):
            items = self._scenario.occurrences(items)
        words = f"{len(items)} in all"
        if field in _TOTALS:
            column, dimension = _TOTALS[field]
            total = self._amount(sum(getattr(item, column) for item in items), dimension)
            words = f"{total} in {len(items)} filling{'s' * (len(items) > 1)}"
        yield label, _Entry(words)
        for column in _compared(row := type(items[0])):
            if not self._alone.get(f"{column}s"):
                yield f"{label}: {fields.phrase(row, column)}", self._column(items, column)

    def _column(self, items: list[Any], column: str) -> _Entry:
        words = tuple(self._words(item, column) for item in items)
        if len(set(words)) == 1:
            return _Entry(words[0])
        values = [getattr(item, column) for item in items]
        row: type[BaseModel] = type(items[0])
        if fields.is_moment(row, column) and None not in values:
            values = [self._scenario.day(value) for value in values]
        if all(isinstance(value, int | float) for value in values):
            least, most = (words[values.index(pick(values))] for pick in (min, max))
            return _Entry(f"{least} to {most}", words)
        more = ["…"] if len(words) > _MOST_LISTED else []
        return _Entry(", ".join([*words[:_MOST_LISTED], *more]), words)

    def _words(self, model: BaseModel, field: str) -> str:
        value = getattr(model, field)
        if value is None:
            return "not set"
        if fields.is_moment(type(model), field) and not isinstance(value, list):
            return self._moment(self._scenario.day(value), is_span=field == "horizon")
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float):
            return self._amount(value, dimensions_of(type(model))[field])
        return fields.choice(type(model), field, str(value))

    def _moment(self, day: float, is_span: bool) -> str:
        start = self._scenario.start_date
        if is_span:
            return f"{day / DAYS_PER_YEAR:.4g} years" if day > 1000 else self._amount(day, DURATION)
        if start is None or day > (date.max - start).days:
            return f"day {day:,.6g}"
        return date.fromordinal(start.toordinal() + int(day)).isoformat()

    def _amount(self, value: float, dimension: Dimension | None) -> str:
        rounded = float(f"{value:.5g}")
        number = f"{rounded:,.0f}" if 1e4 <= abs(rounded) < 1e15 else f"{rounded:,.5g}"
        unit = dimension.unit(self._scenario.units) if dimension else ""
        return f"{number} {unit}{'s' * (unit in ('day', 'acre') and rounded != 1)}".strip()
