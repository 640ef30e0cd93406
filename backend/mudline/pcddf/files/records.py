"""Numbered lines of free-field Fortran input."""

import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from mudline.core.errors import InputError

_LONGEST_LINE = 1_000
_COMMENT_LINE = re.compile(r"[#!*]|[Cc](\s|$)")
_TRAILING_REMARK = re.compile(r"[#!]|\s/|/\s*$")
# Fortran writes 1.5E-3 also as 1.5D-3 and 1.5-3, and printouts show 1.5E 03 and 1.5 E-03.
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[EDQ]([+-]?\d+)|([+-]\d+))?", re.I | re.A)
_SPLIT_EXPONENT = re.compile(r"(?<=[\d.])\s+(?=[ED][+-]\d)|(?<=[\d.][ED]) (?=[+-]?\d)", re.I)
_REPEAT = re.compile(r"([1-9]\d?)\*(.+)")


@dataclass(frozen=True)
class Record:
    """One line of a deck, with its values under the names that the user's guide gives them."""

    line: int
    """Position in the file, from 1."""
    label: int
    """NST: the number that the line starts with."""
    values: dict[str, float]
    origin: str = ""
    """The file's name, where several are read together."""

    def __getitem__(self, name: str) -> float:
        return self.values[name]

    def place(self, name: str = "") -> str:
        place = f"{_line_of(self.origin, self.line)} (numbered {self.label})"
        return f"{place}, {name}" if name else place

    def error(self, name: str, message: str) -> InputError:
        return InputError.at(self.place(name), message)

    def integer(self, name: str, least: int = -(10**9), most: int = 10**9) -> int:
        value = self[name]
        if not value.is_integer() or not least <= value <= most:
            raise self.error(
                name, f"this must be a whole number from {least:,} to {most:,}, not {value:g}"
            )
        return int(value)


class RecordReader:
    """Hands out a deck's lines in order. Blank lines, comments and a title are passed over."""

    def __init__(self, text: str, origin: str = "") -> None:
        self._origin, self._lines = origin, _data_lines(text, origin)
        self._last_line = 0

    def take(self, what: str, names: str, hint: str = "", optional: str = "") -> Record:
        """The next line, which must hold `what`: a line number, then a value for each name.

        Values for the `optional` names may follow, all or none.
        """
        fields = names.split()
        line, words = next(self._lines, (0, []))
        if len(_without_remark(words, len(fields) + 1)) > len(fields) + 1:
            fields += optional.split()
        if not words:
            raise InputError.at(
                _line_of(self._origin, self._last_line + 1),
                f"the deck ends here, but {what} ({', '.join(fields)}) should follow; "
                "it may have been cut off",
            )
        self._last_line = line
        place = _line_of(self._origin, line)
        numbers = [_number(word, place) for word in _without_remark(words, len(fields) + 1)]
        if len(numbers) != len(fields) + 1 or not numbers[0].is_integer():
            raise InputError.at(
                f"{place} (numbered {words[0]:.12})",
                f"expected a line number and then {what} ({', '.join(fields)}), "
                f"{len(fields) + 1} numbers in all, but found {len(numbers)}; "
                + (hint or "look for a missing or extra value or line, or a decimal comma"),
            )
        values = dict(zip(fields, numbers[1:], strict=True))
        return Record(line, int(numbers[0]), values, self._origin)

    def finish(self) -> None:
        for line, words in self._lines:
            if words[0][:1].isdigit():
                raise InputError.at(
                    _line_of(self._origin, line),
                    f"the deck is complete at line {self._last_line}, but more data follows; "
                    "look for a repeated line above, or move a second deck to a file of its own",
                )


def _line_of(origin: str, line: int) -> str:
    return f"line {line} of {origin}" if origin else f"line {line}"


def _data_lines(text: str, origin: str) -> Iterator[tuple[int, list[str]]]:
    started = False
    for line, raw in enumerate(io.StringIO(text), start=1):
        content = raw.replace('"', " ").strip()
        if not content or _COMMENT_LINE.match(content) or not (started or content[0].isdigit()):
            continue
        if len(content) > _LONGEST_LINE:
            message = "this is too long for a deck; check its line ends"
            raise InputError.at(_line_of(origin, line), message)
        if words := _words(content):
            started = True
            yield line, words


def _words(content: str) -> list[str]:
    content = _TRAILING_REMARK.split(content)[0].replace("\N{MINUS SIGN}", "-")
    if ";" in content:  # saved by a spreadsheet whose decimal mark may be a comma
        content = content.replace(",", ".").replace(";", ",")
    content = _SPLIT_EXPONENT.sub("", content).rstrip(", \t").strip()
    words: list[str] = []
    for word in re.split(r"\s*,\s*|\s+", content) if content else []:
        repeat = _REPEAT.fullmatch(word)
        words += [repeat[2]] * int(repeat[1]) if repeat else [word]
    return words


def _without_remark(words: list[str], needed: int) -> list[str]:
    """Fortran stops reading once it has its values, so people write remarks after them."""
    has_remark = len(words) > needed and not re.match(r"[+-]?\.?\d|$", words[needed])
    return words[:needed] if has_remark else words


def _number(word: str, place: str) -> float:
    match = _NUMBER.fullmatch(word)
    value = float(f"{match[1]}e{match[2] or match[3] or 0}") if match else math.nan
    if not math.isfinite(value):
        fault = f"'{word:.30}' is not a finite number" if word else "a value is missing"
        raise InputError.at(place, f"{fault}; write one such as 4.8 or 1.5E-03")
    return value
