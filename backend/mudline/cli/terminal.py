"""Results on standard output; progress, warnings and errors on standard error."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import rich.box
import rich.progress
import rich.table
import typer
from rich.console import Console, JustifyMethod

from mudline.core.progress import Progress, silent
from mudline.presentation import wording
from mudline.presentation.sheet import Cell, Column, Fact, Sheet, Table

_WIDTH_IN_A_FILE = 120


def tell(kind: str, message: str) -> None:
    """One line on standard error, such as "warning: ..."."""
    print(f"{kind}: {_printable(message)}", file=sys.stderr)


def print_data(text: str) -> None:
    """Output for programs, in UTF-8 whatever the console's code page."""
    typer.echo(text.encode(), nl=False)


def print_json(data: object) -> None:
    print_data(json.dumps(data, allow_nan=False) + "\n")


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar that clears itself, shown only to a person at a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    columns = (
        rich.progress.BarColumn(),
        rich.progress.TaskProgressColumn(),
        rich.progress.TextColumn("{task.description}", markup=False),
    )
    with rich.progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda done, phrase: bar.update(task, completed=done, description=_printable(phrase))


def print_sheet(sheet: Sheet) -> None:
    """Everything but the figures. Its warnings go to standard error."""
    width = None if sys.stdout.isatty() else _WIDTH_IN_A_FILE
    console = Console(markup=False, emoji=False, highlight=False, width=width)
    console.print(_printable(sheet.title), style="bold")
    console.print(_printable(sheet.verdict))
    if sheet.facts:
        console.print()
        console.print(_fact_grid(sheet.facts))
    for table in sheet.tables:
        _print_table(console, table)
    if sheet.notes:
        console.print()
    for note in sheet.notes:
        console.print(_printable(note), style="dim")
    for warning in sheet.warnings:
        tell("warning", warning)


def _fact_grid(facts: list[Fact]) -> rich.table.Table:
    grid = rich.table.Table.grid(padding=(0, 2))
    grid.add_column(overflow="fold")
    grid.add_column(justify="right", style="bold", overflow="fold")
    grid.add_column(style="dim", overflow="fold")
    for fact in facts:
        grid.add_row(*map(_printable, (fact.label, fact.value, fact.note)))
    return grid


def _print_table(console: Console, table: Table) -> None:
    grid = rich.table.Table(
        box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
    )
    rows = [list(map(_cell_text, row, table.columns)) for row in table.rows]
    for index, column in enumerate(table.columns):
        heading = _printable(f"{column.title} ({column.unit})" if column.unit else column.title)
        is_text = any(isinstance(row[index], str) for row in table.rows)
        # A narrow terminal may wrap words, but it must never cut a number short.
        words = " ".join([heading, *(row[index] for row in rows)]).split()
        least = min(max(map(len, words), default=1), 24)
        justify: JustifyMethod = "left" if is_text else "right"
        grid.add_column(heading, justify=justify, min_width=least, overflow="fold")
    for row in rows:
        grid.add_row(*row)
    console.print()
    console.print(_printable(table.title), style="bold")
    console.print(grid, crop=False)
    if table.note:
        console.print(_printable(table.note), style="dim")


def _cell_text(value: Cell, column: Column) -> str:
    if value is None:
        return ""
    return _printable(value) if isinstance(value, str) else wording.number(value, column.decimals)


def _printable(text: str) -> str:
    """Text from a user's file must not carry control codes to the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
