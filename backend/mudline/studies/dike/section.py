"""Two-dimensional flow in a growing trapezoid (Koppula 1970, chapter 6). In SI.

    ∂u/∂t = c·(∂²u/∂x² + ∂²u/∂z²) + γ·B̄·∂(depth of loading fill)/∂t

With an initial stress σ′0, both mv and k fall as 1/σ′, so that c holds (Davis and Raymond 1965):

    ∂u/∂t = c·σ′·div(grad u / σ′) + the same loading,    σ′ = σ′0 + γ·depth − u

Their logarithm makes that linear only under an even load, so here each step is iterated.

Elements are rectangles, and the top row grows with the crest. A sloping face keeps its distance
from the nearest element (Gibou and others 2002), so it is no staircase.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.studies.common.analysis import marching
from mudline.studies.dike.documents import Dike

_COLUMNS, _ROWS = 60, 48
_FEWEST_ROWS = 3
_MOST_PASSES = 12
_STRESS_ERROR = 0.005


@dataclass(frozen=True)
class Shape:
    """The elements under one height of crest, by row from the base and by column."""

    crest: float
    height: Floats
    """Of the middle of each row."""
    area: Floats
    """Zero outside the dike."""
    depth: Floats
    """Under the surface straight above."""
    loading_depth: Floats
    right: Floats
    """Conductance to the next element, for a unit c."""
    up: Floats
    outlets: list[tuple[Floats, Floats]]
    """Conductance to each drained boundary, and the loading depth there."""


class Section:
    def __init__(self, dike: Dike) -> None:
        self.dike = dike
        self.width = dike.base_width / _COLUMNS
        self.x = (np.arange(_COLUMNS) + 0.5) * self.width
        self.levels = _levels(dike)
        """Heights of the faces between rows. Every stage ends on one."""
        self.face = np.minimum(
            self.x / max(dike.left_slope, 1e-12),
            (dike.base_width - self.x) / max(dike.right_slope, 1e-12),
        )
        """Height of the finished faces over each column."""
        middles = (self.levels[1:, None] + self.levels[:-1, None]) / 2
        self.inside = middles < self.face
        self.to_left = np.maximum(self.x - dike.left_slope * middles, 1e-3 * self.width)
        self.to_right = np.maximum(
            dike.base_width - dike.right_slope * middles - self.x, 1e-3 * self.width
        )
        self.drained = self._drained_shares()

    def _drained_shares(self) -> Floats:
        """The share of each element's underside that is a drain, with a spare row on top."""
        drained = np.zeros((len(self.levels), _COLUMNS))
        drained[0] = self.dike.base == "drained"
        for blanket in self.dike.blankets:
            end = self.dike.base_width if blanket.end is None else blanket.end
            covered = np.minimum(self.x + self.width / 2, end)
            covered -= np.maximum(self.x - self.width / 2, blanket.start)
            drained[np.abs(self.levels - blanket.height).argmin()] += covered.clip(0) / self.width
        return drained.clip(0, 1)

    def shape(self, crest: float) -> Shape:
        rows = int(np.searchsorted(self.levels, crest))
        levels = np.append(self.levels[:rows], crest)[:, None]
        thickness, middle = np.diff(levels, axis=0), (levels[1:] + levels[:-1]) / 2
        inside, drained = self.inside[:rows], self.drained[: rows + 1]
        depth = inside * (np.minimum(self.face, crest) - middle)

        beside = np.pad(inside, ((0, 0), (1, 1)))
        has_left, has_right = beside[:, :-2], beside[:, 2:]
        right = (inside & has_right) * thickness / self.width
        uniform, under_crest = self.dike.loading == "uniform", crest - middle
        loading_depth = inside * under_crest if uniform else depth
        outlets = []
        for has_next, path, slope in (
            (has_left, self.to_left[:rows], self.dike.left_slope),
            (has_right, self.to_right[:rows], self.dike.right_slope),
        ):
            # Carried on through the middle of the path: nothing at a slope, and all at a wall.
            midway = np.minimum(loading_depth, path / max(2 * slope, 1e-12))
            at_face = loading_depth if uniform else (2 * midway - loading_depth).clip(0)
            outlets.append((~has_next * thickness / path, at_face))

        has_above = np.pad(inside[1:], ((0, 1), (0, 0)))
        up = has_above * (1 - drained[1:]) * self.width / np.diff(middle, axis=0, append=np.inf)
        half = thickness / 2
        outlets += [
            (drained[:-1] * self.width / half, loading_depth + half),
            (has_above * drained[1:] * self.width / half, (loading_depth - half).clip(0)),
            (~has_above * self.width / np.maximum(depth, 1e-3 * thickness), loading_depth - depth),
        ]
        return Shape(
            crest=crest,
            height=middle.ravel(),
            area=np.where(inside, thickness * self.width, 0.0),
            depth=depth,
            loading_depth=loading_depth,
            right=right,
            up=up,
            outlets=[(inside * conductance, at_outlet) for conductance, at_outlet in outlets],
        )


def _levels(dike: Dike) -> Floats:
    tops = np.unique(np.cumsum([0, *(stage.rise for stage in dike.stages)]))
    marks = list(tops)
    for blanket in dike.blankets:
        if np.abs(np.array(marks) - blanket.height).min() > 1e-3 * dike.height:
            marks.append(blanket.height)
    fewest = max(_FEWEST_ROWS, min(12, _ROWS // (len(marks) - 1)))
    levels = [
        np.linspace(low, high, max(fewest, math.ceil(_ROWS * (high - low) / dike.height)) + 1)[1:]
        for low, high in pairwise(sorted(marks))
    ]
    # A dike one row high has no pressure profile to speak of, so the lowest row is split.
    return np.concatenate([levels[0][0] * np.array([0, 0.125, 0.25, 0.5]), *levels])


@dataclass(frozen=True)
class State:
    shape: Shape
    pressure: Floats

    def mean_ru(self, unit_weight: float) -> float:
        weight = unit_weight * (self.shape.area * self.shape.depth).sum()
        return float((self.shape.area * self.pressure).sum() / weight)


def _log_mean(one: Floats, other: Floats) -> Floats:
    """The σ′ at which a path between two stresses conducts, if k falls as 1/σ′."""
    mean: Floats = one * scipy.special.exprel(np.log(other / one))
    return mean


def _solve(dike: Dike, shape: Shape, scale: float, load: Floats, stress: Floats | None) -> Floats:
    """The u for which area·u + scale·outflow = load, in soil at `stress`, or else linear."""
    right, up, area = shape.right, shape.up, shape.area
    if stress is None or dike.initial_stress is None:
        total = np.sum([conductance for conductance, _ in shape.outlets], axis=0)
    else:
        right = right / _log_mean(stress, np.roll(stress, -1, axis=1))
        up = up / _log_mean(stress, np.roll(stress, -1, axis=0))
        area, load, total = area / stress, load / stress, np.zeros_like(area)
        for conductance, depth in shape.outlets:
            at = conductance > 0
            drained = dike.initial_stress + dike.unit_weight * depth[at]
            total[at] += conductance[at] / _log_mean(stress[at], drained)
    total += right + np.roll(right, 1, axis=1) + up + np.roll(up, 1, axis=0)
    bands = np.zeros((_COLUMNS + 1, area.size), order="F")
    bands[0] = np.where(area > 0, area + scale * total, 1).ravel()
    bands[1], bands[-1] = -scale * right.ravel(), -scale * up.ravel()
    solved: Floats = scipy.linalg.solveh_banded(
        bands, load.ravel(), overwrite_ab=True, lower=True, check_finite=False
    )
    return solved.reshape(area.shape)


def advance(
    section: Section, before: State | None, crest: float, days: float, cv: float, response: float
) -> State:
    """One step, in which the crest rises by one row at most. `response` is γ·B̄."""
    start = before.shape.crest if before else 0.0
    final = before.shape if before and start == crest else section.shape(crest)
    # What flow alone changes: the pressure less its undrained value, times the element's area.
    content, pressure = np.zeros_like(final.area), np.zeros_like(final.area)
    dike, gained = section.dike, np.zeros_like(final.area)  # effective stress, since placing
    if before:
        undrained = response * before.shape.loading_depth
        content[: len(undrained)] = before.shape.area * (before.pressure - undrained)
        gained[: len(undrained)] = dike.unit_weight * before.shape.loading_depth - before.pressure

    def implicit(share: float, weight: float, known: Floats) -> Floats:
        nonlocal pressure, gained
        grown = share == 1 or start == crest
        shape = final if grown else section.shape(start + share * (crest - start))
        undrained, scale = response * shape.loading_depth, weight * days * cv
        for _ in range(_MOST_PASSES):
            # Water that spreads into shallow fill unloads it, which does not soften it further.
            stress = dike.initial_stress + gained.clip(0) if dike.initial_stress else None
            pressure = _solve(dike, shape, scale, known + shape.area * undrained, stress)
            assumed, gained = gained, dike.unit_weight * shape.loading_depth - pressure
            if stress is None or (abs(gained - assumed) <= _STRESS_ERROR * stress).all():
                break
        changed: Floats = shape.area * (pressure - undrained)
        return changed

    marching.step(implicit, content, 0, 1)
    # Nothing here causes suction, so a negative value is a long step's overshoot.
    return State(final, pressure.clip(0))
