"""Every example in the README and the manual, as it is printed. A new one needs no new test."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import typer.main

import mudline
from mudline.cli.main import app, main
from mudline.formats.scenario_file import write_scenario
from mudline.formats.tables.kinds import TableKind
from mudline.studies.kinds import KINDS
from tests.decks import DRUM, FIRST_PART, read_deck
from tests.manual.pages import EXAMPLES
from tests.support import missing
from tests.support.servers import ROOT

CANNOT_RUN = {
    "python dev.py": "it installs the project and runs these tests",
    "mudline serve": "it never ends; tests/api/test_serve.py starts it",
    "mudline verify": "it takes long, and tests/verification runs the same checks",
    "export MUDLINE_DATABASE_URL": "it names the reader's own servers",
    "celery ": "it never ends; tests/faults starts workers",
    'echo "POSTGRES_PASSWORD': "it only prepares Docker",
    "docker compose": "it needs Docker; tests/faults/test_compose.py reads the file",
}
"""Commands by how they start. Those of `mudline` still have their options checked."""

SHORTENED = {
    "study best_plan three-cells.toml": "scenario.horizon=8 yr",
    "--set samples=64": "samples=16",
    "--set confidence=0.9": "scenario.horizon=6 yr",
}
"""Commands of ten seconds or more, and the option that is added to make each of them quick."""


def a_site():
    data = read_deck(DRUM).model_dump() | {"start_date": "2030-01-01"}
    data["site"]["cells"][0] |= {"area": 100, "dike": {"crest_elevation": 112}}
    return write_scenario(mudline.Scenario.parse(data), "toml")


READERS_FILES = {
    **dict.fromkeys(["site.toml", "a.toml", "b.toml"], a_site()),
    **dict.fromkeys(["site.dat", "drum-island.dat"], DRUM),
    "site.psi": (ROOT / "tests/pcddf/files/two-muds.psi").read_text("utf-8"),
    "first.dat": FIRST_PART,
    "second.dat": "100 1 2 2\n101 1\n102 0 300 11 1\n103 420 0 510 6 1\n",
    "third.dat": "100 1 2 1\n101 1\n102 3.6 510 6 1\n103 450 0 510 6 1\n",
    "plan.csv": "Date,Volume (cy)\n01/06/2030,100000\n",
    "oedometer.csv": "Stress (kPa),Void ratio,k (m/day)\n2,5,2e-3\n10,3.8,4e-4\n50,2.7,6e-5\n",
    "borings.csv": "Thickness (m),Water content (%)\n1,180\n2,140\n",
}
"""Stand-ins for the files that a page assumes. A block that its page names is saved too."""


def has_the_printed_height(output):
    status, *table = output.splitlines()
    heights = {float(row["time"]): float(row["fill_height"]) for row in csv.DictReader(table)}
    # Cargill 1985, Appendix C, less the error of its coarse grid.
    return status == "succeeded" and heights[420] == pytest.approx(2.0416, abs=0.06)


def rises_with_the_lifts(output):
    thin, middling, thick = (float(line.split()[-1]) for line in output.splitlines())
    return 0 < thin < middling < thick


PROMISES = {
    "/runs/$run/series.csv": has_the_printed_height,
    "schedule.lifts[*].thickness": rises_with_the_lifts,
    "# None: it fits": lambda output: output.endswith("None\n"),
    "--set cell=South": lambda output: "South" in output,
    "--kind foundation": lambda _: "Widest spacing" in Path("ground.html").read_text("utf-8"),
    "--readings surveys.csv": lambda output: "1.97" in output,
}
"""What must be true of the output of the examples that hold these words."""


@pytest.fixture
def cli(capsys):
    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code or 0, *capsys.readouterr()

    return call


@pytest.fixture
def folder(example, tmp_path, monkeypatch):
    """The examples' own folder and the repository's root in one, with the reader's files."""
    monkeypatch.chdir(tmp_path)
    shipped, code = Path("backend/mudline/examples"), shutil.ignore_patterns("*.py", "__pycache__")
    for place in (shipped, "."):
        shutil.copytree(ROOT / shipped, place, ignore=code, dirs_exist_ok=True)
    named = {each.file: each.text for each in EXAMPLES if each.file and each.page == example.page}
    for name, text in (READERS_FILES | named).items():
        Path(name).write_text(text, "utf-8")


@pytest.mark.parametrize("example", EXAMPLES, ids=str)
def test_it_runs(example, folder, cli, request, capsys, monkeypatch):
    if served := "MUDLINE_TOKEN" in example.text:
        server = request.getfixturevalue("live_server")
        monkeypatch.setenv("MUDLINE_URL", server.url)
        monkeypatch.setenv("MUDLINE_TOKEN", server.token)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    match example.language:
        case "sh" if served:
            output = run_in_a_shell(example.text)
        case "sh" | "":
            output = "".join(run_command(line, cli) for line in example.text.splitlines())
        case "inline" if is_only_a_form(example.text):
            check_options(example.text.split()[1:])
            return
        case "inline":
            output = run_command(example.text, cli)
        case "console":
            command, _, printed = example.text.removeprefix("$ ").partition("\n")
            output = run_command(command, cli)
            assert output.splitlines() == printed.splitlines()
        case "python" if example.page == "development.md":
            compile(example.text, example.page, "exec")  # lines of the source, which need the rest
            return
        case "python":
            exec(example.text, {})
            output = capsys.readouterr().out
        case "toml" | "json":
            output = run_input(example, cli)
        case "csv" | "tsv":
            output = read_table(example, cli)
        case other:
            pytest.fail(f"give the block a language that this test runs, not '{other}'")
    assert not re.search(r"\b(nan|inf)\b", output)
    for words, is_kept in PROMISES.items():
        assert words not in example.text or is_kept(output), output


@pytest.mark.parametrize("words", [*CANNOT_RUN, *SHORTENED, *PROMISES])
def test_the_lists_above_name_only_what_is_printed(words):
    assert any(words in example.text for example in EXAMPLES)


def is_only_a_form(command):
    """A command's bare name, or one with a placeholder such as FILE."""
    return len(command.split()) == 2 or re.search(r" [A-Z]{4,}\b", command)


def check_options(words):
    command = typer.main.get_command(app)
    while words and hasattr(command, "commands") and words[0][0].islower():
        command = command.get_command(None, words.pop(0))
    known = {flag for option in command.params for flag in option.opts + option.secondary_opts}
    assert {word for word in words if word.startswith("-")} <= known | {"--help"}


def run_command(line, cli):
    program, *words = shlex.split(line, comments=True) or [None]
    if program == "mudline":
        check_options(list(words))
    if program is None or line.startswith(tuple(CANNOT_RUN)):
        return ""
    assert program == "mudline", f"list this in CANNOT_RUN, with the reason: {line}"
    saved = words[-1] if words[-2:-1] == [">"] else None
    less = [f"--set={option}" for start, option in SHORTENED.items() if start in line]
    status, output, messages = cli(*(words[:-2] if saved else words), *less)
    assert status == 0, f"{line}\n{messages}"
    if saved:
        Path(saved).write_text(output, "utf-8")
    return output


def run_in_a_shell(script):
    if not (shutil.which("curl") and shutil.which("sh")):
        missing("curl or sh is not on the PATH")
    done = subprocess.run(["sh", "-ec", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def run_input(example, cli):
    """As the first kind of study that has all its fields. One without units is part of a site."""
    fields = (tomllib if example.language == "toml" else json).loads(example.text)
    if "units" not in fields:
        whole = json.dumps(tomllib.loads(READERS_FILES["site.toml"]) | fields, default=str)
        Path("input").write_text(whole, "utf-8")
    else:
        Path("input").write_text(example.text, "utf-8")
    kinds = [kind.name for kind in KINDS if fields.keys() <= kind.input.model_fields.keys()]
    assert kinds, "no kind of study has all of these fields"
    status, output, messages = cli("study", kinds[0], "input")
    assert status == 0, messages
    assert "units" not in fields or "warning" not in messages, messages
    return output


def read_table(example, cli):
    """As the first kind of table that it is."""
    Path("table").write_text(example.text, "utf-8")
    for kind in TableKind:
        status, output, _ = cli("read", kind, "table", "--assume-units", "us")
        if status == 0:
            return output
    return pytest.fail("`mudline read` takes this for no kind of table")
