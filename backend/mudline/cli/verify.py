"""`mudline verify`: compare the installed program with its references."""

import math
from dataclasses import asdict
from enum import StrEnum
from typing import Annotated

import typer

from mudline.cli import terminal
from mudline.core.check import Check
from mudline.core.version import __version__
from mudline.presentation.sheet import Column, Sheet, Table


class Format(StrEnum):
    table = "table"
    json = "json"


def verify(
    format: Annotated[Format, typer.Option(help="How to print the checks.")] = Format.table,
) -> None:
    """Check this installation against printed tables, closed forms and invariants."""
    with terminal.progress_bar() as progress:
        progress(0, "Loading the solver")
        from mudline.verification.suite import run_checks  # loads numba, which is slow

        checks = run_checks(progress)
    if format is Format.json:
        terminal.print_json([_as_json(check) for check in checks])
    else:
        terminal.print_sheet(_sheet(checks))
    if not checks or not all(check.passed for check in checks):
        raise typer.Exit(1)


def _as_json(check: Check) -> dict[str, object]:
    """JSON has no NaN, so a number that failed to compute is null."""
    numbers = {name: float(getattr(check, name)) for name in ("expected", "computed", "tolerance")}
    finite = {name: value if math.isfinite(value) else None for name, value in numbers.items()}
    return {**asdict(check), **finite, "passed": check.passed}


def _sheet(checks: list[Check]) -> Sheet:
    failed = sum(not check.passed for check in checks)
    cases = dict.fromkeys(check.case for check in checks)
    return Sheet(
        title=f"Verification of Mudline {__version__}",
        verdict=f"{len(checks) - failed} of {len(checks)} checks pass."
        + (f" {failed} FAILED." if failed else ""),
        tables=[_table(case, [check for check in checks if check.case == case]) for case in cases],
    )


def _table(case: str, checks: list[Check]) -> Table:
    sources = list(dict.fromkeys(check.source for check in checks))
    titles = ("Quantity", "Expected", "Computed", "Tolerance", "Source", "Result")
    return Table(
        title=case,
        columns=[Column(title=title) for title in titles],
        rows=[
            [
                check.quantity,
                *check.figures(),
                f"[{sources.index(check.source) + 1}]",
                "pass" if check.passed else "FAIL",
            ]
            for check in checks
        ],
        note="  ".join(f"[{number}] {source}" for number, source in enumerate(sources, start=1)),
    )
