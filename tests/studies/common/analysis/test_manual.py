"""The examples in docs/analyses.md, as they are printed, through the command line."""

import re
import shlex

import pytest

from mudline.cli.main import main
from tests.studies.common.analysis.solving import NAMES
from tests.support.servers import ROOT

MANUAL = (ROOT / "docs/analyses.md").read_text("utf-8")


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(ROOT / each) if each.startswith("backend/") else each for each in arguments])
        out, error = capsys.readouterr()
        assert not stop.value.code and "warning" not in error, error
        return out

    return run


@pytest.mark.parametrize(
    ("name", "text"),
    list(zip(NAMES, re.findall("```toml\n(.*?)```", MANUAL, re.S), strict=True)),
    ids=NAMES,
)
def test_each_input_runs_without_a_warning(command, tmp_path, name, text):
    (tmp_path / "input.toml").write_text(text, encoding="utf-8")
    out = command("study", name, "input.toml")
    assert re.search("Cargill|Malkoç|Koppula", out) and not re.search(r"\b(nan|inf)\b", out)


def test_the_commands(command, tmp_path):
    (script,) = re.findall("```sh\n(.*?)```", MANUAL, re.S)
    for line in script.splitlines():
        words, _, file = line.partition("#")[0].partition(">")
        out = command(*shlex.split(words)[1:])
        if file:
            (tmp_path / file.strip()).write_text(out, encoding="utf-8")
    assert "Widest spacing" in (tmp_path / "ground.html").read_text("utf-8")
    assert "South" in out.splitlines()[0]
