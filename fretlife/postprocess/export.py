"""Tables as CSV and fields as VTU."""

import csv
import re
from pathlib import Path
from typing import Any

import numpy as np

from fretlife._util.arrays import Array
from fretlife.critical_distance.planes import as_matrix
from fretlife.postprocess.display import columns
from fretlife.postprocess.vtu import VtuMesh
from fretlife.result import Row
from fretlife.result.figures import Field


def _escape_formula(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) else value


def write_csv(path: Path, table: list[Row]) -> None:
    """Write a table with its stored names and values, unrounded."""
    names = columns(table)
    cells: list[list[Any]] = [names, *([row.get(name) for name in names] for row in table)]
    # Excel reads UTF-8 only with a byte-order mark, which other tools dislike, so it is added only when needed.
    plain = all(cell.isascii() for row in cells for cell in row if isinstance(cell, str))
    with path.open("w", newline="", encoding="utf-8" if plain else "utf-8-sig") as file:
        csv.writer(file).writerows(map(_escape_formula, row) for row in cells)


def _for_vtk(values: Array) -> Array:
    """Nodal values in VTK's shapes: three components for a vector, and all nine for a tensor.

    Nine components leave no doubt about their order, as six would.
    """
    if values.ndim == 2 and values.shape[1] == 6:
        values = as_matrix(values).reshape(-1, 9)
    return np.pad(values, ((0, 0), (0, 1))) if values.ndim == 2 and values.shape[1] == 2 else values


def write_field(folder: Path, field: Field) -> None:
    """Write a field as one VTU file, or a history as one VTU file a step with a PVD file that lists them."""
    series = len(field.steps) > 1
    names = [f"{field.name}_{i:03}.vtu" if series else f"{field.name}.vtu" for i in range(len(field.steps))]
    folder.mkdir(exist_ok=True)
    mesh = VtuMesh(field.points, field.cells)
    for name, step in zip(names, field.steps, strict=True):
        mesh.write(folder / name, {key: _for_vtk(values) for key, values in step.items()})
    if series:
        entries = "".join(f'<DataSet timestep="{i}" file="{name}"/>\n' for i, name in enumerate(names))
        text = f'<?xml version="1.0"?>\n<VTKFile type="Collection"><Collection>\n{entries}</Collection></VTKFile>\n'
        (folder / f"{field.name}.pvd").write_text(text, encoding="utf-8")
