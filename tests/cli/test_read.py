import csv
import io

import pytest

from tests.support.tables import AGS4, CLEAN, PSF, RAIN


@pytest.fixture
def read(cli, tmp_path):
    def call(kind, text, *options, name="table.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return cli("read", kind, str(tmp_path / name), *options)

    return call


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize(("units", "inch"), [("us", 1 / 12), ("si", 0.0254)])
def test_a_climate_has_the_fixed_columns_and_keeps_its_gaps(read, units, inch):
    text = "month,rain (in)\n" + "".join(f"{n},{depth}\n" for n, depth in enumerate(RAIN, 1))
    status, out, err = read("climate", text, "--units", units)
    assert (status, out.splitlines()[0]) == (0, "month,rainfall,evaporation")
    assert [float(row["rainfall"]) for row in rows_of(out)] == pytest.approx(
        [r * inch for r in RAIN]
    )
    assert {row["evaporation"] for row in rows_of(out)} == {""}
    assert "warning: There is no evaporation" in err


def test_an_oedometer_test_has_the_fixed_columns(read):
    _, out, _ = read("oedometer", AGS4, "--units", "us", "--specimen", "BH2")
    first = rows_of(out)[0]
    assert (first["specimen"], first["void_ratio"]) == ("BH2/9/1 at 5.00", "1.42")
    assert float(first["stress"]) == pytest.approx(50 / PSF)


def test_units_stand_for_the_missing_unit_of_a_test_s_stress_and_no_other(read):
    text = "Effective_Stress,Void_Ratio\n10,3\n20,2\n"
    status, out, err = read("oedometer", text, "--units", "si")
    assert (status, rows_of(out)[1]["stress"]) == (0, "20")
    assert "names no unit and was read in kPa" in err
    assert read("oedometer", text)[0] == 2
    assert read("oedometer", "Load,e,cv\n10,3,1\n", "--units", "si")[0] == 2
    status, out, err = read("curve", text, "--units", "si")
    assert (status, out) == (2, "")
    assert "table.csv: line 1" in err
    assert "--column-units to stress=kPa" in err


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize("kind", CLEAN)
def test_what_is_printed_reads_back_unchanged(read, kind, units):
    _, bare, _ = read(kind, CLEAN[kind], "--units", units)
    assert read(kind, bare, "--units", units)[:2] == (0, bare)
    _, headed, _ = read(kind, CLEAN[kind], "--units", units, "--with-units")
    assert read(kind, headed)[:2] == (0, bare)


def test_bare_inches_are_not_taken_for_feet(read):
    status, _, err = read("climate", CLEAN["climate"].replace(" (in)", ""), "--units", "us")
    assert (status, "has no unit" in err) == (2, True)


def test_a_template(cli):
    assert cli("template", "borings") == (0, "boring,thickness (ft),water_content (%)\n", "")


def test_psddf_elevations_are_readings(read):
    text = "      0.00    -15.00\n   120.875    -10.45\n"
    _, out, _ = read("readings", text, "--units", "us", name="site.psp")
    assert out == "time (day),surface_elevation (ft)\n0,-15\n120.875,-10.45\n"


def test_a_question_names_the_flag_that_settles_it(read):
    text = "Day,Plate,Height (ft)\n0,A,3\n0,B,4\n9,A,2\n9,B,1\n"
    status, _, err = read("readings", text)
    assert (status, "--series to 'A' or 'B'" in " ".join(err.split())) == (2, True)
    _, out, _ = read("readings", text, "--series", "B", "--skip-rows", "5", "--units", "US")
    assert out == "time (day),fill_height (ft)\n0,4\n"
