"""The unit of a column: from the options, its heading, the table's notes, or else a question."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from mudline.core.errors import Choice, InputError
from mudline.core.unit_names import plain
from mudline.core.units import AREA, DURATION, PERMEABILITY, VOLUME
from mudline.formats.tables.account import Account
from mudline.formats.tables.headings import SCALE, Heading, Quantity, recognise
from mudline.formats.tables.notes import Notes, Said, said_in
from mudline.formats.tables.questions import ask

_MULTIPLIED = re.compile(rf"{SCALE.pattern}|\b(?:m+cy|kcy|mcm|mm ?\^?3|mil\b)")
_OF_ALL = re.compile(r"\b(?:all|units?|values|figures|numbers|data)\b")
_LARGEST_LIKELY_VOLUME = 1e8
_USUAL = {
    "ft": "ft|m|in|mm|cm",
    "in": "in|mm|cm",
    "cy": "cy|m3|thousand cy|million cy|thousand m3",
    "psf": "psf|tsf|kPa|ksf|psi|kg/cm2",
    "ft/day": "ft/day|cm/s|m/s|m/day|ft/min",
    "acre": "acre|ft2|m2|ha",
    "day": "day|month|yr|h",
    "%": "%|fraction",
}


@dataclass
class ColumnUnit:
    heading: Heading
    neighbours: Sequence[Heading]
    """The table's other columns."""
    values: Sequence[float]
    notes: Notes
    place: str
    account: Account

    @property
    def quantity(self) -> Quantity:
        return self.heading.quantity

    def stated(self) -> str:
        """By the user."""
        units = self.account.options.stated_units()
        names = [name for name in units if self.quantity.is_called(name)]
        for name in names:
            self.account.heed("column_units", name)
        said = recognise(self.heading.meaning, (self.quantity,))
        return (said and said.unit) or (units[names[-1]] if names else "")

    def find(self, usual: str, footnotes: Sequence[str] = ()) -> str:
        """`usual` serves if nothing names one. `footnotes` speak only of the cells they mark."""
        quantity, text = self.quantity, self.heading.text
        if not quantity.is_measured:
            return ""
        unit = (stated := self.stated()) or self.heading.unit
        if unit and not quantity.takes(unit):
            kind = quantity.dimension.name if quantity.dimension else "a share"
            doubt = f"'{unit:.40}', for the column '{text}', is not a unit of {kind}"
            raise self.question(f"{doubt} that is known and clear")
        if stated:
            return stated
        notes = [note for note in self.notes.texts if note not in footnotes]
        said = [s for note in notes for s in said_in(note, quantity) if self._concerns(s, usual)]
        if not unit and not (unit := self._noted(said) or self._implied(usual)):
            raise self.question(f"the column '{text}' has no unit")
        if quantity.may_be_daily and not quantity.is_daily(unit):
            self._check_not_daily(unit)
        return self._with_notes(unit, said) if quantity.dimension else unit

    def _check_not_daily(self, unit: str) -> None:
        for note in self.notes.texts:
            is_daily = re.search(r"(?i)\b(?:daily|per day)\b", note) and not re.search(
                "(?i)total|sum", note
            )
            if is_daily and self._concerns(Said("", note, False), ""):
                doubt = f"'{self.heading.text}' is a month's total, but a note says '{note[:80]}'"
                raise self.question(doubt, f"{unit}/day", f"{unit}/month")

    def question(self, doubt: str, *likely: str) -> InputError:
        field = self.quantity.field
        units = likely or self._usual_units()
        remedy = (
            f"write it in the heading, as '{field} ({units[0]})', "
            f"or set the option column_units to {field}={units[0]}"
        )
        choices = [Choice(unit, "column_units", f"{field}={unit}") for unit in units]
        return ask(self.place, doubt, *choices, remedy="" if likely else remedy)

    def _usual_units(self) -> list[str]:
        """The likeliest comes first."""
        quantity, dimension = self.quantity, self.quantity.dimension
        beside = (h.quantity.unit(h.unit) for h in self.neighbours)
        system = next((unit.system for unit in beside if unit and unit.system), self.account.units)
        first = dimension.unit(system) if dimension else "%"
        if quantity.customary and self.values:  # few places have 20 inches of rain in most months
            first = quantity.customary[max(self.values) > 20]
        key = quantity.customary[0] if quantity.customary else dimension.us if dimension else "%"
        others = _USUAL[key].split("|") if key in _USUAL else [key, dimension and dimension.si]
        daily = ["in/day", "mm/day"] if quantity.may_be_daily else []
        return [u for u in dict.fromkeys([first.replace("³", "3"), *others, *daily]) if u]

    def _concerns(self, said: Said, usual: str) -> bool:
        """A clause that names no column speaks of every column that could take its words."""
        dimension = self.quantity.dimension
        if _names(said.clause, self.quantity):
            return True
        if any(_names(said.clause, h.quantity) for h in self.neighbours if h.quantity.dimension):
            return False
        if not said.is_factor:
            return not usual and dimension is not None
        is_small = "-" in said.words
        is_depth = self.quantity.may_be_daily
        return (dimension is PERMEABILITY or is_depth) if is_small else dimension in (VOLUME, AREA)

    def _noted(self, said: list[Said]) -> str:
        own = [s for s in said if not s.is_factor and _names(s.clause, self.quantity)]
        words = [s.words for s in own or said if not s.is_factor]
        if len({self.quantity.unit(unit) or unit for unit in words}) != 1:
            return ""
        text = self.heading.text
        self.account.warn(f"'{text}' names no unit and was read in {words[0]}, as the title says.")
        return words[0]

    def _with_notes(self, unit: str, said: list[Said]) -> str:
        """A note may add a multiplier to the unit. One that gives another is asked about."""
        quantity, own = self.quantity, self.quantity.unit(unit)
        taken = {h.quantity.unit(h.unit) for h in self.neighbours if h.unit}
        rivals: dict[object, tuple[str, Said]] = {}
        for one in said:
            words = f"{one.words} {unit}" if one.is_factor else one.words
            other = quantity.unit(words)
            if one.is_factor and _is_multiplied(unit) and _same_factor(one.words, unit):
                continue
            is_scaled = one.is_factor or _is_multiplied(words)
            is_pointed = _names(one.clause, quantity) or _OF_ALL.search(plain(one.clause))
            is_base = _is_multiplied(unit) and not is_scaled
            counts = is_scaled or is_pointed or quantity.dimension is VOLUME
            if counts and not is_base and other != own and (other not in taken or not other):
                rivals[other] = words, one
        if not rivals:
            return unit
        (words, one), *more = rivals.values()
        ratio = other.size / own.size if own and (other := quantity.unit(words)) else 0
        is_multiple = _is_multiplied(words) and re.fullmatch("10+|1/10+", str(ratio))
        is_too_large = ratio * median(self.values) > _LARGEST_LIKELY_VOLUME
        note = one.clause.strip()[:80]
        if is_multiple and not (more or is_too_large or _is_multiplied(unit)):
            self.account.warn(
                f"'{self.heading.text}' is read in {words}, as a note says: '{note}'."
            )
            return words
        doubt = f"'{self.heading.text}' is in {unit}, but a note says '{note}'"
        raise self.question(doubt, unit, *(w for w, _ in rivals.values() if quantity.takes(w)))

    def _implied(self, usual: str) -> str:
        quantity, text, largest = self.quantity, self.heading.text, max(self.values)
        if quantity.dimension is None:
            largest = max(map(abs, self.values))
            if usual or re.search("fraction|share", self.heading.words):
                return usual or ("%" if largest > 1 else "fraction")
            return "%" if largest > 1 else "" if largest else "fraction"
        if usual and quantity.dimension is not DURATION:
            return usual
        system = self.account.options.assume_units
        if not system and (system := self.notes.system()) and quantity.customary:
            return ""  # rain in US units is as likely to be in inches as in feet
        unit = usual or (quantity.dimension.unit(system) if system else "")
        if unit := unit or self.account.usual_units.get(quantity.field, ""):
            self.account.warn(
                f"'{text}' names no unit and was read in {unit}. If that is wrong, set the option "
                f"column_units to {quantity.field}=UNIT."
            )
        return unit


def _names(clause: str, quantity: Quantity) -> bool:
    words = re.findall(r"[^\W\d]+", plain(clause))
    if quantity.noun and re.search(quantity.noun, " ".join(words)):
        return True
    stems = [w for word in words for w in (word, word.removesuffix("s"), word[:-3] + "y")]
    is_time = quantity.holds == "moment"
    named = (w for w in stems if (len(w) > 2 or w == "k") and quantity.is_called(w))
    return any(w == "time" or not is_time for w in named)


def _is_multiplied(unit: str) -> bool:
    return bool(_MULTIPLIED.search(plain(unit)))


def _same_factor(factor: str, unit: str) -> bool:
    """Whether a note only repeats the multiplier that the heading has."""
    is_million = [
        bool(re.search(r"mil|m+cy|mcm|mm|000,?000|\^6", plain(t))) for t in (factor, unit)
    ]
    return is_million[0] == is_million[1]
