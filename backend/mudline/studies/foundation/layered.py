"""The layered solution of a foundation, with drains at any spacing. In SI."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress
from mudline.soil.drains import influence_radius, smear_factor
from mudline.studies.common.analysis.marching import widening_times
from mudline.studies.foundation.documents import Foundation
from mudline.studies.foundation.ground import Ground


@dataclass(frozen=True)
class Solved:
    settlement: Floats
    """On each of the model's days."""
    excess: Floats
    """By day and element."""
    ultimate: Floats
    """Each element's compression once the last load has consolidated it."""

    @property
    def degree(self) -> Floats:
        total = self.ultimate.sum()
        return self.settlement / total if abs(total) > 1e-12 else np.ones_like(self.settlement)


class LayeredModel:
    def __init__(self, foundation: Foundation) -> None:
        self.foundation, self.layers = foundation, Ground.of(foundation)
        self.elements, self.layer_of = self.layers.cut()
        self.peak_load = max(accumulate((load.load for load in foundation.loads), initial=0.0))
        self.implied_permeability = self.layers.implied_permeability(self.peak_load)
        given = np.array([layer.permeability or 0.0 for layer in foundation.layers])
        self.permeability = np.where(given > 0, given, self.implied_permeability)
        self.depth = np.cumsum(self.elements.thickness) - self.elements.thickness / 2
        self.days = _days(foundation)
        self.starts = [foundation.day(load.time) for load in foundation.loads]
        self.sizes = np.array([load.load for load in foundation.loads])
        self.applied = lru_cache(maxsize=None)(self._applied)

    def _applied(self, day: float) -> Floats:
        """The share of each load that is on."""
        loads = zip(self.foundation.loads, self.starts, strict=True)
        return np.array([load.applied(day - start) for load, start in loads])

    def load(self, day: float) -> float:
        return float(self.sizes @ self.applied(day))

    def drained_share(self) -> Floats:
        """The share of each element that the drains pass through."""
        reach = (self.foundation.drain_length or math.inf) - self.depth
        return (reach / self.elements.thickness + 0.5).clip(0, 1)

    def drain_geometry(self, spacing: float) -> tuple[float, float, float]:
        """The radius of influence, n and ν."""
        given = self.foundation
        assert given.drain_diameter is not None, "the input checks this"
        radius = influence_radius(spacing, given.drain_pattern)
        n = 2 * radius / given.drain_diameter
        return radius, n, smear_factor(n, given.smear_ratio, given.smear_permeability_ratio)

    def solve(self, spacing: float, progress: Progress) -> Solved:
        """With drains at `spacing`, or with none if that is infinite."""
        from mudline.studies.foundation.flow import Flow, Outlets  # loads numba, which is slow

        given, elements = self.foundation, self.elements
        drain, day = np.zeros_like(elements.thickness), math.inf
        if math.isfinite(spacing):
            radius, _, factor = self.drain_geometry(spacing)
            drain = 2 * elements.horizontal_ratio / (radius**2 * factor) * self.drained_share()
            day = given.day(given.drain_time)
        scale = (self.permeability / self.implied_permeability)[self.layer_of]
        flow = Flow(elements, scale, Outlets(given.base == "drained", drain, day), self.load)
        strain, excess = flow.history(self.days, progress)
        return Solved(strain @ elements.thickness, excess, elements.thickness * flow.final_strain())

    def pore_pressure_degree(self, solved: Solved) -> Floats:
        """The mean gain in effective stress, over that under the load that stays on."""
        elements = self.elements

        def added(load: float) -> float:
            return float(
                (elements.stress_under(load) - elements.initial_stress) @ elements.thickness
            )

        gain = np.array([added(self.load(day)) for day in self.days])
        gain -= solved.excess @ elements.thickness
        final = added(self.sizes.sum())
        return gain / final if abs(final) > 1e-9 * added(self.peak_load) else np.ones_like(gain)


def _days(foundation: Foundation) -> Floats:
    """From 0, on to the last change of load even if that is past the horizon."""
    edges = {0.0, *foundation.load_edges, foundation.last_day}
    if foundation.drain_diameter is not None:
        edges.add(foundation.day(foundation.drain_time))
    wanted = np.append(foundation.report_days, [0, foundation.target_day])
    steps = int(np.clip(1500 // len(edges), 12, 160))
    days = [wanted, np.linspace(0, foundation.last_day, 101)]
    for start, end in pairwise(sorted(edges)):
        soonest = wanted[wanted > start].min(initial=end) - start
        first = max(10 ** -min(steps / 8, 4) * soonest / (end - start), 1e-10)
        days.append(widening_times(start, end, steps, first))
    return np.unique(np.concatenate(days))
