"""Expected values are those typed in two-muds.psi, an invented site."""

import io
from pathlib import Path

import numpy as np
import pytest

import mudline
from mudline.formats.scenario_file import write_scenario
from mudline.inputs.files import read_input
from mudline.pcddf.files.psp import write_psp

PSI = Path(__file__).with_name("two-muds.psi").read_text()


def read(old="", new=""):
    assert old in PSI
    return read_input(PSI.replace(old, new, 1).encode(), "upload")


def test_materials_water_and_lifts():
    scenario = read().scenario
    silt, clay = scenario.materials
    assert scenario.name == "Slip 4: silt, then O'Neill's clay"
    assert (silt.creep_ratio, silt.recompression_ratio, clay.creep_ratio) == (0.03, 0.1, 0)
    assert list(clay.drying.model_dump().values()) == [6, 3, 0.9, 0.7, 0.7]
    assert (scenario.site.water_level, scenario.site.cells[0].floor_elevation) == (-1.5, -8)
    assert scenario.site.cells[0].base.drainage_length == 20
    lifts = [(x.time, x.thickness, x.material, x.void_ratio) for x in scenario.schedule.lifts]
    assert lifts == [(0, 4, "Material 1", 7), (200, 3, "Material 5", 9.5)]
    assert scenario.report_times == [100, 200, 400]
    assert scenario.schedule.drying.drainage_efficiency == 0.9


def test_the_base_ignores_the_outside_water_also_after_saving(tmp_path):
    scenario = read().scenario.but(climate=None)
    (tmp_path / "saved.toml").write_text(write_scenario(scenario, "toml"), encoding="utf-8")
    saved = mudline.load(tmp_path / "saved.toml")
    heights = [
        mudline.forecast(saved.but(site=saved.site.but(water_level=level))).table().fill_height
        for level in (-8, 20)
    ]
    assert heights[0].tolist() == heights[1].tolist()


def test_the_plot_file_has_a_row_before_and_after_each_line():
    scenario = read().scenario
    forecast = mudline.forecast(scenario)
    time, level = np.loadtxt(io.StringIO(write_psp(scenario, forecast))).T
    assert time.tolist() == [0, 0, 100, 100, 200, 200, 400]
    assert level[1::2] - level[:-1:2] == pytest.approx([4, 0, 3], abs=2e-5)
    assert level[::2] == pytest.approx([-8, *forecast.table().surface_elevation], abs=1e-5)


def test_secondary_compression_lowers_the_surface():
    with_creep, without = (mudline.forecast(r.scenario) for r in (read(), read(".03", "0")))
    assert with_creep.table().fill_height[-1] < without.table().fill_height[-1]


def test_a_lift_above_its_table_is_warned_of():
    warnings = mudline.forecast(read("9.5  5", "11  5").scenario).warnings
    assert any("Material 5" in text and "above the highest" in text for text in warnings)


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ("", "", "below which PSDDF starts it (3) is not used"),
        ("101  1  2", "101  1  1", "what 1 means at line 2"),
        ("3.0  9999", "3.0  260", "Drying starts are read as"),
        ("0.0  9999  1  3\n130", "1.0  9999  1  3  7 1 9\n130", "last schedule line"),
    ],
)
def test_what_is_not_confirmed_is_said(old, new, note):
    given = read(old, new)
    assert any(note in text for text in given.notes)
    assert note in given.scenario.description


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("103  0  0", "103  1  1", "line 4 .*compressible foundation"),
        ("101  1  2  1", "101  1  2  2", "line 2 .*units: .*ft and psf"),
        ("110  5", "110  1", "line 10 .*two materials"),
        ("9.5  5", "9.5  2", r"line 17 .*use one of \[1, 5\]"),
        ("  9.5  5  9", "", "line 17 .*needs its void ratio"),
        ("9.5  5  9", "9.5  5", "line 17 .*found 8"),
        (".03", "3", "line 5 .*Ca/Cc"),
        ("112  6.0", "112  16.0", "line 12 .*void ratio must fall"),
        ("120  4", "120  5", "line 19 .*lines on line 14"),
    ],
)
def test_a_fault_is_reported_at_its_line(old, new, message):
    with pytest.raises(mudline.InputError, match=message):
        read(old, new)


def test_a_file_cut_off_after_any_line_says_where():
    lines = PSI.splitlines(keepends=True)
    for count in range(1, len(lines)):
        with pytest.raises(mudline.InputError, match=f"line {count + 1}: .*cut off"):
            read_input("".join(lines[:count]).encode(), "upload")
