"""The scenario document as a TOML or JSON file."""

import json
import re
import tomllib
from datetime import date
from typing import Any, Literal, get_args, get_origin

import tomli_w
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from mudline.core.document import Document
from mudline.core.errors import InputError

ScenarioFormat = Literal["toml", "json"]

_TOO_DEEP = "this nests far deeper than any scenario; check its brackets and keys"
# The TOML parser's time grows with the square of the number of parts in a key.
_LONG_KEY = re.compile(
    r"""(?m)(?:^|[\[{,])[ \t]*+(?:(?:[\w-]++|"[^"\n]{0,99}"|'[^'\n]{0,99}')[ \t]*+\.[ \t]*+){50}"""
)


def parse_fields(text: str, format: ScenarioFormat) -> object:
    """Any document's plain data, not yet validated."""
    try:
        return _parse_toml(text) if format == "toml" else _parse_json(text)
    except RecursionError:
        raise InputError.at("", _TOO_DEEP) from None
    except ValueError:  # Python refuses to read an integer of thousands of digits
        raise InputError.at("", "a number has far too many digits; shorten it") from None


def write_scenario(scenario: Document, format: ScenarioFormat) -> str:
    """The text of a file that reads back as `scenario`. Fields at their defaults are left out."""
    data = _plain(scenario)
    if format == "toml":
        return tomli_w.dumps(data, indent=2)
    return json.dumps(data, indent=2, ensure_ascii=False, default=date.isoformat) + "\n"


def _parse_toml(text: str) -> object:
    if _LONG_KEY.search(text):
        raise InputError.at("", _TOO_DEEP)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        reason, _, where = str(error).rpartition(" (at ")
        found = re.search(r"line (\d+)", where)
        line = int(found[1]) if found else text.count("\n")
        if reason.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
            rows = ", or head each row of a list with [[ ]]" if "declare" in reason else ""
            raise InputError.at(f"line {line}", f"this is given twice; remove one{rows}") from None
        raise _syntax_error(text, line, "TOML", reason) from None


def _parse_json(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        line = min(error.lineno, text.count("\n"))
        raise _syntax_error(text, line, "JSON", error.msg.removesuffix(" at")) from None


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            message = f"this is given twice, as {fields[key]!r:.40} and {value!r:.40}; remove one"
            raise InputError.at(key[:80], message)
        fields[key] = value
    return fields


def _syntax_error(text: str, line: int, language: str, reason: str) -> InputError:
    content = text.split("\n", line)[line - 1].strip()[:200]
    if re.search("[“”‘’]", content):
        remedy = 'use straight quotes (")'
    elif "\N{NO-BREAK SPACE}" in content:
        remedy = "replace its non-breaking spaces with plain ones"
    elif re.search(r"[=:]\s*-?\d+,\d", content):
        remedy = "write numbers with a decimal point and no commas"
    elif re.search(r"=\s*\d+[/.-]\d+[/.-]\d+", content):
        remedy = "write a date as 2031-04-15"
    elif language == "TOML" and content.count("{") > content.count("}") and "[" not in content:
        remedy = "keep a table in { } on one line, or give it a [heading] of its own"
    elif re.search(r"[=:]\s*-?[\d.]+ +[^\W\d]", content):
        remedy = 'put a number with a unit in quotes, as "4.8 ft"'
    elif language == "JSON" and content.startswith(("//", "/*", "#")):
        remedy = "JSON has no comments, so remove this one or use TOML"
    else:
        remedy = "check the quotes, commas and brackets here and just above"
    message = f"this is not valid {language} ({reason[:1].lower()}{reason[1:80]}); {remedy}"
    return InputError.at(f"line {line}", message)


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        return {name: _plain(item) for name, item in value if _is_written(name, fields[name], item)}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e9:
        return int(value)
    return value


def _is_written(name: str, field: FieldInfo, value: object) -> bool:
    is_tag = get_origin(field.annotation) is Literal and len(get_args(field.annotation)) == 1
    return is_tag or name == "format_version" or value != field.default
