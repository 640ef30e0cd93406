"""Time and memory to read large survey files, each in a process of its own. Not on Windows.

python -m benchmarks.survey_speed [KIND...]
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from pathlib import Path

import numpy as np

from mudline.formats.surveys.files import files_at
from mudline.formats.surveys.questions import SurveyOptions
from mudline.formats.surveys.reading import read_survey
from mudline.formats.surveys.writing import pack_surface, write_geotiff, write_landxml
from mudline.presentation.survey_sheet import Measurement, measure, survey_sheet
from mudline.terrain.surface import Frame, Grid, Tin
from mudline.terrain.volumes import relief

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


def read(path):
    """All that a dropped file takes: reading, the whole stage table, the picture and packing."""
    start = time.perf_counter()
    survey = read_survey(files_at(path), SurveyOptions(assume_units="si"))
    asked = Measurement(survey, "si")
    survey_sheet(asked, measure(asked)).model_dump_json()
    pack_surface(survey.surface)
    seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF)
    gigabytes = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    error = relief(survey.surface).room_under(4).volume / ROOM - 1
    return seconds, usage.ru_utime + usage.ru_stime, gigabytes, error


def alone(work, *arguments):
    """In a new process, since a peak of memory is never forgotten."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def main():
    missed = False
    for kind in sys.argv[1:] or SIZES:
        for count in (SIZES[kind] // 4, SIZES[kind]):
            with tempfile.TemporaryDirectory() as folder:
                alone(write, kind, count, path := Path(folder, "survey"))
                seconds, cpu, gigabytes, error = alone(read, path)
            print(
                f"{kind}, {count:,}: {seconds:.1f} s ({cpu:.1f} s of CPU), {gigabytes:.2f} GB, "
                f"volume off by {error:.3%}",
                flush=True,
            )
            missed |= cpu > 60 or gigabytes > 2 or abs(error) > 0.005
    if missed:
        raise SystemExit("A survey took over a minute or 2 GB, or its volume is over 0.5% out.")


if __name__ == "__main__":
    main()
