"""The reduction of laboratory tests against Cargill (1983), WES Technical Report D-83-1."""

import csv
from collections.abc import Iterator

import numpy as np

from mudline.core.check import Chapter, Check, worst
from mudline.examples.laboratory import printed_file, printed_increments
from mudline.formats.tables.kinds import read_table
from mudline.soil.laboratory import LabTests
from mudline.soil.oedometer import consolidation_coefficient, finite_strain_coefficient
from mudline.studies.lab_reduction.calculation import reduce

_TOLERANCE = 0.005  # relative: the most that rounding to three digits moves an input
_WATER = 62.4  # pcf


def _worst(table: str, quantity: str, pairs: list[tuple[float, float]]) -> Check:
    """The row that agrees least, of pairs of printed and computed values."""
    printed, computed = np.transpose(pairs)
    rows = [f"row {number}" for number in range(1, len(pairs) + 1)]
    source = f"Printed: Cargill (1983), Table {table}, with errors of scanning corrected"
    case = f"Laboratory table {table}"
    return worst(case, quantity, source, rows, printed, computed, _TOLERANCE * printed)


def _oedometer_permeability() -> Iterator[Check]:
    for table in ("C1", "C3", "C5"):
        printed = printed_increments(table)
        blind = [row.but(permeability=None) for row in printed]
        result = reduce(LabTests(units="us", specific_gravity=2.7, increments=blind))
        computed = [row.permeability for row in result.increments if row.permeability]
        pairs = [(row.permeability or 0, k) for row, k in zip(printed, computed, strict=True)]
        yield _worst(table, "k (ft/day)", pairs)


def _coefficients() -> Iterator[Check]:
    lines = printed_file("coefficients").decode().splitlines()
    rows = list(csv.reader(line for line in lines if line.startswith("C")))
    for table in ("C2", "C4", "C6"):
        small, finite = [], []
        for e, av, k, printed_cv, printed_g in (map(float, r[1:]) for r in rows if r[0] == table):
            cv = consolidation_coefficient(k, e, av, _WATER)
            small.append((printed_cv, cv))
            finite.append((printed_g, finite_strain_coefficient(cv, e)))
        yield _worst(table, "cv (ft²/day)", small)
        yield _worst(table, "g (ft²/day)", finite)


def _canaveral_borings() -> Iterator[Check]:
    samples = read_table("borings", printed_file("borings"), units="us").borings
    result = reduce(LabTests(units="us", specific_gravity=2.7, borings=samples))
    printed = (0.4027, 0.6040, 0.4094)
    computed = [boring.solids_height for boring in result.borings]
    yield _worst("2", "height of solids (ft)", list(zip(printed, computed, strict=True)))


def laboratory() -> Iterator[Check]:
    yield from _oedometer_permeability()
    yield from _coefficients()
    yield from _canaveral_borings()


def chapter() -> Chapter:
    return Chapter(
        "Laboratory tests",
        "Each row of Cargill's (1983) tables is worked again from its printed inputs.",
        {"Laboratory tables": laboratory},
    )
