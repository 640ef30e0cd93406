"""Settles which column gives each quantity. Of two that differ, it never just takes the first."""

import re
from dataclasses import replace

from mudline.core.errors import Choice, InputError
from mudline.formats.tables.header import LEFT_OUT, Subject
from mudline.formats.tables.headings import SCALE, Heading
from mudline.formats.tables.numbers import is_missing, parse_number
from mudline.formats.tables.qualifiers import is_actual, is_estimate, is_statistic
from mudline.formats.tables.questions import ask
from mudline.formats.tables.series import ALL
from mudline.formats.tables.table import Table

Columns = dict[int, Heading]
_ROUNDING = 0.03
_LONGEST_SYMBOL = 4


def settled(table: Table, subject: Subject) -> list[Table]:
    """The table with one column for each quantity; or one table for each cell that has columns."""
    seen = {n: h for n, (_, h) in table.columns.items() if h and h.quantity.holds != "moment"}
    groups: dict[str, list[int]] = {}
    for field in dict.fromkeys(heading.quantity.field for heading in seen.values()):
        columns = {n: h for n, h in seen.items() if h.quantity.field == field}
        likely = _likely(table, subject, columns)
        if labels := _groups(table, subject, likely):
            for index, label in labels.items():
                groups.setdefault(label, []).append(index)
            kept = list(labels)
        else:
            try:
                kept = _the_one(table, subject, likely)
            except InputError as error:
                if not any(heading.quantity.is_incidental for heading in likely.values()):
                    raise
                table.account.warn(f"No {field} was read: {error.problems[0].message}.")
                kept = []
        for index in columns.keys() - set(kept):
            table.ignore(index)
    _check_needs(table, subject, seen)
    return [_part(table, label, own, groups) for label, own in groups.items()] or [table]


def _likely(table: Table, subject: Subject, columns: Columns) -> Columns:
    """Without those that are empty, or that are plainly something else."""
    columns = {n: h for n, h in columns.items() if h.meaning} or columns
    columns = {n: h for n, h in columns.items() if not subject.is_other(h)}
    columns = {n: h for n, h in columns.items() if h.is_named or _has_numbers(table, n)}
    filled = {n: h for n, h in columns.items() if not all(is_missing(r.at(n)) for r in table.rows)}
    columns = filled or dict(list(columns.items())[:1])
    if any(heading.has_unit for heading in columns.values()):
        # Beside "Stress (psf)", a "Load (lb)" or an "S" is something else.
        columns = {
            n: h
            for n, h in columns.items()
            if h.has_unit or h.meaning or not (h.unit or len(h.text) <= _LONGEST_SYMBOL)
        }
    plain = [h for h in columns.values() if not h.qualifier]
    if plain:
        columns = {n: h for n, h in columns.items() if not is_statistic(h.qualifier)}
    if any(map(_is_explicit, plain)):
        is_rival = {
            n: not h.qualifier or _is_explicit(h) or subject.is_group(h) for n, h in columns.items()
        }
        columns = {n: h for n, h in columns.items() if is_rival[n]}
    return columns


def _is_explicit(heading: Heading) -> bool:
    pattern = heading.quantity.explicit
    return bool(pattern and re.search(pattern, heading.words))


def _has_numbers(table: Table, index: int) -> bool:
    return any(size is not None for size in _sizes(table, index))


def _groups(table: Table, subject: Subject, columns: Columns) -> dict[int, str]:
    """The name of each column, if they are one for each cell, specimen or series."""
    named = {n: h.qualifier for n, h in columns.items() if subject.is_group(h)}
    rest = columns.keys() - named.keys()
    if len(set(named.values())) == len(named) > 0 and (
        not rest or (len(named) > 1 and all(_is_their_summary(table, n, list(named)) for n in rest))
    ):
        return named
    if len(columns) < 2 or not subject.sections:
        return {}
    if all(heading.meaning for heading in columns.values()):
        labels = {n: _label(table, subject, n) for n in columns}
        return labels if len(set(labels.values())) == len(labels) else {}
    if table.account.options.series == ALL and _may_join(subject, columns):
        table.account.heed("series")
        return {n: f"\0{n}" for n in columns}
    return {}


def _may_join(subject: Subject, columns: Columns) -> bool:
    fields = {heading.quantity.field for heading in columns.values()}
    return "cell" in subject.sections and fields <= set(subject.needs[-1].split())


def _label(table: Table, subject: Subject, index: int) -> str:
    text = table.columns[index][0]
    own = subject.heading(text)
    return (own and own.qualifier) or re.sub(r" ?[(\[].*?[)\]]", "", text) or table.key(index)


def _part(table: Table, label: str, own: list[int], groups: dict[str, list[int]]) -> Table:
    others = {index for indices in groups.values() for index in indices} - set(own)
    columns = {n: column for n, column in table.columns.items() if n not in others}
    rows = [row for row in table.rows if not all(is_missing(row.at(n)) for n in own)]
    group = "" if label.startswith("\0") else label
    if len(groups) == 1:
        return replace(table, group=group)
    return replace(table, columns=columns, rows=rows, group=group, whole=table)


def _the_one(table: Table, subject: Subject, columns: Columns) -> list[int]:
    if not columns:
        return []
    (index, heading), *others = sorted(
        columns.items(), key=lambda c: (bool(c[1].qualifier), not c[1].has_unit)
    )
    if heading.quantity.holds == "text":
        return [index]
    if not others:
        return [index] if _is_clear(table, subject, index, heading) else []
    if not any(h.is_named or h.has_unit for h in columns.values()):
        return []
    if not heading.qualifier and all(_agree(table, index, other) for other, _ in others):
        return [index]
    actual = [n for n, h in columns.items() if is_actual(h.text) and not h.qualifier]
    if len(actual) == len(others) == 1 and not any(h.meaning for h in columns.values()):
        (other,) = columns.keys() - set(actual)
        if is_estimate(columns[other].text) or not columns[other].qualifier:
            return _actual_or_else(table, actual[0], other)
    is_amount = heading.quantity.adds_up and not heading.quantity.may_be_daily
    for total in (n for n, h in columns.items() if not h.qualifier or is_statistic(h.qualifier)):
        parts = [n for n in columns if n != total]
        if is_amount and len(parts) > 1 and _is_their_summary(table, total, parts):
            return [total]
    raise _which(table, subject, columns)


def _is_clear(table: Table, subject: Subject, index: int, heading: Heading) -> bool:
    """Whether the only candidate is read. One that could change the meaning is asked about."""
    field = heading.quantity.field
    stated = table.account.options.stated_units()
    is_wrong_unit = (
        heading.is_named and not heading.unit and any(map(heading.quantity.is_called, stated))
    )
    is_one_word = " " not in heading.qualifier
    if not heading.qualifier or (
        is_one_word and (is_wrong_unit or is_statistic(heading.qualifier))
    ):
        return True
    rivals = next((fields.split() for fields in subject.guessable if field in fields.split()), [])
    is_a_place = heading.quantity.may_be_daily and heading.qualifier[0].isupper()
    is_guessable = rivals and heading.has_unit and not SCALE.search(heading.qualifier)
    if is_guessable and (is_a_place or not heading.is_named):
        named = (h for _, h in table.columns.values() if h and not h.qualifier)
        if not any(other.quantity.field in rivals for other in named):
            table.account.warn(f"'{heading.text}' is taken for the {field}. Check that it is.")
            return True
    if heading.is_named:
        raise _whether(table, {index: heading})
    return False


def _check_needs(table: Table, subject: Subject, seen: Columns) -> None:
    for need in subject.lacks([heading for _, heading in table.columns.values()]):
        columns = {n: h for n, h in seen.items() if h.quantity.field in need.split()}
        raise _whether(table, columns, subject.in_words(need))


def _actual_or_else(table: Table, actual: int, estimate: int) -> list[int]:
    """The estimate serves for the rows that have not yet happened."""
    (text, _), (other, _) = table.columns[actual], table.columns[estimate]
    table.account.warn(f"'{text}' is used where it is given, and else '{other}'.")
    table.stand_ins[actual] = estimate, table.columns[estimate][1]
    return [actual]


def _sizes(table: Table, index: int) -> list[float | None]:
    """Its numbers in base units, well enough to compare with another column's."""
    heading = table.columns[index][1]
    unit = heading and heading.quantity.unit(heading.unit)
    mark = table.account.options.decimal or ("comma" if table.grid.delimiter == ";" else "point")
    cells = (row.at(index) for row in table.rows)
    numbers = (
        parse_number(c, mark) or parse_number(c, "point") or parse_number(c, "comma") for c in cells
    )
    return [number and number[0] * (float(unit.size) if unit else 1) for number in numbers]


def _agree(table: Table, one: int, other: int) -> bool:
    """A column that is given in two units agrees with itself only up to rounding."""
    units = {h and h.quantity.unit(h.unit) for h in (table.columns[n][1] for n in (one, other))}
    values, others = _sizes(table, one), _sizes(table, other)
    least = max((abs(value or 0) for value in values), default=0) / 4
    slack = _ROUNDING if len(units) > 1 else 0.0
    pairs = ((a or 0, b or 0) for a, b in zip(values, others, strict=True))
    return all(abs(a - b) <= slack * max(abs(a), least) for a, b in pairs)


def _is_their_summary(table: Table, index: int, parts: list[int]) -> bool:
    heading = table.columns[index][1]
    if heading and not heading.quantity.adds_up:
        return is_statistic(heading.text)
    rows = zip(_sizes(table, index), *(_sizes(table, n) for n in parts), strict=True)
    return all(abs((t or 0) - sum(filter(None, r))) <= 2e-3 * abs(t or 0) for t, *r in rows)


def _meaning(table: Table, index: int, heading: Heading) -> str:
    return f"{table.key(index)}={heading.quantity.field.replace('_', ' ')}"


def _which(table: Table, subject: Subject, columns: Columns) -> InputError:
    first, *more = (f"'{heading.text}'" for heading in columns.values())
    name = next(iter(columns.values())).quantity.field.replace("_", " ")
    listed = f"{', '.join([first, *more[:-1]][:8])} and {more[-1]}"
    doubt = f"{listed} {'all' if len(more) > 1 else 'both'} give the {name}, and they differ"
    meanings = {n: _meaning(table, n, heading) for n, heading in columns.items()}
    choices = [Choice(f"Use '{columns[n].text}'", "meanings", meanings[n]) for n in columns]
    if any(heading.meaning for heading in columns.values()):
        out = {
            n: "; ".join(f"{table.key(o)}={LEFT_OUT}" for o in columns if o != n) for n in columns
        }
        choices = [
            replace(choice, value=out[n]) for choice, n in zip(choices, columns, strict=True)
        ]
    elif _may_join(subject, columns):
        choices.append(Choice("Each is a cell", "meanings", "; ".join(meanings.values())))
        choices.append(Choice("Read them all, as one cell's", "series", ALL))
    return ask(table.place, doubt, *choices)


def _whether(table: Table, columns: Columns, need: str = "") -> InputError:
    if not columns:
        return InputError.at(table.place, "a column that is needed is empty; fill it in")
    (index, heading), *more = columns.items()
    name = heading.quantity.field.replace("_", " ")
    doubt = f"'{heading.text}' may not be the {name}, as it says '{heading.qualifier}'"
    if need:
        doubt = f"no column of {need} is certain: {doubt}"
    choices = [
        Choice(
            f"'{h.text}' is the {h.quantity.field.replace('_', ' ')}" if more else "It is",
            "meanings",
            _meaning(table, n, h),
        )
        for n, h in columns.items()
    ]
    if not more and not need:
        choices.append(Choice("Leave it out", "meanings", f"{table.key(index)}={LEFT_OUT}"))
    return ask(table.place, doubt, *choices)
