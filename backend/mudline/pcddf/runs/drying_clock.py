"""When a deck's surface dries.

Each print line restarts PCDDF's drying clock: month NMS begins at time ATDS, and the months run
on until the next print time. The program dries a whole month at that month's end, so it drops a
month that a restart cuts short, and repeats months when ATDS lies in the past. The converged
method dries once through every day that a clock covers, so a print time never changes its answer.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from mudline.pcddf.scheme.problem import Stage

SLACK = 1e-6
"""Months. Times closer than this are the same."""


@dataclass(frozen=True)
class Spell:
    """Unbroken drying, in the stages' unit of time, that starts as `first_month` does."""

    start: float
    end: float
    first_month: int
    stage: int
    """Index of the stage whose clock it starts by."""


def drying_spells(stages: Sequence[Stage], month: float) -> list[Spell]:
    """Every day that a clock covers."""
    spells: list[Spell] = []
    for index, (stage, following) in enumerate(pairwise(stages)):
        if stage.drying_start >= following.time:
            continue
        for spell in _spells_of(stage, index, following.time, month):
            buried = stage.lift > 0 and spell.start == stage.time
            if spells and not buried and _continues(spells[-1], spell, stage, month):
                spells[-1] = replace(spells[-1], end=spell.end)
            else:
                spells.append(spell)
    return spells


def whole_months(stage: Stage, end: float, month: float) -> int:
    """How many months PCDDF dries between a stage's time and `end`."""
    if stage.drying_start >= end:
        return 0
    return math.floor(min((end - stage.drying_start) / month, 1e9) + SLACK)


def _spells_of(stage: Stage, index: int, end: float, month: float) -> list[Spell]:
    """A clock that was already running gives the rest of its month, then the months after it."""
    start = max(stage.drying_start, stage.time)
    elapsed = min((start - stage.drying_start) / month, 1e9)
    whole = math.floor(elapsed + SLACK)
    current = (stage.drying_month - 1 + whole) % 12 + 1
    month_end = start + (whole + 1 - elapsed) * month
    if elapsed - whole < SLACK or month_end >= end:
        return [Spell(start, end, current, index)]
    return [Spell(start, month_end, current, index), Spell(month_end, end, current % 12 + 1, index)]


def _continues(earlier: Spell, later: Spell, clock: Stage, month: float) -> bool:
    """Whether running the earlier spell on would give the later one's months."""
    if later.start - earlier.end > SLACK * month:
        return False
    elapsed = min((clock.drying_start - earlier.start) / month, 1e9)
    whole = round(max(elapsed, -1e9))
    same_month = (earlier.first_month + whole - clock.drying_month) % 12 == 0
    return abs(elapsed - whole) < SLACK and same_month
