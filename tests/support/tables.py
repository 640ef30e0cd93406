"""Small illustrative tables, and ways to read and save them."""

import io

import xlsxwriter

from mudline.formats.tables.account import ReadOptions
from mudline.formats.tables.kinds import TableKind, read_table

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
}


def read(kind, content, units=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_table(TableKind(kind), data, "table.csv", units, ReadOptions(**options))


def content_of(table):
    """What was read, without the account of how."""
    return table.model_dump(exclude={"columns", "skipped", "warnings"})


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
