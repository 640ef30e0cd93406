"""Compile numerical loops with numba, and keep the machine code in the user's cache folder."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])


@cache
def cache_folder(package: Path) -> Path:
    """Where a package's machine code is kept.

    numba notices a change only in a function's own file, not in those of the functions that it
    calls. Naming the folder after all of the package's source closes that gap.
    """
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for source in sorted(package.glob("*.py")):
        text = source.read_bytes()
        if b"mudline.core.compiled" in text or source.name == "records.py":
            digest.update(text)
    root = os.environ.get("MUDLINE_CACHE_DIR") or user_cache_path("mudline", appauthor=False)
    return Path(root) / f"{package.name}-{digest.hexdigest()[:16]}"


def _compile(function: F, **options: Any) -> F:
    package = Path(str(sys.modules[function.__module__].__file__)).parent
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder(package))
    # Without numba's runtime a kernel cannot allocate, and passes arrays without counting them.
    options = {"error_model": "numpy", "nogil": True, "_nrt": False, **options}
    try:
        return cast(F, numba.njit(**options)(function))
    except RuntimeError:  # no folder can be written to: compile on each start
        return cast(F, numba.njit(**{**options, "cache": False})(function))
    finally:
        config.CACHE_DIR = usual


def entry_point(function: F) -> F:
    """A kernel that Python calls. Its cached code includes all that it calls."""
    return _compile(function, cache=True)


def has_machine_code(entry: Any) -> bool:
    """Whether an entry point will start at once, from memory or from the cache."""
    if entry.overloads:
        return True
    folder = entry.stats.cache_path
    return bool(folder and any(Path(folder).glob(f"*{entry.__name__}*.nbc")))


def kernel(function: F) -> F:
    """A kernel that only other kernels call."""
    return _compile(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def inner_kernel(function: F) -> F:
    """A kernel of the innermost loops, which is compiled into its callers."""
    return _compile(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)
