import numpy as np
import pytest

from mudline.presentation.draft_curves import DraftMaterial, draft_figures

POWER = {"law": "power", "coefficient": 5, "exponent": -0.2, "stress": "1 kPa"}
MUD = {
    "compressibility": POWER,
    "permeability": {"law": "power", "coefficient": 1e-6, "exponent": 4},
}
KPA_IN_PSF, FOOT = 20.8854, 0.3048
DRAWN = 2e-3  # Points are rounded to four digits, and k goes as the fourth power of e.


def traces(material, shown="si"):
    figures = draft_figures(DraftMaterial(units="si", material=material), shown)
    return {
        (law, trace["name"]): (np.array(trace["x"]), np.array(trace["y"]))
        for law, figure in figures.items()
        for trace in figure["data"]
    }


@pytest.mark.parametrize(("shown", "kpa", "metre"), [("si", 1, 1), ("us", KPA_IN_PSF, 1 / FOOT)])
def test_a_calibrated_soil_is_drawn_with_its_factors(shown, kpa, metre):
    drawn = traces(MUD | {"compressibility_factor": 2, "permeability_factor": 3}, shown)
    stress, void_ratio = drawn["compressibility", "As used"]
    assert void_ratio == pytest.approx(5 * (2 * stress / kpa) ** -0.2, rel=DRAWN)
    permeability, void_ratio = drawn["permeability", "As used"]
    assert permeability / metre == pytest.approx(3e-6 * void_ratio**4, rel=DRAWN)


def test_a_fault_hides_only_what_it_spoils():
    faulty = {"name": "", "drying": {}, "permeability": {"law": "table", "points": []}}
    assert list(traces(MUD | faulty)) == [("compressibility", "As used")]
    assert traces(MUD | {"compressibility_factor": "soft"}) == traces({}) == {}


def test_a_table_that_would_be_refused_still_shows_its_rows():
    rows = [(9, 1), (60, "2000 Pa"), (4, "heavy"), (3, 10)]
    points = [{"void_ratio": e, "stress": stress} for e, stress in rows]
    drawn = traces(MUD | {"compressibility": {"law": "table", "points": [*points, None]}})
    assert {key: np.array(xy).tolist() for key, xy in drawn.items()} == {
        ("compressibility", "Table"): [[1, 2, 10], [9, 60, 3]]
    }
