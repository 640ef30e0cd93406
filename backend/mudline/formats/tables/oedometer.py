"""Oedometer increments from a table or an AGS file."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, compress
from typing import ClassVar

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_LAB_ROWS
from mudline.core.units import DIFFUSIVITY, PER_STRESS, STRESS, Dimension
from mudline.formats.tables.account import Account
from mudline.formats.tables.ags import is_ags
from mudline.formats.tables.ags_tests import ags_increments
from mudline.formats.tables.finding import find_tables
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.quantities import (
    PERMEABILITY_COLUMN,
    SPECIMEN,
    SPECIMEN_SECTIONS,
    STRESS_COLUMN,
    VOID_RATIO,
)
from mudline.formats.tables.series import keep_one_series
from mudline.formats.tables.signs import stated_sign
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.soil.oedometer import SPECIMEN_LENGTH, TEST_TIME, Increment

_SQUARED_LENGTH = Dimension("squared length", "in²", "mm²", SPECIMEN_LENGTH.us_in_si**2)
_STRESS, _E = STRESS_COLUMN.names, VOID_RATIO.names
_MEAN = "mean|average|avg|bar"

OEDOMETER = Subject(
    (
        SPECIMEN,
        Quantity(
            "start_stress",
            f"(?:{_STRESS}) (?:start|from|initial)|(?:from|initial) (?:{_STRESS})",
            STRESS,
        ),
        Quantity("start_void_ratio", f"(?:{_E}) (?:at )?start|start e"),
        Quantity("initial_void_ratio", f"(?:{_E}) (?:initial|0|o)|initial e"),
        replace(STRESS_COLUMN, extras=f"{STRESS_COLUMN.extras}|end|final|to"),
        replace(
            VOID_RATIO, extras="at|end|final|f|increment|load|primary|eop", explicit="end|final"
        ),
        Quantity("strain", "epsilon", extras="axial|vertical|a|v|total|cumulative", holds="share"),
        Quantity("path_squared", "h squared|h2|hbar2|hdr2", _SQUARED_LENGTH, _MEAN),
        Quantity("drainage_path", "drainage (?:length|distance)|hdr?", SPECIMEN_LENGTH, _MEAN),
        Quantity(
            "height", "(?:specimen|sample) thickness", SPECIMEN_LENGTH, "specimen|sample|final"
        ),
        Quantity("t50", "time 50", TEST_TIME),
        Quantity("t90", "time 90", TEST_TIME),
        Quantity(
            "cv",
            "coeff?(?:icient)? (?:of )?consolidation",
            DIFFUSIVITY,
            "t50|log(?: time| t)?|casagrande",
        ),
        Quantity(
            "cv_by_root_time",
            "cv (?:t90|(?:sq(?:uare)? )?(?:root|sqrt)(?: time| t)?|taylor)",
            DIFFUSIVITY,
            is_offered=False,
        ),
        Quantity("av", "coeff?(?:icient)? (?:of )?compressibility", PER_STRESS, _MEAN),
        PERMEABILITY_COLUMN,
    ),
    ("stress", "void_ratio strain height"),
    "specimen, stress (tsf), void ratio, drainage path (in), t50 (min)",
    sections=SPECIMEN_SECTIONS,
)
_STATES = ("stress", "start_stress", "start_void_ratio")
_TESTS = r"^(?:boring|bore ?hole|hole|location|material|soil|lab\w* (?:no|id|ref))"
_BRANCH = re.compile(r"(?i)(?:(?:un|re)?-?load(?:ing)?|rebound|cycle)(?: ?\d+)?")
_RATES = ("t50", "t90", "cv", "av", "permeability")


def read_oedometer(data: bytes, account: Account) -> list[Increment]:
    """Every specimen's increments, or those of the one that the options name."""
    if is_ags(data):
        increments = ags_increments(data, account)
    else:
        tables = find_tables(data, OEDOMETER, account)
        names = [t.grid.sheet or str(n) for n, t in enumerate(tables, start=1)]
        if len(set(names)) < len(names) or len(tables) == 1:
            names = [str(n) for n in range(1, len(tables) + 1)]
        names = [
            t.group if len(tables) > 1 and t.group else n
            for t, n in zip(tables, names, strict=True)
        ]
        increments = [row for t, n in zip(tables, names, strict=True) for row in _rows(t, n)]
    if chosen := account.chosen(list(dict.fromkeys(row.specimen for row in increments))):
        increments = [row for row in increments if row.specimen == chosen]
    if not 0 < len(increments) <= MAX_LAB_ROWS:
        message = f"give from 1 to {MAX_LAB_ROWS:,} rows that have a stress and a void ratio"
        raise InputError.at("", message)
    return increments


def _rows(table: Table, name: str) -> list[Increment]:
    table.check_length(MAX_LAB_ROWS)
    table.recode("stress", re.compile("initial", re.I), 0.0)
    table.recode("specimen", _BRANCH, "")
    for index in table.unread():
        if any(_BRANCH.fullmatch(str(row.at(index))) for row in table.rows):
            table.ignore(index)
    table = replace(table, group="")
    specimens = _specimens(table, name)
    keys = list(zip(specimens, table.numbers("stress"), strict=True))
    kept = keep_one_series(
        table, keys if _starts_again(table, specimens) else None, _TESTS, "specimen", specimens
    )
    specimens = list(compress(specimens, kept))
    columns = {field: table.numbers(field) for field in _STATES}
    # A laboratory's sheet has zero where there was no increment to measure.
    columns |= {field: [value or None for value in table.numbers(field)] for field in _RATES}
    by_root = table.numbers("cv_by_root_time")
    columns["cv"] = [log or root or None for log, root in zip(columns["cv"], by_root, strict=True)]
    columns["void_ratio"] = _void_ratios(table, specimens)
    if not table.has("start_void_ratio") and table.has("initial_void_ratio"):
        initials = table.numbers("initial_void_ratio")
        if len(initials) > 1 and initials[1] == columns["void_ratio"][0] != initials[0]:
            columns["start_void_ratio"] = initials  # of each increment, not of the test
    columns["drainage_path"] = _drainage_paths(table, specimens)
    whole = table.whole_rows("a stress or a void ratio", columns["stress"], columns["void_ratio"])
    increments = table.build(Increment, {**columns, "specimen": specimens}, where=whole)
    if any((row.t50 or row.t90) and not (row.drainage_path or row.cv) for row in increments):
        table.account.warn("t50 and t90 give no permeability without a drainage path or a height.")
    return increments


def _starts_again(table: Table, specimens: list[str]) -> bool:
    """Whether the load drops to the least in one step and then rises, with no mere rebound."""
    stress = [value or 0 for value in table.numbers("stress")]
    e = [value or 0 for value in table.numbers("void_ratio")]
    return any(
        specimens[n] == specimens[n - 1]
        and stress[n] <= stress[0] < min(stress[n - 1], stress[n + 1])
        and not 0 < e[n] - e[n - 1] < (e[0] - e[n - 1]) / 2
        for n in range(2, len(stress) - 1)
    )


def _specimens(table: Table, name: str) -> list[str]:
    """Tests with no names are told apart where the headings and the loading both start again."""
    labels, stress = table.labels("specimen", name), [s or 0 for s in table.numbers("stress")]
    starts = [
        0 < n < len(stress) - 1 and row.is_first and stress[n] < min(stress[n - 1], stress[n + 1])
        for n, row in enumerate(table.rows)
    ]
    if set(labels) != {name} or not any(starts):
        return labels
    table.account.warn("Each table whose loading starts again is read as another specimen.")
    prefix = "" if name == "1" else f"{name}."
    return [f"{prefix}{1 + count}" for count in accumulate(map(int, starts))]


def _void_ratios(table: Table, specimens: Sequence[str]) -> list[float | None]:
    """As given, or else from the strain or the height, which go with 1 + e."""
    void_ratios = table.numbers("void_ratio")
    if None not in void_ratios or not (table.has("strain") or table.has("height")):
        return void_ratios
    if table.has("strain"):
        heights = [None if strain is None else 1 - strain for strain in _strains(table)]
    else:
        heights = table.numbers("height")
    solids: dict[str, float] = {}
    initials = table.numbers("initial_void_ratio")
    for index, (specimen, height) in enumerate(zip(specimens, heights, strict=True)):
        known, initial = void_ratios[index], initials[index]
        if not height or height < 0:
            continue
        if known and known > 0:
            solids.setdefault(specimen, height / (1 + known))
        elif initial and initial > 0:
            solids.setdefault(specimen, (1 if table.has("strain") else height) / (1 + initial))
        if specimen not in solids:
            message = "strains and heights need a void ratio to start from; give one in this row"
            raise InputError.at(table.rows[index].place, message)
        void_ratios[index] = known or round(height / solids[specimen] - 1, 10)
    return void_ratios


def _strains(table: Table) -> list[float | None]:
    """Positive in compression. Soil does not swell under load, which shows the table's sign."""
    strains, sign = table.numbers("strain"), stated_sign(table, table.heading("strain"))
    pairs = zip(table.numbers("stress"), strains, strict=True)
    loaded = [
        (stress, strain) for stress, strain in pairs if stress is not None and strain is not None
    ]
    if not sign and loaded:
        least, most = min(loaded, key=lambda p: p[0]), max(loaded, key=lambda p: p[0])
        if most[1] < 0 and (most[1] < least[1] or most == least):
            table.account.warn(
                "Strain is taken to be negative in compression, as it falls under load."
            )
            sign = "negative"
    return [strain and -strain for strain in strains] if sign == "negative" else strains


def _drainage_paths(table: Table, specimens: Sequence[str]) -> list[float | None]:
    if table.has("path_squared"):
        return [s and math.copysign(abs(s) ** 0.5, s) for s in table.numbers("path_squared")]
    if table.has("drainage_path") or not (table.has("height") and _is_timed(table)):
        return table.numbers("drainage_path")
    table.account.warn("The drainage path is taken as half the mean height: both faces drain.")
    last: dict[str, float] = {}
    paths: list[float | None] = []
    for specimen, height in zip(specimens, table.numbers("height"), strict=True):
        paths.append(height and (last.get(specimen, height) + height) / 4)
        if height:
            last[specimen] = height
    return paths


def _is_timed(table: Table) -> bool:
    return table.has("t50") or table.has("t90")


class OedometerParts(Model):
    increments: list[Increment] = []
    """Of an oedometer test: a lab reduction's `increments`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="oedometer",
        title="Import oedometer tests",
        hint="Stress and void ratio at each load, with t50, t90 or cv if known, or an AGS file.",
        places=("increments",),
        read=read_oedometer,
        row_models=(Increment,),
        always_written="specimen stress void_ratio",
        template="specimen stress void_ratio drainage_path t50",
        bare_headings=True,
        often_unitless={"stress": STRESS},
    )
