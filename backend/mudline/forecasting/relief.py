"""The mounds and lows of a surveyed surface, as a few bands of like height. All in SI."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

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
    return bool(cell.history and cell.history.relief and bands_of(cell, 1.0))


def bands_of(cell: Cell, refinement: float) -> list[Band]:
    """From the lowest up, or none. Each new one parts the heights where they differ most."""
    parts = cell.history.relief if cell.history else []
    rest = SurfacePart.model_construct(share=1 - sum(part.share for part in parts), height=0.0)
    rows = sorted((part.height, part.share) for part in (*parts, rest) if part.share > 1e-4)
    heights, shares = np.array(rows).T
    shares /= shares.sum()
    heights -= shares @ heights

    def grouped(cuts: list[int]) -> list[Band]:
        spans = (slice(*ends) for ends in pairwise(sorted(cuts)))
        sums = ((shares[span].sum(), shares[span] @ heights[span]) for span in spans)
        return [Band(float(share), float(volume / share)) for share, volume in sums]

    def variance_left(cuts: list[int]) -> float:
        kept = sum(band.share * band.height**2 for band in grouped(cuts))
        return round(float(shares @ heights**2) - kept, 10)  # so that rounding does not choose

    cuts = [0, len(rows)]
    if variance_left(cuts) < NEARLY_LEVEL**2:
        return []
    for _ in range(round(2 * refinement) or 1):
        cuts = min(([*cuts, n] for n in range(len(rows)) if n not in cuts), key=variance_left)
        if variance_left(cuts) < (NEARLY_LEVEL / refinement / 2) ** 2 or len(cuts) > len(rows):
            break
    return grouped(cuts)
