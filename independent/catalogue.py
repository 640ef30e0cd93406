"""The solvers, and the files in which their values ship with Mudline."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from independent import (
    barron,
    cargill_a1,
    davis_raymond,
    deposition,
    embankment,
    erosion,
    finite_strain,
    fourier,
    gibson,
    impeded,
    jari_dam,
    layered,
    log_layers,
    seepage,
)

SOLVERS = {
    module.__name__.rpartition(".")[2]: module
    for module in (
        barron,
        cargill_a1,
        davis_raymond,
        deposition,
        embankment,
        erosion,
        finite_strain,
        fourier,
        gibson,
        impeded,
        jari_dam,
        layered,
        seepage,
        log_layers,
    )
}  # fmt: skip
FOLDER = Path(__file__).parents[1] / "backend" / "mudline" / "core" / "computed"
_DECIMALS = 8

Record = dict[str, Any]


def regenerated(name: str) -> Record:
    """The finer of two solutions. Its `error` is the most that a case differs between them."""
    solver, cases = SOLVERS[name], {}
    coarse = solver.solve(1)
    for case, points in solver.solve(2).items():
        values = np.array(list(points.values()))
        error = np.abs(values - [coarse[case][point] for point in points]).max()
        if not error <= solver.ACCURACY * np.abs(values).max():
            raise ArithmeticError(f"{name}: '{case}' has not converged; it moves by {error:.2g}")
        cases[case] = {
            "at": [float(point) for point in points],
            "values": (values.round(_DECIMALS) + 0.0).tolist(),
            "error": float(f"{max(error, 10.0**-_DECIMALS):.1e}"),
        }
    return {"method": str(solver.__doc__).splitlines()[0].rstrip("."), "cases": cases}


def write(name: str, record: Record) -> None:
    """One case to a line, so that a change is easy to review."""
    cases = ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in record["cases"].items())
    text = f'{{"method": {json.dumps(record["method"])}, "cases": {{\n{cases}\n}}}}\n'
    (FOLDER / f"{name}.json").write_text(text, encoding="utf-8")


def differences(name: str, record: Record) -> list[str]:
    """What the shipped file has otherwise, by more than the solver's own error."""
    path = FOLDER / f"{name}.json"
    if not path.exists():
        return ["the whole file"]
    shipped = json.loads(path.read_text(encoding="utf-8"))
    old, new = shipped["cases"], record["cases"]
    found = [case for case in old | new if not _agree(old.get(case), new.get(case))]
    return found + ["the method"] * (shipped["method"] != record["method"])


def _agree(old: Record | None, new: Record | None) -> bool:
    if not old or not new or old["at"] != new["at"]:
        return False
    # Twice, because round-off may tip the last decimal.
    return bool(np.allclose(old["values"], new["values"], rtol=0, atol=2 * new["error"]))
