"""A field on a plane mesh, as the small straight triangles and the lines that matplotlib draws."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.tri import Triangulation

from fretlife._util.arrays import Array
from fretlife.meshing.elements.cells import cell, family_of
from fretlife.result.figures import Picture

_PIXELS = 600  # along the longer side of the window, roughly
_SMALLEST_FACET = 2  # pixels
_SHORTEST_OPAQUE_SIDE = 12  # pixels
_OPACITY_STEPS = 16
# matplotlib blends colours, not values, so a triangle may span only a small part of the colour scale.
_COLOUR_STEPS = 16


class Facets(NamedTuple):
    """Straight triangles (n, 3) between points (p, 2), with a value at each point."""

    points: Array
    triangles: Array
    values: Array


def facets(picture: Picture, limits: tuple[float, float]) -> Facets:
    """Divide the cells into triangles that follow their shape functions. `limits` are the ends of the colour scale."""
    points = []
    triangles = []
    values = []
    count = 0
    for name, nodes in picture.cells:
        divisions = _divisions(picture, name, nodes, limits)
        for each in np.unique(divisions).tolist():
            group = nodes[divisions == each]
            shapes, pattern = _lattice(name, each)
            starts = count + len(shapes) * np.arange(len(group))
            points.append((shapes @ picture.points[group]).reshape(-1, 2))
            triangles.append((starts[:, None, None] + pattern).reshape(-1, 3))
            values.append((picture.values[group] @ shapes.T).ravel())
            count += len(shapes) * len(group)
    return Facets(np.vstack(points), np.vstack(triangles), np.concatenate(values))


def outlines(picture: Picture) -> Iterator[tuple[Array, float]]:
    """Yield the sides (sides, nodes, 2) of the cells in groups, each with its opacity. A shared side comes once.

    Short sides fade, so that the lines of a fine mesh do not hide its colours.
    """
    for sides in _distinct_sides(picture):
        fraction = (_size_in_pixels(picture, sides) / _SHORTEST_OPAQUE_SIDE).clip(max=1)
        opacity = np.round(fraction * _OPACITY_STEPS) / _OPACITY_STEPS
        for each in np.unique(opacity[opacity > 0]).tolist():
            yield picture.points[sides[opacity == each]], each


def _distinct_sides(picture: Picture) -> Iterator[Array]:
    """Yield the nodes (sides, nodes) of the cells' sides, for each type of cell and number of nodes on a side."""
    for name, nodes in picture.cells:
        corners = cell(name).corners
        patterns = [_side(name, first, (first + 1) % corners) for first in range(corners)]
        for length in sorted({len(pattern) for pattern in patterns}):
            sides = np.vstack([nodes[:, pattern] for pattern in patterns if len(pattern) == length])
            low, high = np.sort(sides[:, [0, -1]], axis=1).astype(np.int64).T
            _, distinct = np.unique(low * len(picture.points) + high, return_index=True)
            yield sides[distinct]


def _size_in_pixels(picture: Picture, nodes: Array) -> Array:
    """The width or the height of each row of nodes on the page, whichever is larger."""
    assert picture.window
    x0, x1, y0, y1 = picture.window
    return np.ptp(picture.points[nodes], axis=1).max(axis=1) * _PIXELS / max(x1 - x0, y1 - y0)


def _divisions(picture: Picture, name: str, nodes: Array, limits: tuple[float, float]) -> Array:
    """The number of triangles along a side of each cell: enough for its nodes and its colours, if they can be seen."""
    order = cell(name).order
    fraction_of_scale = np.nan_to_num(np.ptp(picture.values[nodes], axis=1) / (limits[1] - limits[0])).clip(max=1)
    # A multiple of the order puts a corner of a triangle on each node, so that a peak keeps its value.
    needed = order * np.ceil(_COLOUR_STEPS * fraction_of_scale / order).clip(min=1)
    visible = order * np.ceil(_size_in_pixels(picture, nodes) / (_SMALLEST_FACET * order)).clip(min=1)
    return np.minimum(needed, visible).astype(int)


@cache
def _lattice(name: str, divisions: int) -> tuple[Array, Array]:
    """The shape functions (points, nodes) at evenly spaced points of a cell, and the triangles between those points."""
    steps = np.indices((divisions + 1, divisions + 1)).reshape(2, -1).T
    if family_of(name) == "triangle":
        steps = steps[steps.sum(axis=1) <= divisions]
    return cell(name).shape(steps / divisions), Triangulation(*steps.T).triangles


def _side(name: str, first: int, last: int) -> Array:
    """The nodes of a cell that lie on the side between two corners, in order."""
    nodes = cell(name).nodes
    direction = nodes[last] - nodes[first]
    offsets = nodes - nodes[first]
    on_side = np.flatnonzero(np.abs(offsets @ (direction[1], -direction[0])) < 1e-9)
    return on_side[np.argsort(offsets[on_side] @ direction)]
