"""Run Mudline from this checkout. It needs only Python, and keeps what it installs in .venv.

python dev.py serve [OPTIONS]    start the application
python dev.py test [OPTIONS]     run the tests; options go to pytest
python dev.py lint               run the linters and type checkers
python dev.py client             regenerate the pages' API client
python dev.py npm ARGUMENTS      run npm in frontend/
python dev.py lock [OPTIONS]     pin the Python packages in requirements.txt
python dev.py install            only install the development tools
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / ("python.exe" if os.name == "nt" else "python"))
PAGES = "scripts/pages.py"

# Entry points are called through Python: locked-down laptops block pip's small .exe launchers.
MUDLINE = ["-c", "from mudline.cli.main import main; main()"]
COMPILE_SOLVER = ["-c", "from mudline.forecasting.forecast import warm_up; warm_up()"]
LINTERS = [
    ["-m", "ruff", "check", "."],
    ["-m", "ruff", "format", "--check", "."],
    ["-m", "mypy"],
    ["-c", "from importlinter.cli import lint_imports_command; lint_imports_command()"],
    [PAGES, "npm", "run", "lint"],
    [PAGES, "npm", "run", "types"],
    [PAGES, "client", "--check"],
]
LOCK = [
    *("-m", "uv", "pip", "compile", "pyproject.toml", "--output-file", "requirements.txt"),
    *("--extra", "dev", "--universal", "--python-version", "3.11"),
    *("--no-header", "--no-annotate", "--quiet"),
]


def python(*arguments: str, cwd: Path = ROOT) -> int:
    """Run the environment's Python and return its exit status."""
    process = subprocess.Popen([PYTHON, *arguments], cwd=cwd)
    signal.signal(signal.SIGTERM, lambda *_: process.terminate())
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # The child got the same Ctrl+C: let it shut down in good order.


def require(*arguments: str) -> None:
    if status := python(*arguments):
        sys.exit(status)


def install(*, tools: bool) -> None:
    """Bring .venv up to date. Quick when it already is."""
    import tomllib  # Here, so that an older Python reaches the version message.

    project = (ROOT / "pyproject.toml").read_bytes()
    pins = (ROOT / "requirements.txt").read_bytes()
    wanted = hashlib.sha256(project + pins + bytes(ROOT)).hexdigest()
    stamp = VENV / ("installed-tools" if tools else "installed")
    if not stamp.exists() or stamp.read_text() != wanted:
        print("Installing into .venv. The first time takes a minute or two.", flush=True)
        if not Path(PYTHON).exists() or not any(PROGRAMS.glob("pip*")):
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        pip = ["-m", "pip", "install", "--quiet", "-c", "requirements.txt"]
        # The build tools stay in .venv, since the pages are rebuilt after each change.
        require(*pip, "editables", *tomllib.loads(project.decode())["build-system"]["requires"])
        require(*pip, "--no-build-isolation", "--editable", ".[dev]" if tools else ".")
        stamp.write_text(wanted)
        (VENV / "installed").write_text(wanted)


def main(command: str = "", *options: str) -> int:
    if command not in ("serve", "test", "lint", "client", "npm", "lock", "install"):
        print(__doc__)
        return 0 if command in ("-h", "--help") else 2
    install(tools=command != "serve")
    if command in ("serve", "test", "install"):
        require(PAGES, "build")
    if command == "serve":
        return python(*MUDLINE, "serve", *options, cwd=Path.cwd())
    if command == "test":
        require(*COMPILE_SOLVER)  # Once, rather than in every test process.
        return python("-m", "pytest", *(options or ("-n", "auto", "--dist", "worksteal")))
    if command == "lint":
        failed = [" ".join(linter) for linter in LINTERS if python(*linter)]
        print("\n".join(f"Failed: python {linter}" for linter in failed) or "All linters passed.")
        return 1 if failed else 0
    if command == "lock":
        return python(*LOCK, *options)
    if command in ("client", "npm"):
        return python(PAGES, command, *options)
    return 0


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Mudline needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    sys.exit(main(*sys.argv[1:]))
