"""Any supported input as a scenario. The kind of file is told by its content."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from os import PathLike
from pathlib import Path, PureWindowsPath
from typing import Literal

from mudline.core.errors import InputError, naming
from mudline.formats.linked_tables import LinkedTables
from mudline.formats.scenario_file import ScenarioFormat, parse_fields
from mudline.formats.text import decode_text, read_bytes
from mudline.pcddf.files.deck import Continuation, Deck, continued, parse_deck
from mudline.pcddf.files.deck_units import parse_stated_units, units_in_remark
from mudline.pcddf.files.psi import TITLE, read_psi
from mudline.pcddf.files.to_scenario import scenario_from_deck
from mudline.scenario import Scenario

_TOML_LINE = re.compile(r"""\[|[\w"'.-]+\s*=""")
_DECK_LINE = re.compile(r'"?\d+(\.0*)?"?[\s,;]+"?[\d.+-]')
# A code fence around copied text, and the first line by which Excel is told a CSV's separator
_WRAPPING = re.compile(r"\A(```\w*|sep=.)[ \t]*$|^```\s*\Z", re.M)

NamedFile = tuple[bytes, str]
FilePath = str | PathLike[str]


@dataclass(frozen=True)
class Input:
    scenario: Scenario
    notes: list[str] = field(default_factory=list)
    """What was assumed in reading it. An old deck's description has the same."""


def read_scenario(data: bytes, filename: str) -> Scenario:
    """Read a scenario, a PCDDF deck or a PSDDF file. An `InputError` names the line or field."""
    return read_input(data, filename).scenario


def read_files(
    path: FilePath, continues: Sequence[FilePath] = (), deck_units: str | None = None
) -> Input:
    """`read_input` on files. Only here may a scenario name tables in other files."""
    earlier = [(read_bytes(each), str(each)) for each in continues]
    return read_input(read_bytes(path), str(path), earlier, deck_units, Path(path).parent)


def read_input(
    data: bytes,
    filename: str,
    continues: Sequence[NamedFile] = (),
    deck_units: str | None = None,
    folder: Path | None = None,
) -> Input:
    """`continues` are the decks that a continuation deck follows. `deck_units` is as "m,t/m2"."""
    path = PureWindowsPath(filename)  # which takes both kinds of slash
    name = "".join(filter(str.isprintable, path.stem)).strip()[:200] or "Imported deck"
    try:
        text = _text_of(data)
        kind = _kind_of(text, path.suffix.lower())
        if continues and kind != "pcddf":
            raise InputError.at("", "only a PCDDF deck can continue another; give this file alone")
        if kind == "toml" or kind == "json":
            if deck_units:
                raise InputError.at("", "a scenario states its own units; leave deck units out")
            tables = LinkedTables(folder)
            return Input(Scenario.parse(tables.fill(parse_fields(text, kind))), tables.notes)
        texts = [(text, ""), *((_text_of(*earlier), earlier[1]) for earlier in continues)]
        remarked = "".join(content for content, _ in texts)
        stated = parse_stated_units(deck_units) if deck_units else units_in_remark(remarked)
        if kind == "psddf":
            scenario, notes = read_psi(text, name, stated)
        else:
            deck = _joined([parse_deck(*each) for each in texts])
            scenario, notes = scenario_from_deck(deck, name, stated)
    except InputError as error:
        raise InputError(error.problems, error.source or filename) from None
    if scenario.pcddf and scenario.pcddf.deck_units:
        notes = [f"The file's units are {scenario.deck_units.in_words()}.", *notes]
    return Input(scenario, notes)


def read_fields(path: Path) -> tuple[dict[str, object] | None, list[str]]:
    """A TOML or JSON document's unvalidated fields (None for other files) and its tables' notes."""
    tables = LinkedTables(path.parent)
    with naming(str(path)):
        text = _text_of(read_bytes(path))
        kind = _kind_of(text, path.suffix.lower())
        fields = parse_fields(text, kind) if kind == "toml" or kind == "json" else None
        fields = tables.fill(fields)
    return (fields if isinstance(fields, dict) else None), tables.notes


def _text_of(data: bytes, source: str = "") -> str:
    return _WRAPPING.sub("", decode_text(data, source))


def _joined(decks: list[Deck | Continuation]) -> Deck:
    """The one deck of a new problem, with its continuations in order of time."""
    new = [deck for deck in decks if isinstance(deck, Deck)]
    if not new:
        raise decks[0].problem.error(
            "NDATA1",
            "this deck continues an earlier run and holds no soil data; "
            "give that run's deck with it (--continues)",
        )
    if len(new) > 1:
        raise new[0].problem.error(
            "NDATA1", "two of the decks start a new problem; a continuation has 2 here"
        )
    deck, later = new[0], [deck for deck in decks if isinstance(deck, Continuation)]
    for continuation in sorted(later, key=lambda each: each.prints[0]["PRINT"]):
        deck = continued(deck, continuation)
    return deck


def _kind_of(text: str, suffix: str) -> ScenarioFormat | Literal["pcddf", "psddf"]:
    lines = (line.strip()[:600] for line in io.StringIO(text))
    head = list(islice((line for line in lines if line and line[0] not in "#!*"), 10))
    for line in head:
        if line.startswith("{") or (line.startswith("[") and suffix == ".json"):
            return "json"
        if _TOML_LINE.match(line):
            return "toml"
        if TITLE.match(line):
            return "psddf"
        if _DECK_LINE.match(line):
            return "psddf" if suffix == ".psi" else "pcddf"
    if suffix in (".toml", ".json"):
        return "toml" if suffix == ".toml" else "json"
    raise InputError.at(
        "line 1",
        "this is neither a scenario (TOML or JSON) nor a PCDDF deck or PSDDF file, "
        "whose lines are numbered, as in '100 1 1 1'; check that it is the right file",
    )
