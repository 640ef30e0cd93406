"""The search for which cell takes each dredging. It knows nothing of soil."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product

Choice = tuple[int, ...]
"""The cells that share one dredging."""
Rotation = tuple[Choice, ...]
"""A choice for each dredging, in order of time."""
Score = tuple[float, ...]
"""Lower is better."""

_MOST_CELLS_FOR_EVERY_SUBSET = 4
_LONGEST_TURN = 4
_FARTHEST_SWAP = 3


def choices(cells: int, sharing: bool) -> list[Choice]:
    """Single cells first. A large site shares between neighbours in its list, or among all."""
    singles: list[Choice] = [(cell,) for cell in range(cells)]
    if not sharing:
        return singles
    if cells <= _MOST_CELLS_FOR_EVERY_SUBSET:
        return [group for n in range(1, cells + 1) for group in combinations(range(cells), n)]
    return [*singles, *((cell, cell + 1) for cell in range(cells - 1)), tuple(range(cells))]


def in_turn(order: Sequence[Choice], events: int, turn: int = 1) -> Rotation:
    return tuple(order[event // turn % len(order)] for event in range(events))


def by_room(rooms: Sequence[float], volumes: Sequence[float], resting: int) -> Rotation:
    """Each goes where it leaves the least share of room used, but not to the last few cells."""
    used, rotation = [0.0] * len(rooms), list[Choice]()
    for volume in volumes:
        recent = rotation[max(len(rotation) - resting, 0) :]
        free = [cell for cell in range(len(rooms)) if (cell,) not in recent]
        cell = min((((used[c] + volume) / rooms[c]), c) for c in free)[1]
        used[cell] += volume
        rotation.append((cell,))
    return tuple(rotation)


def regular(
    options: Sequence[Choice], rooms: Sequence[float], volumes: Sequence[float]
) -> Iterator[Rotation]:
    """Plans that an engineer would try first."""
    cells, events = len(rooms), len(volumes)
    singles = list(options[:cells])
    for resting in range(min(cells, _LONGEST_TURN)):
        yield by_room(rooms, volumes, resting)
    yield in_turn(options[-1:], events)
    for group in options[cells:-1]:
        rest = tuple(cell for cell in range(cells) if cell not in group)
        yield in_turn([group, rest] if rest in options else [group], events)
    for turn, first in product(range(1, _LONGEST_TURN), range(min(cells, _LONGEST_TURN))):
        yield in_turn(singles[first:] + singles[:first], events, turn)


class Climber:
    """Keeps the best rotation seen, and looks for better ones near it."""

    def __init__(
        self,
        options: Sequence[Choice],
        score: Callable[[Rotation, Score | None], Score],
        events_that_matter: Callable[[Score], int],
        start: Rotation,
        on_better: Callable[[Rotation, Score], None],
    ) -> None:
        """`score` may cut its work short on finding that it cannot beat its second argument."""
        self._options, self._score, self._matter = options, score, events_that_matter
        self.best, self.best_score = start, score(start, None)
        self._on_better = on_better
        on_better(start, self.best_score)

    def try_all(self, rotations: Iterable[Rotation]) -> None:
        for rotation in rotations:
            self._scored(rotation, self.best_score)

    def climb(self, seed: int) -> None:
        """Descend by small changes, then shake the best and descend again, until out of effort."""
        chance, start = random.Random(seed), self.best
        while True:
            self._descend(start)
            shaken = list(self.best)
            for _ in range(chance.randint(2, 4)):
                event = chance.randrange(self._matter(self.best_score))
                shaken[event] = chance.choice(self._options)
            start = tuple(shaken)

    def _scored(self, rotation: Rotation, to_beat: Score | None) -> Score:
        score = self._score(rotation, to_beat)
        if score < self.best_score:
            self.best, self.best_score = rotation, score
            self._on_better(rotation, score)
        return score

    def _descend(self, rotation: Rotation) -> None:
        """Sweep from the filling that fails back to the first, until a sweep gains nothing."""
        score, before = self._scored(rotation, None), None
        while score != before:
            before = score
            for event in reversed(range(self._matter(score))):
                for nearby in self._changes(rotation, event):
                    if (found := self._scored(nearby, score)) < score:
                        rotation, score = nearby, found
                if self._matter(score) > self._matter(before):
                    break

    def _changes(self, rotation: Rotation, event: int) -> Iterator[Rotation]:
        for choice in self._options:
            if choice != rotation[event]:
                yield (*rotation[:event], choice, *rotation[event + 1 :])
        for other in range(max(event - _FARTHEST_SWAP, 0), event):
            if rotation[other] != rotation[event]:
                swapped = list(rotation)
                swapped[event], swapped[other] = rotation[other], rotation[event]
                yield tuple(swapped)
