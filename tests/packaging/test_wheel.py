"""The wheel does the main job with nothing from the checkout."""

import csv
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.servers import finished_run, serving

ROOT = Path(__file__).parents[2]


def python(*arguments):
    return subprocess.check_output([sys.executable, *map(str, arguments)], text=True)


def test_an_installed_wheel_serves_its_pages_and_forecasts_an_example(tmp_path, monkeypatch):
    site = tmp_path / "site"
    monkeypatch.chdir(tmp_path)
    python("-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "--no-index", ROOT)
    [wheel] = tmp_path.glob("mudline-*.whl")
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel)
    monkeypatch.setenv("PYTHONPATH", str(site))  # It comes before the checkout.

    for package in ("mudline", "mudline_worker"):
        find = f"import importlib.util as u; print(u.find_spec('{package}').origin)"
        assert Path(python("-c", find).strip()).is_relative_to(site)
    assert list((site / "mudline" / "migrations" / "versions").glob("*.py"))
    assert (site / "mudline" / "examples" / "decks" / "craney-island.dat").is_file()

    with serving(tmp_path) as server, server.client() as client:
        script = re.search(r'src="(/assets/[^"]+\.js)"', client.get(server.url).text)
        assert "javascript" in client.get(server.url + script[1]).headers["content-type"]

        scenario = client.post("/examples/drum-island").json()["scenario_id"]
        run = finished_run(client, client.post(f"/scenarios/{scenario}/runs").json()["id"])
        assert run["status"] == "succeeded", run["error"]
        *_, last = csv.DictReader(client.get(f"/runs/{run['id']}/series.csv").text.splitlines())

    # Whatever was placed either still stands or has settled: lifts of 4.8 and 3.6 ft.
    assert float(last["settlement"]) > 0
    assert float(last["fill_height"]) + float(last["settlement"]) == pytest.approx(8.4, abs=1e-3)
