"""The consolidation tests of an AGS file: oedometers (CONG, CONS) and Rowe cells (ESCG, ESCT)."""

import re
from dataclasses import dataclass
from itertools import groupby, pairwise

from mudline.core.errors import InputError
from mudline.core.units import DIFFUSIVITY, PERMEABILITY, STRESS
from mudline.formats.tables.account import Account
from mudline.formats.tables.ags import (
    Specimen,
    group_tables,
    optional_numbers,
    specimen_names,
    specimens,
)
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.table import Table
from mudline.formats.text import decode_text
from mudline.soil.oedometer import SPECIMEN_LENGTH, Increment

# The headings are those of the AGS 4.1.1 data dictionary, and CONS_INCV of AGS 3.1.
_INCREMENTS = {
    heading: quantity
    for headings, quantity in {
        "CONS_INCN ESCT_INCN": Quantity("increment", "incn", holds="text"),
        "CONS_IVR ESCT_VR0": Quantity("start_void_ratio", "cons ivr"),
        "CONS_INCF ESCT_INCF": Quantity("stress", "cons incf|esct incf", STRESS),
        "CONS_INCE ESCT_VRE": Quantity("void_ratio", "cons ince"),
        "CONS_CVLG ESCT_INCV": Quantity("cv", "cons cvlg|esct incv", DIFFUSIVITY),
        "CONS_INCV": Quantity("reported_cv", "cv|cons incv", DIFFUSIVITY),
        "CONS_CVRT": Quantity("cv_by_root_time", "cv|cons cvrt", DIFFUSIVITY),
        "ESCT_INK": Quantity("permeability", "k|esct ink", PERMEABILITY),
    }.items()
    for heading in headings.split()
}
_GENERAL = {
    "IVR": Quantity("initial_void_ratio", "e0"),
    "HIGT": Quantity("height", "higt", SPECIMEN_LENGTH),
    "MCI": Quantity("water_content", "mci", holds="share"),
    # Only their ratios are used, so their unit does not matter.
    "BDEN": Quantity("bulk_density", "bden"),
    "DDEN": Quantity("dry_density", "dden"),
    "PDEN": Quantity("particle_density", "pden"),
}
_GENERAL_GROUPS = {"CONS": "CONG", "ESCT": "ESCG"}
_ROUNDING = 0.02


@dataclass(frozen=True)
class _Start:
    """A specimen before its first load."""

    void_ratio: float | None = None
    height: float | None = None


def ags_increments(data: bytes, account: Account) -> list[Increment]:
    text = decode_text(data)
    account.meanings = ["stress", "void ratio", "start void ratio", "cv", "permeability"]
    tables = [(g, t) for g in _GENERAL_GROUPS for t in group_tables(text, g, _INCREMENTS, account)]
    if not tables:
        message = (
            "this AGS file has no CONS group and no ESCT group, so no consolidation increments"
        )
        raise InputError.at("", message)
    keys = [(*key, group) for group, table in tables for key in specimens(table)]
    names = specimen_names(keys)
    if len(names) > 1 and not account.options.specimen:
        account.warn(
            f"All {len(names)} specimens were read. For one alone, set the option specimen "
            f"to its name, such as '{next(iter(names.values()))}'."
        )
    increments: list[Increment] = []
    for group, table in tables:
        if not table.indices("stress") or not (
            table.indices("void_ratio") or table.indices("start_void_ratio")
        ):
            end = "CONS_INCE" if group == "CONS" else "ESCT_VRE"
            message = f"the {group} group needs the headings {group}_INCF and {end}; add them"
            raise InputError.at(table.place, message)
        table.numbers("stress")  # its unit, and no other, decides the system
        own = {key[:-1]: name for key, name in names.items() if key[-1] == group}
        increments += _increments(table, own, _starts(text, _GENERAL_GROUPS[group], account))
    return increments


def _starts(text: str, group: str, account: Account) -> dict[Specimen, _Start]:
    """e0 is as given, or else ρs/ρd − 1, with ρd = ρ/(1 + w)."""
    quantities = {f"{group}_{name}": quantity for name, quantity in _GENERAL.items()}
    starts = {}
    try:
        for table in group_tables(text, group, quantities, account):
            units = {"water_content": "%"}
            columns = (
                optional_numbers(table, q.field, units.get(q.field, "")) for q in _GENERAL.values()
            )
            for key, e0, height, w, bulk, dry, solids in zip(
                specimens(table), *columns, strict=True
            ):
                dry = dry or (bulk / (1 + w) if bulk and w and w > 0 else None)
                derived = (
                    round(solids / dry - 1, 4) if solids and dry and solids > dry > 0 else None
                )
                # A Rowe cell may drain to one face or radially, so its height gives no path.
                is_path = group == "CONG" and height and height > 0
                starts[key] = _Start(e0 if e0 and e0 > 0 else derived, height if is_path else None)
    except InputError as error:
        account.warn(f"The {group} group is left out: {error}.")
    return starts


def _increments(
    table: Table, names: dict[Specimen, str], initial: dict[Specimen, _Start]
) -> list[Increment]:
    _put_in_order(table)
    keys, starts = specimens(table), optional_numbers(table, "start_void_ratio")
    ends, stress = table.numbers("void_ratio"), table.numbers("stress")
    paths: list[float | None] = []
    for n, key in enumerate(keys):
        first, is_first = initial.get(key, _Start()), n == 0 or keys[n - 1] != key
        if is_first:
            starts[n] = starts[n] or first.void_ratio
            e0 = first.void_ratio or starts[n]
        if ends[n] is None and keys[n + 1 : n + 2] == [key]:
            ends[n] = starts[n + 1]  # some laboratories give only the void ratio at each start
        start, end = starts[n] or (None if is_first else ends[n - 1]), ends[n]
        # Half the mean height, which goes with 1 + e.
        paths.append(
            round(first.height * (2 + start + end) / (4 * (1 + e0)), 6)
            if first.height and start and end and e0 and e0 > 0
            else None
        )
    whole = table.whole_rows("a stress or a void ratio", stress, ends)
    rates = [optional_numbers(table, name) for name in ("cv", "reported_cv", "cv_by_root_time")]
    if any(root and not (log or other) for log, other, root in zip(*rates, strict=True)):
        table.account.warn("cv is by the log-time method where given, and else by root time.")
    columns = {
        "stress": stress,
        "void_ratio": ends,
        "start_void_ratio": starts,
        "drainage_path": paths,
        "cv": [next(filter(None, row), None) for row in zip(*rates, strict=True)],
        "permeability": [k or None for k in optional_numbers(table, "permeability")],
    }
    return table.build(Increment, {**columns, "specimen": [names[key] for key in keys]}, whole)


def _put_in_order(table: Table) -> None:
    """The file's order, unless a database has shuffled numbered increments, as to 1, 10, 2."""
    keys, labels = specimens(table), [label or "" for label in table.texts("increment")]
    starts, ends = optional_numbers(table, "start_void_ratio"), table.numbers("void_ratio")

    def breaks(order: list[int]) -> int:
        """How often an increment does not start where the one before ended."""
        pairs = ((ends[a], starts[b]) for a, b in pairwise(order))
        return sum(abs(end - start) > _ROUNDING for end, start in pairs if end and start)

    def natural(n: int) -> list[tuple[int, str]]:
        return [(len(part) * part.isdigit(), part) for part in re.findall(r"\d+|\D+", labels[n])]

    position = {key: index for index, key in enumerate(dict.fromkeys(keys))}
    together = sorted(range(len(keys)), key=lambda n: position[keys[n]])
    order: list[int] = []
    for _, test in groupby(together, key=lambda n: keys[n]):
        numbered = sorted(filed := list(test), key=natural)
        is_counted = len({labels[n] for n in filed if labels[n].isdigit()}) == len(filed)
        is_shuffled = numbered != filed and breaks(numbered) < breaks(filed) + is_counted
        if is_shuffled:
            table.account.warn(
                "Increments that were out of order were put in that of their numbers."
            )
        order += numbered if is_shuffled else filed
    table.rows = [table.rows[n] for n in order]
