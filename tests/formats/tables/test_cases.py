"""Made-up files, each of which was once misread or refused. The values can be read off them."""

import pytest

from mudline import InputError
from mudline.inputs.files import read_files
from tests.support.tables import CASES, KIND_OF_CASE, answered, questions, read, values

AGS = "10 2.95 0.3|20 2.7 0.35|40 2.41 0.41|80 2.1 0.44"


def case(number):
    (name,) = (name for name in KIND_OF_CASE if name.startswith(number))
    return KIND_OF_CASE[name], (CASES / name).read_bytes()


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("01", "2027-01-01 500000|2027-01-01 200000|2028-01-01 400000|2028-01-01 100000"),
        (
            "02",
            "2027-01-01 North Cell 500000|2027-01-01 Center Cell 200000|"
            "2028-01-01 North Cell 300000|2028-01-01 South Cell 450000|"
            "2029-01-01 North Cell 250000|2029-01-01 Center Cell 380000|"
            "2029-01-01 South Cell 120000",
        ),
        ("03", "2024-01-15 10.4 0|2024-02-14 9.6 0.19|2024-04-15 8.9 0.45"),
        ("05", "2027-01-01 500000|2028-01-01 750000"),
        ("10", "2046-03-15 3.5|2048-03-15 3|2050-03-15 2.5|2052-03-15 2"),
        ("11", "0 6.25|0.0416666667 5.9|0.3333333333 4.7|1 3.1"),
        ("12", "1 0 2.9|1 500 2.7089|1 1000 2.5022|1 2000 2.2604"),  # 3.9 (1 − strain) − 1
        ("13", "2019-01-01 950000|2021-01-01 690000"),
        ("15", "9 1 0.2|6 20 0.01|3 900 0.0002"),
        ("16", "1 500 2.71 2.9|1 1000 2.5 2.71|1 2000 2.26 2.5"),
        ("18", "2019-01-01 1250000|2020-01-01 1100000"),
        ("20", "B-1 2 120|B-1 2 140|B-1 3 110"),
        ("25", "2024-01-15 500000|2025-09-15 70000|2026-03-15 300000"),
        ("27", "2030-01-15 0|2030-01-22 0|2030-03-15 0.85"),
        ("old", "2030-03-04 North 5000 180|2030-03-04 South 2000 180|2031-03-04 North 6000 210"),
    ],
)
def test_it_is_understood(number, expected):
    assert values(read(*case(number))) == expected


@pytest.mark.parametrize(
    ("number", "label", "expected"),
    [
        ("04", "It is", "2024-01-15 14|2024-06-15 12.5"),
        ("08", "2027 starts in October", "2026-11-01 500000|2028-03-01 750000"),
        ("14", "SP-2", "2024-01-15 0|2024-06-15 0.85"),
    ],
)
def test_it_is_asked_about(number, label, expected):
    assert values(read(*case(number), **answered(*case(number), label))) == expected


def test_subtotals_are_named():
    assert [row.place for row in read(*case("01")).skipped] == ["line 4", "line 7"]


def test_dates_with_no_year():
    assert "no year" in questions(*case("09"))[0].doubt
    table = read(*case("09"), first_year=2024)
    assert values(table) == "2024-01-15 12.5|2024-02-20 12.1|2024-03-28 11.8"


@pytest.mark.parametrize(
    ("number", "options", "count", "rainfall"),
    [
        ("07", {"column_units": "rainfall=mm"}, 12, {0: 0.02311}),
        ("17", {}, 12, {0: 0.068, 3: 0.068, 11: 0.066}),
        ("17", {"columns": "year, month, -, rainfall (mm)"}, 12, {0: 0.068, 11: 0.066}),
        ("19", {}, 24, {0: 3.4 * 0.0254, 23: 1.7 * 0.0254}),
        ("24", {}, 12, {0: 3.4 * 0.0254}),
    ],
)
def test_climates(number, options, count, rainfall):
    rows = read(*case(number), "si", **options).rows()
    assert len(rows) == count
    assert {n: rows[n].rainfall for n in rainfall} == pytest.approx(rainfall)


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("06", "25 2.2 0.5|50 1.95 0.6|100 1.7 0.7|25 1.8 0|200 1.45 0.8"),
        ("21", AGS),
        ("22", AGS),
        ("23", "25 2.2 0.5|50 1.95 0.6|100 1.7 0.7|25 1.8 0|200 1.45 0.8"),
    ],
)
def test_ags_files(number, expected):
    rows = read(*case(number)).increments
    assert (
        "|".join(f"{r.stress:g} {r.void_ratio} {(r.cv or 0) * 365.25:g}" for r in rows) == expected
    )


def test_stages_from_a_file():
    (cell,) = read_files(CASES / "26-stages-from-file.toml").scenario.site.cells
    assert [(stage.elevation, stage.area) for stage in cell.stages] == [(2.5, 110), (12, 125)]


def test_an_error_in_an_old_workbook_is_no_gap():
    with pytest.raises(InputError, match="sheet 'Old', row 3: cannot read '#REF!'"):
        read(*case("old"), sheet="Old")
