"""Expected spells follow the program's clock: month NMS runs from ATDS to ATDS + TPM."""

import pytest

from mudline.pcddf.files.deck import parse_deck
from mudline.pcddf.runs.drying_clock import drying_spells
from tests.decks import drum_with


def spells(first, *prints):
    """`first` is "TDS MS"; each print line is "PRINT AHDF ATDS NMS"."""
    lines = dict.fromkeys(range(401, 407)) | {401 + n: f"{p} 1" for n, p in enumerate(prints)}
    text = drum_with({**lines, 400: str(len(prints)), 500: f"3.1 6.7 30 1 {first} 1"})
    return [(s.start, s.end, s.first_month) for s in drying_spells(parse_deck(text).stages, 30)]


@pytest.mark.parametrize(
    "middle",
    ["120 0 120 5", "390 0 390 2", "100 0 90 4", "200 0 90 4", "200 0 180 7"],
    ids=["restart", "next year", "same month", "old start", "inside a later month"],
)
def test_a_print_line_that_keeps_the_clock_changes_nothing(middle):
    assert spells("90 4", middle, "420 0 0 1") == [(90, 420, 4)]


def test_a_later_start_leaves_a_gap():
    assert spells("90 4", "120 0 180 7", "300 0 0 1") == [(90, 120, 4), (180, 300, 7)]


def test_a_start_after_the_next_print_time_is_replaced_by_that_lines_own():
    assert spells("150 6", "120 0 999 1", "300 0 0 1") == []


def test_a_restart_inside_a_month_begins_a_new_month():
    assert spells("90 4", "100 0 100 4", "300 0 0 1") == [(90, 100, 4), (100, 300, 4)]


def test_a_jump_in_the_calendar_begins_a_new_spell():
    assert spells("90 4", "120 0 120 9", "300 0 0 1") == [(90, 120, 4), (120, 300, 9)]


def test_a_lift_begins_a_new_spell_even_when_drying_goes_on():
    assert spells("90 4", "120 2 120 5", "300 0 0 1") == [(90, 120, 4), (120, 300, 5)]


def test_a_lift_never_dries_before_it_is_placed_and_months_keep_their_bounds():
    assert spells("999 1", "100 2 60 11", "300 0 0 1") == [(100, 120, 12), (120, 300, 1)]
