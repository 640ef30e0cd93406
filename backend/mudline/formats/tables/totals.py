"""Which rows are totals or summaries of the others. Words suggest it, and arithmetic decides."""

import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from mudline.core.errors import Choice, InputError
from mudline.formats.tables.account import Account
from mudline.formats.tables.grid import Cell, Row, as_text
from mudline.formats.tables.header import Header, is_value
from mudline.formats.tables.numbers import rough_number
from mudline.formats.tables.qualifiers import names_a_group
from mudline.formats.tables.questions import ask

_TOTAL = re.compile(
    r"\b(?:sub-? ?)?tot(?:als?|aal|ale)?\b|(?<!lump )\bsum(?:me|a)?\b"
    r"|gesamt|zwischensumme|cumulative|[σ∑]$"
)
_SUMMARY = re.compile(
    r"\b(?:mean|average|avg|median|max(?:imum)?|min(?:imum)?|st(?:an)?d(?:ard)?\.? ?dev\w*|s\.?d"
    r"|highest|lowest|wettest|driest|extremes?|mittel\w*)\b"
)
_WHOLE_PERIOD = re.compile(r"(?:annual|ann|year(?:ly)?|jahr|normals?|count|range|all|overall)\b")
_FILLER = re.compile(r"\b(?:grand|annual|yearly|year|for|of|all|the|to date|cell|fy)\b|fy|[\W\d]")
_ROUNDING = 2e-3
_TELLING_DIGITS = 3


def without_totals(rows: Sequence[Row], header: Header, account: Account) -> Iterator[Row]:
    totals = _Totals(rows, header)
    for index, row in enumerate(rows):
        if not row.is_kept and totals.is_total(index, account):
            totals.leave_out()
            account.skip(row.place, f"a total or summary: {row.text[:60]}")
        else:
            totals.keep(index)
            yield row


def _close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_ROUNDING)


class _Totals:
    """Goes down the rows, with the running sums of those that are data."""

    def __init__(self, rows: Sequence[Row], header: Header) -> None:
        named = {n: heading.quantity for n, heading in enumerate(header.headings) if heading}
        key_fields = [*header.subject.needs[0].split(), "year"]
        self.rows, self.sections = rows, header.subject.sections
        self.keys = [n for n, quantity in named.items() if quantity.field in key_fields]
        self.is_timed = any(quantity.holds == "moment" for quantity in named.values())
        self.amounts = [n for n, q in named.items() if q.adds_up and header.firm[n]]
        self.labels = [[as_text(c).casefold() for c in r.cells if _is_label(c)] for r in rows]
        self.uses = Counter(label for labels in self.labels for label in set(labels))
        self.sums = {n: [0.0] for n in self.amounts}
        self.all_sums = {n: [0.0, *accumulate(_size(r.at(n)) for r in rows)] for n in self.amounts}
        self.kept: list[int] = []
        self.group_start = self.block_start = 0
        """Among the kept rows: the first with the last one's key; the first since a total."""
        self.group_key: list[Cell] = []
        self.follows_total = False

    def keep(self, index: int) -> None:
        row = self.rows[index]
        if self._has_key(row) and self._key(row) != self.group_key:
            self.group_start, self.group_key = len(self.kept), self._key(row)
        if self.kept and row.note != self.rows[self.kept[-1]].note:
            self.block_start = len(self.kept)
        self.kept.append(index)
        self.follows_total = False
        for column, sums in self.sums.items():
            sums.append(sums[-1] + _size(row.at(column)))

    def leave_out(self) -> None:
        self.block_start, self.follows_total = len(self.kept), True

    def is_total(self, index: int, account: Account) -> bool:
        row = self.rows[index]
        # A word that every row has, as under "Type", tells none apart.
        labels = [t for t in self.labels[index] if self.uses[t] < max(len(self.rows), 2)]
        worded = next(filter(_TOTAL.search, labels), "")
        summary = next(filter(_SUMMARY.search, labels), "")
        if not self._has_key(row):
            is_worded = worded or summary or any(map(_WHOLE_PERIOD.match, labels))
            is_blank = all(row.at(n) == "" for n in self.keys)
            if worded and is_blank and not self._is_bare(worded) and not self._rows_summed(index):
                return self._is_under_all(index)
            if is_worded or (self.follows_total and not (is_blank and labels and self.amounts)):
                return bool(is_worded) or self._is_under_all(index)
            if self._rows_summed(index) > 1 and is_blank and labels:
                raise self._question(row, "equals the sum of the rows above it")
            return self._rows_summed(index) > 1
        if not self.amounts and not self.is_timed:
            return bool(worded and self._is_bare(worded)) or bool(
                summary and self._is_bare(summary, _SUMMARY)
            )
        if worded:
            return self._is_worded_total(index, worded, account)
        if summary and self._is_bare(summary, _SUMMARY) and self._key(row) == self.group_key:
            return bool(self.amounts)
        return self._is_unworded_total(index, labels, account)

    def _is_worded_total(self, index: int, words: str, account: Account) -> bool:
        row, count = self.rows[index], self._rows_summed(index)
        is_bare, is_in_group = self._is_bare(words), self._key(row) == self.group_key
        if (is_bare and (count or self._sums_rows_below(index))) or (count > 1 and is_in_group):
            return True
        if count:
            raise self._question(row, "says total, and equals the sum of rows above it")
        if is_bare or (is_in_group and _TOTAL.match(words) and self._is_largest(index)):
            raise self._question(row, "says total, but is not the sum of the rows beside it")
        if _TOTAL.match(words):
            account.warn(f"'{row.text[:60]}' is read as data, as it is no sum of other rows.")
        return False

    def _is_unworded_total(self, index: int, labels: list[str], account: Account) -> bool:
        """Round figures are often sums by chance, so a row with its own date is seldom doubted."""
        row, count = self.rows[index], len(self.kept)
        if any(names_a_group(label, self.sections) for label in labels):
            return False
        if self._key(row) == self.group_key:
            starts = {max(self.group_start, self.block_start), 0}
            ends_group = all(
                self._key(below) != self._key(row) or is_summary_word(below.text)
                for below in self.rows[index + 1 : index + 2]
            )
            if not ends_group or not any(count - s > 1 and self._sums_from(row, s) for s in starts):
                return False
            if not labels and self.labels[self.kept[-1]]:
                account.warn(
                    "A row with no name that equals the sum above it is taken for a total."
                )
                return True
        elif (
            not (index + 1 == len(self.rows) and count > 2 and self._sums_from(row, 0, 1e-9))
            or len(f"{self._amount(row)[1]:.12g}".replace(".", "").strip("0")) < _TELLING_DIGITS
        ):
            return False
        raise self._question(row, "equals the sum of the rows above it")

    def _key(self, row: Row) -> list[Cell]:
        return [row.at(n) for n in self.keys]

    def _has_key(self, row: Row) -> bool:
        cells = [cell for cell in self._key(row) if cell != ""]
        is_span = any(re.fullmatch(r"\d{4} ?(?:[-–]|to) ?\d{4}", as_text(cell)) for cell in cells)
        has_words = any(_is_label(cell) and is_summary_word(as_text(cell)) for cell in cells)
        return any(map(is_value, cells)) and not is_span and not has_words

    def _is_under_all(self, index: int) -> bool:
        """Whether no row of data comes after it."""
        return not any(map(self._has_key, self.rows[index + 1 : index + 50]))

    def _is_bare(self, words: str, pattern: re.Pattern[str] = _TOTAL) -> bool:
        """Whether it says no more than "Total for 2027", or the total of a name in other rows."""
        rest = pattern.sub("", words).strip(" -:,")
        return not _FILLER.sub("", rest) or rest.removeprefix("for ") in self.uses

    def _amount(self, row: Row) -> tuple[int, float]:
        return next(((n, size) for n in self.amounts if (size := _size(row.at(n)))), (-1, 0.0))

    def _sums_from(self, row: Row, start: int, rounding: float = _ROUNDING) -> bool:
        column, amount = self._amount(row)
        sums = self.sums.get(column)
        return bool(sums and math.isclose(sums[-1] - sums[start], amount, rel_tol=rounding))

    def _rows_summed(self, index: int) -> int:
        """How many of the rows just above it add up to it; 0 if no run of them does."""
        column, amount = self._amount(self.rows[index])
        if not (sums := self.sums.get(column)):
            return 0
        start = bisect_left(sums, sums[-1] - amount * (1 + _ROUNDING))
        return len(sums) - 1 - start if _close(sums[-1] - sums[start], amount) else 0

    def _sums_rows_below(self, index: int) -> bool:
        column, amount = self._amount(self.rows[index])
        if not (sums := self.all_sums.get(column)):
            return False
        end = bisect_left(sums, sums[index + 1] + amount * (1 - _ROUNDING))
        return end < len(sums) and _close(sums[end] - sums[index + 1], amount)

    def _is_largest(self, index: int) -> bool:
        column, amount = self._amount(self.rows[index])
        return all(
            amount > _size(self.rows[n].at(column)) for n in self.kept[self.group_start :][-50:]
        )

    def _question(self, row: Row, finding: str) -> InputError:
        return ask(
            row.place,
            f"'{row.text[:60]}' {finding}",
            Choice("It is a total: leave it out", "skip_rows", row.key),
            Choice("It is data: keep it", "keep_rows", row.key),
        )


def _size(cell: Cell) -> float:
    return abs(rough_number(cell) or 0)


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and (not is_value(cell) or is_summary_word(cell))


def is_summary_word(text: str) -> bool:
    words = text[:200].casefold()
    return bool(_TOTAL.search(words) or (_SUMMARY.search(words) and not words.endswith("min")))
