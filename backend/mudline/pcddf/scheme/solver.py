"""Run the procedure from one print time to the next."""

import math
from itertools import pairwise

import numpy as np

from mudline.core.compiled import has_machine_code
from mudline.core.errors import ConvergenceError
from mudline.core.progress import Progress, silent
from mudline.pcddf.scheme.deposit import Deposit
from mudline.pcddf.scheme.drying import Drier
from mudline.pcddf.scheme.mesh import Mesh, stage_work
from mudline.pcddf.scheme.printout import Solution, Totals
from mudline.pcddf.scheme.problem import AS_IN_1985, Problem, Quirks, Stage
from mudline.pcddf.scheme.stepping import advance

_HISTORY_POINTS = 400
_UPDATES_BETWEEN_REPORTS = 5e7


def _phase() -> str:
    if has_machine_code(advance):
        return "Stepping the 1985 scheme"
    return "Compiling the 1985 scheme, the first time only"


def solve(
    problem: Problem,
    mesh: Mesh,
    *,
    progress: Progress = silent,
    keep_printouts: bool = True,
    quirks: Quirks = AS_IN_1985,
) -> Solution:
    progress(0.0, _phase())
    deposit = Deposit(problem, mesh, quirks)
    run = _Run(deposit, progress)
    printed = deposit.printout(0.0)
    printouts, highest = [printed], problem.placed_void_ratio
    for index, (stage, following) in enumerate(pairwise(problem.stages)):
        if index and stage.lift > 0:
            deposit.add_lift(stage.lift, mesh.lift_intervals[index], printed)
            run.drier.height_at_month_start = None
            highest = max(highest, float(deposit.void_ratio.max()))
        if stage.lift > 0:
            run.history.append(deposit.totals(stage.time))
        run.run_stage(stage, following.time)
        printed = deposit.printout(run.time)
        deposit.restart_from(printed)
        run.history.append(deposit.totals(following.time))
        if keep_printouts:
            printouts.append(printed)
    return Solution(mesh, run.history, printouts, highest, run.stalled_at)


class _Run:
    def __init__(self, deposit: Deposit, progress: Progress) -> None:
        self._problem, self._mesh, self._progress = deposit.problem, deposit.mesh, progress
        self.deposit, self.drier = deposit, Drier(deposit)
        work = stage_work(deposit.problem, deposit.mesh)
        self._stride = math.ceil(sum(steps for steps, _ in work) / _HISTORY_POINTS)
        self._updates, self._updates_done = sum(steps * nodes for steps, nodes in work), 0
        self._step = 0
        self.history: list[Totals] = []
        self.stalled_at: float | None = None

    @property
    def time(self) -> float:
        return self._step * self._mesh.grid.time_step

    def run_stage(self, stage: Stage, end: float) -> None:
        """Every stage takes a step at least, and no step dries more than one month."""
        mesh, drier, length = self._mesh, self.drier, self._problem.desiccation.month_length
        first, last = self._step, max(mesh.first_step_at(end), self._step + 1)
        start, months = mesh.first_step_after(stage.drying_start), 0
        while self._step < last:
            month_end = mesh.first_step_at(stage.drying_start + (months + 1) * length)
            due = start if drier.height_at_month_start is None else max(month_end, start)
            # Points of the history lie closer together after a lift, when the fill settles fastest.
            since = self._step - first + self._stride // 16 + 1
            point = self._step + (min(since, self._stride) if stage.lift else self._stride)
            self._advance_to(max(min(due, point, last), self._step + 1))
            inside = self._step < last
            if inside:
                self.history.append(self.deposit.totals(self.time))
            if self._step >= start and drier.height_at_month_start is None:
                drier.height_at_month_start = self.deposit.saturated_height()
            if self._step >= max(month_end, start):
                if not drier.dry((stage.drying_month - 1 + months) % 12):
                    self.stalled_at = self.stalled_at or self.time
                months += 1
                if inside:
                    self.history.append(self.deposit.totals(self.time))

    def _advance_to(self, step: int) -> None:
        deposit, ground = self.deposit, self.deposit.foundation
        nodes = deposit.count + (len(ground.solids) if ground else 0)
        while self._step < step:
            self._progress(min(self._updates_done / self._updates, 1), _phase())
            steps = min(step - self._step, math.ceil(_UPDATES_BETWEEN_REPORTS / nodes))
            deposit.advance(steps)
            self._step += steps
            self._updates_done += steps * nodes
        self._check_range()

    def _check_range(self) -> None:
        deposit, ground = self.deposit, self.deposit.foundation
        sound = deposit.void_ratio[0] <= 2 * self._problem.placed_void_ratio
        if ground:
            sound &= np.all((ground.void_ratio > 0) & (ground.void_ratio <= 2 * ground.initial[-1]))
        if not sound:
            raise ConvergenceError(
                f"the 1985 scheme became unstable by time {self.time:.4g}: its void ratios left "
                "their possible range. Set a shorter time step in pcddf.grid (TAU in a deck), "
                "make a freely leaking base drained (DU0 = 0), or use the converged method"
            )
