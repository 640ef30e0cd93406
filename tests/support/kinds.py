"""Kinds of run that need no solver, and a queue that needs no workers."""

import pytest

from mudline.core.document import Document, Length, Model
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.studies import kinds
from mudline.studies.kind import JobKind, Parts


class ToyInput(Document):
    scenario: Scenario | None = None
    height: Length = 1
    pieces: int = 0


class ToysInput(Document):
    scenarios: list[Scenario]


class Piece(Model):
    number: int


class ToyResult(Document):
    height: Length
    numbers: list[int] = []
    proposal: Scenario | None = None


class Toy:
    """Doubles a height, or squares numbers in parts. A test sets `during` to act in mid-work."""

    def __init__(self):
        self.calls = 0
        self.during = lambda progress: None

    def work(self, progress):
        self.calls += 1
        self.during(progress)

    def run(self, given, progress):
        self.work(progress)
        proposal = given.scenario and given.scenario.but(horizon=2 * given.scenario.horizon)
        return ToyResult(units=given.units, height=2 * given.height, proposal=proposal)

    def split(self, given):
        return [Piece(number=number) for number in range(given.pieces)]

    def run_part(self, piece, progress):
        self.work(progress)
        return Piece(number=piece.number**2)

    def combine(self, given, pieces):
        return ToyResult(units=given.units, height=0, numbers=[piece.number for piece in pieces])

    def count(self, given, progress):
        return ToyResult(units=given.units, height=len(given.scenarios))

    def sheet(self, given, result, units):
        return Sheet(title="Toy", verdict=f"{result.in_units(units).height:g}")


@pytest.fixture
def toy_kind(monkeypatch):
    """Adds the kinds `toy`, and `toys`, which counts several scenarios."""
    toy = Toy()
    parts = Parts(Piece, Piece, toy.split, toy.run_part, toy.combine)
    added = [
        JobKind("toy", "Toy", ToyInput, ToyResult, toy.run, toy.sheet, parts=parts),
        JobKind("toys", "Toys", ToysInput, ToyResult, toy.count, toy.sheet),
    ]
    monkeypatch.setattr(kinds, "KINDS", [*kinds.KINDS, *added])
    return toy


class ListQueue:
    """Notes how many workers each sweep asked for."""

    def __init__(self):
        self.calls = []

    def wake_workers(self, count):
        self.calls.append(count)

    def close(self):
        pass
