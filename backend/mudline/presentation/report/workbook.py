"""A run as an XLSX workbook: the answer, its tables and arrays, the inputs, and their units."""

from collections.abc import Iterable, Iterator

from mudline.presentation.assumption_table import ASSUMED
from mudline.presentation.report import basis
from mudline.presentation.report.arrays import array_tables
from mudline.presentation.report.book import Book
from mudline.presentation.report.checks import checks_table
from mudline.presentation.report.inputs import input_sections
from mudline.presentation.report.record import Calculation, Explained
from mudline.presentation.report.title_block import people_facts, scope_facts, subject_facts
from mudline.presentation.sheet import Cell, Column, Sheet, Table

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

Row = tuple[Cell, ...]


def workbook(calculation: Calculation) -> bytes:
    book = Book()
    summary, guide, inputs = map(book.reserve, ("Summary", "Contents and units", "Inputs"))
    tables = [
        table
        for table in calculation.sheet.tables
        if calculation.shows("assumptions" if table.title == ASSUMED else "forecast")
    ]
    tables += [table for run in calculation.companions for table in run.sheet.tables]
    printout = _plain(("Line",), ((line,) for line in calculation.printout))
    tables.append(printout.but(title="Listing"))
    results = [Explained(table, {}) for table in (*tables, checks_table(calculation))]
    contents: list[Row] = []
    for explained in (*results, *array_tables(calculation)):
        if explained.table.rows:
            contents += _add(book, explained.table.title, explained)
    entries: list[Row] = []
    for section in input_sections(calculation.given, calculation.units):
        entries += [(section.title, each.label, each.value, each.unit) for each in section.entries]
        for table in section.tables:
            title = section.path[-1] if table.title == "Points" else table.title
            whole = table.but(title=f"{section.title} › {table.title}")
            added = _add(book, f"Input {title.lower()}", Explained(whole, {}))
            entries.append((section.title, table.title, f"See the sheet “{added[0][0]}”", None))
            contents += added
    book.fill(summary, _plain(("Item", "Value", "Note"), _summary(calculation)), (32, 80, 50))
    book.fill(guide, _plain(("Sheet", "Column", "Unit", "Meaning"), contents), (32, 34, 12, 80))
    book.fill(inputs, _plain(("Part", "Input", "Value", "Unit"), entries), (45, 30, 60, 16))
    return book.close()


def of_sheet(sheet: Sheet) -> bytes:
    """For a sheet that is of no one run."""
    book = Book()
    rows: list[Row] = [("Title", sheet.title, None), ("Answer", sheet.verdict, None)]
    rows += [(fact.label, fact.value, fact.note) for fact in sheet.facts]
    rows += [("Warning", text, None) for text in sheet.warnings]
    rows += [
        ("Method", text, None) for text in (*sheet.notes, *(t.note for t in sheet.tables)) if text
    ]
    book.fill(book.reserve("Summary"), _plain(("Item", "Value", "Note"), rows), (32, 80, 50))
    for table in sheet.tables:
        book.fill(book.reserve(table.title), table)
    return book.close()


def _add(book: Book, title: str, explained: Explained) -> list[Row]:
    """Add a sheet, and give its lines in the contents."""
    name, table = book.reserve(title), explained.table
    book.fill(name, table)
    lines: list[Row] = [(name, None, None, f"{table.title}. {table.note}".strip())]
    return lines + [(None, c.title, c.unit, explained.meanings.get(c.title)) for c in table.columns]


def _plain(headings: Iterable[str], rows: Iterable[Row]) -> Table:
    columns = [Column(title=text) for text in headings]
    return Table(title="", columns=columns, rows=[list(row) for row in rows])


def _summary(calculation: Calculation) -> Iterator[Row]:
    yield "Title", calculation.sheet.title, None
    yield from (("Caution", text, None) for text in calculation.cautions)
    for run in (calculation, *calculation.companions):
        yield "Answer" if run is calculation else run.heading, run.sheet.verdict, None
        yield from ((fact.label, fact.value, fact.note) for fact in run.sheet.facts)
    for facts in (subject_facts, people_facts, scope_facts):
        yield from ((fact.label, fact.value, None) for fact in facts(calculation))
    yield from (("Note", text, None) for text in calculation.standing.notes)
    yield from (("Warning", text, None) for text in calculation.warnings)
    if calculation.shows("assumptions"):
        yield from (("Assumption", text, None) for text in basis.assumptions(calculation))
    yield from (("Method", text, None) for text in basis.method(calculation))
    for run in (calculation, *calculation.companions):
        yield from ((fact.label, fact.value, None) for fact in run.identity())
