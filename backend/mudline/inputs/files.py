"""Any supported input as a scenario. The kind of file is told by its content."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from os import PathLike
from pathlib import Path, PureWindowsPath

from mudline.core.errors import InputError, naming
from mudline.formats.linked_tables import LinkedTables
from mudline.formats.scenario_file import ScenarioFormat, parse_fields
from mudline.formats.text import decode_text, read_bytes
from mudline.pcddf.files.reading import Program, program_of, read_old_file
from mudline.scenario import Scenario

_TOML_LINE = re.compile(r"""\[|[\w"'.-]+\s*=""")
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
        return Input(*read_old_file(kind, texts, name, deck_units))
    except InputError as error:
        raise InputError(error.problems, error.source or filename) from None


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


def _kind_of(text: str, suffix: str) -> ScenarioFormat | Program:
    lines = (line.strip()[:600] for line in io.StringIO(text))
    head = list(islice((line for line in lines if line and line[0] not in "#!*"), 10))
    for line in head:
        if line.startswith("{") or (line.startswith("[") and suffix == ".json"):
            return "json"
        if _TOML_LINE.match(line):
            return "toml"
        if program := program_of(line, suffix):
            return program
    if suffix in (".toml", ".json"):
        return "toml" if suffix == ".toml" else "json"
    raise InputError.at(
        "line 1",
        "this is neither a scenario (TOML or JSON) nor a PCDDF deck or PSDDF file, "
        "whose lines are numbered, as in '100 1 1 1'; check that it is the right file",
    )
