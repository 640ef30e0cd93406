"""Both methods on one scenario, and why they differ.

Each cause is measured by taking it away and solving again. The 1985 side loses its quirks one by
one, and the converged side takes on what PCDDF did to the input. The gap that is left between
them is split by switching drying off in both.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.progress import Progress, portion
from mudline.forecasting.capacity import with_capacity
from mudline.forecasting.results import Forecast
from mudline.pcddf.accepted import accepted
from mudline.pcddf.runs.drying_clock import SLACK, whole_months
from mudline.pcddf.runs.forecast import PcddfRun, forecast_of, run_pcddf
from mudline.pcddf.runs.soil_tables import own_rows
from mudline.pcddf.runs.stages import month_length, stages_of
from mudline.pcddf.scheme.problem import Quirks, Stage
from mudline.scenario import Scenario
from mudline.scenario.schedule import DryingPeriod
from mudline.studies.common.methods import forecast
from mudline.studies.old_beside_new.documents import Cause, OldBesideNew

_MOST_OLD_RUNS = 5


def old_beside_new(scenario: Scenario, progress: Progress) -> OldBesideNew:
    study = _Study(accepted(scenario).but_unchecked(method="converged", costs=None), progress)
    study.take_on_the_input()
    study.shed_the_quirks()
    study.split_the_rest()
    return OldBesideNew(
        units=scenario.units,
        old=with_capacity(scenario, study.old),
        new=with_capacity(scenario, study.new),
        difference=_surface(study.old) - _surface(study.new),
        causes=study.causes,
    )


def _surface(solved: Forecast) -> Floats:
    return solved.table().surface_elevation


class _Study:
    def __init__(self, scenario: Scenario, progress: Progress) -> None:
        self._progress, self._old_runs = progress, 0
        self._run = self._solve_old(scenario, Quirks())
        self.old, self.new = forecast_of(self._run), self._solve_new(scenario)
        self.causes: list[Cause] = []
        self._old_side, self._old_surface, self._quirks = scenario, _surface(self.old), Quirks()
        self._new_side, self._new_surface = scenario, _surface(self.new)
        self._tidy = scenario.but_unchecked(
            pcddf=scenario.pcddf and scenario.pcddf.but(print_lines=[])
        )

    def take_on_the_input(self) -> None:
        scenario = self._new_side
        materials = [
            m.but(interpolation="linear", recompression_ratio=None) if own_rows(m) else m
            for m in scenario.materials
        ]
        plan = scenario.schedule.drying.but(buried_crust="cracked")
        self._change_new(
            "soil",
            "Simpler soil",
            "PCDDF joins the rows of a table by straight lines, has no rebound, and takes buried "
            "crust as cracked. This scenario asks for something else in at least one of these.",
            scenario.but_unchecked(
                materials=materials, schedule=scenario.schedule.but(drying=plan)
            ),
        )
        self._round_the_lifts()
        self._keep_whole_months()

    def _round_the_lifts(self) -> None:
        scenario, placed = self._new_side, self.old.cell().lifts
        asked = [stage.lift for stage in stages_of(scenario)[:-1] if stage.lift > 0]
        changed = sum(not np.isclose(a, b.thickness) for a, b in zip(asked, placed, strict=True))
        like = scenario.schedule.lifts[0]
        lifts = [like.but(time=lift.start, thickness=lift.thickness) for lift in placed]
        lifts = [lift for lift in lifts if lift.thickness > 0]
        if changed:
            self._change_new(
                "rounding",
                "Rounded lifts",
                f"PCDDF rounds each lift to whole intervals of its grid. That changes {changed} of "
                f"the {len(asked)} lifts here, and it places "
                f"{sum(lift.thickness for lift in placed) / sum(asked):.1%} of the fill asked for.",
                scenario.but_unchecked(schedule=scenario.schedule.but(lifts=lifts)),
            )

    def _keep_whole_months(self) -> None:
        scenario, month = self._new_side, month_length(self._tidy)
        stages = stages_of(self._tidy)
        if scenario.schedule.drying.month_length is None or not _dries(stages):
            return
        periods = [
            DryingPeriod(
                time=stage.drying_start,
                end=stage.drying_start + months * month,
                first_month=stage.drying_month,
            )
            for stage, following in pairwise(stages)
            if (months := whole_months(stage, following.time, month))
        ]
        covered = sum(max(b.time - max(a.drying_start, a.time), 0) for a, b in pairwise(stages))
        if (lost := covered - _months_dried(stages, month) * month) > SLACK * month:
            plan = scenario.schedule.drying.but(periods=periods)
            self._change_new(
                "part_months",
                "Unfinished months",
                "PCDDF dries a whole month at that month's end, so it drops one that a lift or the "
                f"end of a spell cuts short. That loses {lost:.0f} days of drying here.",
                scenario.but_unchecked(schedule=scenario.schedule.but(drying=plan)),
            )

    def shed_the_quirks(self) -> None:
        stages, month = stages_of(self._old_side), month_length(self._old_side)
        dried, due = (_months_dried(s, month) for s in (stages, stages_of(self._tidy)))
        if dried != due:
            self._old_side = self._tidy
            self._change_old(
                "clocks",
                "Drying clocks",
                "Each print line restarts PCDDF's drying clock, which repeats months if ATDS is in "
                f"the past and drops a month that is cut short. It dries {dried} months here, "
                f"where the calendar holds {due}.",
            )
        if not any(_dries(stages[: n + 1]) for n, stage in enumerate(stages[:-1]) if stage.lift):
            return
        placed = self._run.problem.placed_void_ratio
        self._quirks = replace(self._quirks, ramp=False)
        self._change_old(
            "ramp",
            "Ramp through buried crust",
            "Under a new lift PCDDF gives the crust working void ratios on a ramp, here up to "
            f"{self._run.solution.highest_working_void_ratio:.3g} against a placed {placed:g}. "
            "That water does not exist, but it must drain, which slows the new lift.",
        )
        self._quirks = replace(self._quirks, crust_drains=False)
        self._change_old(
            "drain",
            "Buried crust as a drain",
            "At the first print time or month of drying after its burial, PCDDF drops the crust's "
            "working void ratios and holds it at zero excess pore pressure. From then on it "
            "drains the fill above and below it, though the report means it not to.",
        )

    def split_the_rest(self) -> None:
        grid = gap = self._old_surface - self._new_surface
        dries = _dries(stages_of(self._old_side))
        if dries:
            old = self._solve_old(self._old_side.but_unchecked(climate=None), Quirks())
            new = self._solve_new(self._new_side.but_unchecked(climate=None))
            grid = _surface(forecast_of(old)) - _surface(new)
        used = self._run.solution.mesh.grid
        self._add(
            "grid",
            "Grid and step",
            f"With no drying in either method. PCDDF has {used.fill_intervals} intervals in the "
            f"first lift, prints up to one step of {used.time_step:.3g} "
            f"{self._old_side.deck_units.time} late, and reads its coefficients between the rows "
            "of the table.",
            grid,
        )
        if dries:
            self._add(
                "drying",
                "Drying by nodes and months",
                "What is left. PCDDF dries node by node at each month's end and counts the crust's "
                "depth in whole nodes; the converged method follows the drying front.",
                gap - grid,
            )

    def _change_new(self, key: str, title: str, explanation: str, scenario: Scenario) -> None:
        if scenario != self._new_side:
            surface = _surface(self._solve_new(scenario))
            self._add(key, title, explanation, surface - self._new_surface)
            self._new_side, self._new_surface = scenario, surface

    def _change_old(self, key: str, title: str, explanation: str) -> None:
        surface = _surface(forecast_of(self._solve_old(self._old_side, self._quirks)))
        self._add(key, title, explanation, self._old_surface - surface)
        self._old_surface = surface

    def _add(self, key: str, title: str, explanation: str, effect: Floats) -> None:
        if effect.any():
            self.causes.append(Cause(key=key, title=title, explanation=explanation, effect=effect))

    def _solve_old(self, scenario: Scenario, quirks: Quirks) -> PcddfRun:
        start = self._old_runs / _MOST_OLD_RUNS
        self._old_runs += 1
        progress = portion(self._progress, start, self._old_runs / _MOST_OLD_RUNS)
        return run_pcddf(scenario, progress=progress, printouts=False, quirks=quirks)

    def _solve_new(self, scenario: Scenario) -> Forecast:
        done = self._old_runs / _MOST_OLD_RUNS
        return forecast(scenario, progress=portion(self._progress, done, done), profiles=False)


def _dries(stages: list[Stage]) -> bool:
    return any(stage.drying_start < following.time for stage, following in pairwise(stages))


def _months_dried(stages: list[Stage], month: float) -> int:
    return sum(whole_months(stage, following.time, month) for stage, following in pairwise(stages))
