"""Water contents or void ratios down borings."""

from typing import ClassVar

import numpy as np

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_LAB_ROWS
from mudline.core.units import LENGTH
from mudline.formats.tables.account import Account
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.quantities import VOID_RATIO, WATER_CONTENT
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.soil.borings import BoringSample

BORINGS = Subject(
    (
        Quantity("boring", "borehole|hole|core|location", extras="id|no|name", holds="text"),
        Quantity("thickness", "interval|h", LENGTH, "sample|layer"),
        Quantity("depth", "z", LENGTH, "sample|mid|below|water|surface"),
        WATER_CONTENT,
        VOID_RATIO,
    ),
    ("thickness depth", "water_content void_ratio"),
    "boring, depth (ft), water content (%)",
    sections="boring|bore ?hole|core",
)


def read_borings(data: bytes, account: Account) -> list[BoringSample]:
    table = only(find_tables(data, BORINGS, account), "borings")
    table.check_length(MAX_LAB_ROWS)
    borings = table.labels("boring", "1")
    thickness = table.numbers("thickness") if table.has("thickness") else _spacing(table, borings)
    columns = {
        "thickness": thickness,
        "water_content": table.percents("water_content"),
        "void_ratio": table.numbers("void_ratio"),
    }
    return table.build(BoringSample, {**columns, "boring": borings})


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
