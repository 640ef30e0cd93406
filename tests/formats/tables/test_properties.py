"""Seeded trials: ways of saving change nothing, exports read back, and damage gets a message."""

import csv
import io
import random
import re
from contextlib import suppress
from datetime import date, timedelta

import pytest

from mudline import InputError
from mudline.formats.tables.kinds import TableKind, TableRead
from mudline.formats.tables.writing import table_csv, template_csv
from tests.support.dressed_tables import dressed
from tests.support.table_fuzzer import damaged, damaged_workbook, trial
from tests.support.tables import (
    AGS4,
    CLEAN,
    MONTHS,
    RAIN,
    as_workbook,
    content_of,
    questions,
    read,
    with_choice,
)

NUMBER = re.compile(r"[\d.]+")
NAMES = ["North", "=1+1", "@x", "-A", "a, b", 'say "hi"', "Étang", "1;2", "M", "#4", "n/a", "7"]


def cells_of(text):
    return list(csv.reader(io.StringIO(text)))


def saved_somehow(text, rng):
    header, *rows = cells_of(text)
    delimiter = rng.choice(",;\t")
    if delimiter == ";":
        rows = [[c.replace(".", ",") if NUMBER.fullmatch(c) else c for c in row] for row in rows]
    header = list(map(rng.choice([str, str.upper, str.title]), header))
    top = [header]
    if rng.random() < 0.4:
        top = list(zip(*((*heading.split(" ("), "")[:2] for heading in header), strict=True))
        top[1] = [unit.rstrip(")") for unit in top[1]]
    order = rng.sample(range(len(header)), len(header))
    margin = [""] * rng.randrange(2)
    table = [margin + [row[n] for n in order] for row in (*top, *rows)]
    table.insert(rng.randrange(len(top), len(table)), [])
    table = rng.choice([[], [["Illustrative data, rev. 2; draft"], []]]) + table
    table += rng.choice([[], [[], ["Prepared by the district"]]])
    if rng.random() < 0.1 and delimiter != ";":
        return as_workbook(table)
    file = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = rng.choice(["\n", "\r\n", "\r"])
    csv.writer(file, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(table)
    return file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("kind", CLEAN)
def test_any_way_of_saving_gives_the_clean_result(kind):
    clean = content_of(read(kind, CLEAN[kind], "si"))
    for seed in range(60):
        data = saved_somehow(CLEAN[kind], random.Random(seed))
        assert content_of(read(kind, data, "si")) == clean, data


def random_parts(kind, rng):
    def size(low, high):
        return float(f"{low * (high / low) ** rng.random():.{rng.randint(3, 12)}g}")

    def falling(low, high):
        return sorted({size(low, high) for _ in range(6)}, reverse=True)

    def sometimes(**fields):
        return {name: value for name, value in fields.items() if rng.random() < 0.5}

    def rows(make):
        return [make() for _ in range(rng.randint(1, 5))]

    def event():
        day = rng.randrange(40_000)
        time = rng.choice([date(1980, 1, 1) + timedelta(day), day, day / 8])
        return {"time": time, **sometimes(cell=rng.choice(NAMES))}

    def law(name, values):
        pairs = zip(falling(0.5, 20), values, strict=False)
        return {"points": [{"void_ratio": e, name: value} for e, value in pairs]}

    def month(n):
        return {"month": n, "rainfall": size(1e-3, 1), **sometimes(evaporation=size(1e-3, 1))}

    def lift():
        more = sometimes(duration=size(1, 99), material=rng.choice(NAMES), void_ratio=size(1, 20))
        return {**event(), "thickness": size(0.1, 20), **more}

    def dredging():
        state = rng.choice([{"void_ratio": size(1, 9)}, {"water_content": size(50, 400)}])
        again = rng.choice([{}, {"every": 365.25}, {"every": 730, "count": 4}])
        more = sometimes(sand_fraction=size(0.01, 1), sand_void_ratio=size(0.5, 1))
        return {**event(), "volume": size(1, 1e8), **state, **again, **more}

    def reading():
        more = sometimes(fill_height=size(0.1, 50), foundation_settlement=size(1e-5, 2))
        return {**event(), "surface_elevation": size(1, 200) - 50, **more}

    def increment():
        state = {"specimen": rng.choice(NAMES), "stress": size(0.1, 1e4), "void_ratio": size(1, 9)}
        rates = sometimes(t50=size(1, 500), t90=size(1, 500), cv=size(1e-5, 1), av=size(1e-5, 1))
        starts = sometimes(start_stress=size(1, 9), start_void_ratio=size(1, 9))
        more = sometimes(drainage_path=size(1, 20), permeability=size(1e-9, 1))
        return state | rates | starts | more

    def sample():
        state = rng.choice([{"void_ratio": size(1, 9)}, {"water_content": size(50, 400)}])
        return {"boring": rng.choice(NAMES), "thickness": size(0.1, 5), **state}

    series = [{"year": 2020 + n // 12, **month(n % 12 + 1)} for n in range(rng.choice([0, 1, 30]))]
    return {
        "curve": {
            "compressibility": law("stress", falling(1e-3, 1e5)[::-1]),
            "permeability": law("permeability", falling(1e-9, 1)),
        },
        "climate": {"climate": {"normals": [month(n) for n in range(1, 13)], "series": series}},
        "schedule": {"lifts": rows(lift), "dredging": rows(dredging)},
        "readings": {"readings": rows(reading)},
        "oedometer": {"increments": rows(increment)},
        "borings": {"borings": rows(sample)},
        "limits": {"liquid_limit": rng.randint(50, 200), "plastic_limit": rng.randint(20, 49)},
        "fillings": {
            "fillings": [{"time": -day, "volume": size(1, 1e8)} for day in falling(1, 9e3)]
        },
        "stages": {
            "stages": [{"elevation": z, "area": size(1, 900)} for z in falling(1, 50)[::-1]]
        },
    }[kind]


@pytest.mark.parametrize("kind", CLEAN)
def test_an_export_reads_back_unchanged(kind):
    for seed in range(50):
        rng = random.Random(seed)
        table = TableRead(kind=kind, units=rng.choice(["us", "si"]), **random_parts(kind, rng))
        text = table_csv(table, with_units=True)
        assert not re.search(r"(?m)(^|,)\"?[=@]", text)
        assert (
            table_csv(
                again := read(kind, text, table.units if kind == "limits" else None),
                with_units=True,
            )
            == text
        )
        if kind != "readings":  # whose elevations have more digits than are written
            assert content_of(again) == content_of(table), text


@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("curve", "9,0,0.1\n3,100,0.001\n"),
        ("schedule", "2030-01-01,2\n2031-01-01,,5000,4,,0.1,30,Mud,North\n"),
        ("readings", "2030-01-01,5,4,0.1,North\n"),
        ("oedometer", "A,10,3,9,30\n"),
        ("borings", "B1,0.5,300\n"),
    ],
)
def test_a_template_asks_to_be_filled_and_then_reads(kind, rows, units):
    blank = template_csv(TableKind(kind), units)
    with pytest.raises(InputError, match="fill them in"):
        read(kind, blank)
    table = read(kind, blank + rows)
    assert (table.units, table.skipped) == (units, [])
    assert all(column.field for column in table.columns)


@pytest.mark.parametrize(("units", "depth"), [("us", 0.5), ("si", 0.006)])
def test_the_climate_template(units, depth):
    blank = template_csv("climate", units)
    with pytest.raises(InputError, match="fill them in"):
        read("climate", blank)
    normals = read("climate", blank.replace(",,", ",6,6")).climate.normals
    assert {(row.rainfall, row.evaporation) for row in normals} == {(depth, depth)}


SEEDS = [
    *CLEAN.items(),
    ("oedometer", AGS4),
    ("oedometer", "stress (kPa),height (mm),strain (%),e0,t90 (min)\n0,20,0,3,\n10,15,25,,9\n"),
    ("climate", f"Rain (in)\nYear,{','.join(MONTHS)}\n2020,{','.join(map(str, RAIN))}\n"),
    ("climate", CLEAN["climate"].replace("rainfall (in)", "MLY-PRCP-NORMAL")),
    ("schedule", "Year,Month,End,H (ft),V (cy)\n2030,4,2030-06-01,2,\n2031,5,,,5000\n"),
    ("borings", "boring,depth (ft),e\nB,1,5\nB,2,4\n"),
]


def ends_in_a_result(kind, data):
    """Any other end than a result or a message that names the file fails the test."""
    try:
        table = read(kind, data)
    except InputError as error:
        assert str(error).startswith("table.csv: ")
        assert all(problem.message for problem in error.problems)
        return False
    TableRead.model_validate_json(table.model_dump_json())
    table_csv(table)
    return True


@pytest.mark.parametrize(("kind", "text"), SEEDS, ids=[kind for kind, _ in SEEDS])
def test_damaged_text_ends_in_a_result_or_a_message(kind, text):
    rng = random.Random(text)
    assert {ends_in_a_result(kind, damaged(text, rng)) for _ in range(100)} == {True, False}


def test_a_damaged_workbook_ends_in_a_result_or_a_message():
    rng, data = random.Random(1), as_workbook(cells_of(CLEAN["curve"]))
    assert {ends_in_a_result("curve", damaged_workbook(data, rng)) for _ in range(60)} == {
        True,
        False,
    }


def test_a_sample_of_the_fuzzer():
    assert set(map(trial, range(100))) == {True, False}


def endings(kind, data, options, depth=3):
    """What is read after each way of answering."""
    try:
        yield content_of(read(kind, data, "us", **options))
    except InputError:
        choices = questions(kind, data, **options)[0].choices
        for choice in (choice for choice in choices if choice.value and depth):
            with suppress(AssertionError):  # a wrong answer may end in a plain refusal
                yield from endings(kind, data, with_choice(options, choice), depth - 1)


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_a_dressed_table_gives_the_clean_result_or_a_question_that_leads_to_it(first):
    for seed in range(first, first + 100):
        kind, clean, text, dressings = dressed(random.Random(seed))
        rows = cells_of(text)
        pasted = "\n".join(map("\t".join, rows))
        data = as_workbook(rows) if seed % 10 == 0 else pasted if seed % 2 else text
        assert content_of(read(kind, clean, "us")) in endings(kind, data, {}, 4), (dressings, text)
