import pytest

import mudline
from mudline.examples import load_example


@pytest.fixture(scope="session")
def drum():
    scenario = load_example("drum-island")
    return scenario, mudline.forecast(scenario)


@pytest.fixture(scope="session")
def three_cells():
    """One cell filled over a foundation, one with old fill only, and one left empty."""
    data = load_example("drum-island").model_dump()
    layer = {"material": data["materials"][0]["name"], "thickness": 6}
    north = "=North <b>"
    data["site"]["cells"] = [
        {"name": north, "foundation": [layer]},
        {"name": "South", "existing_fill": [{**layer, "degree_of_consolidation": 0.5}]},
        {"name": "Spare", "floor_elevation": 1},
    ]
    data["schedule"] = {
        "lifts": [
            {"time": 365 * year, "thickness": 3, "duration": 60, "cell": north} for year in range(3)
        ]
    }
    scenario = mudline.Scenario.parse(
        data | {"start_date": None, "horizon": "4 yr", "report_times": []}
    )
    return scenario, mudline.forecast(scenario)
