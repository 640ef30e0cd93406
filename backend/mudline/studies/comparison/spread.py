"""The bands of a whole site, for setting plans side by side."""

import math
from collections.abc import Sequence

from mudline.core.arrays import Floats
from mudline.core.cores import on_all_cores
from mudline.core.errors import ConvergenceError, InputError
from mudline.core.progress import Progress
from mudline.forecasting.summary import SiteCurve, summarise
from mudline.scenario import Scenario
from mudline.studies.common.search.evaluator import Evaluator, life
from mudline.studies.common.uncertainty.grids import Grid, grid_for
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.common.uncertainty.percentiles import life_percentiles, percentiles
from mudline.studies.common.uncertainty.sampling import Draw, paired_draws
from mudline.studies.comparison.documents import Spread


def samples_of(scenarios: Sequence[Scenario], count: int) -> list[list[Draw]]:
    """Paired, for each plan that has ranges of its own and a method that samples them."""
    ranged = {
        index: with_ranges(scenario)
        for index, scenario in enumerate(scenarios)
        if count and scenario.uncertainty.ranges and scenario.method == "converged"
    }
    drawn = dict(zip(ranged, paired_draws(list(ranged.values()), count, seed=0), strict=True))
    return [drawn.get(index, []) for index in range(len(scenarios))]


def spread_of(scenario: Scenario, drawn: list[Draw], progress: Progress) -> Spread:
    """Of a scenario in SI."""
    grid = grid_for(scenario, scenario.site.cells)

    def solve(draw: Draw, _progress: Progress) -> tuple[float, list[Floats]] | None:
        plan = draw.apply(scenario)
        try:
            forecast = Evaluator().forecast(plan)
        except (ConvergenceError, InputError):
            return None
        return life(forecast), _rows(grid, summarise(plan, forecast).curve)

    phrase = f"Sampling {scenario.name}"
    outcomes = on_all_cores(solve, drawn, progress, phrase)
    solved = [outcome for outcome in outcomes if outcome is not None]
    if not solved:
        raise ConvergenceError(
            f"None of the samples of {scenario.name} could be solved; narrow its ranges."
        )
    low, _, high = percentiles([rows for _, rows in solved])
    life_p10, life_p50, life_p90 = life_percentiles([days for days, _ in solved])
    return Spread(
        samples=len(drawn),
        failed=len(drawn) - len(solved),
        lives={
            n: each[0] if math.isfinite(each[0]) else None
            for n, each in enumerate(outcomes)
            if each
        },
        life_p10=life_p10,
        life_p50=life_p50,
        life_p90=life_p90,
        time=grid.time,
        highest_surface_p10=low[0],
        highest_surface_p90=high[0],
        air_space_p10=low[1] if len(low) > 1 else None,
        air_space_p90=high[1] if len(high) > 1 else None,
    )


def _rows(grid: Grid, curve: SiteCurve) -> list[Floats]:
    lines = (curve.highest_surface, curve.air_space)
    return [grid.read(curve.time, line) for line in lines if line is not None]
