"""The Drum Island deck (Cargill 1985, Appendix C), for tests to vary."""

from importlib.resources import files

from mudline import Scenario
from mudline.inputs.files import read_scenario

DRUM = (files("mudline.examples") / "decks" / "drum-island.dat").read_text()


def drum_with(changes):
    """The deck with new content for some line numbers. None removes a line."""
    lines = {int(line.split()[0]): line.split(maxsplit=1)[1] for line in DRUM.splitlines()}
    merged = sorted((lines | changes).items())
    return "".join(f"{number} {content}\n" for number, content in merged if content is not None)


def drum_in_other_units(length, stress, time):
    """The deck with its feet, psf and days multiplied by these factors."""
    speed = length / time
    factors = {
        200: (1, length, 1, 1, stress / length),
        **dict.fromkeys(range(201, 237), (1, stress, speed)),
        300: (1, speed, length, length),
        **dict.fromkeys(range(401, 407), (time, length, time, 1, 1)),
        500: (1, 1, time, 1, time, 1, 1),
        **dict.fromkeys(range(601, 613), (length, length)),
        700: (1, 1, length),
    }
    changes = {}
    for number, *values in map(str.split, DRUM.splitlines()):
        if int(number) in factors:
            pairs = zip(values, factors[int(number)], strict=True)
            changes[int(number)] = " ".join(repr(float(v) * factor) for v, factor in pairs)
    return drum_with(changes)


FOUNDATION = {101: "1 1", 110: "2.7 20 2", 111: "3.0 0 1E-3", 112: "1.5 4000 1E-5"}

FIRST_PART = drum_with({100: "1 1 2", 400: "4", 404: "300 0 0 1 1", 405: None, 406: None})
CONTINUATION = "100 1 2 1\n101 2\n102 0 300 11 1\n103 420 3.6 510 6 1\n104 450 0 510 6 1\n"
"""With `FIRST_PART`, the whole of the Drum Island deck."""


def read_deck(text, **fields):
    return read_scenario(text.encode(), "site.dat").but(**fields)


def drum_changed(path, value):
    data = place = read_deck(DRUM, method="pcddf").model_dump()
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        place = place[step]
    place[last] = value
    return Scenario.parse(data)
