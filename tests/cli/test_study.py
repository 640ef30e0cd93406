import json
import signal
from importlib.resources import files

import pytest

import mudline
from mudline.cli import terminal
from mudline.formats.scenario_file import write_scenario
from tests.sites import cell, full_at, muddy, rigid

DECK = str(files("mudline.examples") / "decks" / "drum-island.dat")


@pytest.fixture
def site(tmp_path):
    (tmp_path / "site.toml").write_text(write_scenario(rigid(), "toml"))
    return tmp_path / "site.toml"


@pytest.mark.parametrize("method", ["converged", "pcddf"])
@pytest.mark.parametrize(
    ("crest", "day"), [("108", 0), ("109", 420), ("33.3 m", 420), ("112", None)]
)
def test_crest_gives_a_deck_a_dike(cli, crest, day, method):
    """On a floor at 100 ft, the first lift stands at 104.8 ft and the second at about 105.6."""
    status, out, _ = cli("run", DECK, "--crest", crest, "--format", "json", "--method", method)
    expected = day and pytest.approx(day, abs=1.5)  # the 1985 scheme acts on whole steps
    assert (status, json.loads(out)["capacity"]["full_at"]) == (0, expected)


@pytest.mark.parametrize("crest", ["12", "high", "nan", "3 psf", ""])
def test_a_bad_crest_is_refused(cli, crest):
    status, _, error = cli("run", DECK, "--crest", crest)
    assert status == 2 and "--crest" in error


def test_a_search_takes_options_and_saves_its_proposal_without_overwriting(cli, site):
    saved = site.with_name("plan.toml")
    arguments = ("study", "largest_lift", site, "--set", "time=100", "--proposal", saved)
    status, out, _ = cli(*arguments)
    assert status == 0 and "27,000 m³" in out
    assert full_at(mudline.load(saved)) is None
    assert cli(*arguments)[0] == 2


def test_a_whole_input_gives_the_same_as_a_scenario_with_options(cli, site):
    whole = site.with_name("question.json")
    question = {"units": "si", "years": 5, "scenario": rigid().model_dump(mode="json")}
    whole.write_text(json.dumps(question))
    study = ("study", "sustainable_volume", "--format", "json")
    answers = [cli(*study, whole)[1], cli(*study, site, "--set", "years=5")[1]]
    volumes = [json.loads(answer)["yearly_volume"] for answer in answers]
    assert volumes == pytest.approx([6000, 6000], rel=1e-3)


def test_files_of_any_kind_are_compared(cli, site):
    status, out, _ = cli("study", "comparison", site, DECK)
    assert status == 0 and "there is no dike in “drum-island”" in out


def test_kinds_and_their_options_are_listed(cli):
    assert "target_elevation" in cli("study")[1]
    assert "thickest_lift" in cli("study", "best_plan")[1]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["nothing", DECK], "use one of"),
        (["largest_lift", DECK], "needs a dike"),
        (["largest_lift", DECK, DECK], "takes one scenario"),
        (["largest_lift", DECK, "--set", "tiem=3"], "has no option 'tiem'"),
        (["largest_lift", DECK, "--set", "time"], "NAME=VALUE"),
        (["comparison", DECK], "scenarios"),
    ],
)
def test_a_mistake_exits_with_2_and_says_what_to_do(cli, arguments, said):
    status, out, error = cli("study", *arguments)
    assert (status, out) == (2, "") and said in error


def test_a_study_tells_what_its_tables_left_out(cli, site):
    (site.parent / "plan.csv").write_text("day,thickness (m)\n0,1\n50,0\n")
    scenario = rigid().model_dump(mode="json") | {"schedule": {"lifts": {"file": "plan.csv"}}}
    search = site.with_name("search.json")
    search.write_text(json.dumps({"units": "si", "scenario": scenario}))
    status, _, messages = cli("study", "dike_raises", search, "--print-input")
    assert (status, messages) == (0, "note: plan.csv: Left out: line 3: nothing is placed.\n")


@pytest.mark.parametrize("kind", ["best_plan", "dike_raises"])
def test_ctrl_c_keeps_the_best_plan_and_ends_another_search(
    cli, tmp_path, monkeypatch, request, kind
):
    # A shell starts a background job with Ctrl+C ignored.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))

    def interrupt(done, _phrase):
        if done > 0.3:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(terminal, "silent", interrupt)
    events = [{"time": 0, "every": 60, "volume": 2e5, "cell": "A"}]
    site = muddy([cell("A", 100, 8), cell("B", 70, 8)], events, horizon=1500, accuracy="draft")
    file, kept = tmp_path / "site.toml", tmp_path / "kept.toml"
    file.write_text(write_scenario(site, "toml"))
    effort = ["--set", "effort=40"] * (kind == "best_plan")
    status, out, _ = cli("study", kind, file, *effort, "--proposal", kept)
    if kind == "best_plan":
        assert status == 0 and "The search was stopped early." in out
        assert full_at(mudline.load(kept)) > full_at(site)
    else:
        assert (status, out, kept.exists()) == (130, "", False)
