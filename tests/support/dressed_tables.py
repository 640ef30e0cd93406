"""Clean tables, dressed at random in the ways that engineers type them."""

import csv
import io
from dataclasses import dataclass, field
from datetime import date

from tests.support.tables import MONTHS


@dataclass
class Typed:
    """A table under way. Its last column is the one measured."""

    heads: list[list[str]]
    """For each column, its heading and what stands under that."""
    rows: list[list]
    above: list[str] = field(default_factory=list)
    below: list[list] = field(default_factory=list)

    def __post_init__(self):
        self.measured = self.heads[-1]

    @property
    def at(self):
        return next(n for n, head in enumerate(self.heads) if head is self.measured)

    def add(self, rng, head, cells, beside=False):
        at = self.at + rng.randrange(2) if beside else rng.choice([0, len(self.heads)])
        self.heads.insert(at, head)
        for row, cell in zip(self.rows, cells, strict=True):
            row.insert(at, cell)
        return at

    def text(self):
        levels = [[head[n] if n < len(head) else "" for head in self.heads] for n in range(2)]
        top = [[title] for title in self.above] + [level for level in levels if any(level)]
        file = io.StringIO()
        csv.writer(file, lineterminator="\n").writerows([*top, *self.rows, *self.below])
        return file.getvalue()


def _clean(kind, rng):
    def falling(count, low, high):
        return sorted(rng.sample(range(low, high), count), reverse=True)

    first, count = rng.choice([2019, 2027, 2047]), rng.randint(3, 6)
    days = [date(first + n, rng.randint(1, 12), rng.randint(13, 28)) for n in range(count)]
    stresses = [25 * 2**n for n in range(count)]
    voids = [value / 100 for value in falling(count, 150, 900)]
    heads, *columns = {
        "schedule": ("Date,Volume (cy)", days, [rng.randint(11, 990) * 1000 for _ in days]),
        "readings": (
            "Date,Surface elevation (ft)",
            days,
            [v / 10 for v in falling(count, 50, 200)],
        ),
        "curve": ("Void ratio,Stress (psf)", voids, stresses),
        "oedometer": ("Void ratio,Stress (psf)", voids, stresses),
        "climate": ("Month,Rainfall (in)", MONTHS, [rng.randint(80, 700) / 100 for _ in MONTHS]),
        "stages": ("Elevation (ft),Area (acres)", range(count), falling(count, 50, 200)[::-1]),
    }[kind]
    return Typed([[head] for head in heads.split(",")], [*map(list, zip(*columns, strict=True))])


def _other_values(table, rng):
    return [round(row[table.at] * rng.uniform(1.2, 1.9), 2) for row in table.rows]


def _name_and_unit(table):
    name, unit = table.measured[0].removesuffix(")").split(" (")
    return name, unit


def rival(table, kind, rng):
    name, unit = _name_and_unit(table)
    word = rng.choice(["Design", "Predicted", "Revised", "Old", "Cumulative", "Max", "Zone 7"])
    word = rng.choice([word, *{"schedule": ["Estimated"], "readings": ["Pond"]}.get(kind, [])])
    heading = rng.choice([f"{word} {name} ({unit})", f"{name} ({word}) ({unit})"])
    if rng.random() < 0.3:
        at = table.add(rng, [table.measured[0], word], _other_values(table, rng), beside=True)
        table.measured.append("Actual")
        table.heads[max(at, table.at)].append("merged")
    else:
        table.add(rng, [heading], _other_values(table, rng), beside=True)


def second_series(table, kind, rng):
    if kind == "oedometer":
        return
    heading = {"schedule": "Alternative", "readings": "Plate"}.get(kind, "Station")
    others = [row.copy() for row in table.rows]
    for row in others:
        row[table.at] = round(row[table.at] * 1.5, 2)
    at = table.add(rng, [heading], ["K-1"] * len(table.rows))
    others = [[*row[:at], "K-2", *row[at:]] for row in others]
    pairs = [row for pair in zip(table.rows, others, strict=True) for row in pair]
    table.rows = rng.choice([table.rows + others, others + table.rows, pairs])


def idle_columns(table, kind, rng):
    table.add(rng, ["Remarks"], [rng.choice(["", "ok", "see log"]) for _ in table.rows])


def totals(table, kind, rng):
    if kind not in ("schedule", "climate"):
        return
    label = table.add(rng, ["Item"], [f"Job {chr(65 + n % 26)}" for n in range(len(table.rows))])
    key = next(n for n, head in enumerate(table.heads) if head[0] in ("Date", "Month"))
    end = len(table.rows) if kind == "climate" else rng.randint(2, len(table.rows))
    row = [""] * len(table.heads)
    row[table.at] = round(sum(above[table.at] for above in table.rows[:end]), 2)
    words = rng.choice(["Total", "Sub-total", "Harbor total", "SUM", "Together", ""])
    row[rng.choice([label, key])] = words
    if kind == "schedule" and row[key] == "" and rng.random() < 0.5:
        row[key] = table.rows[end - 1][key]
    table.rows.insert(end, row)


def multiplier(table, kind, rng):
    if kind != "schedule" or any(
        head[1:] or "Volume" in head[0] for head in table.heads if head is not table.measured
    ):
        return
    for row in table.rows:
        row[table.at] /= 1000
    note = rng.choice(
        ["Volumes in thousands", "Forecast (1,000 cy)", "Note: all in thousand cubic yards"]
    )
    table.above.append(note) if rng.random() < 0.5 else table.below.append([note])


def unit_elsewhere(table, kind, rng):
    if len(table.measured) > 1:
        return
    name, unit = _name_and_unit(table)
    if rng.random() < 0.5:
        table.measured[:] = [name, rng.choice([unit, f"({unit})"])]
        for head in table.heads:
            head += [rng.choice(["-", "[-]", ""])] * (len(head) == 1)
    else:
        table.measured[0] = name
        table.above.append(f"{name} in {'inches' if unit == 'in' else unit}")


def short_dates(table, kind, rng):
    form = rng.choice(["%m/%d/%y", "%d-%b-%y", "%d %B %Y", "%Y-%m-%d 08:30"])
    for row in table.rows:
        row[:] = [f"{cell:{form}}" if isinstance(cell, date) else cell for cell in row]


def footnotes(table, kind, rng):
    row, mark = rng.choice(table.rows), rng.choice(["*", "**", "†", " (a)"])
    row[table.at] = f"{row[table.at]}{mark}"
    table.below.append([f"{mark.strip()} Provisional"])


def titles(table, kind, rng):
    table.above.insert(0, rng.choice(["Table 3", "Site 12, 2.5 million cy", "Thousand Oaks"]))


DRESSINGS = (
    rival, second_series, idle_columns, totals, multiplier, unit_elsewhere, short_dates, footnotes,
    titles,
)  # fmt: skip


def dressed(rng):
    """A kind, a clean table, the same with one or more dressings, and their names."""
    kind = rng.choice(["schedule"] * 3 + ["readings", "curve", "oedometer", "climate", "stages"])
    table = _clean(kind, rng)
    clean, chosen = table.text(), rng.sample(DRESSINGS, rng.choice([1, 1, 2, 3, 5]))
    for dress in (dress for dress in DRESSINGS if dress in chosen):
        dress(table, kind, rng)
    for head in (head for head in table.heads if head[2:] == ["merged"]):
        head[0] = ""
    return kind, clean, table.text(), [dress.__name__ for dress in chosen]
