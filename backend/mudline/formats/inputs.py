"""Any supported input as a scenario. The kind of file is told by its content."""

import io
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import PureWindowsPath
from typing import Literal

from mudline.errors import InputError
from mudline.formats.pcddf.deck import Deck, parse_deck
from mudline.formats.pcddf.to_scenario import scenario_from_deck
from mudline.formats.scenario_file import ScenarioFormat, parse_fields, parse_scenario
from mudline.formats.text import decode_text
from mudline.scenario import Scenario

_TOML_LINE = re.compile(r"""\[|[\w"'.-]+\s*=""")
_DECK_LINE = re.compile(r'"?\d+"?[\s,;]+"?[\d.+-]')
_PSDDF_LINE = re.compile(r"\d+[\s,]+'")


@dataclass(frozen=True)
class Input:
    scenario: Scenario
    deck: Deck | None = None
    """The deck that the scenario was made from, with the options that a scenario lacks."""


def read_scenario(data: bytes, filename: str) -> Scenario:
    """Read a TOML or JSON scenario or a PCDDF deck. An `InputError` names the line or field."""
    return read_input(data, filename).scenario


def read_input(data: bytes, filename: str) -> Input:
    path = PureWindowsPath(filename)  # which takes both kinds of slash
    try:
        text = decode_text(data)
        kind = _kind_of(text, path.suffix.lower())
        if kind != "pcddf":
            return Input(parse_scenario(text, kind))
        deck = parse_deck(text)
        name = "".join(filter(str.isprintable, path.stem)).strip()[:200] or "PCDDF deck"
        return Input(scenario_from_deck(deck, name), deck)
    except InputError as error:
        raise InputError(error.problems, filename) from None


def read_fields(data: bytes, filename: str) -> dict[str, object] | None:
    """The fields of any TOML or JSON document, not yet validated. None for other files."""
    try:
        text = decode_text(data)
        kind = _kind_of(text, PureWindowsPath(filename).suffix.lower())
        fields = parse_fields(text, kind) if kind == "toml" or kind == "json" else None
    except InputError as error:
        raise InputError(error.problems, filename) from None
    return fields if isinstance(fields, dict) else None


def _kind_of(text: str, suffix: str) -> ScenarioFormat | Literal["pcddf"]:
    lines = (line.strip()[:200] for line in io.StringIO(text))
    head = list(islice((line for line in lines if line and line[0] not in "#!*"), 10))
    for line in head:
        if line.startswith("{") or (line.startswith("[") and suffix == ".json"):
            return "json"
        if _TOML_LINE.match(line):
            return "toml"
        if _PSDDF_LINE.match(line):
            raise InputError.at(
                "line 1", "this looks like a PSDDF file; give a PCDDF deck or a scenario instead"
            )
        if _DECK_LINE.match(line):
            return "pcddf"
    if suffix in (".toml", ".json"):
        return "toml" if suffix == ".toml" else "json"
    raise InputError.at(
        "line 1",
        "this is neither a scenario (TOML or JSON) nor a PCDDF deck, "
        "whose lines are numbered, as in '100 1 1 1'; check that it is the right file",
    )
