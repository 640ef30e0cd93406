"""Schedules and readings."""

from datetime import date

import pytest

from mudline import InputError
from tests.support.tables import read

APRIL, MAY = date(2030, 4, 15), date(2031, 5, 2)


def times(text, **options):
    return [lift.time for lift in read("schedule", text, **options).lifts]


@pytest.mark.parametrize(
    "dates",
    [
        "2030-04-15|2031-05-02",
        "2030/4/15|2031/5/2",
        "4/15/2030|5/2/2031",
        "15/04/2030|02/05/2031",
        "4/15/30|5/2/31",
        "15.4.2030|2.5.2031",
        "15-Apr-30|2-May-31",
        "15APR2030|02MAY2031",
        "April 15, 2030|May 2nd, 2031",
        "Monday, 15 April 2030|Friday, 2 May 2031",
        "2030-04-15T00:00:00Z|2031-05-02 13:30",
        "4/15/2030 12:00:00 AM|5/2/2031 1:30 PM",
        "20300415|20310502",
        "47588|47970",
    ],
)
def test_spellings_of_dates(dates):
    rows = "".join(f'"{text}",2\n' for text in dates.split("|"))
    assert times(f"Date,Lift thickness (ft)\n{rows}") == [APRIL, MAY]


def test_an_ambiguous_date_is_asked_about_and_can_be_settled():
    text = "Date,Thickness (ft)\n03/04/2025,2\n"
    with pytest.raises(InputError, match=r"line 2: .*'03/04/2025' is ambiguous.*date_order"):
        times(text)
    assert times(text, date_order="mdy") == [date(2025, 3, 4)]
    assert times(text, date_order="dmy") == [date(2025, 4, 3)]
    assert times(text.replace("Date", "Date (dd/mm/yyyy)")) == [date(2025, 4, 3)]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Day", ["0", "365"], [0, 365]),
        ("Elapsed time (yr)", ["0", "2"], [0, 730.5]),
        ("Time (months)", ["0", "12"], [0, 365.25]),
        ("Time", ["2 weeks", "30 d"], [14, 30]),
        ("Year", ["1", "2"], [365.25, 730.5]),
        ("Fiscal Year", ["2030", "2031"], [date(2030, 1, 1), date(2031, 1, 1)]),
        ("Fiscal Year", ["FY2030", "FY 31"], [date(2030, 1, 1), date(2031, 1, 1)]),
        ("Year,Month", ["2030,Apr", ",9"], [date(2030, 4, 1), date(2030, 9, 1)]),
        ("Month,Day,Year", ["4,15,2030", "5,2,2031"], [APRIL, MAY]),
        ("Days,Date", ["0,2030-04-15", "382,2031-05-02"], [APRIL, MAY]),
        ("Year,Start", ["2030,2030-04-15", "2031,2031-05-02"], [APRIL, MAY]),
        ("Date,Days", [",0", ",382"], [0, 382]),
        ("Lift No.,Placement date", ["1,2030-04-15", "2,2031-05-02"], [APRIL, MAY]),
    ],
)
def test_columns_of_time(header, cells, expected):
    assert times(f"{header},H (m)\n" + "".join(f"{cell},1\n" for cell in cells)) == expected


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Volume (cy)", "250,000"),
        ("Quantity, C.Y.", "250 000"),
        ("Dredged volume (yd³)", "250'000"),
        ("In-situ volume (cu. yd.)", "2.5E+05"),
        ("Total volume (cy)", "250000"),
        ("Cubic yards", "250,000.00"),
        ("Volume", "250,000 cy"),
        ("Volume (MCY)", "0.25"),
        ("Volume (million cubic yards)", "0.250"),
        ("Volume (10^6 yd3)", "0.25"),
        ("dredged_volume_1e6yd3", "0.25"),
        ("Volume (1,000 cy)", "250"),
        ("Volume (1000s of CY)", "250"),
        ("Volume ('000 cy)", "250"),
        ("Volume (cy x 1000)", "250"),
        ("Volume (cy, thousands)", "250"),
        ("Volume (cy) (in thousands)", "250"),
        ("Volume (cy) (x1,000)", "250"),
        ("Volume x 1,000 (cy)", "250"),
        ("Volume (m³)", "191138.714496"),
        ("Volume (acre-ft)", "154.958677686"),
    ],
)
def test_volumes(heading, cell):
    (row,) = read("schedule", f"Date\t{heading}\n2030-04-15\t{cell}\n", "us").dredging
    assert row.volume == pytest.approx(250_000, rel=1e-9)


def test_a_whole_schedule():
    table = read(
        "schedule",
        "Dredging plan (illustrative)\n"
        "Start,End,Cell,Volume (cy),Water content (%),% sand,Contractor\n"
        '2030-04-15,2030-06-14,North,"250,000",180,15,"Smith, Inc."\n'
        "2031-01-01,,South,0,,,\n"
        '2031-05-02,,South,"100,500",210,,\n'
        'Total,,,"350,500",,,\n',
    )
    first, second = table.dredging
    assert (first.time, first.duration, first.cell, first.volume) == (APRIL, 60, "North", 250_000)
    assert (first.water_content, first.sand_fraction, second.sand_fraction) == (180, 0.15, 0)
    assert [row.place for row in table.skipped] == ["line 1", "line 6", "line 4"]
    assert [column.heading for column in table.columns if not column.field] == ["Contractor"]


def test_a_volume_with_no_state_in_the_channel_is_asked_about():
    table = read("schedule", "day,volume (m3)\n0,5000\n")
    assert "void ratio or water content" in table.warnings[0]


def test_lines_between_the_rows_name_their_cells():
    text = "Cell A\nday,thickness (ft)\n0,2\n90,1\nCell B\n30,3\n"
    assert [lift.cell for lift in read("schedule", text).lifts] == ["Cell A", "Cell A", "Cell B"]
    assert read("schedule", text.removesuffix("Cell B\n30,3\n")).lifts[0].cell is None


def test_readings():
    table = read(
        "readings",
        "Survey date,Surface El. (ft MLLW),Fill thickness (in),Plate settlement (mm),Remarks\n"
        "2030-04-15,-1.5,54,0,first\n2030-05-01,,,,flooded\n2031-05-02,-9999,42,152.4,\n",
    )
    assert [tuple(dict(row).values()) for row in table.readings] == [
        (APRIL, None, -1.5, 4.5, 0),
        (MAY, None, None, 3.5, 0.5),
    ]
    assert str(table.skipped[0]) == "line 3: nothing was measured"


def test_a_rise_within_the_noise_gets_a_warning():
    table = read("readings", "day,plate settlement (ft)\n0,0\n30,-0.02\n")
    assert "Downward is positive" in table.warnings[0]


def test_a_units_row_may_say_metres():
    (row,) = read("readings", "Time,Elevation\nd,m\n30,2.5\n").readings
    assert (row.time, row.surface_elevation) == (30, 2.5)


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("schedule", "date,h (m)\n13/1/2030,1\n1/13/2031,1", "order day and month differently"),
        ("schedule", "date,h (m)\n2030-02-30,1", "line 2: cannot read '2030-02-30' as a date"),
        ("schedule", "year,h (m)\n2030.5,1", "years with fractions"),
        ("schedule", "year,h (m)\n2010-11,1", "a month or a span of two years"),
        ("schedule", "date,h (m)\n25-03-04,1", "either the year or the day may come first"),
        (
            "schedule",
            "Start Date,Gross Volume (cy),Pay Volume (cy)\n2030-01-01,5,4",
            "both give the volume",
        ),
        ("schedule", "year,month,h (m)\n1,6,1", "both count time"),
        ("schedule", "year,month,h (m)\n2030,13,1", "line 2: '2030-13-1' is no date"),
        ("schedule", "date\tvolume (m3)\n2030-04-15\t250.000", "could be 250 or 250000"),
        ("schedule", "day,volume (cy),sand\n0,5000,0.5", "'sand' has no unit"),
        ("schedule", "day,volume (cy) (cumulative)\n0,5000", "no column of thickness or volume"),
        ("schedule", "start,end,h (m)\n2030-04-15,2030-01-01,1", "line 2: the end must follow"),
        ("schedule", "day,h (m)\n0,1\n,3\n9,1", "line 3, time: this is required"),
        ("readings", "day,settlement (ft)\n0,0\n30,0.5", "ambiguous.*'foundation settlement'"),
        ("readings", "day,elevation (ft),surface (ft)\n0,101,102", "both give the surface"),
    ],
)
def test_what_cannot_be_trusted_is_refused(kind, text, message):
    with pytest.raises(InputError, match=message):
        read(kind, text)
