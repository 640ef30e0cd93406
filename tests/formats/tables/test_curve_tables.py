import pytest

from mudline import InputError
from tests.support.tables import CLEAN, PSF, content_of, read

ROWS = CLEAN["curve"].split("\n", 1)[1]


def stresses(table):
    return [(point.void_ratio, point.stress) for point in table.compressibility.points]


def test_the_clean_table():
    table = read("curve", CLEAN["curve"])
    assert stresses(table) == [(9.5, 0), (6.25, 12.5), (3.5, 250), (2.25, 1500)]
    assert [point.permeability for point in table.permeability.points] == [0.25, 4e-3, 2e-4, 1e-5]
    assert (table.units, table.warnings, table.skipped) == ("us", [], [])


@pytest.mark.parametrize(
    "header",
    [
        "e,σ′ (psf),k (ft/day)",
        "e (-),σ'v [psf],kv [ft/d]",
        "VOID RATIO,EFFECTIVE STRESS PSF,PERMEABILITY FT/DAY",
        "void_ratio,effective_stress_psf,k_ft_per_day",
        "VoidRatio,EffStress(psf),Perm(ft/day)",
        '"Void Ratio, e","Effective Stress, σ\' (lb/ft²)","Hydraulic Conductivity, k (feet/day)"',
        '"Void\nratio","Eff. stress\n(lbs/sq ft)","Coeff. of permeability\n(ft./day)"',
        "e,p' in psf,K in ft/day",
        "e,sigma_v/psf,k/(ft/day)",
        "e,Stress - psf,k - fpd",
        "e,psf,ft/day",
        "e,stress （psf）,k (ft/day)\n,psf,ft/day",
        "e,stress,k\n-,psf,ft/day",
        "e,stress,k\n,(psf),(ft/day)",
        "Void,Effective,Vertical\nratio,stress,permeability\n,psf,ft/day",
        "Void ratio,Effective stress,Permeability\ne,σ′,k\n[-],[psf],[ft day-1]",
        "Site 4: results of 12 May 2030\nGs =,2.65\n\ne,stress (psf),k (ft/day)",
        "Stresses in psf\nPermeabilities (ft/day)\ne,stress,k",
        "Average void ratio,?' (psf),Permeability at 20 °C (ft/day)",
        "# e,stress (psf),k (ft/day)\n---,---,---",
    ],
)
def test_headings_as_engineers_write_them(header):
    assert content_of(read("curve", f"{header}\n{ROWS}")) == content_of(
        read("curve", CLEAN["curve"])
    )


@pytest.mark.parametrize(
    ("unit", "kpa"),
    [
        ("tsf", 2000 * PSF),
        ("tons/sq ft", 2000 * PSF),
        ("T/ft2", 2000 * PSF),
        ("ksf", 1000 * PSF),
        ("psi", 144 * PSF),
        ("KPA", 1),
        ("kN/m²", 1),
        ("kN m-2", 1),
        ("Pa", 1e-3),
        ("MPa", 1e3),
        ("kg/cm2", 98.0665),
        ("t/m2", 9.80665),
        ("tons/m2", 9.80665),
    ],
)
def test_units_of_stress(unit, kpa):
    table = read("curve", f"e,stress ({unit})\n3,1\n2,2\n", "si")
    assert table.compressibility.points[0].stress == pytest.approx(kpa, rel=1e-9)


@pytest.mark.parametrize(
    ("heading", "metres_a_day"),
    [
        ("k (cm/s)", 864),
        ("k (cm/sec)", 864),
        ("k (m/s)", 86400),
        ("k (m s⁻¹)", 86400),
        ("k (ft/min)", 0.3048 * 1440),
        ("k (in/hr)", 0.0254 * 24),
        ("k (in / day)", 0.0254),
        ("k (m/yr)", 1 / 365.25),
        ("k (10^-6 cm/s)", 864e-6),
        ("k (×10⁻⁶ cm/s)", 864e-6),
        ("k x 10-6 (cm/s)", 864e-6),
        ("k (cm/s x 10^-6)", 864e-6),
        ('"k (cm/s, x10^-6)"', 864e-6),
        ("k (cm/s) (E-06)", 864e-6),
        ("k (1E-6 cm/s)", 864e-6),
        ("k\n,10^-6 cm/s", 864e-6),
        ("k\n,cm/s\n,x10^-6", 864e-6),
        ("k (cm/s)\n,x 10^-6", 864e-6),
        ("k (cm/s)\n,10^-6", 864e-6),
    ],
)
def test_units_of_permeability(heading, metres_a_day):
    table = read("curve", f"e,{heading}\n3,1\n2,0.5\n", "si")
    assert table.permeability.points[0].permeability == pytest.approx(metres_a_day, rel=1e-9)


@pytest.mark.parametrize("text", ["2.5E-06", "2.5D-6", "2.5x10^-6", "2.5 × 10⁻⁶", ".0000025"])
def test_spellings_of_a_small_number(text):
    table = read("curve", f"e,k (m/day)\n3,{text}\n2,1e-7\n")
    assert table.permeability.points[0].permeability == 2.5e-6


@pytest.mark.parametrize(
    "text",
    [
        "Compressibility\ne,stress (psf)\n9,0\n3,250\n\nPermeability\ne,k (ft/day)\n8,0.1\n4,0.002",
        "k (ft/day),e\n0.002,4\n0.1,8\nstress (psf),e\n250,3\n0,9",
        "e,stress (psf),,e,k (ft/day)\n9,0,,8,0.1\n3,250,,4,0.002",
        "stress (psf),e,k (ft/day),e\n0,9,0.1,8\n250,3,0.002,4",
        "e,stress (psf),stress (kPa),e,k (ft/day)\n9,0,0,8,0.1\n3,250,12,4,0.002",
        "e,stress (psf),k (ft/day)\n9,0,\n8,,0.1\n4,n/a,0.002\n3,250,-",
        "e,Load (lb),stress (psf),S (%),k (ft/day)\n9,0,0,100,\n8,,,,0.1\n4,,,,.002\n3,8,250,99,",
        "Void ratio   Stress   Permeability\n   (psf)   (ft/day)\n9 0 -\n8 - .1\n4 - .002\n3 250 -",
        "e  stress (psf)\n9  0\n3  250\n\ne  k (ft/day)\n8  0.1\n4  0.002",
        "| e | stress (psf) | k (ft/day) |\n|---|---|---|\n|9|0||\n|8||0.1|\n|4||0.002|\n|3|250||",
    ],
)
def test_stress_and_permeability_in_separate_tables(text):
    table = read("curve", text)
    assert stresses(table) == [(9, 0), (3, 250)]
    assert [tuple(dict(p).values()) for p in table.permeability.points] == [(8, 0.1), (4, 0.002)]


def test_one_of_several_materials_must_be_chosen():
    text = "material,e,stress (kPa)\nMud,9,0\nMud,5,1\nClay,3,10\nClay,2,100\n"
    with pytest.raises(InputError, match=r"several materials.*option specimen.*'Mud', 'Clay'"):
        read("curve", text)
    assert stresses(read("curve", text, specimen="clay")) == [(3, 10), (2, 100)]


def test_a_missing_unit_is_asked_for_and_can_be_given():
    text = "e,stress\n9,0\n3,2\n"
    with pytest.raises(
        InputError, match=r"table.csv: line 1: .*'stress' has no unit.*column_units"
    ):
        read("curve", text, "us")
    assert stresses(read("curve", text, column_units="stress=tsf"))[1] == (3, 4000)
    assumed = read("curve", text, assume_units="si")
    assert (assumed.units, stresses(assumed)[1]) == ("si", (3, 2))
    assert "names no unit and was read in kPa" in assumed.warnings[0]
    with pytest.raises(InputError, match="names 'strss'; use one of stress, permeability"):
        read("curve", CLEAN["curve"], column_units="strss=tsf")


def test_a_heading_that_is_only_likely_gets_a_warning():
    table = read("curve", "e,Effective overburden pressure (psf)\n9,0\n3,250\n")
    assert "pressure (psf)' is taken for the stress" in table.warnings[0]


def test_a_table_with_no_headings_can_be_given_some():
    with pytest.raises(InputError, match="option columns"):
        read("curve", "9,1,0\n3,2,250\n")
    table = read("curve", "9,1,0\n3,2,250\n", columns="e, -, stress (psf, effective)")
    assert stresses(table) == [(9, 0), (3, 250)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("e,k x 10^6 (cm/s)\n3,2\n2,1", "not a unit of permeability that is known and clear"),
        ("e,stress (psf)\n,kPa\n3,1\n2,2", "not a unit of stress"),
        ("e,stress (ft)\n3,1\n2,2", "not a unit of stress"),
        ("e,k/(1+e) (ft/day)\n3,2\n2,1", "no column of stress or permeability"),
        ("e,stress (log) (kPa)\n3,1\n2,2", "no column of stress or permeability"),
        ("e,pore pressure (kPa)\n3,1\n2,2", "no column of stress or permeability"),
        ("e,total stress (kPa)\n3,1\n2,2", "no column of stress or permeability"),
        ("e,stress (kPa)\n3,1\n2,2\n2.5,3", "line 3: this row and line 4 disagree"),
        ("e,k (m/s)\n3,1e-8\n2,2e-8", "line 3: .*must not rise"),
        ("e,stress (kPa)\n3,1\n2,2O\n1,30", "line 3: cannot read '2O'"),
        ("e,stress (kPa)\n3,1\n2,-2", "line 3, stress"),
        ("e,stress (kPa)\n3,1\n,2\n1,3", "line 3, void_ratio: this is required"),
        ("e,stress (kPa)\n3,1", "from 2 to"),
        ("e,stress (psf)\n3,500\n2,1,500", "line 3: there are 3 cells under 2 headings"),
        ("e,stress (psf),note\n3,0.5,\n2,1,000", "line 3: '1,000' looks like a comma"),
        ("e,stress (psf),note\n3,0.5,a\n2,1,500,b", "line 3: '1,500' looks like a comma"),
        ('e,stress (kPa)\n3,"1\n2,2\n1,3', "line 2: .*unclosed quotation"),
        ("e;stress (kPa)\n3;1,250\n2;2,500", "line 2: '1,250' could be 1250 or 1.25.*decimal"),
        ("e;stress (kPa)\n3,5;1\n2.5;2", "different decimal marks"),
        ("e,p (kPa),stress (kPa)\n3,100,101\n2,200,201", "both give the stress"),
    ],
)
def test_what_cannot_be_trusted_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read("curve", text)


def test_a_slip_of_units_gets_a_warning():
    table = read("curve", "e,stress (psf),k (ft/day)\n9,0,1e-6\n2.5,1,1e-9\n")
    assert [text for text in table.warnings if "tsf" in text]
    assert [text for text in table.warnings if "per second" in text]
