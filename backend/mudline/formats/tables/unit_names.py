"""Units as they are written over columns: "cu yd", "10^-6 cm/sec", "ft_per_day", "ft MLLW"."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from mudline.core.units import LENGTH, VOLUME, Dimension, UnitSystem

# Only these reach Pint, which would take "MCY" for a thousandth of a cubic yard.
_US = {
    "ft": "ft|feet|foot|'", "inch": 'in|ins|inch|inches|"', "yd": "yds?|yards?", "cy": "cys?|cyds?",
    "psf": "psf", "ksf": "ksf", "tsf": "tsf", "psi": "psi", "lbf": "lbs?|lbf|pounds?",
    "ton": "tons?", "kip": "kips?", "acre": "ac|acres?",
}  # fmt: skip
_SI = {
    "m": "m|meters?|metres?", "cm": "cm|centimet(?:er|re)s?", "mm": "mm|millimet(?:er|re)s?",
    "Pa": "pa", "kPa": "kpa|kilopascals?", "MPa": "mpa", "N": "n", "kN": "kn", "MN": "mn",
    "bar": "bars?", "kgf": "kgf?",
}  # fmt: skip
_TIME = {
    "s": "s|secs?|seconds?", "minute": "mins?|minutes?", "hour": "h|hrs?|hours?",
    "day": "d|days?", "week": "wks?|weeks?", "month": "mos?|mon|months?", "yr": "a|y|yrs?|years?",
}  # fmt: skip
_REWRITES = (
    (r"^(?:units?:?|in) (?!/|per\b|[x×*] ?1)(?=\S)", ""),
    (
        r"^(.*?[a-z]\d?),? ((?:[x×*] ?|in )?(?:10(?:\^|-)|1?e-\d|1,?000|thousand|million)\S*)$",
        r"\2 \1",
    ),
    (r"^in (?=\d|thousand|million)|^'(?=000)", ""),
    (r"^000", "1000"),
    (r"\b(?:above |re )?(?:ml+w|mhh?w|a?msl|navd|ngvd|aod|od|nap|cd|datum|bgl)(?: ?\d\d)?\b", ""),
    (r"\bc\.y\b", "cy"),
    (r"^([km]) (pa|n)\b", r"\1\2"),
    (r"(?<=[a-z])\.|[\^*]+(?=[23]\b)(?<!10\^)", " "),
    (r"\bmcy\b", "million cy"),
    (r"\bkcy\b", "thousand cy"),
    (r"\bmm ?3$|\bmcm\b", "million m3"),
    (r"\b(?:cubic|cu) ?([a-z]+)", r"\g<1>3"),
    (r"\b(?:square|sq) ?([a-z]+)", r"\g<1>2"),
    (r"(?<=[a-z]) +([23])\b", r"\1"),
    (r"\bfpd\b", "ft/day"),
    (r"\bksc\b", "kg/cm2"),
    (r"^([a-z]+) ?\^?-1$", r"/\1"),
    (r"[ ·]+([a-z]+) ?\^?-1$", r"/\1"),
    (r"[ ·]+([a-z]+) ?\^?-2$", r"/\g<1>2"),
    (r" ?(?:\bper\b|/) ?", "/"),
    (r"\b(?:tf?|tons?|tonnes?)/m2$", "10^-1 kg/cm2"),
    (r"\bt/ft2$|\btons?/sf$", "tsf"),
    (r"\blbs?/sf$", "psf"),
    (r"\b(?:acre|ac)[- ](?:ft|feet|foot)\b", "acre*ft"),
)
_POWER = re.compile(r"[x×*]? ?(?:10 ?(?:\^|\*\*|(?=-))|(?:1(?:\.0)?)?e)([+-]?\d{1,2}) ?")
_MULTIPLE = re.compile(r"[x×*]? ?(1(?:,?000)+(?:'?s)?|thousands?|millions?|mil\b)(?: of)? ?")
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴-⁹⁻]+")


@dataclass(frozen=True)
class Unit:
    name: str
    """As Pint takes it."""
    multiple: float
    system: UnitSystem | None
    """None for a time."""

    def size(self, dimension: Dimension, system: UnitSystem) -> float:
        return dimension.convert(self.multiple, self.name, system)


def plain(text: str) -> str:
    """Lower case, with superscripts as powers and Unicode's look-alikes as ASCII."""
    text = _SUPERSCRIPTS.sub(lambda power: f"^{power[0]}", text.replace("″", '"').replace("´", "'"))
    text = unicodedata.normalize("NFKC", text).casefold()
    return re.sub("[−–—‐‑]", "-", re.sub("[′’‘`]", "'", text))


@lru_cache(maxsize=4096)
def unit_of(text: str, dimension: Dimension) -> Unit | None:
    """The unit that `text` names, if it is one of this dimension."""
    if len(text) > 60:
        return None
    text = " ".join(plain(text).replace("_", " ").split())
    for pattern, replacement in _REWRITES:
        text = " ".join(re.sub(pattern, replacement, text).split()).strip(" ,")
    if dimension is LENGTH:
        text = re.sub(r"/(?:mo|mon|month)$", "", text)  # a month's rain
    multiple, text = _multiple(text)
    # Over a permeability, "× 10^6" is used for both a millionfold and a millionth.
    if multiple > 1 and dimension is not VOLUME:
        return None
    unit = _spelled(text, multiple)
    try:
        return unit if unit and unit.size(dimension, "si") else None
    except ValueError:
        return None


def _multiple(text: str) -> tuple[float, str]:
    if power := _POWER.match(text):
        return 10.0 ** int(power[1]), text[power.end() :]
    if found := _MULTIPLE.match(text):
        word = found[1]
        size = 10.0 ** word.count("0") if word[0] == "1" else 1e3 if word[0] == "t" else 1e6
        return size, text[found.end() :]
    return 1.0, text


def _spelled(text: str, multiple: float) -> Unit | None:
    parts = re.split(r"([/*])", re.sub(r" +", "/", re.sub(r"^/", "1/", text)))
    system: UnitSystem | None = None
    for index in range(2 if parts[0] == "1" else 0, len(parts), 2):
        word, power = parts[index].rstrip("23"), parts[index][len(parts[index].rstrip("23")) :]
        known = (_US | _SI | _TIME).items()
        name = next((name for name, spellings in known if re.fullmatch(spellings, word)), None)
        if name is None:
            return None
        system = system or ("us" if name in _US else "si" if name in _SI else None)
        parts[index] = name + power
    return Unit("".join(parts), multiple, system)
