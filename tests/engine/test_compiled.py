"""Machine code is never stale, and does not depend on numba's private options."""

import subprocess
import sys

import numba
import numpy as np
import pytest
from numba.core.cpu import CPUTargetOptions
from numba.core.errors import NumbaError

from mudline.core import compiled
from mudline.core.compiled import kernel

FILES = {
    "__init__.py": "",
    "constants.py": "FACTOR = 2",
    "inner/__init__.py": "from ..constants import FACTOR",
    "unrelated.py": "",
    "loop.py": """
from mudline.core.compiled import entry_point
from toy import inner

@entry_point
def scaled(x):
    return inner.FACTOR * x
""",
}


def test_a_change_in_any_imported_file_compiles_again_and_no_other_does(tmp_path, monkeypatch):
    def run():
        script = "from toy.loop import scaled; print(scaled(10), len(scaled.stats.cache_hits))"
        return subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path).split()

    monkeypatch.setenv("MUDLINE_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "toy/inner").mkdir(parents=True)
    for name, text in FILES.items():
        (tmp_path / "toy" / name).write_text(text)
    assert run() == [b"20", b"0"]
    (tmp_path / "toy/unrelated.py").write_text("OTHER = 1")
    assert run() == [b"20", b"1"]
    (tmp_path / "toy/constants.py").write_text("FACTOR = 30")
    assert run() == [b"300", b"0"]


def _total(count):
    return np.ones(count).sum()


def test_kernels_run_without_numbas_runtime():
    """If this fails after an upgrade the results still hold, but the solver is slower."""
    with pytest.raises(NumbaError):
        kernel(_total).compile("(int64,)")


def _stack(count):
    total = 0
    for height in range(count):
        total += height
    return total


@pytest.mark.parametrize("version", [numba.__version__, "0.99.0"])
def test_a_numba_that_was_not_tried_still_compiles(monkeypatch, version):
    monkeypatch.delattr(next(c for c in CPUTargetOptions.mro() if "_nrt" in vars(c)), "_nrt")
    monkeypatch.setattr(numba, "__version__", version)
    total, stack = kernel(_total), kernel(_stack)
    assert compiled._compile(lambda: total(3) + stack(4))() == 3 + 6


def test_the_pinned_numba_compiles_whole_programs():
    """If this fails after an upgrade, run the engine's tests with the version added to the list."""
    assert numba.__version__.startswith(compiled._TRIED_VERSIONS)
