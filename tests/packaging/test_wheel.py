"""The wheel does the main job with nothing from the checkout, and writes nothing where it lies."""

import csv
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.support import wait_for
from tests.support.servers import FIRST_RUN_SECONDS, ROOT, finished_run, serving

COMPILING = "Compiling the solver"


def python(*arguments):
    return subprocess.check_output([sys.executable, *map(str, arguments)], text=True)


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path: path.stat().st_mtime_ns for path in found}


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A folder with the wheel installed, from which new processes import Mudline."""
    site = tmp_path / "site"
    monkeypatch.chdir(tmp_path)
    python("-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "--no-index", ROOT)
    [wheel] = tmp_path.glob("mudline-*.whl")
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel)
    monkeypatch.setenv("PYTHONPATH", str(site))  # It comes before the checkout.
    monkeypatch.setenv("MUDLINE_CACHE_DIR", str(tmp_path / "cache"))
    return site


def test_the_docker_image_is_given_all_that_the_wheel_is_made_from():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    wheel = build["targets"]["wheel"]
    needed = {path.split("/")[0] for path in [*wheel["packages"], *wheel["force-include"]]}
    assert needed <= set(re.findall(r"(?m)^!(.+)", (ROOT / ".dockerignore").read_text()))


def test_a_new_installation_compiles_once_and_forecasts_an_example(site, tmp_path):
    for package in ("mudline", "mudline_worker"):
        find = f"import importlib.util as u; print(u.find_spec('{package}').origin)"
        assert Path(python("-c", find).strip()).is_relative_to(site)
    assert (site / "mudline" / "examples" / "decks" / "craney-island.dat").is_file()
    installed, log = files_in(site), tmp_path / "serve.log"

    with serving(tmp_path) as server, server.client() as client:
        script = re.search(r'src="(/assets/[^"]+\.js)"', client.get(server.url).text)
        assert "javascript" in client.get(server.url + script[1]).headers["content-type"]
        for address in ("", "tutorial", "files/docs/screenshot.png", "files/LICENSE"):
            client.get(f"{server.url}/manual/{address}").raise_for_status()
        wait_for(lambda: COMPILING in log.read_text())  # before anybody has asked for a run

        scenario = client.post("/examples/drum-island").json()["scenario_id"]
        run_id = client.post(f"/scenarios/{scenario}/runs").json()["id"]
        wait_for(lambda: COMPILING in client.get(f"/runs/{run_id}?wait=0.3").json()["phase"])
        run = finished_run(client, run_id)
        assert run["status"] == "succeeded", run["error"]
        *_, last = csv.DictReader(client.get(f"/runs/{run_id}/series.csv").text.splitlines())
        wait_for(lambda: "The solver is ready" in log.read_text(), FIRST_RUN_SECONDS)

    # Whatever was placed either still stands or has settled: lifts of 4.8 and 3.6 ft.
    assert float(last["settlement"]) > 0
    assert float(last["fill_height"]) + float(last["settlement"]) == pytest.approx(8.4, abs=1e-3)
    assert log.read_text().count(COMPILING) == 1, "the worker and the previewer both compiled"
    assert files_in(site) == installed
    next_start = (
        "from mudline.forecasting.forecast import warm_up; warm_up();"
        "from mudline.engine.timeloop import advance; print(len(advance.stats.cache_hits))"
    )
    assert python("-c", next_start).strip() == "1"
