"""Only the processes that calculate pay for loading the solver."""

import subprocess
import sys

PROGRAM = """
import contextlib, sys

SLOW = {"numba", "scipy.linalg", "scipy.optimize", "scipy.special", "scipy.stats"}

def loaded(*packages):
    print(sorted({*packages, *SLOW} & sys.modules.keys()), file=sys.stderr)

from mudline.cli.main import main
with contextlib.suppress(SystemExit):
    main(["--version"])
loaded("numpy", "pydantic")
with contextlib.suppress(SystemExit):
    main(["run", "--help"])
loaded("mudline.studies.kinds")
with contextlib.suppress(SystemExit):
    main(["--help"])
loaded("mudline.engine.solver", "fastapi", "sqlalchemy", "celery")

import mudline.api.app
loaded("mudline.engine.solver", "fastapi")
"""


def test_neither_the_help_nor_the_api_imports_the_solver():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert done.stderr.splitlines() == ["[]", "[]", "[]", "['fastapi']"]
    assert "serve" in done.stdout
