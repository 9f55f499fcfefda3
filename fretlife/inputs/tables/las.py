"""LAS logs. lasio reads the header. The data are split here, since lasio keeps no line numbers and pads short rows."""

import io
import logging
import re
from collections.abc import Iterator

import lasio

from fretlife.errors import InputError
from fretlife.inputs.tables.blanks import Layout
from fretlife.inputs.tables.grid import Declared, Grid, Row

_UNITS = {"f": "ft", ".1in": "0.1 in"}  # as LAS writes them
_DELIMITERS = {"SPACE": " ", "COMMA": ",", "TAB": "\t"}
logging.getLogger("lasio").setLevel(logging.ERROR)


def read_las(text: str, encoding: str) -> Grid:
    start = re.search(r"^[ \t]*~(?:A|Log_Data).*\n?", text, re.MULTILINE | re.IGNORECASE)
    if start is None:
        raise InputError("this LAS file has no ~A section of data")
    try:
        las = lasio.read(io.StringIO(text[: start.start()]), ignore_data=True, ignore_header_errors=False)
    except Exception as error:  # lasio raises many kinds
        raise InputError(f"this LAS header cannot be read: {error}") from None
    curves = list(las.curves)
    if not curves:
        raise InputError("this LAS file lists no curves in a ~C section")
    line = text.count("\n", 0, start.start()) + 1
    if again := re.compile(r"^[ \t]*~", re.MULTILINE).search(text, start.end()):
        raise InputError(
            f"line {text.count(chr(10), 0, again.start()) + 1}: a section follows the data; split the file there"
        )

    def stated(section: str, name: str, default: str) -> str:
        return str(las.sections[section][name].value).strip().upper() if name in las.sections[section] else default

    try:
        nulls = [float(null)] if (null := stated("Well", "NULL", "")) else []
    except ValueError:
        raise InputError(f'the NULL value "{null}" is not a number') from None
    declared = Declared(
        line,
        [curve.original_mnemonic for curve in curves],
        [_UNITS.get(curve.unit.lower(), curve.unit) for curve in curves],
        [re.sub(r"^\d+\s+|\{.*\}", "", curve.descr).strip() for curve in curves],
        [nulls] * len(curves),
    )
    form = {"format": "LAS", "encoding": encoding}
    if stated("Version", "WRAP", "NO") == "YES":
        return Grid(form, records=list(_unwrapped(text[start.end() :], line + 1, len(curves))), declared=declared)
    delimiter = _DELIMITERS.get(stated("Version", "DLM", "SPACE"), " ")
    return Grid(form, text, " " if delimiter == "\t" else delimiter, declared=declared, layout=Layout(len(curves)))


def _unwrapped(data: str, first: int, width: int) -> Iterator[Row]:
    """A record starts with its index on a line of its own. One that has lost a value would take the next one's."""
    start, cells, alone = first, list[str](), None
    for number, line in enumerate(data.split("\n"), first):
        values = [] if line.lstrip().startswith("#") else line.split()
        if values and not cells:
            alone = len(values) == 1 if alone is None else alone
            if alone and len(values) > 1:
                cells = values
                break
            start = number
        cells += values
        if len(cells) > width:
            break
        if len(cells) == width:
            yield start, cells
            cells = []
    if cells:
        raise InputError(f"line {start}: the record that starts here does not have the {width} values of the curves")
