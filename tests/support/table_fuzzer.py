"""Damages tables at random, and answers questions at random. Each must be read, or refused clearly.

python -m tests.support.table_fuzzer SECONDS [FIRST_SEED]
"""

import csv
import io
import random
import re
import zipfile
from functools import cache

from mudline.core.errors import InputError
from mudline.formats.tables.account import Account
from mudline.formats.tables.kinds import SPECS, TablePreview, preview_table
from mudline.formats.tables.options import ReadOptions
from mudline.formats.tables.writing import table_csv
from tests.support import noaa_files
from tests.support.dressed_tables import dressed
from tests.support.fuzzing import fuzz
from tests.support.tables import AGS4, CASES, CLEAN, KIND_OF_CASE, as_workbook, with_choice
from tests.support.typed_tables import ASKED, UNDERSTOOD

SCRAPS = [
    *",;\t\n\"'#()[]%-.0 ²٣\0*=!",
    *["\n\n", ",,", "1e999", "1e308", "1e-320", "nan", "9" * 30, "-9999", "0", "-1", "Total"],
    *["Jan", "2030-13-45", "3/4/25", "2/29/00", "0000", "(kPa)", "x10^-6", "year", "month", "0-2"],
    *["Sample 2\n", "sep=;\n", "FY27", "Q5", "25:61", "15-Jan", "in thousands\n", "North", "(a)"],
    *["Actual ", "Unit", "/day", '"<CONT>"', '"<UNITS>"', "Mean", "9999", "Fiscal Year", "Plate"],
]
_OPTIONS = {
    "meanings": ["column 1=-", "column 2=time", "column 2=volume (cy)", "column 3=stress", "x=y"],
    "column_units": ["stress=tsf", "rainfall=mm/day", "volume=", "thickness=in", "time=h"],
    "columns": ["date, thickness (ft)", "e, -, stress (psf)", "year, month, rain (mm)", ","],
    "skip_rows": ["1", "2-3", "1-99"],
    "keep_rows": ["1", "2-99"],
    "series": ["all", "A"],
    "year_starts": ["October", "0", "13", "April same year"],
    "first_year": [1700, 2900],
    "day_zero": ["2024-01-01"],
    "date_order": ["mdy", "dmy", "my"],
    "decimal": ["point", "comma"],
    "assume_units": ["us", "si"],
}


@cache
def _originals():
    typed = [(k, case[0]) for cases in (UNDERSTOOD, ASKED) for k in cases for case in cases[k]]
    texts = [*CLEAN.items(), ("oedometer", AGS4), *typed]
    files = [(kind, (CASES / name).read_bytes()) for name, kind in KIND_OF_CASE.items()]
    weather = [("climate", text.encode()) for text in noaa_files.SAMPLES]
    return [(kind, text.encode()) for kind, text in texts], files, weather


def damaged(text, rng):
    pieces = re.split(r"([,\n])", text) if rng.random() < 0.6 else list(text)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(pieces) + 1)
        added = rng.choice([[], [rng.choice(SCRAPS)], pieces[rng.randrange(at + 1) : at][:12]])
        pieces[at : at + rng.choice([0, 1, 1, 5])] = added
    return "".join(pieces)


def damaged_workbook(data, rng):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    victim, file = rng.choice([name for name in parts if name.startswith("xl/")]), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, damaged(text, rng) if name == victim else text)
    return file.getvalue()


def _damaged_file(data, rng):
    if data.startswith(b"PK"):
        return damaged_workbook(data, rng)
    if data.startswith(b"\xd0"):
        changed = bytearray(data)
        used = [n for n, byte in enumerate(data) if byte and n > 7]
        for at in rng.sample(used, rng.choice([1, 2, 8])):
            changed[at] = rng.choice([0, 1, 255, rng.randrange(256)])
        return bytes(changed)
    text = damaged(data.decode(), rng)
    if rng.random() < 0.05:
        return as_workbook(list(csv.reader(io.StringIO(text, newline=""))))
    return text.replace(",", rng.choice([",", ",", ",", "\t", "  ", ";"])).encode()


def trial(seed):
    """Whether the damaged table was read. Any fault of the reader's own escapes."""
    rng = random.Random(seed)
    kind, data = rng.choice(rng.choice(_originals()))
    if rng.random() < 0.2:
        kind, _, text, _ = dressed(rng)
        data = text.encode()
    kind = rng.choice(list(SPECS)) if rng.random() < 0.15 else kind
    data = _damaged_file(data, rng)
    names = rng.sample(sorted(_OPTIONS), rng.choice([0, 0, 0, 1, 2]))
    options = {name: rng.choice(_OPTIONS[name]) for name in names}
    for _ in range(4):
        try:
            account = Account(ReadOptions.given(options))
        except InputError:
            assert options.keys() & set(names), f"a choice gave bad options: {options}"
            return False
        preview = preview_table(kind, data, "table", account)
        TablePreview.model_validate_json(preview.model_dump_json())
        if preview.table:
            return bool(table_csv(preview.table))
        faults = [*preview.problems, *preview.questions]
        assert faults
        assert not any(re.search(r"^$|Error\b|\bNone\b|\x00", fault.message) for fault in faults)
        choices = [c for asked in preview.questions for c in asked.choices if c.value]
        if not choices:
            break
        options = with_choice(options, rng.choice(choices))
    return False


if __name__ == "__main__":
    fuzz(trial)
