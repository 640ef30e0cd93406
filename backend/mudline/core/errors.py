"""The errors that Mudline raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class MudlineError(Exception):
    """Base of every error whose message is meant for the user."""


@dataclass(frozen=True)
class Problem:
    """One fault in an input: where it is (a field path or a line) and how to mend it."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


@dataclass(frozen=True)
class Choice:
    """One answer to a question: set the reader's `option` to `value`."""

    label: str
    option: str
    value: str
    """Empty where the user must supply it."""


@dataclass(frozen=True)
class Question(Problem):
    """What a file leaves open. `message` is the doubt, followed by the options that settle it."""

    doubt: str
    choices: tuple[Choice, ...]


class InputError(MudlineError):
    """The input cannot be used. Exit status 2 on the command line, 422 over HTTP."""

    def __init__(self, problems: Iterable[Problem], source: str = "") -> None:
        self.problems = tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    @classmethod
    def at(cls, place: str, message: str, source: str = "") -> "InputError":
        return cls([Problem(place, message)], source)

    @property
    def questions(self) -> list[Question]:
        """Those of its problems that a choice would settle."""
        return [problem for problem in self.problems if isinstance(problem, Question)]

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Blame the input errors raised inside on the file `source`."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problems, source) from None


class ConvergenceError(MudlineError):
    """The solver could not reach an answer that it can vouch for."""


class Cancelled(MudlineError):
    """Raised by a progress callback to stop the work."""
