import pytest

from mudline import InputError
from mudline.formats.scenario_file import write_scenario
from mudline.inputs.files import read_input
from mudline.pcddf.files.write_deck import write_deck
from tests.decks import (
    CONTINUATION,
    DRUM,
    FIRST_PART,
    FOUNDATION,
    drum_in_other_units,
    drum_with,
    read_deck,
)

OPTIONS = {100: "7 1 2", 101: "2 1", 350: "2", 400: "12 5 0.1 6", 406: "450 2 510 6 3"}
IN_TONNES = drum_in_other_units(0.3048, 0.3048 / 62.4, 1)


def values(deck):
    return [[float(word) for word in line.split()[1:]] for line in deck.splitlines()]


@pytest.mark.parametrize(
    "deck",
    [
        DRUM,
        drum_with({**FOUNDATION, **OPTIONS, 300: "0.6 0 25 -3.3"}),
        drum_with({402: "125 0 60 3 2"}),
        drum_in_other_units(12, 1 / 144, 1 / 30),
        drum_in_other_units(30.48, 4.882427636e-4, 1440),
    ],
    ids=["sample", "every option", "odd clock", "inches and months", "cm and minutes"],
)
def test_a_deck_comes_back_with_every_value_even_by_way_of_a_scenario_file(deck):
    written = write_deck(read_deck(write_scenario(read_deck(deck), "toml")))
    for line, expected in zip(values(written), values(deck), strict=True):
        assert line == pytest.approx(expected, rel=1e-11)


def test_line_numbers_rise_however_long_the_tables():
    rows = {201 + n: None for n in range(36)}
    curve = "".join(f"201 {12 - n / 20} {n} {1 / (n + 1)}\n" for n in range(150))
    deck = drum_with({**rows, 200: f"2.6 4.8 150 12 62.4\n{curve.rstrip()}"})
    numbers = [int(line.split()[0]) for line in write_deck(read_deck(deck)).splitlines()]
    assert numbers == sorted(set(numbers))


def test_a_deck_can_be_written_in_the_other_system():
    deck = write_deck(read_deck(drum_in_other_units(12, 1 / 144, 1)), "si")
    assert values(deck)[4] == pytest.approx([2.6, 4.8 * 0.3048, 36, 12.15, 9.8023], abs=1e-4)


def test_stated_units_settle_a_doubt_and_stay_with_the_written_deck():
    scenario = read_input(IN_TONNES.encode(), "site.dat", deck_units="T/m², m").scenario
    assert scenario.schedule.lifts[0].thickness == pytest.approx(4.8 * 0.3048)
    assert scenario.water_unit_weight == pytest.approx(9.80665)
    assert read_deck(write_deck(scenario)).deck_units == scenario.deck_units
    in_cm = read_input(IN_TONNES.encode(), "site.dat", deck_units="cm,hours").scenario
    assert (str(in_cm.deck_units), in_cm.horizon) == ("cm, g/cm2, hours", 450 / 24)


@pytest.mark.parametrize(
    ("units", "message"),
    [("m,kPa", "GW.*does not fit the stated"), ("furlong", "cannot use"), ("m,ft", "at most one")],
)
def test_wrong_stated_units_are_refused(units, message):
    with pytest.raises(InputError, match=message):
        read_input(DRUM.encode(), "site.dat", deck_units=units)


def joined(deck, *earlier):
    others = [(text.encode(), f"part{n}.dat") for n, text in enumerate(earlier, start=1)]
    return read_input(deck.encode(), "site.dat", others).scenario


def test_continuations_join_their_deck_in_order_of_time():
    middle = "100 1 2 2\n101 1\n102 0 300 11 1\n103 420 0 0 1 1\n"
    last = "100 1 2 1\n101 1\n102 3.6 510 6 1\n103 450 0 510 6 1\n"
    assert joined(CONTINUATION, FIRST_PART) == read_deck(DRUM)
    assert joined(last, middle, FIRST_PART) == read_deck(DRUM)


@pytest.mark.parametrize(
    ("decks", "message"),
    [
        ([CONTINUATION], "continues an earlier run.*--continues"),
        ([DRUM, FIRST_PART], "two of the decks start a new problem"),
        ([CONTINUATION, DRUM], r"line 4 \(numbered 103\), PRINT: .*420 follows 450"),
        ([CONTINUATION, FIRST_PART.replace("4.8", "-4.8")], "line 5 of part1.dat .*HDF"),
    ],
)
def test_a_faulty_continuation_names_its_file_and_line(decks, message):
    with pytest.raises(InputError, match=message):
        joined(*decks)
