"""A cell's stage-area table."""

from itertools import pairwise
from typing import ClassVar

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_CURVE_POINTS
from mudline.core.units import AREA, LENGTH
from mudline.formats.tables.account import Account
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.quantities import CELL_SECTIONS
from mudline.formats.tables.series import keep_one_series
from mudline.formats.tables.spec import TableSpec
from mudline.scenario.site import Stage

STAGES = Subject(
    (
        Quantity(
            "elevation",
            "elev|el|level|stage|contour|z",
            LENGTH,
            "water|surface|pool|pond|fill",
            noun="elev|stage",
        ),
        Quantity(
            "area",
            "a",
            AREA,
            "surface|water|pool|pond|plan|contour|storage|total|inside|wetted",
            named_by_unit=True,
            hint=".",
            noun="area",
        ),
    ),
    ("elevation", "area"),
    "elevation (ft), area (acre)",
    sections=CELL_SECTIONS,
)


def read_stages(data: bytes, account: Account) -> list[Stage]:
    """From the lowest up, whichever way the rows run."""
    table = only(find_tables(data, STAGES, account), "stages")
    table.keep(table.given("area"), "it has no area")
    keep_one_series(table, table.numbers("elevation"), CELL_SECTIONS)
    table.check_length(MAX_CURVE_POINTS)
    stages = table.build(Stage, {name: table.numbers(name) for name in Stage.model_fields})
    placed = sorted(zip(stages, table.rows, strict=True), key=lambda pair: pair[0].elevation)
    for (lower, first), (upper, row) in pairwise(placed):
        if lower.elevation == upper.elevation:
            raise InputError.at(row.place, f"{first.place} has this elevation too; keep one")
        if upper.area < lower.area:
            account.warn(
                "The area shrinks as the elevation rises. Check that these are not depths."
            )
    if not stages:
        raise InputError.at(table.place, "there are no areas; fill them in")
    return [stage for stage, _ in placed]


class StagesParts(Model):
    stages: list[Stage] = []
    """A cell's `stages`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="stages",
        title="Import a stage-area table",
        hint="Elevations, each with the area inside the dike at that level.",
        places=("site.cells.*.stages",),
        read=read_stages,
        row_models=(Stage,),
        always_written="elevation area",
    )
