import pytest

import mudline
from tests.decks import CONTINUATION, DRUM, FIRST_PART, drum_with, read_deck


@pytest.fixture
def command(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    decks = {"site": CONTINUATION, "first": FIRST_PART, "drum": DRUM}
    decks["unstable"] = drum_with({350: "2", 400: "9 1 5 6"})
    for name, text in decks.items():
        (tmp_path / f"{name}.dat").write_text(text)

    def call(line):
        return cli(*line.split())

    return call


@pytest.mark.parametrize(
    ("format", "expected"),
    [("csv", "450,5.6173"), ("listing", "ELEVATION = 105.6173"), ("psp", "105.6173")],
)
def test_a_continuation_gives_the_printed_height_in_every_format(command, format, expected):
    status, out, err = command(
        f"run site.dat --continues first.dat --method pcddf --format {format}"
    )
    assert status == 0 and expected in out.splitlines()[-1]
    assert "warning: " in err and "warning" not in out


def test_an_unstable_deck_exits_with_2_and_still_runs_converged(command):
    status, out, err = command("run unstable.dat --method pcddf")
    assert (status, out) == (2, "") and "unstable.dat: pcddf.grid.time_step" in err
    assert command("run unstable.dat")[0] == 0


@pytest.mark.parametrize("target", ["deck", "toml", "json"])
def test_convert_joins_a_continuation(command, target):
    status, out, _ = command(f"convert site.dat --continues first.dat --to {target}")
    assert status == 0 and read_deck(out) == read_deck(DRUM)


def test_load_takes_the_same_options(command):
    assert mudline.load("site.dat", continues="first.dat", deck_units="ft") == read_deck(DRUM)


def test_a_study_takes_a_continuation(command):
    status, out, _ = command("study old_beside_new site.dat --continues first.dat")
    assert status == 0 and "5.617" in out


def test_a_lift_on_the_last_print_line_is_said_to_be_left_out(command, tmp_path):
    (tmp_path / "late.dat").write_text(drum_with({406: "450 2 510 6 1"}))
    assert "last print line is not placed" in command("convert late.dat")[2]
