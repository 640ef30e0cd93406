"""Tables as engineers type them: each is understood, or asked about and then understood."""

from datetime import date, datetime

import pytest

from mudline import InputError
from tests.support.tables import MONTHS, RAIN, answered, questions, read, values, workbook
from tests.support.typed_tables import ASKED, UNDERSTOOD, lifts

ACROSS, INCHES = ",".join(MONTHS), ",".join(map(str, RAIN))


def each(cases):
    return [
        pytest.param(kind, *case, id=f"{kind}{n}")
        for kind in cases
        for n, case in enumerate(cases[kind])
    ]


@pytest.mark.parametrize(("kind", "text", "expected"), each(UNDERSTOOD))
def test_what_has_one_meaning_is_understood(kind, text, expected):
    assert values(read(kind, text)) == expected


@pytest.mark.parametrize(("kind", "text", "label", "expected"), each(ASKED))
def test_what_has_two_is_asked_and_the_choice_settles_it(kind, text, label, expected):
    options = answered(kind, text, label)
    if expected is None:  # one question leads to the next
        options, expected = answered(kind, text, "A plate", options), "2024-01-15 0|2024-06-15 0.8"
    assert values(read(kind, text, **options)) == expected


def rain(text, **options):
    climate = read("climate", text, **options).climate
    rows = climate.normals or climate.series
    return {(getattr(row, "year", None), row.month): round(12 * row.rainfall, 6) for row in rows}


def down(header, label=lambda n: MONTHS[n], depths=RAIN):
    return "\n".join([header, *(f"{label(n)},{depths[n]}" for n in range(12))])


NORMALS = {(None, n + 1): depth for n, depth in enumerate(RAIN)}
FROM_OCTOBER = MONTHS[9:] + MONTHS[:9]
WATER_YEAR = {(2020 + (n > 2), (n + 9) % 12 + 1): depth for n, depth in enumerate(RAIN)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (down("Month,Rain (in)") + "\nMean,3.75\nMax,5.4\nWettest month,8\nYears,30", NORMALS),
        (down("Month,Rain") + "\nAll values in inches", NORMALS),
        (down("Month,Rainfall (Norfolk) (in)"), NORMALS),
        (
            down("Rain in hundredths of an inch\nMonth,Rain", depths=[100 * d for d in RAIN]),
            NORMALS,
        ),
        (f"Rainfall (in)\n,{ACROSS}\nMean,{INCHES}\nMax,{'9,' * 12}", NORMALS),
        (
            f",{ACROSS}\nRain (in),{INCHES}\nRain days,{'9,' * 12}\nSnowfall (cm),{'1,' * 12}",
            NORMALS,
        ),
        (f"Rain (in)\nWater year,{','.join(FROM_OCTOBER)}\n2021,{INCHES}", WATER_YEAR),
        (down("Water Year,Month,Rain (in)", lambda n: f"2021,{FROM_OCTOBER[n]}"), WATER_YEAR),
    ],
)
def test_climates(text, expected):
    assert rain(text) == expected


@pytest.mark.parametrize(
    ("text", "label", "expected"),
    [
        (
            f"Rain (in)\nYear,{','.join(FROM_OCTOBER)}\n2021,{INCHES}",
            "2027 starts in Oct",
            WATER_YEAR,
        ),
        (
            f"Rain (in)\nStation,{ACROSS}\nDover,{'1,' * 12}\nLewes,{INCHES}",
            "Use 'Rain (in) (Lewes",
            NORMALS,
        ),
        (
            down("Where,Month,Rain (in)", lambda n: f"A,{n + 1}")
            + down("", lambda n: f"B,{n + 1}", [1] * 12),
            "A",
            NORMALS,
        ),
        (down("Mean daily values\nMonth,Rain (in)"), "in/month", NORMALS),
    ],
)
def test_climates_that_are_asked_about(text, label, expected):
    assert rain(text, **answered("climate", text, label)) == expected


@pytest.mark.parametrize(
    "header",
    ["Month,Evap (mm/day)", "Month,Mean daily pan evaporation (mm)", "In mm per day\nMonth,Evap"],
)
def test_a_daily_rate_counts_for_each_day_of_its_month(header):
    normals = read("climate", down(header, depths=[2] * 12)).climate.normals
    assert [row.evaporation for row in normals[:4]] == pytest.approx([0.062, 0.0565, 0.062, 0.06])


def test_a_remedy_suggests_the_likely_unit():
    (asked,) = questions("climate", down("Month,Rain", depths=[25 * depth for depth in RAIN]))
    assert asked.choices[0].value == "rainfall=mm"


def test_times_of_day_count_from_the_day_that_is_given():
    rows = [["Date", "Height (ft)"], [datetime(2024, 5, 6, 6), 6], [datetime(2024, 5, 6, 18), 5]]
    assert (
        values(read("readings", workbook({"A": rows}), day_zero=date(2024, 5, 1)))
        == "5.25 6|5.75 5"
    )


@pytest.mark.parametrize(
    "options",
    [
        {"sheet": "North"},
        {"specimen": "A"},
        {"series": "SP-1"},
        {"meanings": "Pay=volume"},
        {"skip_rows": "2, 40"},
        {"keep_rows": "South!3"},
        {"year_starts": "October"},
        {"first_year": 2020},
        {"day_zero": date(2020, 1, 1)},
        {"downward": "negative"},
    ],
)
def test_an_option_that_would_be_ignored_is_refused(options):
    with pytest.raises(InputError, match=f"option {next(iter(options))} applies to nothing"):
        read("schedule", lifts("Date", "2030-01-15", "2031-01-15"), **options)


def test_a_stated_unit_is_never_passed_over():
    with pytest.raises(InputError, match="name their own unit, which is not m"):
        read("schedule", "Day,H\n0,2 ft", column_units="thickness=m")
    assert "not used" in read("schedule", lifts("Day", 0), column_units="volume=cy").warnings[-1]


def test_any_column_can_be_given_a_meaning_and_any_row_left_out():
    options = {"meanings": "column 1=time (yr); column 3=thickness (in)", "skip_rows": "2-3"}
    assert values(read("schedule", "0,7,24\n1,7,1\n2,7,1\n4,7,6", **options)) == "0 2|1461 0.5"
