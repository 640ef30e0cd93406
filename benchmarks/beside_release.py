"""The slow answers, beside release 0.1.0: `python -m benchmarks.beside_release [COMMIT]`.

Both run in processes of their own, in turns, on the three-cell example. It takes five minutes.
"""

import compileall
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from rich.console import Console
from rich.table import Table

ROOT = Path(__file__).resolve().parent.parent
COMMAND = "from mudline.cli.main import main; main()"
STUDY = """
import sys, time, mudline
scenario = mudline.load(sys.argv[1])
mudline.study("ensemble", scenario, samples=8)
start = time.perf_counter()
result = mudline.study({kind!r}, scenario, **{options!r})
print(time.perf_counter() - start, {answer})
"""
LIFE = "f'{result.best.full_at / 365.25:.2f} years'"
SAMPLES, CELLS = 256, 3
SOLVES_AT_A_CONFIDENCE = 600 * 128
"""The old `best_plan` solves 600 cells, each for every sample. That is too slow to wait for."""


@dataclass(frozen=True)
class Version:
    backend: Path
    cache: Path
    libraries: str = ""

    def example(self, name: str) -> str:
        return str(self.backend / "mudline" / "examples" / f"{name}.toml")

    def run(self, program: str, *arguments: str) -> tuple[float, str]:
        """Its seconds from start to exit, and what it printed."""
        path = os.pathsep.join(filter(None, [str(self.backend), self.libraries]))
        settings = os.environ | {"PYTHONPATH": path, "MUDLINE_CACHE_DIR": str(self.cache)}
        start = time.perf_counter()
        command = [sys.executable, "-c", program, *arguments]
        done = subprocess.run(command, env=settings, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        return time.perf_counter() - start, done.stdout

    def craney_island(self) -> float:
        return self.run(COMMAND, "run", self.example("craney-island"))[0]

    def study(self, kind: str, answer: str, **options: float) -> tuple[float, str]:
        program = STUDY.format(kind=kind, options=options, answer=answer)
        seconds, _, found = self.run(program, self.example("three-cells"))[1].partition(" ")
        return float(seconds), found.strip()


def installed(commit: str, folder: Path) -> Version:
    """It shares this environment's libraries, and gets the one that is no longer needed."""
    archive, libraries = folder / "release.tar", str(folder / "libraries")
    subprocess.run(["git", "archive", "-o", archive, commit, "backend"], cwd=ROOT, check=True)
    with tarfile.open(archive) as files:
        files.extractall(folder, filter="data")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--target", libraries, "pint"]
    subprocess.run(pip, check=True, capture_output=True)
    return Version(folder / "backend", folder / "old-cache", libraries)


Timed = tuple[float, str]


def rows(old: Version, new: Version) -> Iterator[tuple[str, Timed, Timed, float]]:
    def in_turns(rounds: int, work: Callable[[Version], Timed]) -> tuple[Timed, Timed]:
        turns = [(work(old), work(new)) for _ in range(rounds)]
        before, now = ((median(t for t, _ in own), own[0][1]) for own in zip(*turns, strict=True))
        return before, now

    yield "The first forecast after installing", *in_turns(1, lambda v: (v.craney_island(), "")), 2
    yield "mudline --version", *in_turns(5, lambda v: (v.run(COMMAND, "--version")[0], "")), 5
    yield "mudline run of Craney Island", *in_turns(5, lambda v: (v.craney_island(), "")), 1.5
    p10 = "f'P10 {result.service_life.p10 / 365.25:.2f} years'"
    ensembles = in_turns(3, lambda v: v.study("ensemble", p10, samples=SAMPLES))
    yield f"Ensemble of {SAMPLES}", *ensembles, 3
    yield "best_plan", *in_turns(1, lambda v: v.study("best_plan", LIFE)), 5
    volume, sure = "f'{result.yearly_volume:,.0f} cy'", {"years": 20, "confidence": 0.9}
    timed = in_turns(1, lambda v: v.study("sustainable_volume", volume, **sure))
    yield "sustainable_volume, 20 years at 0.9", *timed, 8
    before = ensembles[0][0] / (SAMPLES * CELLS) * SOLVES_AT_A_CONFIDENCE, "at the ensemble's pace"
    yield "best_plan at 0.9", before, new.study("best_plan", LIFE, confidence=0.9), 20


def shown(timed: Timed) -> str:
    seconds, answer = timed
    text = f"{seconds:.3g} s" if seconds < 600 else f"{seconds / 60:.0f} min"
    return f"{text}, {answer}" if answer else text


def main(commit: str = "35b0b9a") -> None:
    table = Table("Work", f"At {commit}", "Now", "Ratio", "Target")
    with tempfile.TemporaryDirectory() as scratch:
        versions = installed(commit, Path(scratch)), Version(ROOT / "backend", Path(scratch, "new"))
        for version in versions:
            compileall.compile_dir(version.backend, quiet=1)  # as pip does
        for work, before, now, target in rows(*versions):
            ratio = before[0] / now[0]
            goal = f"{target:g}×" + ("" if ratio >= target else ", missed")
            table.add_row(work, shown(before), shown(now), f"{ratio:.1f}×", goal)
    Console(width=140).print(table)


if __name__ == "__main__":
    main(*sys.argv[1:])
