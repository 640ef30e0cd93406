"""The course of the search: quick trials, and then the confirming of what they favour. All in SI.

With a confidence, the trials are of the few samples that bound the best plan so far. So the search
goes in rounds, each of which ends in a trial of every sample.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

from mudline.core.units import UnitSystem
from mudline.studies.best_plan import rotations
from mudline.studies.best_plan.confirming import Confirmed, confirm
from mudline.studies.best_plan.documents import BestPlan
from mudline.studies.best_plan.effort import PLANS_PER_TRIAL, Effort
from mudline.studies.best_plan.plan_trials import CellTrials, SiteTrials, Trials
from mudline.studies.best_plan.rotations import Climber, Rotation, Score
from mudline.studies.best_plan.timetable import Timetable, timetables
from mudline.studies.common.search.evaluator import Evaluator

_FEWEST_ROUNDS, _LONGEST_ROUND = 3, 600
_BINDING_SAMPLES = 2
_SHARE_WITHOUT_OVERFLOW = 0.5
"""Of the effort. Those trials are quick, and a plan that fits without overflow fits with it."""


class Explorer:
    def __init__(
        self, si: BestPlan, judge: Evaluator, worded_in: UnitSystem, on_better: Callable[[], None]
    ) -> None:
        """`on_better` is told whenever `best_so_far` may have changed."""
        self._si, self._judge, self._worded_in, self._on_better = si, judge, worded_in, on_better
        self._quick = judge.resuming(si.scenario)
        self.effort, self.tried_all = Effort(si.effort, judge.report), False
        self._timetables = list(timetables(si))
        given = self._timetables[0]
        self._options = rotations.choices(len(given.names), si.sharing)
        self._confirmed: dict[tuple[Timetable, Rotation], Confirmed] = {}
        self._favoured: list[tuple[Score, Timetable, Rotation]] = []
        self._latest = self.current = self._confirm(given, given.as_scheduled)
        self.round_robin = self._confirm(given, self._in_turn(given))

    def best(self) -> Confirmed:
        return min(self._confirmed.values(), key=lambda plan: plan.score)

    def best_so_far(self) -> Confirmed:
        """Without samples, the trials' favourite is soon confirmed. The search is not told."""
        plans = [self.best()]
        for _, timetable, rotation in [] if self._judge.samples else self._favoured[-1:]:
            plans.append(confirm(timetable, rotation, self._judge, self._worded_in))
        return min(plans, key=lambda plan: plan.score)

    def explore(self) -> None:
        total, overflows = self._si.effort, self._si.scenario.overflows
        rounds = max(_FEWEST_ROUNDS, total // _LONGEST_ROUND) if self._judge.samples else 1
        self._on_better()
        for number in range(rounds):
            start, end = total * number / rounds, total * (number + 1) / rounds
            judges = self._binding_judges()
            if overflows:
                self._stage(
                    CellTrials, judges, start + _SHARE_WITHOUT_OVERFLOW * (end - start), number
                )
            exhausted = self._stage(SiteTrials if overflows else CellTrials, judges, end, number)
            before = len(self._confirmed)
            self._confirm_favoured()
            self._on_better()
            if exhausted and (len(self._confirmed) == before or rounds == 1):
                plans = sum(len(self._options) ** len(each.events) for each in self._timetables)
                self.tried_all = rounds == 1 or plans == len(self._confirmed)
                return

    def _in_turn(self, timetable: Timetable) -> Rotation:
        return rotations.in_turn(self._options[: len(timetable.names)], len(timetable.events))

    def _confirm(self, timetable: Timetable, rotation: Rotation) -> Confirmed:
        if (timetable, rotation) not in self._confirmed:
            if self._judge.samples:
                self.effort.report("Confirming a plan")
            self._latest = confirm(timetable, rotation, self._judge, self._worded_in)
            self._confirmed[timetable, rotation] = self._latest
        return self._confirmed[timetable, rotation]

    def _confirm_favoured(self) -> None:
        """The favourite, and the one before it too if that did better than it turns out to."""
        for rank, (score, timetable, rotation) in enumerate(reversed(self._favoured)):
            broken, days = self.best().score[:2]
            if rank and (self._judge.samples or score[:2] >= (broken, days - 1)):
                return
            self._confirm(timetable, rotation)

    def _binding_judges(self) -> list[Evaluator]:
        """For each cell: its worst samples in the best plan, and in the last that fell short."""
        pairs = zip(self.best().worst, self._latest.worst, strict=True)
        panels = [
            {*best[:_BINDING_SAMPLES], *(number for number in latest[:1] if number in best)}
            for best, latest in pairs
        ]
        return [self._quick.among(sorted(panel)) for panel in panels]

    def _stage(
        self, kind: type[Trials], judges: Sequence[Evaluator], end: float, seed: int
    ) -> bool:
        """Try everything where that is affordable; else regular plans, then changes to the best."""
        effort, options, unfinished = self.effort, self._options, []
        share = (end - min(effort.spent, end)) / len(self._timetables)
        known = [(timetable, rotation) for _, timetable, rotation in self._favoured[-3:]]
        known, self._favoured = [*self._confirmed, *known], []
        for timetable in self._timetables:
            trials, events = kind(timetable, judges, effort), len(timetable.events)
            first, *others = [r for each, r in known if each is timetable] or [
                self._in_turn(timetable)
            ]
            climber = Climber(
                options,
                trials.score,
                timetable.events_that_matter,
                first,
                partial(self._favour, timetable),
            )
            climber.try_all(others)
            everything = max(
                trials.effort_to_try_all(options), len(options) ** events // PLANS_PER_TRIAL
            )
            if everything <= self._si.effort / len(self._timetables):
                climber.try_all(product(options, repeat=events))
                continue
            unfinished.append(climber)
            with effort.until(effort.spent + share / 2):
                climber.try_all(rotations.regular(options, timetable.rooms, timetable.volumes))
            trials.may_guess = True
        if unfinished:
            with effort.until(end):
                min(unfinished, key=lambda climber: climber.best_score).climb(seed)
        return not unfinished

    def _favour(self, timetable: Timetable, rotation: Rotation, score: Score) -> None:
        if not self._favoured or score < self._favoured[-1][0]:
            self._favoured.append((score, timetable, rotation))
            if not self._judge.samples:
                self._on_better()
