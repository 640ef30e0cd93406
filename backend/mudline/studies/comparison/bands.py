"""The bands of the plans that have ranges, added to a comparison's sheet."""

import numpy as np

from mudline.core.units import UnitSystem
from mudline.forecasting.summary import PlanSummary
from mudline.presentation import plotting, wording
from mudline.presentation.band_traces import band_traces
from mudline.presentation.plotting import Json
from mudline.presentation.sheet import Column, Figure, Sheet, Table
from mudline.studies.common.side_by_side import head_starts, time_plot
from mudline.studies.common.uncertainty import phrases
from mudline.studies.comparison.documents import Comparison, ComparisonResult, Spread

_BANDED = {"elevation": "highest_surface", "room": "air_space"}
"""The comparison's figures, and what each shows."""


def with_bands(
    sheet: Sheet, comparison: Comparison, result: ComparisonResult, units: UnitSystem
) -> Sheet:
    """A comparison's sheet, with the bands of the plans that have ranges."""
    result = result.in_units(units)
    pairs = zip(result.plans, result.spreads, strict=True)
    banded = {index: (plan, spread) for index, (plan, spread) in enumerate(pairs) if spread}
    if not banded:
        return sheet
    lives = {index: pair for index, pair in banded.items() if pair[0].has_dike}
    facts = [
        fact.but(note="; ".join(filter(None, [_life_range(*lives[index]), fact.note])))
        if index in lives
        else fact
        for index, fact in enumerate(sheet.facts)
    ]
    failures = [
        f"{plan.name}: {spread.failed} of the {spread.samples} samples could not be solved, and "
        "the band is that of the rest. An ensemble lists them."
        for plan, spread in banded.values()
        if spread.failed
    ]
    bare = [f"“{p.name}”" for index, p in enumerate(result.plans) if index not in banded]
    note = f"Bands come from {comparison.samples} samples of each plan's own ranges."
    note += f" There is none for {wording.listed(bare)}, which is no surer for that." * bool(bare)
    # The answers come first, and the inputs that differ last.
    at = len(sheet.tables) - bool(result.differences)
    sure = [_lives_table(list(lives.values()))] if lives else []
    return sheet.but(
        facts=facts,
        warnings=sheet.warnings + failures,
        figures=[_shaded(figure, result.plans, banded) for figure in sheet.figures],
        tables=[*sheet.tables[:at], *sure, *sheet.tables[at:]],
        notes=[*sheet.notes, note],
    )


def _life_range(plan: PlanSummary, spread: Spread) -> str:
    low, high = (phrases.life(day, plan.horizon) for day in (spread.life_p10, spread.life_p90))
    return f"P10 {low}, P90 {high}"


def _lives_table(lives: list[tuple[PlanSummary, Spread]]) -> Table:
    return Table(
        title="How sure each life is",
        columns=[Column(title=title) for title in ("Plan", "P10", "P50", "P90", "As given")],
        rows=[
            [
                plan.name,
                *(
                    phrases.life(day, plan.horizon)
                    for day in (spread.life_p10, spread.life_p50, spread.life_p90, plan.full_at)
                ),
            ]
            for plan, spread in lives
        ],
        note="A plan has nine chances in ten of lasting to its P10, and one in ten of its P90.",
    )


def _shaded(
    figure: Figure, plans: list[PlanSummary], banded: dict[int, tuple[PlanSummary, Spread]]
) -> Figure:
    if figure.key not in _BANDED:
        return figure
    time, starts = time_plot(plans), head_starts(plans)
    shades: list[Json] = []
    for index, (plan, spread) in banded.items():
        kept = np.flatnonzero(spread.time <= (spread.life_p90 or plan.horizon))
        low, high = (getattr(spread, f"{_BANDED[figure.key]}_{p}")[kept] for p in ("p10", "p90"))
        color, x = (
            plotting.nth_style(index)["color"],
            time.values(starts[index] + spread.time[kept]),
        )
        shades += band_traces(plan.name, x, low, high, color, showlegend=False, hoverinfo="skip")
    return figure.but(
        caption=f"{figure.caption} A shade runs from P10 to P90, up to the plan's P90 life.",
        plotly=figure.plotly | {"data": shades + figure.plotly["data"]},
    )
