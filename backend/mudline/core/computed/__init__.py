"""The values of the independent solvers, as `python -m independent` wrote them."""

import json
from importlib.resources import files


def computed_by(solver: str) -> tuple[str, dict[str, dict[float, float]]]:
    """The `source` for a check, and each case's values by time, depth or stage."""
    record = json.loads((files(__name__) / f"{solver}.json").read_bytes())
    cases = {
        name: dict(zip(case["at"], case["values"], strict=True))
        for name, case in record["cases"].items()
    }
    return f"Computed: {record['method']} (independent/{solver}.py)", cases
