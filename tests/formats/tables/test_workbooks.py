from datetime import date

import pytest

from mudline import InputError
from mudline.core.limits import MAX_TABLE_ROWS
from tests.support.tables import read, workbook

STRESS = [["e", "Stress (psf)"], [9, 0], [3, 250]]
PERMEABILITY = [["e", "k (ft/day)"], [8, 0.1], [4, 0.002]]
LIFTS = [["Day", "Thickness (ft)"], [0, 2], [90], [180, 1]]


def first_sheet(action):
    return lambda book: action(book.worksheets()[0], book)


def test_tables_are_found_on_any_visible_sheet():
    sheets = {"Cover": [["Report", 4]], "Old": STRESS[:1], "Stress": STRESS, "k": PERMEABILITY}
    sheets["Old"] = [*STRESS, [2, 999]]
    table = read("curve", workbook(sheets, lambda book: book.worksheets()[1].hide()))
    assert [point.stress for point in table.compressibility.points] == [0, 250]
    assert [point.permeability for point in table.permeability.points] == [0.1, 0.002]
    assert str(table.skipped[0]) == "sheet 'Cover': it has no such table"


def test_rival_sheets_must_be_chosen_between():
    data = workbook({"North": STRESS, "South": [*STRESS, [2, 900]]})
    with pytest.raises(InputError, match=r"option sheet to one of \['North', 'South'\]"):
        read("curve", data)
    assert read("curve", data, sheet="south").compressibility.points[-1].stress == 900
    with pytest.raises(InputError, match="no sheet 'East'"):
        read("curve", data, sheet="East")
    assert {row.specimen for row in read("oedometer", data).increments} == {"North", "South"}


def test_merged_titles_headings_and_names():
    def merge(sheet, _book):
        sheet.merge_range("B1:E1", "Filling schedule, 2030")
        sheet.merge_range("B3:B4", "Date")
        sheet.merge_range("C3:C4", "Material")
        sheet.merge_range("D3:E3", "Thickness")
        sheet.merge_range("C5:C6", "Silt")

    rows = [[], [], [], [None] * 3 + ["ft", "m"]]
    rows += [[None, date(2030, 3, 4), None, 2, 0.61], [None, date(2031, 3, 4), None, 3, 0.91]]
    lifts = read("schedule", workbook({"Plan": rows}, first_sheet(merge))).lifts
    assert [(lift.time, lift.material, lift.thickness) for lift in lifts] == [
        (date(2030, 3, 4), "Silt", 2),
        (date(2031, 3, 4), "Silt", 3),
    ]


def with_formula(result):
    write = first_sheet(lambda sheet, _: sheet.write_formula("B3", "=B2*2", None, result))
    return workbook({"Plan": LIFTS}, write)


def test_a_formula_gives_its_saved_result():
    assert [lift.thickness for lift in read("schedule", with_formula(4)).lifts] == [2, 4, 1]


@pytest.mark.parametrize(
    ("result", "message"),
    [(0, "no saved result"), ("", "no saved result"), ("#REF!", "cannot read '#REF!'")],
)
def test_a_formula_with_no_result_is_not_taken_for_zero_or_a_gap(result, message):
    with pytest.raises(InputError, match=f"sheet 'Plan', row 3: .*{message}"):
        read("schedule", with_formula(result))


@pytest.mark.parametrize(
    ("number_format", "water", "sand"), [("0%", 1.8, 0.15), ("0.0%", 1.8, 0.15), ('0"%"', 180, 15)]
)
def test_a_percentage_is_read_as_it_shows(number_format, water, sand):
    def shares(sheet, book):
        sheet.write_row("C2", [water, sand], book.add_format({"num_format": number_format}))

    rows = [["Day", "Volume (cy)", "Water content (%)", "Sand (%)"], [0, 5000]]
    (row,) = read("schedule", workbook({"Plan": rows}, first_sheet(shares))).dredging
    assert (row.water_content, row.sand_fraction) == (180, 0.15)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (workbook({"A": STRESS})[:-200], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "old or password-protected"),
        (workbook({"A": STRESS}, first_sheet(lambda s, _: s.write("XFD1048576", 1))), "at most"),
        (b"e,stress (psf)\n" + b"1,1\n" * (MAX_TABLE_ROWS + 1), "at most"),
    ],
    ids=["cut short", "xls", "far-off cell", "long text"],
)
def test_damaged_and_oversized_files_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        read("curve", data)
