"""Show which results differ between this checkout and an earlier commit.

compare_results.py COMMIT

Both versions run the earlier one's examples, and every run in the released databases. Only
the public interface is used. A field that is new in this checkout is no difference.
"""

import gzip
import json
import os
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
FROM_A_SITE = ("hand_check", "foundation", "trenches", "dike", "growing_layer", "swelling")
ROUNDING = 1e-9
"""A relative difference under this may come from the order of a sum."""

Case = tuple[str, str, Any]
"""A name, a kind of study, and its input or the file of its scenario."""


def cases(tree: Path) -> Iterator[Case]:
    examples = tree / "backend" / "mudline" / "examples"
    for file in sorted([*examples.glob("*.toml"), *examples.glob("decks/*")]):
        for kind in ("forecast", "largest_lift", "dike_raises", "sensitivity", *FROM_A_SITE):
            yield file.name, kind, file
    for stored in sorted((tree / "tests" / "store" / "stored").glob("*.sqlite3.gz")):
        database = tree / stored.stem
        database.write_bytes(gzip.decompress(stored.read_bytes()))
        with closing(sqlite3.connect(database)) as connection:
            runs = connection.execute("SELECT id, kind, input FROM jobs WHERE parent_id IS NULL")
            for run, kind, given in runs.fetchall():
                yield f"stored run {run:.8}", kind, json.loads(gzip.decompress(given))


def write_results(tree: Path, output: Path) -> None:
    import mudline  # whichever version PYTHONPATH names

    results = {}
    for name, kind, given in cases(tree):
        try:
            subject = mudline.load(given) if isinstance(given, Path) else given
            result = mudline.study(kind, subject).model_dump(mode="json")
        except mudline.InputError as error:
            result = {"refused": [problem.place for problem in error.problems]}
        results[f"{kind} of {name}"] = result
    output.write_text(json.dumps(results))


def differences(before: Any, after: Any, place: str = "") -> Iterator[str]:
    if isinstance(before, dict) and isinstance(after, dict):
        for key, value in before.items():
            if key != "engine_version":
                yield from differences(value, after.get(key, "nothing"), f"{place}.{key}")
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for index, pair in enumerate(zip(before, after, strict=True)):
            yield from differences(*pair, place=f"{place}[{index}]")
    elif before != after and not _within_rounding(before, after):
        yield f"{place}: {before!s:.70} became {after!s:.70}"


def _within_rounding(before: Any, after: Any) -> bool:
    numbers = isinstance(before, float) and isinstance(after, float)
    return numbers and abs(before - after) <= ROUNDING * max(abs(before), 1)


def compare(commit: str) -> int:
    with tempfile.TemporaryDirectory() as folder:
        tree, results = Path(folder), []
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for version in (tree, ROOT):
            path = os.pathsep.join([str(version / "backend"), os.environ.get("PYTHONPATH", "")])
            command = [sys.executable, __file__, "--write", folder, str(tree / "results.json")]
            subprocess.run(command, env={**os.environ, "PYTHONPATH": path}, check=True)
            results.append(json.loads((tree / "results.json").read_text()))
    before, after = results
    changed = {
        name: found for name in before if (found := [*differences(before[name], after[name])])
    }
    for name, found in changed.items():
        print(f"{name}: {len(found)} values differ", *found[:3], sep="\n  ")
    refused = sum("refused" in result for result in before.values())
    print(f"{len(changed)} of {len(before)} cases differ. {commit} refuses {refused} of the cases.")
    return 1 if changed else 0


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--write", tree, output]:
            write_results(Path(tree), Path(output))
        case [commit]:
            sys.exit(compare(commit))
        case _:
            sys.exit(__doc__)
