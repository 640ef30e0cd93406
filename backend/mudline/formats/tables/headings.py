"""Which quantity a heading names, in which unit, and which of its words are left over."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from mudline.core.unit_names import Unit, plain, readings
from mudline.core.units import PERMEABILITY, Dimension
from mudline.formats.tables.qualifiers import NEUTRAL, is_transformed, only_describes

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_GREEK = {"σ": "sigma", "δ": "delta", "ε": "epsilon", "ē": "ebar", "ā": "a", "#": "no"}
_PERCENT = re.compile(r"(?:in )?(?:%|pct|per ?cent(?:age)?)")
_FRACTION = re.compile(r"fraction|decimal|ratio")
_FOOTNOTE = re.compile(r"[*†‡]+(?=$| [(\[])|(?:(?<=[)\]])|(?<=[a-z]{5}))[¹²³⁴](?=$| [(\[])")
SCALE = re.compile(r"10 ?(?:\^|\*\*|-\d)|[x×*] ?1[0,]|000|(?<![a-z])e[+-]?\d|thousand|million")
"""Finds a multiplier, which must never be passed over."""
_DAILY = re.compile(r"(?i)\b(?:daily|per day)\b")
# "Below ground level" suits a column of depths, but would turn an elevation upside down in a field.
_BESIDE_A_UNIT = re.compile(r"(?i)^(?:units?:?|in) (?!/|per\b|[x×*] ?1)(?=\S)|\bbg[ls]\b")
_LONGEST = 120


@dataclass(frozen=True)
class Quantity:
    """Something that a column may hold."""

    field: str
    names: str
    """Its names and symbols, as alternatives of a pattern: lower case, and spaces do not count."""
    dimension: Dimension | None = None
    extras: str = ""
    """Words that may stand beside a name without changing its meaning."""
    holds: Literal["number", "share", "moment", "text"] = "number"
    named_by_unit: bool = False
    """A unit alone, such as "Days", is heading enough."""
    hint: str = ""
    """A pattern that, with a fitting unit, makes an unknown heading a candidate for this."""
    noun: str = ""
    """A pattern that does so even with no unit."""
    explicit: str = ""
    """A pattern for the headings that leave no doubt, beside which those without it are others."""
    adds_up: bool = False
    """A table may hold totals of it."""
    may_be_daily: bool = False
    """It is a month's depth, which a table may give as a rate."""
    customary: tuple[str, str] | None = None
    """Its usual US and SI units, if they are not those of its dimension."""
    is_incidental: bool = False
    """A table is of use without it, so a column that is in doubt is left out with a warning."""
    is_offered: bool = True
    """Whether users are told of it."""

    @property
    def is_measured(self) -> bool:
        return self.dimension is not None or self.holds == "share"

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        names = "|".join([self.names, self.field.replace("_", "")]).replace(" ", "")
        extras = "|".join(filter(None, [self.extras.replace(" ", ""), NEUTRAL.replace(" ", "")]))
        return re.compile(f"(?:{extras}){{0,5}}(?:{names})(?:{names}|{extras}){{0,5}}")

    def is_called(self, text: str) -> bool:
        return bool(self.pattern.fullmatch(_letters(text)))

    def takes(self, unit: str) -> bool:
        if self.dimension:
            return self.unit(unit) is not None
        return self.holds == "share" and share_size(unit) is not None

    def unit(self, text: str) -> Unit | None:
        dimension = PERMEABILITY if self.is_daily(text) else self.dimension
        return unit_of(text, dimension) if dimension else None

    def is_daily(self, unit: str) -> bool:
        return self.may_be_daily and bool(re.search(r"(?:/ ?|per |[ _])d(?:ay)?\b", plain(unit)))


@dataclass(frozen=True)
class Heading:
    text: str
    quantity: Quantity
    unit: str
    """Empty if it names none. It may be one that the quantity does not take."""
    qualifier: str = ""
    """Its words that are not accounted for, such as "water surface" or "North cell"."""
    is_named: bool = True
    """False if it only mentions the quantity, as "Norfolk rainfall" does."""
    meaning: str = ""
    """What the user says that it holds."""

    @property
    def words(self) -> str:
        return plain(f"{self.meaning} {self.text}").strip()

    @property
    def has_unit(self) -> bool:
        return self.quantity.takes(self.unit)


@lru_cache(maxsize=1024)
def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", "".join(_GREEK.get(c, c) for c in plain(text)))


@lru_cache(maxsize=4096)
def unit_of(text: str, dimension: Dimension) -> Unit | None:
    """The unit that a heading's words name, such as "in cubic yards"."""
    words = " ".join(text[:_LONGEST].replace("_", " ").split())
    return dimension.named(_BESIDE_A_UNIT.sub("", words))


def share_size(unit: str) -> float | None:
    unit = plain(unit).strip()
    return 0.01 if _PERCENT.fullmatch(unit) else 1.0 if _FRACTION.fullmatch(unit) else None


@lru_cache(maxsize=8192)
def recognise(text: str, quantities: tuple[Quantity, ...]) -> Heading | None:
    """The first quantity that the longest opening part of `text` names; the rest is its unit."""
    if not text or len(text) > _LONGEST:
        return None
    if _DAILY.search(text) and (daily := recognise(_DAILY.sub("", text).strip(), quantities)):
        unit = daily.unit if daily.quantity.is_daily(daily.unit) else f"{daily.unit}/day"
        if daily.quantity.may_be_daily:
            return replace(daily, text=text, unit=unit) if daily.has_unit else None
    outside, asides = _taken_apart(text)
    cuts = [cut.start() for cut in re.finditer(r"[\s_,/:]+|-(?=[^\W\d])|%|$", outside)]
    for cut in reversed(cuts):
        name, rest = outside[:cut], outside[cut:].lstrip(" _,/:-")
        if "%" in name:
            rest = rest or "%"
        for quantity in quantities:
            if quantity.is_called(name) and (found := _heading(text, quantity, rest, asides)):
                return _with_qualifier_in_name(found, name, rest, asides, quantities)
    for quantity in quantities:
        if quantity.named_by_unit and len(outside) > 1 and quantity.takes(outside):
            return _heading(text, quantity, outside, asides)
    return None


@lru_cache(maxsize=8192)
def mention(text: str, quantities: tuple[Quantity, ...]) -> Heading | None:
    """For a heading that is not known word for word, such as "Norfolk rainfall (in)"."""
    if not text or len(text) > _LONGEST:
        return None
    outside, asides = _taken_apart(text)
    words = outside.replace("_", " ").split()
    for quantity in (q for q in quantities if q.hint or q.noun):
        tail = next((n for n in (3, 2, 1) if quantity.takes(" ".join(words[-n:]))), 0)
        tail = 0 if any(map(quantity.takes, asides)) else tail
        named, rest = words[: len(words) - tail], " ".join(words[len(words) - tail :])
        found = _heading(text, quantity, rest, asides)
        if found is None or (found.unit and not found.has_unit):
            continue
        pattern = "|".join(filter(None, [quantity.noun, quantity.hint if found.unit else ""]))
        if pattern and re.search(pattern, plain(" ".join([*named, found.qualifier]))):
            left = f"{_left_over(named, quantity)} {found.qualifier}".strip(" -–:,")
            return replace(found, qualifier=left, is_named=False)
    return None


def as_stated(text: str, meaning: str, quantities: tuple[Quantity, ...]) -> Heading | None:
    """The heading `text` where the user says what it holds. Its own unit serves if none is said."""
    if (said := recognise(meaning, quantities)) is None:
        return None
    alone = (replace(said.quantity, hint="."),)
    own = recognise(text, alone) or mention(text, alone)
    unit = said.unit or (own.unit if own else "")
    return Heading(text, said.quantity, unit or _foreign_unit(text, said.quantity), meaning=meaning)


def _foreign_unit(text: str, quantity: Quantity) -> str:
    """A unit that the quantity does not take must be asked about, and not pass for none."""
    return next(filter(readings, _taken_apart(text)[1]), "") if quantity.dimension else ""


def _taken_apart(text: str) -> tuple[str, list[str]]:
    """What stands outside the brackets, and inside each pair."""
    narrow = _FOOTNOTE.sub("", text.replace("（", "(").replace("）", ")"))
    asides = [aside.strip() for aside in _BRACKETS.findall(narrow)]
    return " ".join(_BRACKETS.sub(" ", narrow).split()).strip(" *:†"), asides


def _left_over(words: list[str], quantity: Quantity) -> str:
    """The words at either end of the longest run of them that names the quantity."""
    runs = (
        (a, a + size) for size in range(len(words), 0, -1) for a in range(len(words) - size + 1)
    )
    for start, end in runs:
        name = " ".join(words[start:end])
        if len(name) > 1 and quantity.is_called(name):
            return " ".join([*words[:start], *words[end:]])
    return "" if quantity.is_called(" ".join([quantity.field, *words])) else " ".join(words)


def _with_qualifier_in_name(
    found: Heading, name: str, rest: str, asides: list[str], quantities: tuple[Quantity, ...]
) -> Heading:
    """ "Settlement (foundation)" is a foundation settlement."""
    if extra := found.qualifier:
        for quantity in quantities:
            if quantity.is_called(f"{name} {extra}") or quantity.is_called(f"{extra} {name}"):
                again = _heading(found.text, quantity, rest, asides) or found
                return replace(again, qualifier="")
    return replace(found, qualifier="") if found.quantity.holds in ("moment", "text") else found


def _heading(text: str, quantity: Quantity, rest: str, asides: list[str]) -> Heading | None:
    """None when `rest` shows that the heading means something else, as in "stress ratio"."""
    parts = [rest] if rest else []
    for aside in asides:
        is_whole = quantity.takes(aside) or SCALE.search(plain(aside))
        parts += [aside] if is_whole else _unit_and_words(aside, quantity)
    if rest and not quantity.takes(rest) and not SCALE.search(plain(rest)):
        parts[:1] = re.split("[,;] ", rest)
        if not any(map(quantity.takes, parts[: rest.count(",") + rest.count(";") + 1])):
            return None
    units, left = list[str](), list[str]()
    for part in parts:
        if quantity.takes(part) or (quantity.dimension and SCALE.search(plain(part))):
            units.append(part)
        elif only_describes(part) or _repeats(part, quantity):
            continue
        else:
            is_unit = quantity.dimension and not is_transformed(part) and _looks_like_unit(part)
            (units if is_unit else left).append(part)
    if len({quantity.unit(unit) or unit for unit in units}) == 1:
        units = units[:1]
    is_unclear = SCALE.search(plain(rest)) and not quantity.takes(" ".join(units))
    if is_unclear and not re.match(r"[x×*] ?10|(?:in )?(?:thousand|million)", plain(rest)):
        return None
    return Heading(text, quantity, " ".join(units), " ".join(left))


def _unit_and_words(aside: str, quantity: Quantity) -> list[str]:
    """The parts of "psf, effective" or "cy in situ"."""
    if len(parts := re.split("[,;] ", aside)) > 1:
        return parts
    first, _, more = aside.partition(" ")
    is_described = only_describes(more) or _repeats(more, quantity)
    return [first, more] if len(more) > 2 and is_described and quantity.takes(first) else [aside]


def _repeats(words: str, quantity: Quantity) -> bool:
    """Whether they are its symbol, or words that may stand beside its name."""
    return bool(_letters(words)) and quantity.is_called(f"{quantity.field} {words}")


def _looks_like_unit(words: str) -> bool:
    return bool(readings(words) or re.search(r"[/%$^°]", words))
