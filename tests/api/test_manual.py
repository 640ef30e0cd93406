"""The examples in docs/api.md, as they are printed, against a real server."""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import inputs, missing
from tests.support.servers import ROOT


@pytest.fixture
def output_of(live_server, tmp_path):
    def output_of(language, *program):
        (code,) = re.findall(
            f"```{language}\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.S
        )
        environment = {
            **os.environ,
            "MUDLINE_URL": live_server.url,
            "MUDLINE_TOKEN": live_server.token,
            "no_proxy": "127.0.0.1",
            "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        }
        done = subprocess.run(
            [*program, code], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    return output_of


def test_the_curl_example(output_of, tmp_path):
    if not (shutil.which("curl") and shutil.which("sh")):
        missing("curl or sh is not on the PATH")
    (tmp_path / "drum-island.dat").write_bytes(inputs.DRUM_ISLAND_DECK)
    status, *table = output_of("sh", "sh", "-ec")
    assert status == "succeeded"
    heights = {float(row["time"]): float(row["fill_height"]) for row in csv.DictReader(table)}
    # The height printed in Cargill 1985, Appendix C.
    assert heights[420] == pytest.approx(2.0416, abs=0.06)


def test_the_python_example(output_of):
    thin, middling, thick = (
        float(line.split()[-1]) for line in output_of("python", sys.executable, "-c")
    )
    assert 0 < thin < middling < thick
