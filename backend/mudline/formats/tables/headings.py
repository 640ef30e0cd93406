"""Which quantity a heading names, and in which unit."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

from mudline.core.unit_names import Unit, plain
from mudline.core.units import Dimension

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_GREEK = {"σ": "sigma", "δ": "delta", "ε": "epsilon", "ē": "ebar", "ā": "a", "#": "no"}
_PERCENT = re.compile(r"(?:in )?(?:%|pct|per ?cent(?:age)?)")
_FRACTION = re.compile(r"fraction|decimal|ratio")
_NO_UNIT = re.compile(r"[-/. ]*|1|none|n/?a|unitless|dimensionless|no units?|units?:?")
SCALE = re.compile(r"10 ?(?:\^|\*\*|-\d)|[x×*] ?1[0,]|000|(?<![a-z])e[+-]?\d|thousand|million")
"""Finds a multiplier, which must never be passed over."""
_OTHER_MEANING = re.compile(r"\b(?:log\w*|ln|cum\w*|std|daily|per day|change)\b|1 ?\+ ?e")
_RELATIVE = re.compile(
    r"\b(?:net|max|min|excess|pore|water|lake|incr|diff|delta|precons|horiz|solids|remain|storage"
    r"|capacity|dike|crest|floor|base|weir|pond|predict|design|total (?:vertical )?stress)"
    r"|transpir|δ|/ ?\(|%|pctl|percentile"
)
"""Words that mark a relative of the quantity, not the quantity itself."""
# "Below ground level" suits a column of depths, but would turn an elevation upside down in a field.
_BESIDE_A_UNIT = re.compile(r"(?i)^(?:units?:?|in) (?!/|per\b|[x×*] ?1)(?=\S)|\bbgl\b")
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
    """A pattern that, with a fitting unit, makes an unknown heading likely to mean this."""
    customary: tuple[str, str] | None = None
    """Its usual US and SI units, if they are not those of its dimension."""

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        names = "|".join([self.names, self.field.replace("_", "")]).replace(" ", "")
        extras = "|".join(filter(None, [self.extras.replace(" ", ""), "of|the|value"]))
        return re.compile(f"(?:{extras}){{0,5}}(?:{names})(?:{names}|{extras}){{0,5}}")

    def is_called(self, text: str) -> bool:
        return bool(self.pattern.fullmatch(_letters(text)))

    def takes(self, unit: str) -> bool:
        if self.dimension:
            return unit_of(unit, self.dimension) is not None
        return self.holds == "share" and share_size(unit) is not None


@dataclass(frozen=True)
class Heading:
    text: str
    quantity: Quantity
    unit: str
    """Empty if it names none. It may be one that the quantity does not take."""
    guessed: bool = False

    @property
    def has_unit(self) -> bool:
        return self.quantity.takes(self.unit)


@lru_cache(maxsize=1024)
def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", "".join(_GREEK.get(c, c) for c in plain(text)))


def guess(text: str, quantity: Quantity) -> Heading | None:
    """For a heading that is not known word for word, such as "Norfolk rainfall (in)"."""
    words = plain(text[: _LONGEST + 1]).replace("_", " ")
    if not quantity.hint or not re.search(quantity.hint, words) or _RELATIVE.search(words):
        return None
    bracketed = _BRACKETS.findall(text)
    if len(text) > _LONGEST or len(bracketed) != 1 or SCALE.search(_BRACKETS.sub("", words)):
        return None
    is_fitting = quantity.takes(bracketed[0]) and not _OTHER_MEANING.search(words)
    return Heading(text, quantity, bracketed[0], guessed=True) if is_fitting else None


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
    narrow = text.replace("（", "(").replace("）", ")")
    asides = [aside.strip() for aside in _BRACKETS.findall(narrow)]
    outside = _BRACKETS.sub(" ", narrow).strip(" *:†")
    cuts = [cut.start() for cut in re.finditer(r"[\s_,/:]+|-(?=[^\W\d])|%|$", outside)]
    for cut in reversed(cuts):
        name, rest = outside[:cut], outside[cut:].lstrip(" _,/:-")
        if "%" in name:
            rest = rest or "%"
        for quantity in quantities:
            if not quantity.is_called(name):
                continue
            if (unit := _unit(quantity, rest, asides)) is not None:
                return Heading(text, quantity, unit)
    for quantity in quantities:
        if quantity.named_by_unit and len(outside) > 1 and quantity.takes(outside):
            return Heading(text, quantity, outside)
    return None


def _unit(quantity: Quantity, rest: str, asides: list[str]) -> str | None:
    """None when `rest` shows that the heading means something else, as in "stress ratio"."""
    asides = [a for a in asides if not _NO_UNIT.fullmatch(plain(a))]
    joined = " ".join([rest, *asides]).strip()
    if _OTHER_MEANING.search(plain(joined)) and not quantity.takes(joined):
        return None
    parts = [rest, *(aside for aside in asides if not quantity.is_called(aside))]
    if quantity.dimension and any(SCALE.search(plain(part)) for part in parts):
        units = [" ".join(parts).strip()]
    else:
        units = [
            u for text in ([rest] if rest else asides) for u in (text, *re.split("[,;] ", text))
        ]
    if unit := next(filter(quantity.takes, units), None):
        named = {quantity.dimension and unit_of(part, quantity.dimension) for part in parts}
        return unit if len(named - {None}) < 2 else joined
    if rest and not re.match(r"[x×*] ?10", plain(rest)):
        return None
    return joined if rest else " ".join(a for a in asides if not quantity.is_called(a))
