"""Suction under a surface that is cut away (Koppula 1970, chapter 8).

The loss of effective stress, v = u + γ′·(depth cut so far), obeys ∂v/∂t = c·∂²v/∂z², and equals
the whole relief at the surface. Nodes keep their share of the remaining depth, and so move through
the soil. The thesis unloads by the bulk weight, which counts the removed water twice.
"""

import math
from collections.abc import Iterator

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, silent
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.studies.common.analysis import marching
from mudline.studies.swelling.documents import (
    SuctionProfile,
    Swelling,
    SwellingHistory,
    SwellingResult,
)

# Shares of the depth, which crowd geometrically toward the surface and the base.
_NODES = np.concatenate([[0], 1 / (1 + np.exp(-np.linspace(-16, 9, 600))), [1]])
_STEPS = 140
_ATMOSPHERE = 101.3  # kPa


def calculate(given: Swelling, progress: Progress = silent) -> SwellingResult:
    cut = given.in_units("si")
    watched = cut.watched_depth or min(cut.cut_depth, (cut.remaining_thickness or math.inf) / 2)
    # A deep deposit is one whose base never feels the cut.
    reach = 10 * math.sqrt(cut.swelling_coefficient * cut.last_day)
    remaining = cut.remaining_thickness or max(reach, 3 * watched, 2 * cut.cut_depth)
    days = _days(cut)
    removed = cut.cut_depth * np.minimum(days / cut.cut_duration, 1)
    depth = np.outer(remaining + cut.cut_depth - removed, _NODES)
    buoyant = cut.unit_weight - WATER_UNIT_WEIGHT
    relief = buoyant * cut.cut_depth
    loss = relief * _losses(cut, remaining, days, progress)
    excess = np.minimum(loss - buoyant * removed[:, None], 0)
    pressure = excess + WATER_UNIT_WEIGHT * depth

    suction = -np.array([np.interp(watched, *row) for row in zip(depth, excess, strict=True)])
    modulus = cut.swelling_modulus
    history = SwellingHistory(
        time=days,
        cut_depth=removed,
        suction=suction,
        share_of_hydrostatic=1 - suction / (WATER_UNIT_WEIGHT * watched),
        heave=_heave(depth, loss, remaining) / modulus if modulus else None,
    )
    shown = np.searchsorted(days, np.union1d(cut.report_days, [cut.cut_duration]))
    finite = cut.remaining_thickness
    return SwellingResult(
        units="si",
        relief=relief,
        watched_depth=watched,
        half_time=_half_time(days - cut.cut_duration, suction / relief),
        ultimate_heave=relief * finite / modulus if modulus and finite else None,
        history=history,
        profiles=[
            SuctionProfile(
                time=days[row],
                depth=depth[row],
                excess_pore_pressure=excess[row],
                pore_pressure=pressure[row],
            )
            for row in shown
        ],
        warnings=list(_cautions(pressure, relief / (modulus or math.inf))),
    ).in_units(given.units)


def _days(cut: Swelling) -> Floats:
    days = [np.append(cut.report_days, 0), marching.widening_times(0, cut.cut_duration, _STEPS)]
    if (rest := cut.last_day - cut.cut_duration) > 0:
        first = max(1e-4 * min(cut.cut_duration / rest, 1), 1e-12)
        days.append(marching.widening_times(cut.cut_duration, cut.last_day, _STEPS, first))
    return np.unique(np.concatenate(days))


def _losses(cut: Swelling, remaining: float, days: Floats, progress: Progress) -> Floats:
    """v over the final relief, by day and node."""
    gaps = np.diff(_NODES)
    middles, widths = _NODES[:-1] + gaps / 2, (gaps + np.append(gaps[1:], 0)) / 2
    drained = cut.base == "drained" and cut.remaining_thickness is not None

    def implicit(day: float, weight: float, known: Floats) -> Floats:
        done = min(day / cut.cut_duration, 1)
        length = remaining + cut.cut_depth * (1 - done)
        rate = cut.cut_depth / cut.cut_duration if day <= cut.cut_duration else 0
        # Scharfetter and Gummel's weights, which cannot oscillate however fast the cut.
        peclet = np.maximum(rate * (1 - middles) * length * gaps / cut.swelling_coefficient, 1e-12)
        downward = weight * cut.swelling_coefficient / (length**2 * gaps)
        downward *= peclet / -np.expm1(-peclet)
        to_above, to_below = downward * np.exp(-peclet) / widths, downward[1:] / widths[:-1]
        bands = np.zeros((3, len(_NODES)))
        bands[0, 2:], bands[2, :-1] = -to_below, -to_above
        bands[1] = 1 + np.append(0, to_above + np.append(to_below, 0))
        wanted = np.append(done, known[1:])
        if drained:
            bands[1, -1], bands[2, -2], wanted[-1] = 1, 0, done
        loss: Floats = scipy.linalg.solve_banded((1, 1), bands, wanted, check_finite=False)
        return loss

    losses = np.zeros((len(days), len(_NODES)))
    for row in range(1, len(days)):
        progress(row / len(days), "Swelling")
        losses[row] = marching.step(implicit, losses[row - 1], days[row - 1], days[row])
    return losses


def _heave(depth: Floats, loss: Floats, remaining: float) -> Floats:
    """Times the modulus. Only soil that stays counts: what is dug out takes its swelling along."""
    below_floor = np.maximum(depth, depth[:, -1:] - remaining)
    return np.asarray(np.trapezoid(loss, below_floor, axis=1))


def _half_time(rested: Floats, suction: Floats) -> float | None:
    """`suction` is a share of the relief."""
    rested, suction = rested[rested >= 0], np.minimum.accumulate(suction[rested >= 0])
    if suction[0] < 1e-6:
        return 0.0
    if suction[-1] >= suction[0] / 2:
        return None
    return float(np.interp(-suction[0] / 2, -suction, rested))


def _cautions(pressure: Floats, strain: float) -> Iterator[str]:
    if strain > 0.2:
        yield (
            f"The soil would swell by {strain:.0%}, which is too much for small-strain theory. "
            "Check the swelling modulus and its unit."
        )
    if pressure.min() < -_ATMOSPHERE:
        yield (
            "The pore pressure falls more than an atmosphere below zero. Real soil may crack or "
            "take in air first, and then swells sooner than shown."
        )
