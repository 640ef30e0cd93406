"""Turns a climate table that has the months across its columns."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mudline.core.errors import InputError
from mudline.formats.tables.dates import month_number
from mudline.formats.tables.grid import Cell, Grid, Row, as_text
from mudline.formats.tables.header import is_value
from mudline.formats.tables.headings import mention, recognise
from mudline.formats.tables.quantities import EVAPORATION, RAINFALL
from mudline.formats.tables.temperatures import HIGH, LOW
from mudline.formats.tables.totals import is_summary_word
from mudline.formats.tables.years import is_fiscal, year_named

_DEPTHS = (RAINFALL, EVAPORATION)
WEATHER = (*_DEPTHS, HIGH, LOW)
_INITIALS = "JFMAMJJASOND"
_WIDEST = 40
_MOST_COLUMNS = 200
_USUAL = re.compile(r"(?i)(?:monthly )?(?:mean|average|avg|normals?|totals?)")


def down_the_rows(grid: Grid) -> Grid:
    """Its rows may be quantities, or years under a title that names the quantity."""
    start = next((n for n, row in enumerate(grid.rows[:2000]) if _months_across(row)), None)
    if start is None:
        return grid
    values: dict[tuple[str, int], dict[str, Cell]] = {}
    places: dict[tuple[str, int], str] = {}
    headings: dict[str, None] = {}
    notes = []
    for row, months, year, heading in _labelled(grid, start):
        if not heading or len(headings) > _MOST_COLUMNS:
            notes.append(Row(row.place, [f"# {', '.join(map(as_text, row.filled))}"]))
            continue
        headings[heading] = None
        for index, month in months.items():
            if heading in values.setdefault((year, month), {}):
                raise InputError.at(row.place, f"this is a second row of '{heading}'; keep one")
            values[year, month][heading] = row.at(index)
            places.setdefault((year, month), f"{row.place} or below, month {month}")
    corner = grid.rows[start].text
    year = "Fiscal year" if is_fiscal(corner) else "Year"
    year = "Water year" if re.search(r"(?i)water|\bwy\b", corner) else year
    header = Row(grid.rows[start].place, [year, "Month", *headings])
    body = [
        Row(places[year, month], [year, float(month), *(found.get(name, "") for name in headings)])
        for (year, month), found in values.items()
    ]
    titles = [
        replace(row, cells=[", ".join(map(as_text, row.filled))]) for row in grid.rows[:start]
    ]
    return replace(grid, rows=[*titles, header, *notes, *body])


def _months_across(row: Row) -> dict[int, int]:
    """The month of each column, if the row names all twelve."""
    cells = row.cells[:_WIDEST]
    letters = "".join(text if len(text := as_text(cell)) == 1 else " " for cell in cells)
    for shift in range(12):
        if (first := letters.find(_INITIALS[shift:] + _INITIALS[:shift])) >= 0:
            return {first + n: (n + shift) % 12 + 1 for n in range(12)}
    found = {index: n for index, cell in enumerate(cells) if (n := month_number(cell))}
    months = list(found.values())
    in_order = len(months) == 12 and months == [(months[0] + n - 1) % 12 + 1 for n in range(12)]
    return found if in_order else {}


def _labelled(grid: Grid, start: int) -> Iterator[tuple[Row, dict[int, int], str, str]]:
    """Each row, with the month of each column, any year, and a heading if it holds values."""
    months: dict[int, int] = {}
    above, corner, has_years = "", "", False
    for position, row in enumerate(grid.rows):
        across = _months_across(row)
        # A row of values may happen to run from 1 to 12.
        if across and not (months and _names_a_depth(as_text(row.at(0))) and _counts(row, across)):
            months, corner, has_years = across, _unit_beside(row, across), False
        elif months and any(is_value(row.at(n)) for n in months):
            labels = [as_text(cell) for cell in row.cells[: min(months)]]
            year = next(filter(year_named, labels), "")
            label = " ".join(text for text in labels if text and text != year)
            heading = "" if has_years and not year else _heading(label, above)
            heading = label if _names_a_depth(label) else heading
            known = recognise(heading, WEATHER)
            unit = _unit_beside(row, months) or corner
            if known and not known.unit and known.quantity.takes(unit):
                heading = f"{heading} ({unit})"
            has_years |= bool(year)
            yield row, months, year, heading
            continue
        elif position > start:
            yield row, months, "", ""
        corner = _unit_beside(row, {}) or corner
        first = as_text(row.at(0))
        above = (first if recognise(first, WEATHER) else _titled(row.text)) or above


def _heading(label: str, above: str) -> str:
    """For a row whose label names no depth. One with a unit of its own is another quantity."""
    if not label or (above and _USUAL.fullmatch(label)):
        return above
    if above and is_summary_word(label) and "(" not in label and len(label.split()) < 2:
        return ""
    is_a_place = above and "(" not in label and not is_summary_word(label)
    is_a_place = is_a_place and not recognise(label, WEATHER)
    return f"{above} ({label})" if is_a_place else label


def _names_a_depth(label: str) -> bool:
    return bool(recognise(label, _DEPTHS) or mention(label, _DEPTHS))


def _counts(row: Row, months: dict[int, int]) -> bool:
    return all(as_text(row.at(index))[0].isdigit() for index in months)


def _unit_beside(row: Row, months: dict[int, int]) -> str:
    texts = (
        as_text(cell).strip("()[]") for n, cell in enumerate(row.cells[:_WIDEST]) if n not in months
    )
    return next((text for text in texts if text != "M" and RAINFALL.takes(text)), "")


def _titled(title: str) -> str:
    """The one quantity that a title such as "Rainfall at Norfolk (in)" speaks of."""
    named = [depth for depth in _DEPTHS if re.search(depth.hint, title.casefold())]
    if len(named) != 1:
        return ""
    unit = next(filter(named[0].takes, re.findall(r"\(([^()]{1,20})\)", title)), "")
    return f"{named[0].field} ({unit})" if unit else named[0].field
