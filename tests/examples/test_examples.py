from importlib.resources import files

import pytest

import mudline
from mudline.examples import list_examples, load_example, load_example_deck
from tests.sites import with_instant_lifts

KEYS = ["craney-island", "drum-island"]


def test_every_example_has_a_title_a_summary_and_credited_materials():
    examples = list_examples()
    assert {example.key for example in examples} >= set(KEYS)
    for example in examples:
        assert example.title and example.summary
        assert all(material.source for material in load_example(example.key).materials)


@pytest.mark.parametrize("key", ["nowhere", "../examples/drum-island"])
def test_an_unknown_key_lists_the_known_ones(key):
    with pytest.raises(mudline.InputError, match=r"use one of .*craney-island"):
        load_example(key)


def test_load_reads_a_file_by_its_path():
    assert mudline.load(files("mudline.examples") / "drum-island.toml") == load_example(
        "drum-island"
    )


@pytest.mark.parametrize("key", KEYS)
def test_an_example_gives_the_heights_of_its_deck(key):
    """A deck places each lift at once. A calendar year is 1.5% longer than its 360 days, and
    heights can differ by no more."""
    dated = mudline.forecast(with_instant_lifts(load_example(key))).table()
    deck = mudline.forecast(load_example_deck(key)).table()
    assert dated.fill_height == pytest.approx(deck.fill_height, rel=0.015)
