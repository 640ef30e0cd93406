"""NOAA's files, and temperatures in any table. The figures are invented."""

import pytest

from mudline.core.errors import InputError
from mudline.formats.tables.account import ReadOptions
from mudline.formats.tables.kinds import read_table
from mudline.formats.tables.writing import table_csv
from tests.support.noaa_files import ONE, TWO, daily, dly, normals


def read(text, units="si", **options):
    return read_table("climate", text.encode(), units=units, options=ReadOptions(**options))


def first(text, **options):
    climate = read(text, **options).climate
    row = (climate.normals or climate.series)[0]
    return [row.rainfall, row.evaporation, row.temperature_max, row.temperature_min]


@pytest.mark.parametrize("row", ["2.01,86.0,50.0", "201,860,500"])
def test_normals_give_temperatures_and_latitude(row):
    assert first(normals([row] * 12)) == pytest.approx([0.051054, None, 30, 10])
    assert read(normals([row] * 12)).climate.latitude == 32.1


@pytest.mark.parametrize("depths", [[23.11, 22.1, 21.08, 5.59], [1.02, 2.29, 0.51, 5.59]])
def test_normals_in_millimetres_are_asked_about(depths):
    text = normals([f"{depth},30.0,10.0" for depth in depths] * 3)
    with pytest.raises(InputError, match="rainfall=mm"):
        read(text)
    assert first(text, column_units="rainfall=mm") == pytest.approx([depths[0] / 1e3, None, 30, 10])


@pytest.mark.parametrize(
    ("code", "depth"), [("-77.77", 0), ("-777.7", 0), ("-1975.36", 0), ("-99.99", None)]
)
def test_scaled_codes(code, depth):
    assert first(normals([code, *["1.25"] * 11], "MLY-PRCP-NORMAL"))[0] == depth


@pytest.mark.parametrize("row", ["50.8,127.0,30.00,10.00", "2.00,5.00,86.0,50.0"])
def test_monthly_summaries_in_either_system(row):
    assert first(daily([row] * 3, day="1990-{:02}")) == pytest.approx([0.0508, 0.127, 30, 10])


@pytest.mark.parametrize(
    "text",
    [
        daily(["25.4,12.7,30.0,10.0"] * 30),
        daily(["1.00,0.50,86,50"] * 30),
        daily(["254,127,300,100"] * 30),
        daily(["254,127,300,100"] * 30, day="6/{}/1990"),
        daily(["25.4,12.7,30.0,10.0"] * 27 + [",,,"] * 3),
        daily(["25.4,12.7,30.0,10.0"] * 30).replace(",", ";").replace(".", ","),
        "".join(
            dly(name, [f"{value}  0"] * 29 + ["999 X0"])
            for name, value in {"PRCP": 254, "EVAP": 127, "TMAX": 300, "TMIN": 100}.items()
        ),
    ],
)
def test_days_are_gathered_and_a_gap_is_never_zero(text):
    assert first(text) == pytest.approx([0.762, 0.381, 30, 10])


def test_a_pan_read_after_several_days():
    week = [",,"] * 6 + [",70.7,7"]
    text = daily([*week, *["2.0,,"] * 23], "EVAP,MDEV,DAEV")
    assert first(text)[1] == pytest.approx(0.0707 + 0.046)
    with pytest.raises(InputError, match="no month here has enough days"):
        read(text.replace(",70.7,7", ",,"))


def test_a_station_is_asked_for():
    text = daily(["1.5"] * 30, "PRCP")
    text += text.split("\n", 1)[1].replace(ONE, TWO).replace("1.5", "2.5")
    with pytest.raises(InputError) as refusal:
        read(text)
    choice = refusal.value.problems[0].choices[1]
    assert first(text, **{choice.option: choice.value})[0] == pytest.approx(0.075)


@pytest.mark.parametrize(
    "headings", ["High (°F),Low (°F)", "Max temp (F),Min temp (F)", "Tmax deg F,Tmin deg F"]
)
def test_temperatures_in_any_table(headings):
    text = f"Month,Rain (in),{headings}\n" + "".join(f"{n},2,86,50\n" for n in range(1, 13))
    assert first(text) == pytest.approx([0.0508, None, 30, 10])
    written = table_csv(read(text), with_units=True)
    assert first(written) == first(text)


def test_a_bare_max_beside_rainfall_is_left_out_with_a_warning():
    table = read("Month,Rain (in),Max\n" + "".join(f"{n},2,9\n" for n in range(1, 13)))
    assert table.climate.normals[0].temperature_max is None
    assert "No temperature_max was read" in table.warnings[0]


def test_a_thirteenth_month_of_normals_is_refused_at_its_line():
    with pytest.raises(InputError, match="line 14"):
        read(normals(["2.01,86.0,50.0"] * 13))
