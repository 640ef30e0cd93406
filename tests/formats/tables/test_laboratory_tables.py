"""Oedometer tests, AGS4 files and borings."""

import pytest

from mudline import InputError
from tests.support.tables import AGS4, PSF, answered, read, values


def points(text, **options):
    rows = read("oedometer", text, **options).increments
    return [(row.specimen, row.stress, row.void_ratio) for row in rows]


def test_loops_keep_their_order():
    text = "Pressure (tsf),Dial (in),e\n0.25,0.1,3\n1,0.2,2\n0.25,0.19,2.1\n2,0.3,1.5\n"
    assert points(text) == [("1", 500, 3), ("1", 2000, 2), ("1", 500, 2.1), ("1", 4000, 1.5)]


@pytest.mark.parametrize(
    "text",
    [
        "stress (kPa),strain (%),e\n0,0,3\n10,25,\n20,50,",
        "stress (kPa),axial strain (fraction),e0\n0,0,3\n10,0.25,\n20,0.5,",
        "stress (kPa),specimen height (mm),void ratio\n0,20,3\n10,15,\n20,10,",
    ],
)
def test_strains_and_heights_go_with_one_plus_e(text):
    assert points(text) == [("1", 0, 3), ("1", 10, 2), ("1", 20, 1)]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Sample,p (kPa),e\nA,5,3\n,10,2\nB,5,4\n,10,3", "A|B"),
        ("Sample A\np (kPa),e\n5,3\n10,2\n\nSample B\np (kPa),e\n5,4\n10,3", "Sample A|Sample B"),
        ("p (kPa),e\nTest 1\n5,3\nLoading\n10,2\nTest 2\n5,4\n10,3", "Test 1|Test 2"),
        ("Sample:,7\np (kPa),e\n5,3\n10,2\nSample:,8\np (kPa),e\n5,4\n10,3", "Sample: 7|Sample: 8"),
        ("B-1\np (kPa),e\n5,3\n10,2\nB-2\np (kPa),e\n5,4\n10,3", "1|2"),
        ("Test,p (kPa),e\n1,5,3\nLoading,10,2\n2,5,4\nLoading,10,3", "1|2"),
        ("p (kPa),e,,p (kPa),e\n5,3,,5,4\n10,2,,10,3", "1|2"),
    ],
)
def test_specimens_are_kept_apart(text, names):
    first, second = names.split("|")
    assert points(text) == [(first, 5, 3), (first, 10, 2), (second, 5, 4), (second, 10, 3)]


def test_rates_and_their_units():
    text = "p (kPa),e,Height (cm),t50 (s),cv (m²/yr)\n0,3,2,0,0\n10,2,1.5,90,3.6525\n"
    first, second = read("oedometer", text).increments
    assert (first.t50, first.cv) == (None, None)
    assert (second.t50, second.drainage_path, second.cv) == pytest.approx((1.5, 8.75, 0.01))


def test_ags4_increments_are_sorted_within_each_specimen():
    one, two = "BH1/4/1 at 2.00", "BH2/9/1 at 5.00"
    assert points(AGS4) == [
        *[(one, 25, 1.95), (one, 100, 1.7), (one, 25, 1.74)],
        *[(two, 50, 1.42), (two, 200, 1.21)],
    ]
    first = read("oedometer", AGS4, "us").increments[0]
    assert (first.stress, first.cv) == pytest.approx((25 / PSF, 0.73 / 365.25 / 0.3048**2))


def test_an_ags4_specimen_can_be_chosen():
    assert "All 2 specimens were read" in read("oedometer", AGS4).warnings[0]
    assert [stress for _, stress, _ in points(AGS4, specimen="bh2")] == [50, 200]
    with pytest.raises(InputError, match=r"does not name one specimen.*BH1/4/1"):
        points(AGS4, specimen="BH")


def test_ags4_may_give_only_the_void_ratio_at_each_start():
    text = AGS4.replace('"CONS_INCE"', '"CONS_REM"')
    assert [e for _, _, e in points(text)] == [1.95, 1.7, 1.42]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (AGS4.replace('"CONS"', '"CONG"'), "no CONS group"),
        (AGS4.replace('"kPa"', '""'), "'CONS_INCF' has no unit"),
        (AGS4[:-16], "line 15: .*check that the file is whole"),
        ('"**CONS"\n"*HOLE_ID"\n', "needs the headings CONS_INCF"),
        ("stress (kPa),strain (%)\n10,5\n", "line 2: .*need a void ratio to start from"),
    ],
)
def test_what_cannot_be_trusted_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        points(text)


@pytest.mark.parametrize("kind", ["curve", "climate"])
def test_an_ags4_file_is_pointed_to_its_reader(kind):
    with pytest.raises(InputError, match="AGS4 file; read it as oedometer"):
        read(kind, AGS4)


def test_a_sample_stands_for_the_fill_halfway_to_its_neighbours():
    samples = read("borings", "Boring,Depth (m),w (%)\nB1,1,400\n,4,200\n,2,300\n").borings
    assert [(s.boring, s.thickness, s.water_content) for s in samples] == [
        ("B1", 1, 400),
        ("B1", 2, 200),
        ("B1", 1.5, 300),
    ]


KEYS = "LOCA_ID,SAMP_TOP,SAMP_REF,SPEC_REF"
GENERAL = f"""GROUP,CONG
HEADING,{KEYS},CONG_HIGT,CONG_MCI,CONG_BDEN,CONG_PDEN
UNIT,,m,,,mm,%,Mg/m3,Mg/m3
DATA,BH1,2.00,4,1,20,100,1.35,#2.7
GROUP,CONS
HEADING,{KEYS},CONS_INCN,CONS_INCF,CONS_INCE
UNIT,,m,,,,kPa,
DATA,BH1,2.00,4,1,L1,25,2.6
DATA,BH1,2.00,4,1,U1,5,2.7
DATA,BH1,2.00,4,1,L2,50,2.2
GROUP,LLPL
HEADING,{KEYS},LLPL_LL,LLPL_PL
UNIT,,m,,,%,%
DATA,BH1,2.00,4,2,120,40
DATA,BH2,1.00,1,1,30,NP
DATA,BH3,9.00,7,1,45,20
GROUP,LNMC
HEADING,{KEYS},LNMC_MC
UNIT,,m,,,%
DATA,BH3,9.00,7,2,35
"""


def test_a_specimen_starts_from_its_densities_and_height():
    rows = read("oedometer", GENERAL).increments
    assert [row.stress for row in rows] == [25, 5, 50]
    # e0 = 2.7 × 2/1.35 − 1, and the height goes from 20 mm to 20 × 3.6/4.
    assert (rows[0].start_void_ratio, rows[0].drainage_path) == (3, (20 + 18) / 4)


def test_limits_come_with_their_sample_s_water_content():
    assert values(read("limits", GENERAL, **answered("limits", GENERAL, "BH1"))) == "120 40 100 2.7"
    assert values(read("limits", GENERAL, specimen="BH3")) == "45 20 35"
    assert values(read("limits", GENERAL, series="all")) == "82.5 30 67.5 2.7"


def test_ags3_may_wrap_its_headings_and_its_rows():
    text = (
        '"**CONS"\n"*HOLE_ID","*CONS_INCF",\n"*CONS_INCE","*?CONS_REM"\n"<UNITS>","kN/m2","",""\n'
        '"B","10","","long"\n"<CONT>","","2.5"," remark"\n"B","20","2.25",""\n'
    )
    assert points(text) == [("B", 10, 2.5), ("B", 20, 2.25)]
