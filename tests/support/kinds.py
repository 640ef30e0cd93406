"""A kind of run that needs no solver, and a queue that needs no workers."""

import pytest

from mudline.document import Document, Length
from mudline.jobs import kinds
from mudline.reports.sheet import Sheet
from mudline.scenario import Scenario


class ToyInput(Document):
    scenario: Scenario | None = None
    height: Length = 1


class ToyResult(Document):
    height: Length


class Toy:
    """Doubles a height. A test sets `during` to act in the middle of the work."""

    def __init__(self):
        self.calls = 0
        self.during = lambda progress: None

    def run(self, given, progress):
        self.calls += 1
        self.during(progress)
        return ToyResult(units=given.units, height=2 * given.height)

    def sheet(self, given, result, units):
        return Sheet(title="Toy", verdict=f"{result.in_units(units).height:g}")


@pytest.fixture
def toy_kind(monkeypatch):
    toy = Toy()
    kind = kinds.JobKind("toy", "Toy", ToyInput, ToyResult, toy.run, toy.sheet)
    monkeypatch.setattr(kinds, "KINDS", [*kinds.KINDS, kind])
    return toy


class ListQueue:
    """Notes how many workers each sweep asked for."""

    def __init__(self):
        self.calls = []

    def wake_workers(self, count):
        self.calls.append(count)

    def close(self):
        pass
