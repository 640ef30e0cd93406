"""Expected numbers are those printed in Cargill (1985), Appendix C."""

import re

import pytest

import mudline
from mudline.pcddf.files.listing import listing_of
from tests.decks import FOUNDATION, drum_in_other_units, drum_with, read_deck

INPUT = [
    "SOIL DATA FOR DREDGED FILL",
    "SUMMARY OF MONTHLY RAINFALL AND EVAPORATION POTENTIAL",
    "CALCULATION DATA",
    "INITIAL CONDITIONS IN DREDGED FILL",
]
RESULTS = ["CURRENT CONDITIONS IN DREDGED FILL"] * 6


def listing(changes, method="pcddf"):
    return listing_of(read_deck(drum_with(changes), method=method))[0]


def titles(text):
    return re.findall(r"(?m)^\*+([A-Z][A-Z ]+)\*+$", text)


def figures(text, label):
    return [float(value) for value in re.findall(rf"  {label} = (\S+)", text)]


@pytest.mark.parametrize(("option", "expected"), [(1, INPUT + RESULTS), (2, RESULTS), (3, INPUT)])
def test_npt_chooses_the_tables(option, expected):
    assert titles(listing({101: f"{option} 2"})) == expected


def test_each_line_sets_the_detail_of_the_next_print():
    text = listing({401: "90 0 90 4 2", 402: "120 0 120 5 3"})
    pages = text.split("CURRENT CONDITIONS")[1:5]
    shown = [("VOID RATIOS" in page, "PORE PRESSURES" in page) for page in pages]
    assert shown == [(True, True), (True, False), (False, False), (True, True)]


def test_the_printed_figures():
    text = listing({})
    rows = [" ".join(line.split()) for line in text.splitlines()]
    assert "0.25739 1.000 1.0000E-06 Z = 5.000" in rows
    assert "34 2.500 2.20E+03 6.62E-05 1.89E-05 2.52E-05 -3.04E+03 -5.75E-02" in rows
    assert "3.7333 1.8782 0.2839 12.1500 3.6673 5.8569" in rows
    stresses = next(row for row in rows if row.startswith("1.6348 ")).split()[1:]
    printed = [44.9302, 27.1737, 17.7565, 15.1891, 2.5674]
    # The 1985 computer kept about eight digits, so the last one printed may round the other way.
    assert list(map(float, stresses)) == pytest.approx(printed, abs=1.5e-4)
    assert "1.8782 25.6918 25.6918 0.0000 0.0000 0.0000" in rows
    assert figures(text, "TIME") == pytest.approx(
        [0, 90.08, 120.2, 180.2, 300.1, 420.1, 450.2], abs=0.05
    )
    gradients = [0, 0.002, 0.002, 0.0019, -0.0003, -0.0019, 0.0063]
    assert figures(text, "BOTTOM BOUNDARY GRADIENT") == gradients
    assert figures(text, "SETTLEMENT DUE TO DESICCATION") == [0, 0.0248, 0.3424, 0.663, 0.7453]
    assert figures(text, "SURFACE ELEVATION")[-1] == 105.6173


@pytest.mark.parametrize("method", ["pcddf", "converged"])
def test_a_foundation_comes_first_and_the_elevations_are_the_forecasts(method):
    text = listing(FOUNDATION, method)
    assert titles(text)[0] == "SOIL DATA FOR COMPRESSIBLE FOUNDATION"
    assert titles(text)[-2:] == ["CURRENT CONDITIONS IN COMPRESSIBLE FOUNDATION", RESULTS[0]]
    table = mudline.forecast(read_deck(drum_with(FOUNDATION), method=method)).table()
    assert figures(text, "SURFACE ELEVATION")[1:] == pytest.approx(
        table.surface_elevation, abs=2e-3
    )


def test_the_listing_is_in_the_decks_own_units():
    text, _ = listing_of(read_deck(drum_in_other_units(12, 1 / 144, 1 / 30), method="pcddf"))
    assert figures(text, "SURFACE ELEVATION")[-1] == pytest.approx(105.6173 * 12, abs=2e-3)
    assert figures(text, "TIME")[-1] == pytest.approx(450.2 / 30, abs=2e-3)
