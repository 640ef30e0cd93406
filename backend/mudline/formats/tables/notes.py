"""What the titles, notes and footnotes of a table say of its units."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from mudline.core.unit_names import UnitSystem, plain, tidied
from mudline.formats.tables.grid import Row, as_text
from mudline.formats.tables.headings import Quantity

_MOST_NOTES = 200
_FACTOR = (
    r"thousands?|millions?|'?\b000'?s?\b"
    r"|(?:[x×] ?)?(?:1(?:,?000)+(?![\d,])(?:'?s)?|10(?:\^|-)-?\d+)"
)
# A factor alone counts only where it cannot be a figure or a name, as in "Thousand Islands".
_FACTOR_ALONE = re.compile(
    rf"(?i)(?:\bin |\(|\bby |(?=[x×] ?1)|(?=thousands|millions|'000|\b000'?s))({_FACTOR})"
    r"(?= ?[).;:,]|$| of\b| unless)"
)
_BEFORE_A_UNIT = re.compile(
    rf"(?i)[(\[]|\b(?:in|are|units?) ?[:=]? |[,:–]\s|\s-\s|^|(?<![\d.] )(?=\b(?:{_FACTOR})|'000)"
    r"|(?<![\d.] )(?=\b(?:[mk]cy|mcm)\b)"
)
_FRACTIONS = {"tenths": "10^-1", "hundredths": "10^-2", "thousandths": "10^-3"}
_MONEY = re.compile(r"(?i)[$€£]|dollar|cost|usd|euro|fund|budget|\btons?\b|tonnes")
_SYSTEM = re.compile(
    r"(?i)\bunits\W{0,5}(?:are )?(us|english|imperial|si|metric)\b"
    r"|\b(us|english|imperial|si|metric)(?: customary)? units"
)
_MARK = re.compile(r"[*†‡#§]+|[(\[]?(?:[a-f]|\d)[)\]]|[¹²³⁴]")


@dataclass(frozen=True)
class Said:
    """A unit or a bare multiplier, and the clause that gives it."""

    words: str
    clause: str
    is_factor: bool


@dataclass
class Notes:
    rows: Sequence[Row] = ()

    @cached_property
    def texts(self) -> list[str]:
        """The commas of a title have cut it into cells."""
        rows = [*self.rows[:_MOST_NOTES], *self.rows[_MOST_NOTES:][-20:]]
        joined = (", ".join(map(as_text, row.filled[:40]))[:400] for row in rows)
        return list(dict.fromkeys(re.sub(r"(?<=\d), (?=000)", ",", text) for text in joined))

    def say(self, pattern: str) -> bool:
        return any(re.search(pattern, plain(text)) for text in self.texts)

    def footnote(self, mark: str) -> str:
        key = plain(mark).strip("()[]^")
        starts = ((text, _MARK.match(text) or re.match(r"\w(?=\.? )", text)) for text in self.texts)
        return next((t for t, m in starts if m and plain(m[0]).strip("()[]^") == key), "")

    def system(self) -> UnitSystem | None:
        """As in the line `units = "US"`."""
        words = {(a or b).lower() for text in self.texts for a, b in _SYSTEM.findall(text)}
        is_si = {word in ("si", "metric") for word in words}
        return None if len(is_si) != 1 else "si" if is_si.pop() else "us"


def said_in(note: str, quantity: Quantity) -> Iterator[Said]:
    """Each unit of the quantity, or multiplier, that the note gives to a table's numbers."""
    text = tidied(note)
    for word, power in _FRACTIONS.items():
        text = re.sub(rf"(?i)\b{word}(?: of)?(?: an?\b)?", power, text)
    for clause in re.split(r";|(?<=[a-z)]{2})\. |(?:,| and) (?=[^,]*\w (?:in |\())", text):
        if units := list(_units_in(clause.strip(), quantity)):
            yield from (Said(unit, clause, False) for unit in units)
        elif (factor := _FACTOR_ALONE.search(clause)) and not _MONEY.search(clause):
            yield Said(factor[1], clause, True)


def _units_in(clause: str, quantity: Quantity) -> Iterator[str]:
    end = 0
    for opening in _BEFORE_A_UNIT.finditer(clause):
        if (start := opening.end()) < end:
            continue
        is_bracketed = opening[0] in ("(", "[")
        is_announced = is_bracketed or opening[0][:1].isalpha() or (not opening[0] and start > 0)
        words = re.split(r"[()\[\]]", clause[start:])[0].split(" ")[:7]
        for count in range(len(words), 0, -1):
            phrase = " ".join(words[:count])
            unit, rest = phrase.strip(",:*").removesuffix("."), clause[start + len(phrase) :]
            is_whole = count == len(words) or phrase.endswith(",")
            # In "Height (mm): 20" the unit is that of the figure beside it.
            is_a_figures = re.match(
                r"[)\]]?[:=, ]*[:=,] ?-?\d", f"{phrase[-1:]}{rest}".lstrip(phrase[-1:].strip(",:"))
            )
            is_placed = is_whole if is_bracketed else is_whole or is_announced
            is_word = unit.casefold() == "in" and not (is_whole and opening[0])
            if is_placed and not is_word and not is_a_figures and quantity.takes(unit):
                yield re.sub(r"(?i)^in (?=\S)", "", unit)
                end = start + len(phrase)
                break
