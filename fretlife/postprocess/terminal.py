"""What the command prints: results, and how files were read."""

import sys
from collections.abc import Sequence

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table

from fretlife._util.wording import counted
from fretlife.postprocess import readings
from fretlife.postprocess.display import System, cells, summary, verdict
from fretlife.result import Result, Row

_MAX_ROWS = 30
_MAX_COLUMNS = 6


def _console() -> Console:
    width = None if sys.stdout.isatty() else 120
    return Console(width=width, markup=False, highlight=False, emoji=False)


def show(result: Result, system: System) -> None:
    """Print the verdict, the leading results and the leading tables."""
    console = _console()
    console.print(verdict(result, system), style="bold")
    leading = Table("result", "value", box=SIMPLE_HEAD)
    for label, value in summary(result, system, leading=True):
        leading.add_row(label, value)
    console.print(leading)
    for name in (table.name for table in result.glossary.tables if table.leads and table.name in result.tables):
        headings, body = cells(result, name, system, _MAX_ROWS, leading=True)
        more = len(result.tables[name]) - len(body)
        table = Table(box=SIMPLE_HEAD, caption=f"and {counted(more, 'more row')}" if more else None)
        for heading in headings[:_MAX_COLUMNS]:
            table.add_column(heading, overflow="fold")
        for row in body:
            table.add_row(*row[:_MAX_COLUMNS])
        console.print(table)


def show_readings(read: Sequence[Row]) -> None:
    """Print how each input file was read."""
    console = _console()
    for title, columns, remarks in map(readings.describe, read):
        console.print(title, style="bold")
        if columns:
            table = Table(*readings.HEADINGS, box=SIMPLE_HEAD, show_edge=False)
            for column in columns:
                table.add_row(*column)
            console.print(table)
        console.print(*remarks, "", sep="\n")
