"""Wording that the three sheets share."""

from datetime import date

from mudline.core.units import DAYS_PER_YEAR
from mudline.presentation import wording
from mudline.presentation.sheet import Cell, Column, Table
from mudline.scenario.uncertainty import Uncertainty
from mudline.studies.common.uncertainty.parameters import label

BASES = {"assumed": "Assumption", "measured": "Measured", "calibrated": "Calibrated"}


def factor(value: float) -> str:
    return f"×{value:#.3g}".removesuffix(".") if value < 1000 else f"×{value:,.0f}"


def life(full_at: float | None, horizon: float) -> str:
    """Lives that stand side by side share a unit, and a percentile has no fraction of a day."""
    if full_at is not None and horizon > wording.LONG_SPAN:
        return f"{wording.number(full_at / DAYS_PER_YEAR, 1)} years"
    return wording.life(full_at and float(f"{full_at:.3g}"), horizon)


def time_column(start_date: date | None) -> Column:
    return Column(title="Date") if start_date else Column(title="Day")


def time_cell(day: float, start_date: date | None) -> Cell:
    return wording.calendar_day(day, start_date).isoformat() if start_date else float(day)


def ranges_table(uncertainty: Uncertainty) -> Table:
    labels = {item.key: label(item) for item in uncertainty.ranges}
    pairs = [
        f"{labels[pair.first]} with {labels[pair.second]}, {pair.coefficient:.2f}"
        for pair in uncertainty.correlations
    ]
    return Table(
        title="Ranges on the inputs",
        columns=[
            Column(title="Input"),
            Column(title="Low factor (P10)", decimals=3),
            Column(title="High factor (P90)", decimals=3),
            Column(title="Basis"),
            Column(title="Source"),
        ],
        rows=[[label(r), r.low, r.high, BASES[r.basis], r.source] for r in uncertainty.ranges],
        note="Each factor multiplies the scenario's own value. Inputs with no range are taken as "
        "exact." + (f" Correlations: {'; '.join(pairs)}." if pairs else ""),
    )
