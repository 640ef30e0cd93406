"""Tell a PCDDF deck from a PSDDF file, and read either as a scenario."""

import re
from collections.abc import Sequence
from typing import Literal

from mudline.pcddf.files.deck import joined, parse_deck
from mudline.pcddf.files.deck_units import parse_stated_units, units_in_remark
from mudline.pcddf.files.psi import TITLE, read_psi
from mudline.pcddf.files.to_scenario import scenario_from_deck
from mudline.scenario import Scenario

Program = Literal["pcddf", "psddf"]
_DECK_LINE = re.compile(r'"?\d+(\.0*)?"?[\s,;]+"?[\d.+-]')


def program_of(line: str, suffix: str) -> Program | None:
    """Whose input an opening line belongs to, if either's."""
    if TITLE.match(line):
        return "psddf"
    return ("psddf" if suffix == ".psi" else "pcddf") if _DECK_LINE.match(line) else None


def read_old_file(
    program: Program, texts: Sequence[tuple[str, str]], name: str, deck_units: str | None
) -> tuple[Scenario, list[str]]:
    """The scenario and notes on it, from the text and origin of a file and any that it follows."""
    remarked = "".join(text for text, _ in texts)
    stated = parse_stated_units(deck_units) if deck_units else units_in_remark(remarked)
    if program == "psddf":
        scenario, notes = read_psi(texts[0][0], name, stated)
    else:
        scenario, notes = scenario_from_deck(joined([parse_deck(*t) for t in texts]), name, stated)
    if scenario.pcddf and scenario.pcddf.deck_units:
        notes = [f"The file's units are {scenario.deck_units.in_words()}.", *notes]
    return scenario, notes
