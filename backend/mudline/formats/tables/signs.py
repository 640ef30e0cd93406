"""Which way a table counts settlement and strain."""

import re

from mudline.core.unit_names import plain
from mudline.formats.tables.options import Sign
from mudline.formats.tables.table import Table

_DOWN, _UP = r"(?:down\w*|settlement|compression)", r"(?:up|upward\w*|heave|swell\w*)"
_PLUS, _MINUS = r"(?:positive|\+(?:ve)?)", r"(?:negative|(?<![\w ])-(?:ve)?|-ve)"
_IS = r"(?: values?| numbers?)? ?(?:is |are |= ?|as |means? |indicates? |denotes? )?"
_SAYINGS: dict[Sign, dict[str, str]] = {
    "positive": {_DOWN: _PLUS, _UP: _MINUS},
    "negative": {_DOWN: _MINUS, _UP: _PLUS},
}


def stated_sign(table: Table, heading: str) -> Sign | None:
    """That of a downward movement, if the options, the heading or a note give it."""
    if sign := table.account.options.downward:
        table.account.heed("downward")
        return sign
    text = plain("; ".join([heading, *table.notes.texts]))
    said = [
        sign
        for sign, marks in _SAYINGS.items()
        if any(
            re.search(rf"{way}{_IS}{mark}(?![\w.])|{mark}{_IS}{way}", text)
            for way, mark in marks.items()
        )
    ]
    return said[0] if len(said) == 1 else None
