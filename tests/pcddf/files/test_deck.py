"""Expected values are those typed in the deck of Cargill (1985), Appendix C."""

import random
import re

import pytest

from mudline import InputError
from tests.decks import DRUM, FOUNDATION, drum_in_other_units, drum_with
from tests.decks import read_deck as read


def numbers(node):
    if isinstance(node, dict | list):
        items = node.values() if isinstance(node, dict) else node
        return [number for item in items for number in numbers(item)]
    return [node] if isinstance(node, int | float) else []


def test_drum_island_becomes_a_scenario():
    scenario = read(DRUM)
    mud, cell = scenario.materials[0], scenario.site.cells[0]
    assert (scenario.units, scenario.horizon) == ("us", 450)
    assert scenario.report_times == [90, 120, 180, 300, 420, 450]
    assert [(lift.time, lift.thickness) for lift in scenario.schedule.lifts] == [
        (0, 4.8),
        (420, 3.6),
    ]
    assert (mud.specific_gravity, mud.void_ratio, mud.interpolation) == (2.6, 12.15, "linear")
    assert mud.compressibility.points[-1].model_dump() == {"void_ratio": 2, "stress": 4240}
    assert mud.permeability.points[0].permeability == 0.156
    assert mud.drying.model_dump() == {
        "saturation_limit": 6.7,
        "desiccation_limit": 3.1,
        "crust_depth": 0.83,
        "crust_saturation": 0.75,
        "evaporation_efficiency": 0.5,
    }
    assert cell.floor_elevation == 100
    assert cell.base.model_dump(exclude_defaults=True) == {
        "drainage": "leaky",
        "permeability": 1e-6,
        "drainage_length": 10,
    }
    assert scenario.climate.normals[0].model_dump(exclude_defaults=True) == {
        "month": 1,
        "rainfall": 0.24,
        "evaporation": 0.18,
    }
    assert scenario.schedule.drying.month_length == 30


def test_the_scenario_keeps_the_decks_options():
    options = read(
        drum_with({100: "7 1 2", 101: "2 2", 350: "2", 400: "12 1 0.1 6", 402: "120 0 120 5 3"})
    ).pcddf
    assert (options.problem, options.saves_state, options.print_option) == (7, True, 2)
    assert (options.grid.fill_intervals, options.grid.time_step) == (12, 0.1)
    assert [line.detail for line in options.print_lines] == [1, 1, 3, 1, 1, 1, 1]
    assert options.base_void_ratio == 1


@pytest.mark.parametrize(
    "text",
    [
        DRUM.replace(" ", ","),
        DRUM.replace(" ", " , ").replace("\n", ",,\n"),
        DRUM.replace(" ", "\t").replace("\n", "\r\n\r\n"),
        DRUM.replace(" ", ";").replace(".", ","),
        DRUM.replace("E", "d"),
        DRUM.replace("E", ""),
        DRUM.replace("E+", "E "),
        DRUM.replace("E", " E"),
        DRUM.replace("110 0. 0. 0", "110 3*0"),
        "Drum Island, 1981\n# checked\n" + DRUM + "END\n",
        DRUM.replace("\n", "   remark, 2 / more\n"),
        re.sub(r"(?m)^", "  000", DRUM.strip()),
    ],
    ids=lambda text: repr(text[:16]),
)
def test_other_spellings_give_the_same_scenario(text):
    assert read(text) == read(DRUM)


def test_a_foundation_lies_between_xel_and_the_floor():
    scenario = read(drum_with(FOUNDATION))
    cell = scenario.site.cells[0]
    assert cell.floor_elevation == 100 + 20
    assert cell.foundation[0].thickness == 20
    assert scenario.material(cell.foundation[0].material).specific_gravity == 2.7
    assert scenario.material(None).specific_gravity == 2.6


@pytest.mark.parametrize(("line", "drainage"), [("1 0 10 0", "sealed"), ("1 1 0 0", "drained")])
def test_the_base(line, drainage):
    assert read(drum_with({300: line})).site.cells[0].base.drainage == drainage


def test_the_last_lines_lift_is_not_placed_and_the_description_says_so():
    scenario = read(drum_with({406: "450 2 510 6 1"}))
    assert len(scenario.schedule.lifts) == 2
    assert "not placed" in scenario.description


def test_a_deck_that_never_dries_may_hold_zeros():
    prints = {401 + n: f"{100 * (n + 1)} 0 9999 0 1" for n in range(6)}
    scenario = read(drum_with({**prints, 500: "0 0 0 0 9999 0 1", 700: "0 0 0"}))
    assert scenario.schedule.drying.periods == []
    assert scenario.materials[0].drying is None


@pytest.mark.parametrize(
    ("length", "stress", "time", "system"),
    [
        (0.3048, 0.04788025898, 1, "si"),
        (0.3048, 47.88025898, 86400, "si"),
        (30.48, 4.882427636e-4, 1440, "si"),
        (1, 1 / 2000, 1 / 30, "us"),
        (12, 1 / 144, 1 / 365.25, "us"),
    ],
)
def test_any_consistent_units_give_the_same_scenario(length, stress, time, system):
    scenario = read(drum_in_other_units(length, stress, time))
    assert scenario.units == system
    assert numbers(scenario.in_units("us").model_dump()) == pytest.approx(
        numbers(read(DRUM).model_dump()), rel=1e-8
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({100: "1 2 1"}, r"line 2 .*MTIME"),
        ({101: "1 3"}, r"line 2 .*NBL"),
        ({200: "2.6 -4.8 36 12.15 62.4"}, r"line 5 .*HDF"),
        ({200: "2.6 4.8 36 12.15 1"}, r"line 5 .*GW.*m,t/m2 or cm,g/cm2"),
        ({200: "2.6 4.8 36 12.15 25"}, r"line 5 .*GW.*no known units"),
        ({200: "2.6 4.8 1e9 12.15 62.4"}, r"line 5 .*LDF"),
        ({200: "2.6 4.8 35 12.15 62.4"}, r"line 41 .*LDF on line 5"),
        ({200: "2,6 4,8 36 12,15 62,4"}, r"line 5 .*decimal comma"),
        ({205: "11.5 0.66 0.0677"}, r"line 10 \(numbered 205\), ES: void ratio must fall"),
        ({205: "10.5 0.1 0.0677"}, r"line 10 .*RS: stress must rise"),
        ({205: "10.5 0.66 0.5"}, r"line 10 .*RK: permeability must not rise"),
        ({205: "10.5 NaN 0.0677"}, r"line 10: 'NaN' is not a finite number"),
        ({205: "10.5 1e999 0.0677"}, r"line 10: .*not a finite number"),
        ({205: "10.5,,0.0677"}, r"line 10: a value is missing"),
        ({205: None}, r"line 41 .*row 36 of 36"),
        ({300: "1 -1 10 100"}, r"line 42 .*ZK0"),
        ({402: "80 0 120 5 1"}, r"line 46 .*print times must rise"),
        ({402: "120 0 120 13 1"}, r"line 46 .*NMS"),
        ({405: "420 -3.6 510 6 1"}, r"line 49 .*AHDF: a lift cannot be negative"),
        ({406: "1e12 0 510 6 1", 405: "420 3.6 1e13 6 1"}, r"line 50 .*PRINT"),
        ({500: "6.7 3.1 30 1 90 4 1"}, r"line 51 .*DL.*swapped"),
        ({500: "3.1 6.7 0 1 90 4 1"}, r"line 51 .*TPM"),
        ({603: "-1 0.4"}, r"line 54 .*PEP"),
        ({700: "0.5 75 0.83"}, r"line 64 .*SAT"),
        ({800: "1 2 3"}, r"line 65: .*more data follows"),
        ({**FOUNDATION, 112: "3.5 4000 1E-5"}, r"line 5 .*ES1"),
    ],
)
def test_a_fault_is_reported_at_its_line(changes, message):
    with pytest.raises(InputError, match=f"^site.dat: {message}"):
        read(drum_with(changes))


def test_a_deck_cut_off_after_any_line_says_where():
    lines = DRUM.splitlines(keepends=True)
    for count in range(1, len(lines)):
        with pytest.raises(InputError, match=f"line {count + 1}: .*cut off"):
            read("".join(lines[:count]))


def test_any_wrong_value_is_either_read_or_blamed_on_a_line():
    chance = random.Random(1)
    wrong = ["-1", "0", "0.5", "1e-320", "1e308", "-1e308", "99999", "x", ""]
    refused = 0
    for _ in range(400):
        lines = [line.split() for line in drum_with(FOUNDATION).splitlines()]
        words = chance.choice(lines[:8] + lines[41:54] + lines[-1:])
        words[chance.randrange(1, len(words))] = chance.choice(wrong)
        try:
            read("\n".join(map(" ".join, lines)))
        except InputError as error:
            refused += 1
            assert all(problem.place.startswith("line ") for problem in error.problems), error
    assert refused > 200
