"""An estimate of the nodes that Gmsh will put into an outline, so that a mesh can be refused before it is made."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import InputError
from fretlife.meshing.sizing import MAX_NODES, Sizing, check_memory

_NODES_PER_SQUARE = 8 / np.sqrt(3)  # of equilateral six-node triangles, in a square as wide as one of them
_CELL = 1.0  # the maximum width of a cell of the integration, in element sizes
_QUARTERS = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]) / 4
_FEW_EDGES = 500  # a shorter outline gives a mesh of a few hundred MB at most (measured), and is not checked


class Region(NamedTuple):
    """What is to be meshed: the nodes of each side, which starts where the one before it ends, and the sizes inside."""

    sides: dict[str, Array]
    sizing: Sizing

    @property
    def corners(self) -> Array:
        """The ends of the element edges along the outline."""
        return np.vstack([nodes[:-1:2] for nodes in self.sides.values()])


def check_size(regions: Sequence[Region]) -> None:
    """Raise an InputError if a region is over the limit, or if their meshes together would not fit in the memory."""
    edges = [len(region.corners) for region in regions]
    for count, region in zip(edges, regions, strict=True):
        if 5 * count / region.sizing.growth > MAX_NODES:  # a rough count, which also limits the cost of the estimate
            raise InputError(f"the mesh would be over the limit of {MAX_NODES} nodes; loosen mesh.tolerance")
    if sum(edges) > _FEW_EDGES:
        check_memory(sum(map(estimate_nodes, regions)))


def estimate_nodes(region: Region) -> float:
    """Estimate the nodes of a mesh of six-node triangles in a region.

    It integrates 1 / size^2 over the region, on square cells that are divided until they are about as small as the
    elements. Gmsh makes its elements a little smaller than it is asked to, so the estimate is a little low.
    """
    import shapely
    from scipy.spatial import KDTree

    corners = region.corners
    sizing = region.sizing
    polygon = shapely.Polygon(corners)
    shapely.prepare(polygon)
    lengths = np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1)
    on_outline = np.minimum(lengths, np.roll(lengths, -1))
    tree = KDTree(corners)

    def size(points: Array) -> Array:
        distances, nearest = tree.query(points)
        return np.minimum(sizing(points), on_outline[nearest] + sizing.growth * distances)

    width = np.ptp(corners, axis=0).max()
    centres = corners.min(axis=0, keepdims=True) + width / 2
    squares = 0.0
    while len(centres):
        widths = width / size(centres)
        is_small = widths <= _CELL
        squares += widths[is_small] ** 2 @ shapely.contains_xy(polygon, centres[is_small])
        centres = (centres[~is_small, None] + width * _QUARTERS).reshape(-1, 2)
        width /= 2
        centres = centres[(centres - width / 2 < corners.max(axis=0)).all(axis=1)]
    return _NODES_PER_SQUARE * squares + 2 * len(corners)
