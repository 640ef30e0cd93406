"""Small illustrative tables, and ways to read and save them."""

import csv
import io
import re
from pathlib import Path

import pytest
import xlsxwriter

from mudline.core.errors import InputError, Question
from mudline.formats.tables.kinds import TableKind, read_table
from mudline.formats.tables.options import ReadOptions
from mudline.formats.tables.writing import table_csv

LISTS = ("column_units", "meanings", "series", "skip_rows", "keep_rows")
PSF = 0.047880258980336  # kPa
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
RAIN = [3.36, 3.12, 3.72, 3.0, 3.6, 3.84, 5.16, 5.4, 4.2, 3.24, 2.88, 3.48]  # inches
PAN = [1.2, 1.8, 3.6, 5.4, 6.6, 7.2, 7.32, 6.36, 4.8, 3.48, 2.16, 1.32]

AGS4 = """"GROUP","PROJ"
"HEADING","PROJ_ID","PROJ_NAME"
"UNIT","",""
"TYPE","ID","X"
"DATA","1","Illustrative, with a ""quoted"" word"

"GROUP","CONS"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SPEC_REF","CONS_INCN","CONS_IVR","CONS_INCF","CONS_INCE","CONS_CVLG"
"UNIT","","m","","","","","kPa","","m2/yr"
"TYPE","ID","2DP","X","X","X","3DP","0DP","3DP","2SF"
"DATA","BH1","2.00","4","1","1","2.100","25","1.950","0.73"
"DATA","BH2","5.00","9","1","1","1.500","50","1.420","1.5"
"DATA","BH1","2.00","4","1","10","1.700","25","1.740",""
"DATA","BH1","2.00","4","1","2","1.950","100","1.700","0.55"
"DATA","BH2","5.00","9","1","2","1.420","200","1.210","1.1"
"""

CASES = Path(__file__).parents[1] / "formats" / "tables" / "cases"
_NUMBERS = {
    "schedule": "01 02 05 08 10 13 18 25 old",
    "readings": "03 04 09 11 14 27",
    "oedometer": "06 12 16 21 22 23",
    "climate": "07 17 19 24",
    "curve": "15",
    "borings": "20",
    "stages": "26",
}
KIND_OF_CASE = {
    path.name: kind
    for kind, numbers in _NUMBERS.items()
    for path in sorted(CASES.iterdir())
    if path.name.split("-")[0] in numbers.split() and path.suffix != ".toml"
}

CLEAN = {
    "curve": "void ratio,stress (psf),permeability (ft/day)\n"
    "9.5,0,0.25\n6.25,12.5,0.004\n3.5,250,0.0002\n2.25,1500,0.00001\n",
    "climate": "month,rainfall (in),evaporation (in)\n"
    + "".join(f"{n + 1},{RAIN[n]},{PAN[n]}\n" for n in range(12)),
    "schedule": "date,volume (cy),void ratio,cell\n"
    "2030-04-15,250000,4.5,North\n2031-05-20,1200500,5.25,Étang\n",
    "readings": "date,surface elevation (ft),fill height (ft)\n"
    "2030-04-15,12.5,4.75\n2030-10-20,11.25,3.5\n2031-01-25,10.75,3\n",
    "oedometer": "specimen,stress (kPa),void ratio,drainage path (mm),t50 (min)\n"
    "A,5,3.25,9.5,40\nA,10,2.75,8.5,30.5\nA,20,2.25,7.5,25\nA,5,2.5,,\n",
    "borings": "boring,thickness (ft),water content (%)\nB1,0.5,450\nB1,1.5,325.5\nB2,2,400\n",
    "stages": "elevation (ft),area (acre)\n2.5,110\n12,125.5\n20,131\n",
    "limits": "sample,liquid limit (%),plastic limit (%),water content (%)\n"
    "A,120,40,150.5\nB,130,44,\n",
    "fillings": "date,volume (cy),duration (day)\n1990-04-15,250000,30\n1995-05-20,1200500,45.5\n",
}


def read(kind, content, units=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_table(TableKind(kind), data, "table.csv", units, ReadOptions(**options))


def questions(kind, content, **options):
    with pytest.raises(InputError) as refusal:
        read(kind, content, **options)
    assert all(isinstance(found, Question) for found in refusal.value.problems), refusal.value
    return refusal.value.problems


def with_choice(options, choice):
    """The options that are lists gain an item."""
    old = options.get(choice.option) if choice.option in LISTS else None
    return {**options, choice.option: f"{old}; {choice.value}" if old else choice.value}


def answered(kind, content, label, options=None):
    """The options once the choice that starts with `label` is made."""
    choices = questions(kind, content, **options or {})[0].choices
    chosen = [choice for choice in choices if choice.label.startswith(label)]
    assert chosen, choices
    return with_choice(options or {}, chosen[0])


def values(table):
    """The rows of its export, as "2030-01-01 2|2031-01-01 3"."""
    rows = list(csv.reader(io.StringIO(table_csv(table))))[1:]
    return "|".join(" ".join(filter(None, row)) for row in rows)


def content_of(table):
    """What was read, without the account of how."""
    return table.model_dump(exclude={"columns", "skipped", "warnings"})


def as_workbook(rows):
    typed = [[float(c) if re.fullmatch(r"[0-9]+\.?[0-9]*", c) else c for c in row] for row in rows]
    return workbook({"Data": typed})


def workbook(sheets, finish=None):
    """An XLSX file from rows by sheet. `finish` is given the book, to add formats or formulas."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "m/d/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        if finish:
            finish(book)
    return file.getvalue()
