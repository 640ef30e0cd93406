"""Atterberg limits, water content and specific gravity, from a table or an AGS file."""

import re
from collections.abc import Callable
from statistics import fmean
from typing import ClassVar

from mudline.core.document import Model
from mudline.core.errors import Choice, InputError
from mudline.formats.tables.account import Account
from mudline.formats.tables.ags import group_tables, is_ags, optional_numbers, specimens
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.quantities import SPECIMEN, WATER_CONTENT
from mudline.formats.tables.questions import ask
from mudline.formats.tables.series import ALL
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.formats.text import decode_text

_LIQUID = Quantity("liquid_limit", "ll|wl", holds="share", noun="liquid limit")
_PLASTIC = Quantity("plastic_limit", "pl|wp", holds="share", noun="plastic limit")
_GRAVITY = Quantity("specific_gravity", "gs|sg")
_BORING = Quantity("boring", "borehole|hole|location", extras="id|no|name", holds="text")
_MEASURED = (_LIQUID, _PLASTIC, WATER_CONTENT, _GRAVITY)
LIMITS = Subject(
    (*_MEASURED, SPECIMEN, _BORING),
    ("liquid_limit", "plastic_limit"),
    "sample, liquid limit (%), plastic limit (%), water content (%)",
)
# A particle density in Mg/m³ is the specific gravity.
_GROUPS = {
    "LLPL": {"LL": _LIQUID, "PL": _PLASTIC},
    "LNMC": {"MC": WATER_CONTENT},
    "LPDN": {"PDEN": _GRAVITY},
    "CLSS": {"LL": _LIQUID, "PL": _PLASTIC, "NMC": WATER_CONTENT, "PD": _GRAVITY},
}
_OF_TESTS = {"MCI": WATER_CONTENT, "PDEN": _GRAVITY}
_ONE_SOIL = 1.3
"""The most that the liquid limits of samples may differ by, as a ratio, to be averaged unasked."""

Samples = dict[str, dict[str, list[float]]]
"""By name, and then by field."""


def read_limits(data: bytes, account: Account) -> tuple[float | None, ...]:
    """The means over the chosen samples that have both limits."""
    samples = _from_ags(decode_text(data), account) if is_ags(data) else _from_table(data, account)
    plastic = {n: s for n, s in samples.items() if s.get("liquid_limit") and s.get("plastic_limit")}
    if not plastic:
        raise InputError.at("", "no sample here has both a liquid and a plastic limit; add them")
    for name in (name for name in samples if name not in plastic):
        if {"liquid_limit", "plastic_limit"} & samples[name].keys():
            account.skip(name, "it has only one of the limits")
    chosen = _chosen(plastic, account)
    if len(chosen) > 1:
        low, high = _spread(chosen)
        account.warn(f"These are means of {len(chosen)} samples, with LL from {low:g} to {high:g}.")
    means = ([fmean(s[q.field]) for s in chosen.values() if s.get(q.field)] for q in _MEASURED)
    return tuple(float(f"{fmean(values):.6g}") if values else None for values in means)


def _spread(samples: Samples) -> tuple[float, float]:
    limits = [limit for sample in samples.values() for limit in sample["liquid_limit"]]
    return min(limits), max(limits)


def _chosen(samples: Samples, account: Account) -> Samples:
    place = account.options.specimen.strip().casefold()
    if of_boring := {n: s for n, s in samples.items() if n.casefold().startswith(f"{place}/")}:
        account.heed("specimen")
        return of_boring
    if name := account.chosen(list(samples)):
        return {name: samples[name]}
    low, high = _spread(samples)
    if account.options.series == ALL:
        account.heed("series")
    elif high > _ONE_SOIL * low:
        raise ask(
            "",
            f"the liquid limits run from {low:g} to {high:g}, so these may be several soils",
            Choice("Take their mean", "series", ALL),
            *(
                Choice(f"{n}, LL {s['liquid_limit'][0]:g}", "specimen", n)
                for n, s in samples.items()
            ),
        )
    return samples


def _gather(
    samples: Samples,
    table: Table,
    names: list[str],
    numbers: Callable[[Table, str, str], list[float | None]],
) -> None:
    for quantity in _MEASURED:
        is_share = quantity.holds == "share"
        values = numbers(table, quantity.field, "%" if is_share else "")
        for name, value in zip(names, values, strict=True):
            if value and 0 < value < 1e6:
                own = samples.setdefault(name, {}).setdefault(quantity.field, [])
                own.append(100 * value if is_share else value)


def _from_table(data: bytes, account: Account) -> Samples:
    table, samples = only(find_tables(data, LIMITS, account), "limits"), Samples()
    named = zip(table.rows, table.labels("boring", ""), table.texts("specimen"), strict=True)
    names = ["/".join(filter(None, (boring, own or row.place))) for row, boring, own in named]
    for quantity in (_LIQUID, _PLASTIC):
        table.recode(quantity.field, re.compile(r"(?i)n\.?[pv]\.?|non-? ?plastic"), "")
    _gather(samples, table, names, Table.numbers)
    return samples


def _from_ags(text: str, account: Account) -> Samples:
    """A consolidation test's own figures serve where its sample has no others."""
    samples, tested = Samples(), Samples()
    for group, headings in {**_GROUPS, "CONG": _OF_TESTS, "ESCG": _OF_TESTS}.items():
        quantities = {f"{group}_{name}": quantity for name, quantity in headings.items()}
        for table in group_tables(text, group, quantities, account):
            names = [
                f"{location}/{sample or ''}" + (f" at {top}" if top else "")
                for location, top, sample, *_ in specimens(table)
            ]
            _gather(samples if group in _GROUPS else tested, table, names, optional_numbers)
    return {name: tested.get(name, {}) | sample for name, sample in samples.items()}


class IndexProperties(Model):
    liquid_limit: float | None = None
    """A material's, in percent."""
    plastic_limit: float | None = None
    """A material's, in percent."""
    water_content: float | None = None
    """A material's natural water content, in percent."""
    specific_gravity: float | None = None
    """A material's."""


class LimitsParts(IndexProperties):
    spec: ClassVar[TableSpec] = TableSpec(
        name="limits",
        title="Import limits",
        hint="Samples with liquid and plastic limits, and water content if known, or an AGS file.",
        places=tuple(f"materials.*.{name}" for name in IndexProperties.model_fields),
        read=read_limits,
        row_models=(IndexProperties,),
        always_written="liquid_limit plastic_limit",
        template="specimen liquid_limit plastic_limit water_content specific_gravity",
        rows=lambda table: [
            table.model_dump(include=set(IndexProperties.model_fields), exclude_none=True)
        ],
    )
