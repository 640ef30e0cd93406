"""The cost of a forecast beside its peers, measured side by side after warm-up.

Run `python -m benchmarks.forecast_speed` from the repository's root, on an idle machine.
"""

import argparse
import importlib.util
import io
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import ExitStack, redirect_stdout
from functools import partial
from pathlib import Path

import numpy as np
from rich.console import Console
from rich.table import Table

from benchmarks import ensemble_speed, peers
from benchmarks.timing import in_turns
from mudline import Scenario
from mudline.core.arrays import Floats
from mudline.examples import load_example_deck
from mudline.forecasting.forecast import forecast, warm_up
from mudline.verification.finite_strain import FOX_PU_DAYS, FOX_PU_SETTLEMENTS, fox_pu_scenario

Row = tuple[str, str, str, str, str]
PEER = "ucla_geotech_tools"


def shown(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def worst_miss(solver: Callable[[float, bool], Floats]) -> float:
    """Over all four Fox & Pu cases, in millimetres."""
    misses = [abs(solver(*case) - printed) for case, printed in FOX_PU_SETTLEMENTS.items()]
    return 1e3 * float(np.max(misses))


def fox_pu_rows() -> Iterator[Row]:
    scenarios = {case: fox_pu_scenario(*case) for case in FOX_PU_SETTLEMENTS}

    def ours(gravity: float, overconsolidated: bool) -> Floats:
        result = forecast(scenarios[gravity, overconsolidated], profiles=False)
        return result.cell().series.at(FOX_PU_DAYS).foundation_settlement

    for name, peer, target in (
        ("ipyconsol, 100 elements", partial(peers.ipyconsol, elements=100, steps=500), 300),
        ("SciPy BDF, 300 cells", partial(peers.finite_volumes, cells=300, rtol=1e-4), 50),
    ):
        own, theirs = in_turns(partial(worst_miss, ours), partial(worst_miss, peer))
        text = f"{shown(own)}, {worst_miss(ours):.1f} mm"
        beside = f"{name}: {shown(theirs)}, {worst_miss(peer):.1f} mm"
        yield "Fox & Pu", text, beside, f"{theirs / own:,.0f}×", f"≥ {target}×"


def heights(scenario: Scenario, refinement: float | None = None) -> Floats:
    return forecast(scenario, profiles=False, refinement=refinement).table().fill_height


def with_error(seconds: float, scenario: Scenario) -> str:
    refined = heights(scenario.but(method="converged"), 4)
    return f"{shown(seconds)}, {abs(heights(scenario) / refined - 1).max():.2%}"


def craney_rows(craney: Scenario) -> Iterator[Row]:
    old = craney.but(method="pcddf")
    settings = [craney.but(accuracy=accuracy) for accuracy in ("standard", "draft", "fine")]
    theirs, *own = in_turns(*(partial(heights, scenario) for scenario in (old, *settings)))
    beside = f"pcddf: {with_error(theirs, old)}"
    for scenario, seconds in zip(settings, own, strict=True):
        target = "≥ 500×" if scenario.accuracy == "standard" else ""
        ratio = f"{theirs / seconds:,.0f}×"
        yield f"Craney, {scenario.accuracy}", with_error(seconds, scenario), beside, ratio, target


def repeated(scenario: Scenario, times: int) -> Scenario:
    span, schedule = scenario.day(scenario.horizon), scenario.schedule
    shifts = [span * turn for turn in range(times)]
    lifts = [e.but(time=scenario.day(e.time) + s) for s in shifts for e in schedule.lifts]
    periods = [
        p.but(time=scenario.day(p.time) + s, end=p.end and scenario.day(p.end) + s)
        for s in shifts
        for p in schedule.drying.periods or []
    ]
    schedule = schedule.but(lifts=lifts, drying=schedule.drying.but(periods=periods))
    return scenario.but_unchecked(
        horizon=span * times, report_times=[span * times], schedule=schedule
    )


def peak_memory(scenario: Scenario) -> float:
    """All of the solver's arrays are NumPy's, which tracemalloc sees."""
    tracemalloc.start()
    heights(scenario)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def long_run_rows(craney: Scenario) -> Iterator[Row]:
    long = repeated(craney, 10)
    slow, quick = in_turns(partial(heights, long), partial(heights, craney))
    ratio = f"{slow / quick:.1f}×"
    yield "240 lifts, time", with_error(slow, long), f"24 lifts: {shown(quick)}", ratio, "≤ 15×"
    more, less = peak_memory(long), peak_memory(craney)
    ratio = f"{more / less:.1f}×"
    yield "240 lifts, memory", f"{more:.2f} MB", f"24 lifts: {less:.2f} MB", ratio, "≤ 10×"


def ensemble_rows(folder: Path) -> Iterator[Row]:
    ways = [
        *(ensemble_speed.local_pool(folder, workers) for workers in (1, 2)),
        *(ensemble_speed.bare_loop(workers) for workers in (1, 2)),
        ensemble_speed.celery(folder, 2),
    ]
    with redirect_stdout(io.StringIO()), ExitStack() as running:  # the servers' logs
        one, two, bare_one, bare, celery = in_turns(*map(running.enter_context, ways))
    faster, ceiling = f"{one / two:.2f}×", f"{bare_one / bare:.2f}×"
    yield "1,000 samples, 2 workers", shown(two), f"1 worker: {shown(one)}", faster, "≥ 1.8×"
    yield "The same in a bare loop", shown(bare), f"1 process: {shown(bare_one)}", ceiling, ""
    slower = f"{celery / bare - 1:+.0%}"
    yield "The same by Celery", shown(celery), f"bare loop: {shown(bare)}", slower, "≤ +15%"


def install_peer(folder: Path) -> None:
    if importlib.util.find_spec(PEER) is None:
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
        subprocess.run([*pip, str(folder), f"{PEER}==3.1.0"], check=True)
        sys.path.append(str(folder))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-servers", action="store_true", help="skip the ensemble rows")
    options = parser.parse_args()
    warm_up()
    craney = load_example_deck("craney-island")
    table = Table("Case", "Mudline: time, error", "Beside", "Ratio", "Target")
    with tempfile.TemporaryDirectory() as scratch:
        install_peer(Path(scratch, "peers"))
        groups = [fox_pu_rows(), craney_rows(craney), long_run_rows(craney)]
        if not options.no_servers:
            groups.append(ensemble_rows(Path(scratch)))
        for group in groups:
            for row in group:
                table.add_row(*row)
    Console(width=140).print(table)


if __name__ == "__main__":
    main()
