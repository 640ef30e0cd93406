import pytest

from mudline import InputError
from mudline.inputs.files import read_fields, read_files, read_input
from mudline.soil.laboratory import LabTests
from tests.support.tables import CLEAN, PSF

SCENARIO = """
units = "si"
start_date = 2030-01-01
horizon = "3 yr"
climate = { file = "tables/climate.csv", name = "Harbor" }

[[materials]]
name = "Mud"
specific_gravity = 2.7
compressibility = { file = "tables/curve.csv" }
permeability = { file = 'tables\\curve.csv' }

[site]
readings = { file = "tables/readings.csv" }
cells = [{ name = "North", area = 1e5 }]

[schedule]
dredging = { file = "tables/plan.csv", date_order = "dmy", void_ratio = 4, duration = "2 weeks" }
"""
PLAN = "date,volume (m3),water content (%)\n03/04/2030,5000,\n03/04/2031,6000,200\n03/04/2032,0,\n"


@pytest.fixture
def saved(tmp_path):
    (tmp_path / "tables").mkdir()
    for name, text in (CLEAN | {"plan": PLAN}).items():
        (tmp_path / "tables" / f"{name}.csv").write_text(text, encoding="utf-8")

    def save(text):
        (tmp_path / "site.toml").write_text(text, encoding="utf-8")
        return tmp_path / "site.toml"

    return save


def test_tables_are_read_in_the_units_of_the_scenario(saved):
    given = read_files(saved(SCENARIO))
    scenario, (first, second) = given.scenario, given.scenario.schedule.dredging
    assert scenario.materials[0].compressibility.points[2].stress == pytest.approx(250 * PSF)
    assert scenario.materials[0].permeability.points[0].permeability == pytest.approx(0.0762)
    assert (scenario.climate.name, scenario.climate.normals[3].rainfall) == ("Harbor", 0.0762)
    assert scenario.site.readings[2].fill_height == pytest.approx(0.9144)
    assert (first.time.month, first.void_ratio, first.duration) == (4, 4, 14)
    assert (second.void_ratio, second.water_content) == (None, 200)
    assert given.notes == ["tables/plan.csv: Left out: line 4: nothing is placed."]


def test_laboratory_tests_may_name_their_tables(saved):
    links = {"increments": "oedometer", "self_weight": "curve", "borings": "borings"}
    text = "".join(f'{name} = {{ file = "tables/{kind}.csv" }}\n' for name, kind in links.items())
    fields, _ = read_fields(saved(f'units = "us"\nspecific_gravity = 2.7\n{text}'))
    tests = LabTests.parse(fields)
    assert (len(tests.increments), len(tests.borings)) == (4, 3)
    assert tuple(dict(tests.self_weight[1]).values()) == (6.25, 12.5, 0.004)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (', date_order = "dmy"', "", r"dredging.file \(tables/plan.csv\), line 2: .*ambiguous"),
        ('"dmy"', '"ymd"', "date_order"),
        ("climate.csv", "absent.csv", "climate.file .*cannot read this file"),
        ('"tables/climate.csv"', "7", "climate.file: write the name"),
        ("dredging =", "lifts =", "gives no lifts, only dredging"),
        ('name = "Harbor"', 'nome = "Harbor"', "climate.nome: there is no such field"),
    ],
)
def test_a_fault_names_the_field_and_the_table(saved, old, new, message):
    with pytest.raises(InputError, match=f"site.toml: .*{message}"):
        read_files(saved(SCENARIO.replace(old, new)))


def test_an_upload_opens_no_files(saved, monkeypatch):
    monkeypatch.chdir(saved(SCENARIO).parent)
    with pytest.raises(InputError, match="cannot name other files"):
        read_input(SCENARIO.encode(), "site.toml")


def test_limits_and_past_fillings_may_be_named(saved):
    links = 'liquid_limit = { file = "tables/limits.csv", specimen = "B" }\n'
    links += 'fillings = { file = "tables/fillings.csv", skip_rows = [2] }'
    fields, _ = read_fields(saved(f'units = "us"\n{links}'))
    assert fields["liquid_limit"] == 130
    assert fields["fillings"] == [{"time": "1995-05-20", "volume": 1200500, "duration": 45.5}]


def test_times_of_day_count_from_the_scenario_s_start(saved, tmp_path):
    timed = "Date,Height\n2030-01-03 06:00,2\n2030-01-03 18:00,1"
    (tmp_path / "tables" / "readings.csv").write_text(timed)
    text = SCENARIO.replace('readings.csv"', 'readings.csv", units = "US"')
    readings = read_files(saved(text)).scenario.site.readings
    assert [(row.time, row.fill_height) for row in readings] == [(2.25, 0.6096), (2.75, 0.3048)]
