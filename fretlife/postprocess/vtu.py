"""VTK's XML file of an unstructured grid (VTU), written without VTK.

VTK is slow and large to import, and it compresses the mesh again for each step of a history.
"""

import base64
import zlib
from collections.abc import Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

import numpy as np

from fretlife._util.arrays import Array
from fretlife.meshing.elements.vtk_cells import Cells, vtk_type

_FORMAT = {
    "type": "UnstructuredGrid",
    "version": "1.0",
    "byte_order": "LittleEndian",
    "header_type": "UInt64",
    "compressor": "vtkZLibDataCompressor",
}
_TYPES = {"Float32": "<f4", "Float64": "<f8", "Int64": "<i8", "UInt8": "u1"}
_BLOCK = 2**20  # bytes that are compressed together


class VtuMesh:
    """A mesh that is encoded once, and can then be written with any values at its nodes. Plane points get z = 0."""

    def __init__(self, points: Array, cells: Cells) -> None:
        sizes = np.concatenate([np.full(len(nodes), nodes.shape[1]) for _, nodes in cells])
        types = np.concatenate([np.full(len(nodes), vtk_type(name)) for name, nodes in cells])
        connectivity = np.concatenate([nodes.ravel() for _, nodes in cells])
        self._counts = {"NumberOfPoints": str(len(points)), "NumberOfCells": str(len(sizes))}
        self._points = Element("Points")
        self._points.append(_data_array("Points", "Float64", np.pad(points, ((0, 0), (0, 3 - points.shape[1])))))
        self._cells = Element("Cells")
        self._cells.append(_data_array("connectivity", "Int64", connectivity))
        self._cells.append(_data_array("offsets", "Int64", sizes.cumsum()))
        self._cells.append(_data_array("types", "UInt8", types))

    def write(self, path: Path, point_data: Mapping[str, Array]) -> None:
        """Write the mesh with these arrays, (nodes,) or (nodes, components), in single precision."""
        root = Element("VTKFile", _FORMAT)
        piece = SubElement(SubElement(root, "UnstructuredGrid"), "Piece", self._counts)
        SubElement(piece, "PointData").extend([_data_array(name, "Float32", each) for name, each in point_data.items()])
        piece.extend([self._points, self._cells])
        ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _data_array(name: str, number_type: str, values: Array) -> Element:
    """An array in VTK's compressed form: the sizes of its blocks in base64, and then the blocks in base64."""
    raw = values.astype(_TYPES[number_type]).tobytes()
    # A higher level takes much longer, and floating-point numbers hardly shrink further.
    blocks = [zlib.compress(raw[start : start + _BLOCK], level=1) for start in range(0, len(raw), _BLOCK)]
    last_block = len(raw) - _BLOCK * (len(blocks) - 1)
    sizes = np.array([len(blocks), _BLOCK, last_block, *map(len, blocks)], dtype="<u8")
    element = Element("DataArray", type=number_type, Name=name, format="binary")
    if values.ndim == 2:
        element.set("NumberOfComponents", str(values.shape[1]))
    element.text = (base64.b64encode(sizes.tobytes()) + base64.b64encode(b"".join(blocks))).decode()
    return element
