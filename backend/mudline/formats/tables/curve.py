"""Void ratio against stress and permeability, in one table or two."""

from itertools import pairwise
from typing import ClassVar, TypeVar

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_CURVE_POINTS
from mudline.formats.tables.account import Account
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.quantities import PERMEABILITY_COLUMN, STRESS_COLUMN, VOID_RATIO
from mudline.formats.tables.questions import one_of
from mudline.formats.tables.series import OTHER_SERIES, keep_one_series
from mudline.formats.tables.spec import Record, TableSpec
from mudline.formats.tables.table import Table
from mudline.scenario.sanity import curve_warnings
from mudline.soil.compressibility import CompressionTable, StressPoint
from mudline.soil.permeability import PermeabilityPoint, PermeabilityTable

Point = TypeVar("Point", StressPoint, PermeabilityPoint)

_MATERIAL = Quantity("material", "soil", extras="name|id|no|type", holds="text")
CURVE = Subject(
    (VOID_RATIO, STRESS_COLUMN, PERMEABILITY_COLUMN, _MATERIAL),
    ("void_ratio", "stress permeability"),
    "void ratio, stress (psf), permeability (ft/day)",
    sections="material|sample|specimen",
    guessable=("stress", "permeability"),
)


def read_curve(
    data: bytes, account: Account
) -> tuple[CompressionTable | None, PermeabilityTable | None]:
    tables = find_tables(data, CURVE, account)
    if len(groups := list(dict.fromkeys(filter(None, (t.group for t in tables))))) > 1:
        chosen = _chosen(tables[0], groups)
        tables = [table for table in tables if table.group in ("", chosen)]
    for table in tables:
        _keep_one_material(table)
        pairs = zip(table.given("stress"), table.given("permeability"), strict=True)
        table.keep([any(pair) for pair in pairs], "it has no stress and no permeability")
        for name in filter(table.has, ("void_ratio", "stress")):
            keep_one_series(table, table.numbers(name))
    stress = _points(tables, "stress", StressPoint)
    permeability = _points(tables, "permeability", PermeabilityPoint)
    if not (stress or permeability):
        raise InputError.at(tables[0].place, "there is no stress or permeability; fill them in")
    for name, points in (("stress", stress), ("permeability", permeability)):
        if not points:
            account.warn(f"The table has no {name}. A material needs that curve too.")
    laws = (
        CompressionTable(points=stress) if stress else None,
        PermeabilityTable(points=permeability) if permeability else None,
    )
    for warning in curve_warnings(*laws, account.units):
        account.warn(warning[0].upper() + warning[1:])
    return laws


def _chosen(table: Table, names: list[str]) -> str:
    if (chosen := table.account.chosen(names)) is None:
        raise one_of(table.place, "this holds several materials", "specimen", names)
    return chosen


def _keep_one_material(table: Table) -> None:
    if not (
        table.has("material") or table.notes.say(r"\bmaterial\b") or table.account.options.specimen
    ):
        return  # several samples may make up one curve, which `keep_one_series` will judge
    labels = table.labels("material", "")
    names = list(dict.fromkeys(filter(None, labels)))
    if len(names) > 1 or (names and table.account.options.specimen):
        chosen = _chosen(table, names)
        table.keep([label == chosen for label in labels], OTHER_SERIES)


def _points(tables: list[Table], name: str, model: type[Point]) -> list[Point]:
    """From the loosest to the densest, whichever way the rows run."""
    if not (holding := [table for table in tables if table.has(name)]):
        return []
    table = only(holding, f"{name} against void ratio")
    columns = {"void_ratio": table.numbers("void_ratio"), name: table.numbers(name)}
    given = table.given(name)
    places = [row.place for row, is_given in zip(table.rows, given, strict=True) if is_given]
    # Building the places by point also drops a row that is there twice.
    placed = dict(zip(table.build(model, columns, where=given), places, strict=True))
    if not 2 <= len(placed) <= MAX_CURVE_POINTS:
        message = f"give from 2 to {MAX_CURVE_POINTS:,} rows of {name}, not {len(placed):,}"
        raise InputError.at(table.place, message)
    points = sorted(placed, key=lambda point: -point.void_ratio)
    for looser, denser in pairwise(points):
        if fault := _fault(looser, denser):
            raise InputError.at(
                placed[denser],
                f"this row and {placed[looser]} disagree, as {fault}; correct or remove one",
            )
    return points


def _fault(looser: Point, denser: Point) -> str | None:
    if looser.void_ratio == denser.void_ratio:
        return f"both have the void ratio {denser.void_ratio:g}"
    if isinstance(looser, PermeabilityPoint):
        rises = denser.permeability > looser.permeability
        return "permeability must not rise as void ratio falls" if rises else None
    if denser.stress <= looser.stress:
        return "void ratio must fall as stress rises (read a test with unloading as oedometer)"
    return None


def _merged_rows(table: "CurveParts") -> list[Record]:
    """Both curves in one table, from the loosest row to the densest."""
    points: list[StressPoint | PermeabilityPoint] = []
    for law in (table.compressibility, table.permeability):
        points += law.points if law else []
    merged: dict[float, Record] = {}
    for point in points:
        merged.setdefault(point.void_ratio, {}).update(point)
    return [merged[void_ratio] for void_ratio in sorted(merged, reverse=True)]


class CurveParts(Model):
    compressibility: CompressionTable | None = None
    """Of a curve: a material's `compressibility`."""
    permeability: PermeabilityTable | None = None
    """Of a curve: a material's `permeability`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="curve",
        title="Import curves",
        hint="Void ratio with effective stress, permeability or both.",
        places=("materials.*.compressibility", "materials.*.permeability"),
        read=read_curve,
        row_models=(StressPoint, PermeabilityPoint),
        always_written="void_ratio stress permeability",
        rows=_merged_rows,
        rows_linked_as=("self_weight",),
    )
