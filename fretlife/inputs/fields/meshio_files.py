"""XDMF, and any other format that meshio reads."""

import contextlib
import io
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import meshio

from fretlife.arrays import Array
from fretlife.inputs.fields.steps import MeshStep, Snapshot, Step, Values
from fretlife.inputs.fields.xml_files import open_named, xml_of

XDMF = (".xdmf", ".xmf")
_TENSOR6 = ["xx", "xy", "xz", "yy", "yz", "zz"]


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        yield


def open_meshio(path: Path) -> list[MeshStep]:
    symmetric: set[str | None] = set()
    if path.suffix.lower() in XDMF:
        root = xml_of(path)
        for item in root.iter("DataItem"):
            if item.get("Format") == "HDF":
                open_named(path, (item.text or "").rsplit(":", 1)[0])
        symmetric = {each.get("Name") for each in root.iter("Attribute") if each.get("AttributeType") == "Tensor6"}
        if any(grid.get("CollectionType") == "Temporal" for grid in root.iter("Grid")):
            with _quiet(), meshio.xdmf.TimeSeriesReader(path) as reader:
                count = reader.num_steps
            return [MeshStep(Step(f"step {i + 1}"), partial(_of_series, path, i, symmetric)) for i in range(count)]
    return [MeshStep(Step(path.name), partial(_whole, path, symmetric))]


def _whole(path: Path, symmetric: set[str | None]) -> Snapshot:
    with _quiet():
        mesh = meshio.read(path)
    return _snapshot(mesh.points, mesh.cells, mesh.point_data, mesh.cell_data, symmetric)


def _of_series(path: Path, index: int, symmetric: set[str | None]) -> Snapshot:
    with _quiet(), meshio.xdmf.TimeSeriesReader(path) as reader:
        points, cells = reader.read_points_cells()
        _, at_points, at_cells = reader.read_data(index)
    return _snapshot(points, cells, at_points, at_cells, symmetric)


def _snapshot(
    points: Array,
    cells: list[Any],
    at_points: Mapping[str, Array],
    at_cells: Mapping[str, list[Array]],
    symmetric: set[str | None],
) -> Snapshot:
    data: dict[str, Array | list[Array]] = {
        name: [_by_cell(values, block.data.shape[1]) for values, block in zip(blocks, cells, strict=True)]
        for name, blocks in at_cells.items()
    }
    data |= {name: values.reshape(len(values), -1) for name, values in at_points.items()}
    arrays = {name: Values(values, usual_order=_TENSOR6 if name in symmetric else []) for name, values in data.items()}
    return Snapshot(points, [(block.type, block.data) for block in cells], arrays)


def _by_cell(values: Array, nodes: int) -> Array:
    """A tensor for each cell, or for each of its nodes."""
    width = values[0].size
    at_nodes = width % nodes == 0 and width // nodes in (4, 6, 9) and width > 9
    return values.reshape(len(values), nodes if at_nodes else 1, -1)
