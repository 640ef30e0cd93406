"""When a deck's surface dries.

Each print line restarts PCDDF's drying clock: month NMS begins at time ATDS, and the months run
on until the next print time. The program dries a whole month at that month's end, so it drops a
month that a restart cuts short, and repeats months when ATDS lies in the past. Here the surface
dries once through every day that a clock covers, so a print time never changes the answer.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from mudline.formats.pcddf.deck import Deck, Stage

_SLACK = 1e-6
"""Months. Times closer than this are the same."""


@dataclass(frozen=True)
class Spell:
    """Unbroken drying, in the deck's unit of time, that starts as `first_month` does."""

    start: float
    end: float
    first_month: int
    stage: Stage


def drying_spells(deck: Deck) -> list[Spell]:
    month = deck.desiccation.month_length
    spells: list[Spell] = []
    for stage, following in pairwise([deck.first_stage, *deck.prints]):
        if stage.drying_start >= following.time:
            continue
        if month <= 0:
            raise deck.desiccation.limits_record.error(
                "TPM", "the length of a month must be positive; write 30 if times are in days"
            )
        stage.record.integer("MS" if stage is deck.first_stage else "NMS", 1, 12)
        for spell in _spells_of(stage, following.time, month):
            buried = stage.lift > 0 and spell.start == stage.time
            if spells and not buried and _continues(spells[-1], spell, month):
                spells[-1] = replace(spells[-1], end=spell.end)
            else:
                spells.append(spell)
    return spells


def _spells_of(stage: Stage, end: float, month: float) -> list[Spell]:
    """A clock that was already running gives the rest of its month, then the months after it."""
    start = max(stage.drying_start, stage.time)
    elapsed = min((start - stage.drying_start) / month, 1e9)
    whole = math.floor(elapsed + _SLACK)
    current = (stage.drying_month - 1 + whole) % 12 + 1
    month_end = start + (whole + 1 - elapsed) * month
    if elapsed - whole < _SLACK or month_end >= end:
        return [Spell(start, end, current, stage)]
    return [Spell(start, month_end, current, stage), Spell(month_end, end, current % 12 + 1, stage)]


def _continues(earlier: Spell, later: Spell, month: float) -> bool:
    """Whether running the earlier spell on would give the later one's months."""
    if later.start - earlier.end > _SLACK * month:
        return False
    elapsed = min((later.stage.drying_start - earlier.start) / month, 1e9)
    whole = round(max(elapsed, -1e9))
    same_month = (earlier.first_month + whole - later.stage.drying_month) % 12 == 0
    return abs(elapsed - whole) < _SLACK and same_month
