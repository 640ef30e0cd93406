"""What the words beside a quantity's name do to its meaning. Any others are asked about."""

import re

from mudline.core.unit_names import plain

NEUTRAL = "of|the|value|actual|measured|observed|recorded|reported|surveyed|approx(?:imate)?"
"""Words that may stand beside any name."""

_ONLY_DESCRIBES = re.compile(
    r"(?:[-/.*†‡ ]*|\d\d?|[a-z]|none|n/?a|unitless|dimensionless|no units?|units?:?|lab(?:oratory)?"
    r"|field|(?:see )?notes? ?\w?|rounded|calc(?:ulated)?|computed|corrected|\d{4} ?(?:-|to) ?\d+"
    r"|(?:at )?\d\d ?(?:°|deg) ?[cf]|astm.*|bs ?\d.*|(?:by|from|per) (?:survey|lidar|gps|probe)s?"
    r"|\d\d ?h(?:ou)?rs?|lidar|gps|rtk|bgl|bgs"
    r"|(?:above |re )?(?:ml+w|mhh?w|a?msl|navd|ngvd|igld|a?odn?|ahd|nap|cd"
    r"|(?:\w+ )?datum) ?\d*"
    r"|(?=.*(?:[+-]|positive|negative))"
    r"(?:[-+= ]|ve|is|positive|negative|(?:down|up)(?:wards?)?|compression)+)"
)
_TRANSFORMED = re.compile(r"\b(?:log\w*|ln|cum\w*|std|change)\b|1 ?\+ ?e")
_ANOTHER_THING = re.compile(
    r"\b(?:max|min|excess|pore|water|lake|incr|diff|delta|precons|horiz|solids|remain|storage|sand"
    r"|capacity|dike|crest|floor|base\b|weir|pond|pool|tide|predict|design|model|fitted|target"
    r"|total (?:vertical )?stress|running|to date|balance|available|cost|price|plate|riser|pipe|rod"
    r"|piezo|bench|crust|freeboard|snow|days|error|back|cell pressure|net evap|radial|bulk)"
    r"|\b(?:greatest|least|highest|lowest|extreme|median|record\b|wettest|driest)"
    r"|transpir|δ|/ ?\(|%|\$|pctl|percentile"
)
_STATISTIC = re.compile(r"\b(?:mean|average|avg|total|annual)\b")
_ACTUAL = re.compile(r"\b(?:actual|measured|observed|surveyed|as[ -]built)")
_ESTIMATE = re.compile(r"\b(?:est\b|estimat|plan(?:ned)?\b|projected|forecast|budget|scheduled)")
_BEARING = re.compile(r"(?:(?:north|south|east|west)(?:ern)? ?){1,2}|cent(?:er|re|ral)|middle")


def _words(text: str) -> str:
    return plain(text).replace("_", " ")


def only_describes(words: str) -> bool:
    """Such as a datum, a standard or the mark of a footnote."""
    return bool(_ONLY_DESCRIBES.fullmatch(_words(words).strip()))


def is_transformed(words: str) -> bool:
    return bool(_TRANSFORMED.search(_words(words)))


def names_another_thing(words: str) -> bool:
    """As "pore" does beside "pressure"."""
    return is_transformed(words) or bool(_ANOTHER_THING.search(_words(words)))


def is_statistic(words: str) -> bool:
    return bool(_STATISTIC.search(_words(words)))


def is_actual(words: str) -> bool:
    return bool(_ACTUAL.search(_words(words)))


def is_estimate(words: str) -> bool:
    return bool(_ESTIMATE.search(_words(words)))


def names_a_group(words: str, groups: str) -> bool:
    """Whether it is a name such as "North" or "Cell 2". `groups` is a pattern of such nouns."""
    text = _words(words)
    if "cell" in groups and (_BEARING.fullmatch(text) or re.fullmatch(r"pond \w\w?", text)):
        return True
    named = groups and re.fullmatch(rf"(?:([\w ]+) )?(?:{groups})(?:\W*(\w[\w\- .]*))?", text)
    rest = " ".join(filter(None, named.groups())) if named else ""
    return bool(rest) and not (names_another_thing(rest) or is_statistic(rest) or "all" in rest)
