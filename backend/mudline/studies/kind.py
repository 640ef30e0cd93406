"""What a kind of run is made of. The kinds themselves are listed in kinds.py."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel

from mudline.core.check import Chapter
from mudline.core.document import Document
from mudline.core.errors import Problem
from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.presentation.report.record import Explained
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario

Input = TypeVar("Input", bound=Document)
Result = TypeVar("Result", bound=Document)
Part = TypeVar("Part", bound=BaseModel)
PartResult = TypeVar("PartResult", bound=BaseModel)

Group = Literal["search", "uncertainty", "analysis"]


@dataclass(frozen=True)
class Parts(Generic[Input, Result, Part, PartResult]):
    """How a run is spread over many workers. It must give what the kind's `run` gives.

    Each part is a job of its own, which costs a few milliseconds and is not interrupted by other
    runs. So give a part between a fifth of a second and a few seconds of work.
    """

    part: type[Part]
    part_result: type[PartResult]
    split: Callable[[Input], Sequence[Part]]
    run_part: Callable[[Part, Progress], PartResult]
    combine: Callable[[Input, list[PartResult]], Result]
    """Takes the parts' results in the order of `split`."""


@dataclass(frozen=True)
class JobKind(Generic[Input, Result]):
    name: str
    title: str
    input: type[Input]
    """`Scenario`, or a document with a field `scenario` or `scenarios`, can use stored ones."""
    result: type[Result]
    run: Callable[[Input, Progress], Result]
    sheet: Callable[[Input, Result, UnitSystem], Sheet]
    description: str = ""
    """One paragraph: the question that it answers."""
    group: Group | None = None
    """Where the pages list it."""
    example: Callable[[], Input] | None = None
    """Makes a worked input."""
    from_scenario: Callable[[Scenario, str | None], Input] | None = None
    """Fills in the input from the named cell of a scenario, or from its first."""
    checks: Callable[[], Chapter] | None = None
    """Gives its chapter of the verification."""
    method: str | None = None
    """The method that it forecasts by, if that is not left to the scenario."""
    arrays: Callable[[Result], Iterable[Explained]] | None = None
    """Long tables for the workbook, besides those of the sheet and of any forecasts."""
    downloads: tuple[str, ...] = ()
    """Its files under `/runs/{id}/`, besides those that every run has."""
    refusals: Callable[[Scenario], list[Problem]] | None = None
    """What it cannot take in a scenario, besides what its input's own checks refuse."""
    trial_options: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """Any values for the options that it requires, with which to try a scenario's input."""
    parts: Parts[Input, Result, Any, Any] | None = None

    @property
    def takes_scenario(self) -> bool:
        return issubclass(self.input, Scenario) or "scenario" in self.input.model_fields

    @property
    def takes_scenarios(self) -> bool:
        return "scenarios" in self.input.model_fields

    def sheet_so_far(self, given: Input, kept: Result, units: UnitSystem) -> Sheet:
        """Of what a search would keep if it were stopped now, which it has not been."""
        return self.sheet(given, kept.but(stopped_early=False), units)

    @property
    def proposes(self) -> bool:
        return "proposal" in self.result.model_fields
