"""Labels that split a table's rows into several series, such as plates, stations or plans."""

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

from mudline.core.errors import Choice
from mudline.core.unit_names import plain
from mudline.formats.tables.account import Account
from mudline.formats.tables.grid import as_text
from mudline.formats.tables.options import as_key
from mudline.formats.tables.questions import ask
from mudline.formats.tables.table import Table

ALL = "all"
OTHER_SERIES = "it is of another series"
_A_SOURCE = re.compile("sample|specimen|bor(?:ing|e)|station|site|location")
_MOST_LOOKED_AT = 40


def chosen_series(account: Account, place: str, doubt: str, names: list[str], *more: Choice) -> str:
    """The one of `names` that the option series gives, or else a question.

    With `more` choices, it may be ALL.
    """
    if named := _named(account, names):
        return named
    if more and account.options.series.strip().casefold().split("; ")[-1] == ALL:
        account.heed("series")
        return ALL
    raise ask(place, doubt, *(Choice(name, "series", as_key(name)) for name in names[:40]), *more)


def keep_one_series(
    table: Table,
    keys: Sequence[Hashable] | None,
    telling: str = "$^",
    groups: str = "",
    within: Sequence[str | None] = (),
) -> list[bool]:
    """Drop the rows of the series that were not chosen, and say which rows stayed.

    A label that was not read splits the rows if its heading or its words match `telling`; or if
    `keys`, which no two rows should share, clash or start again where it changes. `groups` names
    a column that the label could be instead, and `within` is that column as it was read.
    """
    account, kept = table.account, [True] * len(table.rows)
    for index, title, labels in _labels(table):
        rows = [n for n, is_kept in enumerate(kept) if is_kept]
        names = list(dict.fromkeys(labels[n] for n in rows if labels[n]))
        if not (chosen := _named(account, names)):
            is_told = "(" not in title and bool(title and re.search(telling, plain(title)))
            is_told = (
                is_told or sum(bool(re.match(telling, plain(name))) for name in names[:50]) > 1
            )
            splits = keys is not None and _splits(title, [(labels[n], keys[n]) for n in rows])
            is_known = within and len({(within[n], labels[n]) for n in rows}) == len(
                {within[n] for n in rows}
            )
            if len(names) < 2 or is_known or not (is_told or splits):
                continue
            more = [Choice("Read them all as one", "series", ALL)]
            if groups and index is not None:
                more.append(
                    Choice(f"Each is a {groups}", "meanings", f"{table.key(index)}={groups}")
                )
            what = f"the column '{title}'" if index is not None else "text between the rows"
            doubt = f"{what} splits the rows into {len(names)} series"
            chosen = chosen_series(account, table.place, doubt, names, *more)
        kept = [
            is_kept and chosen in (label, ALL) for is_kept, label in zip(kept, labels, strict=True)
        ]
    table.keep(kept, OTHER_SERIES)
    return kept


def _named(account: Account, names: list[str]) -> str:
    wanted = [as_key(part).casefold() for part in account.options.series.split(";")]
    if named := next((name for name in names if as_key(name).casefold() in wanted), ""):
        account.heed("series")
    return named


def _labels(table: Table) -> Iterator[tuple[int | None, str, list[str]]]:
    """Each column that was not read, and then the lines of text between the rows."""
    for index in table.unread()[:_MOST_LOOKED_AT]:
        yield index, table.columns[index][0], [as_text(cell) for cell in table.filled_down(index)]
    if not table.has_sections:
        yield None, "", [row.section or row.note for row in table.rows]


def _splits(title: str, rows: list[tuple[str, Any]]) -> bool:
    """Whether the label makes sense of keys that make none without it."""
    rows = [(name, key) for name, key in rows if key is not None]
    names, keys = {name for name, _ in rows}, [key for _, key in rows]
    if not 2 <= len(names) < len(rows) or len(set(rows)) < len(rows):
        return False
    if len(set(keys)) < len(keys):
        return 3 * len(names) <= 2 * len(rows)
    runs = [[key for _, key in run] for _, run in groupby(rows, key=lambda row: row[0])]
    is_blocked = len(runs) == len(names) and min(map(len, runs)) > 1
    if _A_SOURCE.match(plain(title)) and len(names) <= _MOST_LOOKED_AT:
        runs, is_blocked = [[key for own, key in rows if own == name] for name in names], True
    try:
        return is_blocked and all(map(_is_ordered, runs)) and _overlap(runs)
    except TypeError:  # dates beside days, or gaps
        return False


def _is_ordered(keys: list[Any]) -> bool:
    return keys in (sorted(keys), sorted(keys, reverse=True))


def _overlap(runs: list[list[Any]]) -> bool:
    spans = sorted((min(run), max(run)) for run in runs)
    return any(later[0] < earlier[1] for earlier, later in pairwise(spans))
