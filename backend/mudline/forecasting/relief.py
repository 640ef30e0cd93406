"""The mounds and lows of a surveyed surface, as a few bands of like height. All in SI."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.scenario.history import SurfacePart
from mudline.scenario.site import Cell

NEARLY_LEVEL = 0.15
"""[m] A surface whose heights have a smaller standard deviation runs as a level one."""


@dataclass(frozen=True)
class Band:
    share: float
    """Of the fill's area."""
    height: float
    """Above the mean surface."""


def is_uneven(cell: Cell) -> bool:
    if not (cell.history and cell.history.relief):
        return False
    shares, heights = _about_their_mean(cell.history.relief)
    return bool(shares @ heights**2 >= NEARLY_LEVEL**2)


def bands_of(cell: Cell, refinement: float) -> list[Band]:
    """From the lowest up, or none. They keep as much of the heights' variance as so few can."""
    if not (cell.history and is_uneven(cell)):
        return []
    shares, heights = _about_their_mean(cell.history.relief)
    area, volume = np.cumsum([0, *shares]), np.cumsum([0, *(shares * heights)])
    spans = area - area[:, None]
    # What a band from one row up to another keeps, rounded so that noise does not choose.
    keeps = ((volume - volume[:, None]) ** 2 / np.maximum(spans, 1e-12)).round(10)
    keeps[spans <= 0] = -np.inf
    best, starts = keeps[0], list[NDArray[np.intp]]()
    for _ in range(round(2 * refinement) or 1):
        if starts and shares @ heights**2 - best[-1] < (NEARLY_LEVEL / refinement / 2) ** 2:
            break
        starts.append((best[:, None] + keeps).argmax(axis=0))
        best = (best[:, None] + keeps).max(axis=0)
    cuts = [len(shares)]
    for start in reversed(starts):
        cuts.append(int(start[cuts[-1]]))
    return [
        Band(float(spans[low, high]), float((volume[high] - volume[low]) / spans[low, high]))
        for low, high in pairwise([0, *reversed(cuts)])
    ]


def _about_their_mean(parts: Sequence[SurfacePart]) -> tuple[Floats, Floats]:
    """Shares and rising heights, with the rest of the fill."""
    rows = [(part.height, part.share) for part in parts]
    if (rest := 1 - sum(part.share for part in parts)) > 1e-4:
        rows.append((0.0, rest))
    heights, shares = np.array(sorted(rows)).T
    shares /= shares.sum()
    return shares, heights - shares @ heights
