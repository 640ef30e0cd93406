"""Compile numerical loops with numba, and keep the machine code in the user's cache folder.

A kernel allocates nothing, and uses no negative index.
"""

import ast
import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache, partial
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = getattr(getattr(numba.njit(lambda: None), "targetdescr", None), "options", None)
"""Has an attribute for each option that this numba knows."""
_TRIED_VERSIONS = ("0.68.",)


def _imported_sources(module: str) -> dict[str, bytes]:
    """The source of a module and of all that it imports from its own top package, by any route."""
    top = module.partition(".")[0]
    root = Path(str(sys.modules[top].__file__)).parent.parent
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name in sources or name.partition(".")[0] != top:
            continue
        path = root.joinpath(*name.split("."))
        file = next(
            (f for f in (path / "__init__.py", path.with_suffix(".py")) if f.is_file()), None
        )
        if file is None:  # a name from inside a module
            continue
        sources[name] = file.read_bytes()
        package = ".".join(file.parent.relative_to(root).parts)
        for node in ast.walk(ast.parse(sources[name])):
            if isinstance(node, ast.Import):
                waiting += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                origin = resolve_name("." * node.level + (node.module or ""), package)
                waiting += [origin, *(f"{origin}.{alias.name}" for alias in node.names)]
    return sources


@cache
def cache_folder(module: str) -> Path:
    """Where the machine code of a module's entry points is kept.

    numba notices a change only in a function's own file, not in the kernels and constants that it
    takes from others. Naming the folder after all that the module imports closes that gap.
    """
    digest = hashlib.sha256()
    for _, source in sorted(_imported_sources(module).items()):
        digest.update(source)
    root = os.environ.get("MUDLINE_CACHE_DIR") or user_cache_path("mudline", appauthor=False)
    return Path(root) / f"{module}-{digest.hexdigest()[:16]}"


def _compile(function: F, *, cache: bool = False, **tuning: bool) -> F:
    """`tuning` only adds speed, and is partly private to numba: what numba lacks is left out."""
    # Without numba's runtime a kernel cannot allocate, and passes arrays without counting them.
    known: Any = {
        name: on for name, on in {"_nrt": False, **tuning}.items() if hasattr(_OPTIONS, name)
    }
    known["fastmath"] = {"contract"}  # fused multiply-adds, and nothing that ignores infinity
    jit = partial(numba.njit, function, error_model="numpy", nogil=True, **known)
    if not numba.__version__.startswith(_TRIED_VERSIONS):
        return cast(F, jit(cache=cache))
    from mudline.core.whole_program import QuickCache, WholeProgram

    compiled: Any = jit(pipeline_class=WholeProgram)
    if cache:
        compiled._cache = QuickCache(function)  # type: ignore[no-untyped-call]
    return cast(F, compiled)


def entry_point(function: F) -> F:
    """A kernel that Python calls. Its cached code includes all that it calls."""
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder(function.__module__))
    try:
        return _compile(function, cache=True, no_cfunc_wrapper=True)
    except RuntimeError:  # no folder can be written to: compile on each start
        return _compile(function)
    finally:
        config.CACHE_DIR = usual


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
