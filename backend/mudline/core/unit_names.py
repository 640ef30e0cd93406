"""The one vocabulary of units, as engineers write them: "cu yd", "10^-6 cm/sec", "ft MLLW"."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Literal

UnitSystem = Literal["us", "si"]

# A unit's spellings, in lower case and singular, and its exact size (NIST SP 811). One with no size
# is a base unit. A mass stands for its weight, as in kg/cm².
VOCABULARY: dict[UnitSystem | None, dict[str, str]] = {
    "us": {
        "ft foot feet '": "0.3048 m", 'in inch inches "': "1/12 ft", "yd yard": "3 ft",
        "fathom": "6 ft", "chain": "66 ft", "mi mile": "5280 ft", "usft sft": "1200/3937 m",
        "sf": "1 ft2", "sy": "1 yd2", "ac acre": "43560 ft2",
        "cf": "1 ft3", "cy cyd": "1 yd3", "af acft": "1 acre*ft", "gal gallon": "231 in3",
        "lb lbf pound": "4.4482216152605 n", "kip klbf": "1000 lb", "ton t": "2000 lb",
        "psf": "1 lb/ft2", "ksf kpsf": "1000 psf", "tsf": "2000 psf", "pcf": "1 lb/ft3",
        "psi": "1 lb/in2", "ksi kpsi": "1000 psi", "fpd": "1 ft/day", "fps": "1 ft/s",
    },
    "si": {
        "m metre meter": "", "km": "1e3 m", "hm": "100 m", "dm": "0.1 m", "cm": "0.01 m",
        "mm": "1e-3 m", "μm um micron": "1e-6 m", "ha hectare": "1e4 m2", "mps": "1 m/s",
        "cc": "1 cm3", "l litre liter": "1e-3 m3", "cbm kl": "1 m3", "gl": "1e6 m3",
        "n newton": "", "kn": "1e3 n", "mn": "1e6 n",
        "g gf gram": "0.00980665 n", "kg kgf": "1000 g", "tonne tf": "1000 kg",
        "pa pascal": "1 n/m2", "hpa mbar": "100 pa", "kpa": "1e3 pa", "mpa": "1e6 pa",
        "bar": "1e5 pa", "atm atmosphere": "101325 pa", "ksc": "1 kg/cm2",
    },
    None: {
        "s sec second": "1/60 min", "min minute": "1/60 h", "h hr hour": "1/24 day", "day d": "",
        "wk week": "7 day", "fortnight": "14 day", "mo mon month": "1/12 yr",
        "yr y a year": "365.25 day", "decade": "10 yr", "century centuries": "100 yr",
        "kyr millennium millennia": "1000 yr",
    },
}  # fmt: skip
_WORDS = {
    word: (system, size, spellings)
    for system, units in VOCABULARY.items()
    for spellings, size in units.items()
    for word in spellings.split()
}
_PREFIXES = {"micro": -6, "milli": -3, "centi": -2, "deci": -1, "hecto": 2, "kilo": 3, "mega": 6}

# Case is ignored, except in these: the spellings that are clear, those that are not, a word of the
# same kind, and the two readings.
_MILLI_OR_MEGA = (
    (r"Mm[ ^*]*3", r"(?i:(?<![a-z]/)mm[ ^*]*3)", "mcm", "cubic millimetres or million m³ (Mm3)"),
    ("", r"Mm[ ^*]*2", "km2", "square millimetres (mm2) or million m² (km2)"),
    ("", "m ?Pa", "mpa", "millipascals or megapascals (MPa)"),
    ("", "m ?N", "mn", "millinewtons or meganewtons (MN)"),
    ("Mg(?=/)", "(?i:mg)(?=/)", "tonne", "milligrams or megagrams (t)"),
    ("", "(?i:ml)", "l", "millilitres or megalitres (1 megalitre is 1000 m3)"),
    ("", "(?i:mgal)", "gal", "a thousand or a million gallons (thousand gal, million gal)"),
)
_REWRITES = (
    (
        r"^(.*?[a-z]\d?),? (?:in )?([x×*]? ?(?:10(?:\^|-)|1?e-\d|1,?000|thousand|million)\S*)$",
        r"\2 \1",
    ),
    (r"^'?000", "1000"),
    (r"\b(?:above |re )?(?:ml+w|mhh?w|a?msl|navd|ngvd|aod|od|nap|cd|datum)(?: ?\d\d)?\b", ""),
    (r"\bc\.y\b", "cy"),
    (r"^([km]) (pa|n)\b", r"\1\2"),
    (r"(?<=[a-z])(?:\.? ?(?:\^|\*\*?) ?(?=-?[1-3]\b)|\.|-(?=[a-z]))|\bforce\b|·", " "),
    (r"\b(?:(?:us )?survey|us) (?:ft|foot|feet)\b", "usft"),
    (r"\bmetric ton", "tonne"),
    (r"\b(?:cubic|cu) ?([a-z]+)|\b([a-z]+) cubed", r"\1\g<2>3"),
    (r"\b([a-z]+) squared|\b(?:square|sq) ?([a-z]+)", r"\1\g<2>2"),
    (r"(?<=[a-z]) (-?[23]|-1)\b", r"\1"),
    (r"\bmm? ?(?:cy|yd3)\b", "million cy"),
    (r"\bmcm\b", "million m3"),
    (r"\bk ?(cy|yd3|gal)\b|\bk (m3)|\bda(m3)", r"thousand \1\2\3"),
    (r"(?:^|[ *])([a-z]+)-([1-3])\b", r"/\1\2"),
    (r" ?(?:\bper\b|/) ?", "/"),
    (r" ?\* ?(?=[a-z])", "*"),
    (r"^nm/", "1e-9 m/"),
    (r"\b(?:t|tons?)(?=[/ ](?:[cm]?m[23]|\w*met))|(?<=m2/)(?:t|tons?)$", "tonne"),
)
_POWER = re.compile(r"[x×*]? ?(?:10 ?(?:\^|\*\*|(?=-))|(?:1(?:\.0)?)?e)([+-]?\d{1,2}) ?")
_MULTIPLE = re.compile(r"[x×*]? ?(1(?:,?000)+(?:'?s)?|thousands?|millions?|mil\b)(?: of)?[ *]?")
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴-⁹⁻]+")


@dataclass(frozen=True)
class Unit:
    size: Fraction
    """In the base units: metres, newtons and days."""
    powers: dict[str, int] = field(hash=False)
    """Of each base unit."""
    system: UnitSystem | None
    """None for a time."""
    doubt: str = ""
    """What to tell the user if its spelling has two readings. Its size is then a guess."""


def tidied(text: str) -> str:
    """With superscripts as powers, and Unicode's look-alikes as ASCII."""
    text = _SUPERSCRIPTS.sub(lambda power: f"^{power[0]}", text.replace("″", '"').replace("´", "'"))
    text = unicodedata.normalize("NFKC", text)
    return re.sub("[−–—‐‑]", "-", re.sub("[′’‘`]", "'", text))


def plain(text: str) -> str:
    return tidied(text).casefold()


@lru_cache(maxsize=4096)
def readings(text: str) -> tuple[Unit, ...]:
    """What `text` may name. A space divides in `ft_day` and multiplies in "acre ft"."""
    if len(text) > 60:
        return ()
    written, doubt = text, ""
    text = " ".join(tidied(text).replace("_", " ").split())
    for clear, unclear, word, meanings in _MILLI_OR_MEGA:
        text = re.sub(rf"\b{clear}\b", word, text) if clear else text
        text, count = re.subn(rf"\b{unclear}\b", word, text)
        doubt = f"'{written}' could mean {meanings}; write which" if count else doubt
    text = text.casefold()
    for pattern, replacement in _REWRITES:
        text = " ".join(re.sub(pattern, replacement, text).split()).strip(" ,")
    multiple, text = _multiple(text)
    units = [_product(text.replace(" ", sign)) for sign in "/*"]
    if (rain := _product(re.sub("/(?:mo|mon|month)1?$", "", text))) and rain.powers == {"m": 1}:
        units.append(rain)  # a month's depth
    return tuple(
        replace(unit, size=multiple * unit.size, doubt=doubt)
        for unit in units
        # Over a permeability, "× 10^6" is used for both a millionfold and a millionth.
        if unit and (multiple <= 1 or unit.powers in ({"m": 2}, {"m": 3}))
    )


def _multiple(text: str) -> tuple[Fraction, str]:
    if power := _POWER.match(text):
        return Fraction(10) ** int(power[1]), text[power.end() :]
    if found := _MULTIPLE.match(text):
        zeros = found[1].count("0") or (3 if found[1][0] == "t" else 6)
        return Fraction(10**zeros), text[found.end() :]
    return Fraction(1), text


def _product(text: str) -> Unit | None:
    """Words with powers, between * and /."""
    size, powers, system = Fraction(1), Counter[str](), None
    signs: dict[str, str] = {}
    parts = re.split(r"([/*])", re.sub(r"^\*1?/", "/", f"*{text}"))
    for sign, term in zip(parts[1::2], parts[2::2], strict=True):
        word = term[:-1] if term.endswith(("1", "2", "3")) else term
        unit = _word(word)
        # Nothing may cancel, or "5 ft 2 in" would be five ft²/in.
        if not unit or signs.setdefault(str(unit.powers), sign) != sign:
            return None
        power = int(term[len(word) :] or 1) * (-1 if sign == "/" else 1)
        size, system = size * unit.size**power, system or unit.system
        powers.update({base: power * own for base, own in unit.powers.items()})
    return Unit(size, {base: power for base, power in powers.items() if power}, system)


def _word(word: str) -> Unit | None:
    prefix = next(filter(word.startswith, _PREFIXES), "") if word.rstrip("s") not in _WORDS else ""
    word = word.removeprefix(prefix)
    if word not in _WORDS and len(word) > 2:
        word = word.removesuffix("s")
    if word not in _WORDS:
        return None
    system, definition, spellings = _WORDS[word]
    scale = Fraction(10) ** _PREFIXES.get(prefix, 0)
    if not definition:
        return Unit(scale, {spellings.split()[0]: 1}, system)
    number, others = definition.split()
    unit = _product(others)
    return unit and Unit(scale * Fraction(number) * unit.size, unit.powers, system)
