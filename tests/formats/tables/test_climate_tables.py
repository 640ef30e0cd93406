import pytest

from mudline import InputError
from tests.support.tables import CLEAN, MONTHS, PAN, RAIN, read

RAIN_FT, PAN_FT = (pytest.approx([depth / 12 for depth in depths]) for depths in (RAIN, PAN))
NUMBERS = range(1, 13)


def down(header, months=MONTHS, rain=RAIN, pan=PAN):
    return "".join([f"{header}\n", *map("{},{},{}\n".format, months, rain, pan)])


def across(*cells):
    flat = (item for cell in cells for item in ([cell] if isinstance(cell, str) else cell))
    return ",".join(map(str, flat)) + "\n"


def column(rows, name):
    return [getattr(row, name) for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN["climate"],
        down("Month,Precip. (inches),Class A Pan Evap. (inches)") + "Annual,45,51.24\n",
        down("MONTH,AVG RAINFALL IN,PAN EVAPORATION IN") + "TOTAL,45,51.24\nSource: a gauge\n",
        down("Mo,P (in/month),E (in per month)") + ",45,51.24\n",
        down('Month,Rain ("),Evap (")', [f"{n:02} - {MONTHS[n - 1]}" for n in NUMBERS]),
        down("Monthly averages, in inches\nMonth,Rain,Evaporation"),
        down("Month,Norfolk rainfall (in),Pan evaporation rate (in/mo)"),
        down(",Rainfall (in),Evaporation (in)"),
        down("Month,Rain,Evaporation\n,in.,in.", [f"{name}." for name in MONTHS]),
        down("Month,Rain (in),Evap (in)", *(v[9:] + v[:9] for v in (MONTHS, RAIN, PAN))),
        down(
            "Month,Rain (mm),Evap (cm)", MONTHS, [25.4 * r for r in RAIN], [2.54 * e for e in PAN]
        ),
        across("", MONTHS) + across("Rainfall (in)", RAIN) + across("Evaporation (in)", PAN),
        across("Month", NUMBERS, "Year")
        + across("Precipitation (in)", RAIN, "45")
        + across("Mean temperature (F)", range(40, 52), "45")
        + across("Pan evaporation (in)", PAN, "51.24"),
        across("Item", "Unit", MONTHS) + across("Rain", "in", RAIN) + across("Evap", "in", PAN),
        across("Item", MONTHS, "Unit") + across("Rain", RAIN, "in") + across("Evap", PAN, "in"),
        across("(inches)", list("JFMAMJJASOND")) + across("Rain", RAIN) + across("Evap", PAN),
        across("", MONTHS) + across("", ["in"] * 12) + across("Rain", RAIN) + across("Evap", PAN),
        "".join(["Rainfall (in)\n", across(MONTHS), across(RAIN)])
        + "".join(["Evaporation (in)\n", across(MONTHS), across(PAN)]),
        "".join(["Month,Rain (in)\n", *map("{},{}\n".format, MONTHS, RAIN)])
        + "".join(["Month,Evap (in)\n", *map("{},{}\n".format, MONTHS, PAN)]),
    ],
)
def test_each_layout_gives_the_same_normals(text):
    normals = read("climate", text, "us").climate.normals
    assert column(normals, "month") == list(NUMBERS)
    assert (column(normals, "rainfall"), column(normals, "evaporation")) == (RAIN_FT, PAN_FT)


def test_a_row_of_values_may_run_from_one_to_twelve():
    normals = read("climate", across("", MONTHS) + across("Rain (in)", NUMBERS)).climate.normals
    assert column(normals, "rainfall") == pytest.approx([n / 12 for n in NUMBERS])


def two_years(header, label):
    rows = (f"{label(y, n)},{RAIN[n - 1]}\n" for y in (2020, 2021) for n in NUMBERS)
    return f"{header},Rain (in)\n" + "".join(rows)


@pytest.mark.parametrize(
    "text",
    [
        two_years("Year,Month", lambda y, n: f"{y},{n}"),
        two_years("Year,Month", lambda y, n: f"{y if n == 1 else ''},{MONTHS[n - 1]}"),
        two_years("Date", lambda y, n: f"{y}-{n:02}"),
        two_years("Month", lambda y, n: f"{MONTHS[n - 1]}-{y % 100}"),
        two_years("Month", lambda y, n: f"{n}/{y}"),
        two_years("Date", lambda y, n: f"{y}{n:02}"),
        two_years("Date", lambda y, n: f"{n}/1/{y}"),
        two_years("Date", lambda y, n: f"01/{n:02}/{y}"),
        two_years("Date", lambda y, n: f"28/{n}/{y}"),
        "Precipitation (in)\n"
        + across("Year", MONTHS, "Annual")
        + "".join(across(label, RAIN, "45") for label in ("2021", "2020", "Mean")),
    ],
)
def test_each_layout_gives_the_same_series(text):
    climate = read("climate", text).climate
    assert (climate.normals, column(climate.series, "year")) == ([], [2020] * 12 + [2021] * 12)
    assert column(climate.series[12:], "rainfall") == RAIN_FT


def test_one_year_is_not_mistaken_for_normals():
    table = read("climate", down("Month,Rain (in),Evap (in)", [f"2020-{n}-1" for n in NUMBERS]))
    assert "the months of 2020 alone" in table.warnings[0]


def test_a_missing_value_stays_empty_and_a_trace_is_zero():
    text = down("Month,Rain (in),Evap (in)", MONTHS, ["", "M", -9999, "T", *RAIN[4:]])
    table = read("climate", text)
    assert column(table.climate.normals, "rainfall")[:5] == [None, None, None, 0, 0.3]
    assert "no rainfall for 3 of the months" in table.warnings[0]


def noaa(flags, values, dates="{:02}"):
    rows = (f'"USX1","{dates.format(n)}","TOWN, VA US",{v}\n' for n, v in enumerate(values, 1))
    return f'"STATION","DATE","NAME","MLY-PRCP-NORMAL"{flags}\n' + "".join(rows)


NEWER = ',"meas_flag_MLY-PRCP-NORMAL","comp_flag_MLY-PRCP-NORMAL","years_MLY-PRCP-NORMAL"'
OLDER = ',"MLY-PRCP-NORMAL_ATTRIBUTES"'
HUNDREDTHS = [round(100 * depth) for depth in RAIN]


@pytest.mark.parametrize(
    "text",
    [
        noaa(NEWER, [f'"{depth:8.2f}"," ","S","28"' for depth in RAIN]),
        noaa(NEWER, [f'"{depth:8}"," ","S","28"' for depth in HUNDREDTHS]),
        noaa(OLDER, [f'"{depth:6}","C"' for depth in HUNDREDTHS]),
        noaa("", HUNDREDTHS, "2010{:02}"),
        noaa("", RAIN, "2010-{:02}"),
        noaa("", [f"{depth}C" for depth in HUNDREDTHS]),
    ],
)
def test_noaa_normals_of_both_editions_leave_evaporation_empty(text):
    table = read("climate", text)
    assert (table.climate.name, column(table.climate.normals, "rainfall")) == (
        "TOWN, VA US",
        RAIN_FT,
    )
    assert column(table.climate.normals, "evaporation") == [None] * 12
    assert "USX1" in table.climate.source
    assert "no evaporation. It is left empty, not zero" in table.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        noaa(NEWER, ["-9999.00, ,,0", "0.00,X,P,10", "0.00,M,,0", *["1.20, ,S,30"] * 9]),
        noaa(OLDER, ["-9999,", "-7777,P", "-8888,", *["120,C"] * 9]),
    ],
)
def test_noaa_flags_and_codes(text):
    table = read("climate", text)
    assert column(table.climate.normals, "rainfall")[:4] == [None, 0, None, pytest.approx(0.1)]
    assert "provisional" in table.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (down("Month,Rain,Evap"), "'Rain' has no unit"),
        (down("Month,Rain (in),Evap (mm/h)"), "'mm/h'.* is not a unit of length"),
        (down("Month,Rain (in),Evap (in)", MONTHS[:11]), "these months have no row: 12"),
        (down("Month,Rain (in),Evap (in)", [*MONTHS[:11], "Jan"]), "line 13: .* given twice"),
        (down("Month,Rain (in),Evap (in)", ["Jna", *MONTHS[1:]]), "line 2: cannot read 'Jna'"),
        (down("Month,Rain (in),Evap (in)", range(12)), "line 2"),
        (noaa(NEWER, ["85.3, ,S,30"] * 12), "has no unit"),
        (noaa("", RAIN).replace('"USX1","12"', '"USX2","12"'), "2 stations"),
    ],
)
def test_what_cannot_be_trusted_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read("climate", text)


def test_inches_headed_as_feet_get_a_warning():
    assert "may be in inches" in read("climate", down("Month,Rain (ft),Evap (ft)")).warnings[0]
