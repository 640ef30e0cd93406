"""Carry out the trench analysis."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, silent
from mudline.studies.common.analysis.documents import SpacingFound
from mudline.studies.common.analysis.spacing import widest_spacing
from mudline.studies.trenches.block import Block
from mudline.studies.trenches.documents import (
    Milestone,
    PressureField,
    Trenches,
    TrenchesResult,
    TrenchHistory,
)

_MOST_FIELDS = 12


def calculate(given: Trenches, progress: Progress = silent) -> TrenchesResult:
    trenches = given.in_units("si")
    progress(0, "Consolidating")
    target = _search(trenches)
    spacing = trenches.spacing or (target.spacing if target else None)
    block, unaided = Block.of(trenches, spacing or math.inf), Block.of(trenches, math.inf)
    open_face = replace(block, impedance=math.inf)
    ultimate = _ultimate_settlement(trenches, block)

    spread = trenches.last_day * np.linspace(0, 1, 81) ** 2
    days = np.union1d(spread, [*trenches.report_days, trenches.target_day])
    degree, farthest = block.degree(days), np.zeros(1)
    history = TrenchHistory(
        time=days,
        time_factor=block.horizontal_rate * days,
        degree=degree,
        pressure_degree=block.pressure_degree(days),
        midway_degree=block.midway_degree(days),
        open_face_degree=open_face.degree(days),
        unaided_degree=unaided.degree(days),
        highest_pressure=trenches.load * block.pressure(farthest, farthest, days).ravel(),
        settlement=None if ultimate is None else ultimate * degree,
    )
    across, up = _crowded(41), _crowded(25)
    shown = trenches.report_days[:: math.ceil(len(trenches.report_days) / _MOST_FIELDS)]
    from_middle = np.abs(2 * up - 1) if trenches.base == "drained" else up
    fields = trenches.load * block.pressure(np.abs(2 * across - 1), from_middle, shown)
    return TrenchesResult(
        units="si",
        spacing=spacing,
        impedance=block.impedance if math.isfinite(block.impedance) else None,
        ultimate_settlement=ultimate,
        history=history,
        milestones=[
            Milestone(
                degree=share,
                time=block.days_to(share),
                open_face_time=open_face.days_to(share),
                unaided_time=unaided.days_to(share),
            )
            for share in (0.5, 0.9)
        ],
        distance=across * (spacing or trenches.thickness),
        height=up * trenches.thickness,
        fields=[
            PressureField(time=day, excess_pore_pressure=list(field))
            for day, field in zip(shown, fields, strict=True)
        ],
        target=target,
        warnings=list(_cautions(trenches, block, ultimate)),
    ).in_units(given.units)


def _crowded(count: int) -> Floats:
    """From 0 to 1, closer toward both ends."""
    shares: Floats = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    return shares


def _search(trenches: Trenches) -> SpacingFound | None:
    if trenches.target_degree is None:
        return None
    return widest_spacing(
        lambda spacing: float(Block.of(trenches, spacing).degree(trenches.target_day)),
        trenches.target_degree,
        closest=trenches.thickness / 10,
        widest=trenches.thickness * 1e4,
    )


def _ultimate_settlement(trenches: Trenches, block: Block) -> float | None:
    if trenches.compression_index is None or trenches.void_ratio is None:
        return None
    fall = trenches.compression_index * block.log_stress_ratio / math.log(10)
    return trenches.thickness * fall / (1 + trenches.void_ratio)


def _cautions(trenches: Trenches, block: Block, ultimate: float | None) -> Iterator[str]:
    if block.log_stress_ratio and 1e-6 < block.impedance < 1e3:
        yield (
            "Davis and Raymond's solution is exact only for an open or a sealed face. Here the "
            "filter's permeability is taken to fall in step with the soil's."
        )
    if ultimate is not None and ultimate > 0.2 * trenches.thickness:
        yield (
            f"The strain reaches {ultimate / trenches.thickness:.0%}, which is too much for "
            "small-strain theory. Trust the gain from the trenches more than the times."
        )
