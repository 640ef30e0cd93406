import re

import pytest

from mudline.formats.scenario_file import write_scenario
from tests.support import inputs, reported


@pytest.fixture
def report(cli, tmp_path, monkeypatch):
    """Runs `mudline report` beside site.toml and deck.dat; gives its status and messages."""
    monkeypatch.chdir(tmp_path)
    scenario = write_scenario(reported.site(uncertainty={}), "toml")
    (tmp_path / "site.toml").write_text(scenario, encoding="utf-8")
    (tmp_path / "deck.dat").write_bytes(inputs.DRUM_ISLAND_DECK)

    def run(arguments):
        status, _, messages = cli("report", *arguments.split())
        return status, messages

    return run


@pytest.mark.parametrize(
    "arguments",
    [
        "site.toml --units si",
        "site.toml deck.dat --full",
        "site.toml --kind largest-lift --set time=100",
        "site.toml --kind growing_layer",
    ],
)
def test_the_command_in_a_report_repeats_it(report, tmp_path, arguments):
    def read(name):
        return re.sub(r"\d{4}-\d\d-\d\d( \d\d:\d\d)?", "", (tmp_path / name).read_text("utf-8"))

    assert report(f"{arguments} -o first.html")[0] == 0
    first = (tmp_path / "first.html").read_text("utf-8")
    (tmp_path / "input.json").write_bytes(reported.held_input(first))
    assert report(re.search("<code>mudline report (.*?)</code>", first)[1])[0] == 0
    assert reported.text(read("again.html")) == reported.text(read("first.html"))


def test_a_forecast_by_the_old_method_gets_old_beside_new_unless_alone(report, tmp_path):
    for option, expected in (("", True), ("--alone", False)):
        assert report(f"deck.dat --set method=pcddf -o old.html --force {option}")[0] == 0
        words = reported.text((tmp_path / "old.html").read_text("utf-8"))
        assert ("Surface elevation by both methods" in words) == expected


def test_a_workbook_is_chosen_by_its_name(report, tmp_path):
    assert report("deck.dat -o DECK.XLSX")[0] == 0
    assert "Profiles" in reported.sheets((tmp_path / "DECK.XLSX").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("site.toml -o site.pdf", "print the HTML file"),
        ("site.toml -o nowhere/site.html", "no folder"),
        ("site.toml -o kept.html", "--force"),
        ("site.toml -o kept.html --force --kind nothing", "use one of"),
        ("site.toml -o kept.html --force --parts forecast,maps", "choose from"),
        ("site.toml -o kept.html --force --parts map --alone", "not both"),
        ("site.toml deck.dat -o kept.html --force --parts map", "only a forecast"),
        ("absent.toml -o kept.html --force", "absent.toml"),
    ],
)
def test_a_mistake_exits_with_2_and_loses_nothing(report, tmp_path, arguments, said):
    (tmp_path / "kept.html").write_text("signed")
    status, error = report(arguments)
    assert status == 2 and said in error
    assert (tmp_path / "kept.html").read_text() == "signed"
