"""Water contents or void ratios down borings."""

import re
from dataclasses import replace
from datetime import date
from itertools import compress
from typing import ClassVar

import numpy as np

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_LAB_ROWS
from mudline.core.unit_names import tidied
from mudline.core.units import LENGTH
from mudline.formats.tables.account import Account
from mudline.formats.tables.dates import month_and_day
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.grid import as_text
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.quantities import VOID_RATIO, WATER_CONTENT
from mudline.formats.tables.series import keep_one_series
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.soil.borings import BoringSample

_RANGE = re.compile(r"([\d.,]+) ?([a-z'\"]{0,6}?) ?(?:-|to) ?([\d.,]+) ?([a-z'\"]{0,6})")
BORINGS = Subject(
    (
        Quantity(
            "boring", "borehole|bh|hole|core|location", extras="id|no|name|number", holds="text"
        ),
        Quantity("thickness", "interval|h", LENGTH, "sample|layer"),
        Quantity("depth", "z", LENGTH, "sample|mid|below|water|surface|range|interval|mudline"),
        Quantity("top", "from", LENGTH, "depth|sample|layer"),
        Quantity("bottom", "to|base", LENGTH, "depth|sample|layer"),
        WATER_CONTENT,
        VOID_RATIO,
    ),
    ("depth thickness bottom", "water_content void_ratio"),
    "boring, depth (ft), water content (%)",
    sections="boring|bore ?hole|core",
)


def read_borings(data: bytes, account: Account) -> list[BoringSample]:
    table = only(find_tables(data, BORINGS, account), "borings")
    table.check_length(MAX_LAB_ROWS)
    _split_ranges(table)
    borings = table.labels("boring", "1")
    depths = table.numbers(
        "top" if table.has("top") else "depth" if not table.has("thickness") else ""
    )
    keys = list(zip(borings, depths, strict=True)) if any(depths) else None
    borings = list(
        compress(borings, keep_one_series(table, keys, "^(?:station|site|point)", "boring"))
    )
    if table.has("thickness"):
        thickness = table.numbers("thickness")
    else:
        thickness = _between(table) if table.has("bottom") else _spacing(table, borings)
    columns = {
        "thickness": thickness,
        "water_content": table.percents("water_content"),
        "void_ratio": table.numbers("void_ratio"),
    }
    return table.build(BoringSample, {**columns, "boring": borings})


def _split_ranges(table: Table) -> None:
    """A column of depths such as "0-2" becomes a top and a bottom."""
    for index in (*table.indices("depth"), *table.indices("thickness")):
        text, heading = table.columns[index]
        ranges = [_RANGE.fullmatch(tidied(as_text(row.at(index)))) for row in table.rows]
        for row, found in zip(table.rows, ranges, strict=True):
            if isinstance(cell := row.at(index), date) or month_and_day(
                re.sub("[./-](?=\\d)", "", str(cell)), "mdy"
            ):
                message = f"'{cell}' looks like a range that a spreadsheet has made a date of"
                raise InputError.at(row.place, f"{message}; write it as 2 to 4")
            if any(ranges) and not found:
                message = f"'{as_text(cell):.40}' is no range, as the others under '{text}' are"
                raise InputError.at(row.place, f"{message}; write it as 2 to 4")
        if heading and any(ranges):
            spare = max(len(row.cells) for row in table.rows) + max(table.columns)
            for row, found in zip(table.rows, filter(None, ranges), strict=True):
                row.cells.extend([""] * (spare - len(row.cells)))
                row.cells.append(f"{found[3]}{found[4]}")
                row.cells[index] = f"{found[1]}{found[2] or found[4]}"
            for column, name in ((index, "top"), (spare, "bottom")):
                table.columns[column] = (
                    text,
                    replace(
                        heading,
                        quantity=replace(
                            heading.quantity,
                            field=name,
                            names=f"{heading.quantity.names}|{heading.quantity.field}",
                        ),
                    ),
                )
            return


def _between(table: Table) -> list[float | None]:
    tops = table.numbers("top" if table.has("top") else "depth")
    thickness: list[float | None] = []
    for row, top, bottom in zip(table.rows, tops, table.numbers("bottom"), strict=True):
        if top is None or bottom is None or bottom <= top:
            raise InputError.at(row.place, "give this sample a top, and a bottom that is deeper")
        thickness.append(round(bottom - top, 10))
    borings, bottoms = table.labels("boring", "1"), table.numbers("bottom")
    for n in range(1, len(tops)):
        if borings[n] == borings[n - 1] and tops[n] != bottoms[n - 1]:
            table.account.warn(
                "The samples' depths leave gaps or overlap. Each stands only for its own range."
            )
    return thickness


def _spacing(table: Table, borings: list[str]) -> list[float | None]:
    table.account.warn("Each sample is taken to stand for the fill halfway to its neighbours.")
    depths, thickness = table.numbers("depth"), dict[int, float]()
    samples: dict[str, list[tuple[float, int]]] = {}
    for index, (boring, depth) in enumerate(zip(borings, depths, strict=True)):
        if depth is None:
            raise InputError.at(table.rows[index].place, "this sample has no depth; add it")
        samples.setdefault(boring, []).append((depth, index))
    for taken in samples.values():
        down, indices = zip(*sorted(taken), strict=True)
        if len(set(down)) < max(len(down), 2):
            message = (
                "a boring needs two or more samples, each at its own depth; or give thicknesses"
            )
            raise InputError.at(table.rows[indices[-1]].place, message)
        thickness.update(zip(indices, np.gradient(down).round(10).tolist(), strict=True))
    return [thickness[index] for index in range(len(depths))]


class BoringsParts(Model):
    borings: list[BoringSample] = []
    """A lab reduction's `borings`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="borings",
        title="Import borings",
        hint="Samples down each boring, with water content or void ratio.",
        places=("borings",),
        read=read_borings,
        row_models=(BoringSample,),
        always_written="boring thickness",
        template="boring thickness water_content",
    )
