"""Time and memory of `mudline survey` on large files, each in a process of its own. Not on Windows.

python -m benchmarks.survey_speed [KIND...]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from pathlib import Path

import numpy as np

from mudline.formats.surveys.writing import write_geotiff, write_landxml
from mudline.terrain.surface import Frame, Grid, Tin

SIZES = {"geotiff": 25_000_000, "ascii": 25_000_000, "points": 2_000_000, "landxml": 2_000_000}
SIDE = 1000.0
ROOM = np.pi * 400**2 * 4 / 2
"""Under elevation 4, in the paraboloid of `bowl`."""


def bowl(x, y):
    return 4 * ((x - SIDE / 2) ** 2 + (y - SIDE / 2) ** 2) / 400**2


def write(kind, count, path):
    across = round(count**0.5)
    centres = (np.arange(across) + 0.5) * SIDE / across
    z = bowl(centres, centres[:, None])
    if kind == "geotiff":
        path.write_bytes(write_geotiff(Grid.north_up(z, 0, SIDE, SIDE / across), "si"))
    elif kind == "ascii":
        header = (
            f"ncols {across}\nnrows {across}\nxllcorner 0\nyllcorner 0\ncellsize {SIDE / across}"
        )
        np.savetxt(path, z, "%.3f", header=header, comments="")
    elif kind == "points":
        x, y = np.random.default_rng(0).uniform(0, SIDE, (2, count))
        np.savetxt(path, np.column_stack([x + 4e5, y + 4e6, bowl(x, y)]), "%.3f")
    else:
        points = np.column_stack([*map(np.ravel, np.meshgrid(centres, centres)), z.ravel()])
        corner = np.arange(z.size).reshape(z.shape)[:-1, :-1].reshape(-1, 1, 1)
        triangles = (corner + np.array([[0, 1, across], [1, across + 1, across]])).reshape(-1, 3)
        path.write_bytes(
            write_landxml(Tin(points, triangles, Frame()), "si", "Bowl", datetime.now())
        )


def measure(path):
    command = [sys.executable, "-c", "from mudline.cli.main import main; main()", "survey", path]
    command += ["--assume-units", "si", "--level", "4", "--format", "json"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        volume = json.load(process.stdout)["stages"][0]["volume"]
        usage = os.wait4(process.pid, 0)[2]
    gigabytes = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    seconds = (
        f"{time.perf_counter() - start:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU)"
    )
    return f"{seconds}, {gigabytes:.2f} GB, volume off by {volume / ROOM - 1:.3%}"


if __name__ == "__main__":
    for kind in sys.argv[1:] or SIZES:
        for count in (SIZES[kind] // 4, SIZES[kind]):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "survey")
                # Written elsewhere, since a child's peak memory starts from its parent's.
                with ProcessPoolExecutor(1) as pool:
                    pool.submit(write, kind, count, path).result()
                print(f"{kind}, {count:,}: {measure(path)}", flush=True)
