"""The cost of a forecast beside its peers, measured side by side after warm-up.

Run `python -m benchmarks.forecast_speed` from the repository's root, on an idle machine.
"""

import argparse
import importlib.util
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from rich.console import Console
from rich.table import Table

from benchmarks import ensemble_speed, peers
from benchmarks.peers import Floats
from mudline import Scenario
from mudline.examples import load_example_deck
from mudline.planning.forecast import forecast, warm_up
from mudline.verification.finite_strain import FOX_PU_DAYS, FOX_PU_SETTLEMENTS, fox_pu_scenario

Row = tuple[str, str, str, str, str]
PEER = "ucla_geotech_tools"


def best_time(work: Callable[[], object]) -> float:
    """The fastest of up to 50 runs, in about two seconds."""
    times: list[float] = []
    while len(times) < 50 and sum(times) < 2:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def shown(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def on_fox_pu(solver: Callable[[float, bool], Floats]) -> tuple[float, str]:
    """The time for all four cases, and that with the worst error as text."""
    misses = []

    def solve_all() -> None:
        misses[:] = [abs(solver(*case) - printed) for case, printed in FOX_PU_SETTLEMENTS.items()]

    seconds = best_time(solve_all)
    return seconds, f"{shown(seconds)}, {np.max(misses) * 1e3:.1f} mm"


def fox_pu_rows() -> Iterator[Row]:
    scenarios = {case: fox_pu_scenario(*case) for case in FOX_PU_SETTLEMENTS}

    def ours(gravity: float, overconsolidated: bool) -> Floats:
        result = forecast(scenarios[gravity, overconsolidated], profiles=False)
        return result.cell().series.at(FOX_PU_DAYS).foundation_settlement

    seconds, text = on_fox_pu(ours)
    for name, peer, target in (
        ("ipyconsol, 100 elements", partial(peers.ipyconsol, elements=100, steps=500), 300),
        ("SciPy BDF, 300 cells", partial(peers.finite_volumes, cells=300, rtol=1e-4), 50),
    ):
        theirs, their_text = on_fox_pu(peer)
        yield "Fox & Pu", text, f"{name}: {their_text}", f"{theirs / seconds:,.0f}×", f"≥ {target}×"


def heights(scenario: Scenario, refinement: float | None = None) -> Floats:
    return forecast(scenario, profiles=False, refinement=refinement).table().fill_height


def with_error(scenario: Scenario, refined: Floats) -> tuple[float, str]:
    error = abs(heights(scenario) / refined - 1).max()
    seconds = best_time(lambda: heights(scenario))
    return seconds, f"{shown(seconds)}, {error:.2%}"


def craney_rows(craney: Scenario) -> Iterator[Row]:
    refined = heights(craney, 4)
    old, old_text = with_error(craney.but(method="pcddf"), refined)
    for accuracy in ("standard", "draft", "fine"):
        seconds, text = with_error(craney.but(accuracy=accuracy), refined)
        target = "≥ 500×" if accuracy == "standard" else ""
        yield f"Craney, {accuracy}", text, f"pcddf: {old_text}", f"{old / seconds:,.0f}×", target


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
    return scenario.but(horizon=span * times, report_times=[span * times], schedule=schedule)


def peak_memory(scenario: Scenario) -> float:
    """All of the solver's arrays are NumPy's, which tracemalloc sees."""
    tracemalloc.start()
    heights(scenario)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def long_run_rows(craney: Scenario) -> Iterator[Row]:
    long = repeated(craney, 10)
    seconds, text = with_error(long, heights(long, 4))
    short = best_time(lambda: heights(craney))
    yield "240 lifts, time", text, f"24 lifts: {shown(short)}", f"{seconds / short:.1f}×", "≤ 15×"
    more, less = peak_memory(long), peak_memory(craney)
    ratio = f"{more / less:.1f}×"
    yield "240 lifts, memory", f"{more:.2f} MB", f"24 lifts: {less:.2f} MB", ratio, "≤ 10×"


def ensemble_rows(folder: Path) -> Iterator[Row]:
    one, two = (ensemble_speed.through_local_pool(folder, workers) for workers in (1, 2))
    faster = f"{one / two:.2f}×"
    yield "1,000 samples, 2 workers", shown(two), f"1 worker: {shown(one)}", faster, "≥ 1.8×"
    celery, bare = ensemble_speed.through_celery(folder), ensemble_speed.in_a_bare_loop()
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
