import pytest

from mudline.core.progress import silent
from mudline.examples import load_example
from mudline.presentation.soil_figure import materials_figure
from mudline.soil.laboratory import LabTests
from mudline.studies.lab_reduction import KIND
from tests.support.tables import PSF


def sheet_of(tests, units):
    return KIND.sheet(tests, KIND.run(tests, silent), units)


def test_the_example_in_other_units():
    sheet = sheet_of(KIND.example(), "si")
    tables = {table.title: table for table in sheet.tables}
    assert [figure.key for figure in sheet.figures] == ["compression", "permeability"]
    assert len(tables["Fits"].rows) == 7
    first = tables["Residuals of compression"].rows[0]
    assert first[1] == pytest.approx(100 * PSF)  # 0.05 tsf, the first load above the lowest stress
    assert all(len(row) == len(table.columns) for table in sheet.tables for row in table.rows)


@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({"borings": [{"thickness": 2, "void_ratio": 3}]}, "hold 0.5000 m of solids"),
        ({"increments": [{"stress": 5, "void_ratio": 3}]}, "too few"),
        ({"increments": [{"stress": s, "void_ratio": 6 / s} for s in (2, 3)]}, "no permeability"),
    ],
)
def test_scant_tests_still_get_a_sheet(fields, verdict):
    assert verdict in sheet_of(LabTests(units="si", specific_gravity=2.7, **fields), "si").verdict


def test_the_soil_figure_plots_the_points_of_a_table():
    scenario = load_example("drum-island")
    dots = next(t for t in materials_figure(scenario).plotly["data"] if t["mode"] == "markers")
    points = scenario.materials[0].compressibility.points
    assert dots["x"] == pytest.approx([point.stress for point in points], rel=1e-3)
