"""Settlement against time, lift by lift: Cargill (1983), equations 72 to 77. All in SI.

Each lift restarts the clock. The coefficient is read at the layer's average void ratio at the
time asked for, and applies to the whole time since that lift.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress
from mudline.studies.hand_check.design_chart import Start, chart_degree
from mudline.studies.hand_check.design_soil import DesignSoil
from mudline.studies.hand_check.documents import (
    Drainage,
    SettlementCurve,
    Stage,
    TimeRate,
    WorkingRow,
)

_BISECTIONS = 26
_CURVE_POINTS = 120


@dataclass(frozen=True)
class Loading:
    stage: Stage
    surcharge_settlement: float
    """The part of the rise in ultimate settlement that is due to load from above."""


@dataclass(frozen=True)
class Theory:
    soil: DesignSoil
    drainage: Drainage
    finite_strain: bool

    def working(
        self, stage: Stage, elapsed: Floats, settlement: Floats, surcharged: float
    ) -> dict[str, Floats]:
        """The columns of the working table that follow from an assumed settlement.

        `surcharged` weighs the chart of a surcharged layer against that of fresh fill.
        """
        thickness = stage.placed_height - settlement
        void_ratio = thickness / stage.solids_height - 1
        coefficient = self.soil.design_cv(void_ratio)
        if self.finite_strain:
            coefficient = coefficient / (1 + void_ratio) ** 2
            n, factor = stage.n, coefficient * elapsed / stage.solids_height**2
        else:
            n, factor = 0.0, coefficient * elapsed / thickness**2
        shares: dict[Start, float] = {"surcharged": surcharged, "fill": 1 - surcharged}
        degree = np.zeros_like(elapsed)
        for start, share in shares.items():
            if share > 1e-9:
                degree += share * chart_degree(factor, n, start, self.drainage)
        # By custom small strain halves the path of a doubly drained layer, and finite strain not.
        halved = self.drainage == "double" and not self.finite_strain
        return {
            "elapsed": elapsed,
            "void_ratio": void_ratio,
            "thickness": thickness,
            "coefficient": coefficient,
            "time_factor": 4 * factor if halved else factor,
            "n": np.full_like(elapsed, n),
            "stage_degree": degree,
        }

    def settle(self, stage: Stage, elapsed: Floats, earlier: float, surcharged: float) -> Floats:
        """The settlement that agrees with the void ratio at which its coefficient was read."""
        remaining = max(stage.ultimate_settlement - earlier, 0)
        degree = np.full_like(elapsed, 0.5)
        for halving in range(2, _BISECTIONS + 2):
            found = self.working(stage, elapsed, earlier + degree * remaining, surcharged)
            degree += np.where(found["stage_degree"] > degree, 1, -1) / 2**halving
        return earlier + degree * remaining


def time_rate(
    theory: Theory,
    loadings: Sequence[Loading],
    report_days: Floats,
    horizon: float,
    progress: Progress,
) -> TimeRate:
    """Rows at the report times, at the horizon and just before each lift."""
    rows: list[WorkingRow] = []
    times, settlements = [np.array([loadings[0].stage.time])], [np.zeros(1)]
    earlier = by_surcharge = 0.0
    spread = np.linspace(0, 1, max(_CURVE_POINTS // len(loadings), 5))[1:-1] ** 2
    ends = [loading.stage.time for loading in loadings[1:]] + [horizon]
    for index, (loading, end) in enumerate(zip(loadings, ends, strict=True)):
        progress(index / len(loadings), "Working through the lifts")
        stage = loading.stage
        remaining = stage.ultimate_settlement - earlier
        by_surcharge += loading.surcharge_settlement
        surcharged = min(by_surcharge / remaining, 1.0) if remaining > 0 else 1.0

        listed = np.append(report_days[(report_days > stage.time) & (report_days < end)], end)
        days = np.union1d(listed, stage.time + (end - stage.time) * spread)
        settlement = theory.settle(stage, days - stage.time, earlier, surcharged)
        columns = theory.working(stage, days - stage.time, settlement, surcharged)
        ultimate = stage.ultimate_settlement
        rows += [
            WorkingRow(
                time=days[at],
                earlier_settlement=earlier,
                ultimate_settlement=ultimate,
                settlement=settlement[at],
                degree=min(settlement[at] / ultimate, 1) if ultimate > 0 else 1,
                **{name: column[at] for name, column in columns.items()},
            )
            for at in np.searchsorted(days, listed)
        ]
        times.append(days)
        settlements.append(settlement)
        earlier = float(settlement[-1])
        by_surcharge = surcharged * max(ultimate - earlier, 0)
    curve = SettlementCurve(time=np.concatenate(times), settlement=np.concatenate(settlements))
    return TimeRate(rows=rows, curve=curve)
