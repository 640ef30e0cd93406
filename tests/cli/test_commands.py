import csv
import io
import json
import os
import subprocess
import sys

import pytest

from mudline import ConvergenceError, __version__
from mudline.core.check import Check
from mudline.examples import load_example
from mudline.formats.scenario_file import write_scenario
from tests.decks import DRUM, drum_in_other_units, drum_with

HEADER = (
    "time,fill_height,surface_elevation,settlement,"
    "consolidation_settlement,desiccation_settlement,foundation_settlement"
)


@pytest.fixture
def run(cli, tmp_path):
    def call(text, *options):
        (tmp_path / "site.dat").write_text(text, encoding="utf-8")
        return cli("run", tmp_path / "site.dat", *options)

    return call


def column(text, name):
    return [float(row[name]) for row in csv.DictReader(io.StringIO(text))]


def test_csv_has_the_fixed_columns_and_one_row_for_each_print_time(run):
    status, out, _ = run(DRUM, "--format", "csv", "--method", "converged")
    assert (status, out.splitlines()[0]) == (0, HEADER)
    assert column(out, "time") == [90, 120, 180, 300, 420, 450]


def test_a_deck_gives_the_heights_that_its_report_prints(run):
    _, out, _ = run(DRUM, "--format", "csv")
    printed = [3.5013, 3.3275, 2.8161, 2.2006, 2.0416]  # Cargill (1985), Appendix C
    assert column(out, "fill_height")[:5] == pytest.approx(printed, abs=0.06)


def test_csv_of_a_deck_is_in_the_decks_own_units(run):
    _, feet, _ = run(DRUM, "--format", "csv")
    _, inches, notes = run(drum_in_other_units(12, 1 / 144, 1 / 30), "--format", "csv")
    assert "inches and psi, with time in months" in notes
    assert column(inches, "time") == [3, 4, 6, 10, 14, 15]
    expected = [12 * height for height in column(feet, "fill_height")]
    assert column(inches, "fill_height") == pytest.approx(expected, rel=1e-3)


def test_the_three_formats_agree(run):
    heights = column(run(DRUM, "--format", "csv")[1], "fill_height")
    result = json.loads(run(DRUM, "--format", "json")[1])
    assert [row["fill_height"] for row in result["table"]] == pytest.approx(heights, rel=1e-3)
    assert result["units"] == "us" and result["cells"][0]["profiles"]
    assert f"the fill is {heights[-1]:.2f} ft thick" in run(DRUM)[1]


def test_bad_input_exits_with_2_and_names_the_file_and_line(run):
    status, out, err = run(drum_with({405: "420 -3.6 510 6 1"}))
    assert (status, out) == (2, "")
    assert "site.dat: line 49" in err


def test_a_missing_file_or_an_unknown_option_exits_with_2(cli, run, tmp_path):
    assert cli("run", tmp_path / "absent.toml")[0] == 2
    assert run(DRUM, "--format", "xml")[0] == 2


def test_a_failure_to_converge_exits_with_1(run, monkeypatch):
    def fail(*_, **__):
        raise ConvergenceError("stuck at day 3")

    monkeypatch.setattr("mudline.engine.solver.Simulation.finish", fail)
    assert run(DRUM) == (1, "", "error: stuck at day 3\n")


def test_a_windows_code_page_and_markup_in_a_name_do_no_harm(tmp_path):
    scenario = load_example("drum-island").but(name="[/b] σ′ :smile:")
    (tmp_path / "site.toml").write_text(write_scenario(scenario, "toml"), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-c", "from mudline.cli.main import main; main()", "run", "site.toml"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(rb"[/b] \u03c3\u2032 :smile:")


def test_the_command_starts_without_the_solver():
    code = "import sys, mudline.cli.main; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_version(cli):
    assert cli("--version") == (0, f"mudline {__version__}\n", "")


@pytest.mark.parametrize(("computed", "status"), [(1.05, 0), (1.2, 1), (float("nan"), 1)])
def test_verify_exits_with_1_if_any_check_fails(cli, monkeypatch, computed, status):
    check = Check("A case", "height (ft)", "Invariant: none", 1.0, computed, 0.1)
    monkeypatch.setattr("mudline.verification.suite.run_checks", lambda _: [check])
    code, out, _ = cli("verify", "--format", "json")
    [row] = json.loads(out)
    assert list(row) == [
        "case",
        "quantity",
        "source",
        "expected",
        "computed",
        "tolerance",
        "passed",
    ]
    assert (code, row["passed"]) == (status, status == 0)
    code, out, _ = cli("verify")
    assert (code, "FAIL" in out) == (status, status == 1)
