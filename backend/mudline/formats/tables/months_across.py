"""Turns a climate table that has the months across its columns."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mudline.core.errors import InputError
from mudline.formats.tables.dates import month_number
from mudline.formats.tables.grid import Cell, Grid, Row, as_text
from mudline.formats.tables.header import is_value
from mudline.formats.tables.headings import Heading, recognise
from mudline.formats.tables.quantities import EVAPORATION, RAINFALL
from mudline.formats.tables.temperatures import HIGH, LOW

WEATHER = (RAINFALL, EVAPORATION, HIGH, LOW)
_IN_A_TITLE = {"rainfall": "rain|precip", "evaporation": "evap"}
_INITIALS = "JFMAMJJASOND"
_WIDEST = 40


def down_the_rows(grid: Grid) -> Grid:
    """Its rows may be quantities, or years under a title that names the quantity."""
    start = next((n for n, row in enumerate(grid.rows[:2000]) if _months_across(row)), None)
    if start is None:
        return grid
    headings: dict[str, str] = {}
    values: dict[tuple[str, int], dict[str, Cell]] = {}
    places: dict[tuple[str, int], str] = {}
    others = []
    for row, months, year, heading in _labelled(grid):
        if heading is None:
            others.append(Row(row.place, [row.text]))
            continue
        field = heading.quantity.field
        headings.setdefault(field, heading.text)
        for index, month in months.items():
            if field in values.setdefault((year, month), {}) or headings[field] != heading.text:
                raise InputError.at(row.place, f"this is a second row of {field}; keep one")
            values[year, month][field] = row.at(index)
            places.setdefault((year, month), f"{row.place} or below, month {month}")
    header = Row(grid.rows[start].place, ["Year", "Month", *headings.values()])
    body = [
        Row(places[year, month], [year, float(month), *(found.get(name, "") for name in headings)])
        for (year, month), found in sorted(values.items())
    ]
    notes = [Row(row.place, [f"# {row.text}"]) for row in others]
    return replace(grid, rows=[*grid.rows[:start], header, *notes, *body])


def _months_across(row: Row) -> dict[int, int]:
    """The month of each column, if the row names all twelve."""
    cells = row.cells[:_WIDEST]
    letters = "".join(text if len(text := as_text(cell)) == 1 else " " for cell in cells)
    if (first := letters.find(_INITIALS)) >= 0:
        return {first + n: n + 1 for n in range(12)}
    found = {index: n for index, cell in enumerate(cells) if (n := month_number(cell))}
    months = list(found.values())
    in_order = len(months) == 12 and months == [(months[0] + n - 1) % 12 + 1 for n in range(12)]
    return found if in_order else {}


def _labelled(grid: Grid) -> Iterator[tuple[Row, dict[int, int], str, Heading | None]]:
    """Each row of values, with the month of each column, any year, and what it holds."""
    months: dict[int, int] = {}
    above, corner = None, ""
    for row in grid.rows:
        across = _months_across(row)
        # A row of values may happen to run from 1 to 12.
        if across and not (
            months and recognise(as_text(row.at(0)), WEATHER) and _counts(row, across)
        ):
            months, corner = across, _unit_beside(row, across)
        elif months and any(is_value(row.at(n)) for n in months):
            labels = [as_text(cell) for cell in row.cells[: min(months)]]
            year = next((text for text in labels if re.fullmatch(r"[0-9]{4}", text)), "")
            label = " ".join(text for text in labels if text and text != year)
            heading = recognise(label, WEATHER) or (above if year or not label else None)
            if heading and not heading.unit and (unit := _unit_beside(row, months) or corner):
                heading = recognise(f"{heading.text} ({unit})", WEATHER)
            yield row, months, year, heading
            continue
        corner = _unit_beside(row, {}) or corner
        above = recognise(as_text(row.at(0)), WEATHER) or _titled(row.text) or above


def _counts(row: Row, months: dict[int, int]) -> bool:
    return all(as_text(row.at(index))[0].isdigit() for index in months)


def _unit_beside(row: Row, months: dict[int, int]) -> str:
    texts = (
        as_text(cell).strip("()[]") for n, cell in enumerate(row.cells[:_WIDEST]) if n not in months
    )
    return next((text for text in texts if text != "M" and RAINFALL.takes(text)), "")


def _titled(title: str) -> Heading | None:
    """The one quantity that a title such as "Rainfall at Norfolk (in)" speaks of."""
    named = [field for field, words in _IN_A_TITLE.items() if re.search(words, title.casefold())]
    unit = re.search(r"\([^()]{1,20}\)\W*$", title)
    return recognise(f"{named[0]} {unit[0] if unit else ''}", WEATHER) if len(named) == 1 else None
