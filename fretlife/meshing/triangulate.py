"""Fill an outline with six-node triangles by Gmsh. The nodes on the outline are placed beforehand.

That puts the middle nodes on the true curve, and lets two bodies match node for node along a contact.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import AnalysisError
from fretlife.meshing.gmsh_session import session
from fretlife.meshing.mesh import Mesh
from fretlife.meshing.node_count import Region, check_size
from fretlife.meshing.sizing import Focus, Sizing, check_memory

_DELAUNAY = 5
_OPTIONS = {
    "General.NumThreads": 1,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.RandomFactor": 1e-12,  # the default would jumble elements a millionth of the body's size
    "Geometry.AutoCoherence": 0,
    "Geometry.Tolerance": 1e-13,
}


@contextmanager
def _session() -> Iterator[Any]:
    with session(_OPTIONS) as gmsh:
        try:
            yield gmsh
        except Exception as error:  # Gmsh raises nothing more specific
            raise AnalysisError(f"Gmsh could not mesh the geometry: {error}") from error


def triangulate(sides: dict[str, Array], sizing: Sizing) -> Mesh:
    """Mesh the region inside `sides`, each of which starts where the one before it ends."""
    outline = np.vstack([nodes[:-1] for nodes in sides.values()])
    corners = outline[::2]
    count = len(outline) // 2
    check_size([Region(sides, sizing)])
    inner, triangles = fill([corners], sizing)
    check_memory(2 * len(triangles))
    vertices = np.vstack([corners, inner])

    def key(a: Array, b: Array) -> Array:
        return np.minimum(a, b) * len(vertices) + np.maximum(a, b)

    keys, middle = np.unique(key(triangles, np.roll(triangles, -1, axis=1)), return_inverse=True)
    ring = np.arange(count)
    on_outline = np.searchsorted(keys, key(ring, np.roll(ring, -1)))
    if not np.array_equal(np.flatnonzero(np.bincount(middle.ravel()) == 1), np.sort(on_outline)):
        raise AnalysisError("Gmsh did not fill the outline; the smallest feature is too small for the size of the body")
    middles = (vertices[keys // len(vertices)] + vertices[keys % len(vertices)]) / 2
    middles[on_outline] = outline[1::2]
    around = np.append(np.column_stack([ring, len(vertices) + on_outline]), 0)
    starts = np.cumsum([0, *(len(nodes) - 1 for nodes in sides.values())])
    boundaries = {name: around[starts[i] : starts[i + 1] + 1] for i, name in enumerate(sides)}
    cells = np.hstack([triangles, len(vertices) + middle.reshape(-1, 3)])
    return Mesh(np.vstack([vertices, middles]), cells, boundaries)


def fill(loops: list[Array], sizing: Sizing, steep: bool = False, seeds: Array | None = None) -> tuple[Array, Array]:
    """Triangulate the first polygon, less the others. If the sizes grow very fast, say that they are `steep`.

    `seeds` are inner points that the mesh must have.
    Returns the inner points, and the triangles, in which the corners are numbered first.
    """
    corners = np.vstack(loops)
    # Gmsh's tolerances are absolute, so it sees a body of size 1.
    origin = corners.min(axis=0)
    scale = np.ptp(corners, axis=0).max()
    with _session() as gmsh:
        geo = gmsh.model.geo
        mesh = gmsh.model.mesh
        for tag, (x, y) in enumerate(((corners - origin) / scale).tolist(), 1):
            geo.addPoint(x, y, 0, tag=tag)
        rings = [list(range(*span)) for span in pairwise(np.cumsum([1, *map(len, loops)]))]
        for ring in rings:
            for tag, following in pairwise([*ring, ring[0]]):
                geo.addLine(tag, following, tag)
                geo.mesh.setTransfiniteCurve(tag, 2)
        geo.addPlaneSurface([geo.addCurveLoop(ring) for ring in rings], 1)
        embedded = [] if seeds is None else [geo.addPoint(x, y, 0) for x, y in ((seeds - origin) / scale).tolist()]
        geo.synchronize()
        mesh.embed(0, embedded, 2, 1)
        if steep:  # the frontal method then leaves some large triangles beside small ones
            gmsh.option.setNumber("Mesh.Algorithm", _DELAUNAY)
        sizes = [_box(mesh.field, focus, sizing.growth, origin, scale) for focus in sizing.foci]
        if sizing.from_outline or sizing.foci_alone:
            gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        if sizing.foci_alone:
            sizes.append(_field(mesh.field, "Box", VIn=sizing.largest / scale, VOut=sizing.largest / scale))
        if sizing.from_outline:
            sizes += _outline(mesh.field, corners / scale, sizing.growth)
        mesh.field.setAsBackgroundMesh(_field(mesh.field, "Min", FieldsList=sizes))
        mesh.generate(2)
        corner_tags = mesh.getNodes(0)[0]
        inner_tags, inner, _ = mesh.getNodes(2)
        triangles = mesh.getElementsByType(2)[1].reshape(-1, 3)
    tags = np.concatenate([corner_tags, inner_tags]).astype(int)
    number = np.zeros(max(tags.max(), int(triangles.max(initial=0))) + 1, dtype=np.int64)
    number[tags] = np.arange(len(tags))
    inner = origin + scale * inner.reshape(-1, 3)[:, :2]
    return inner if seeds is None else np.vstack([seeds, inner]), number[triangles]


def _field(fields: Any, kind: str, **options: float | list[int]) -> int:
    """Add a Gmsh size field with these options, and return its tag."""
    tag = fields.add(kind)
    for name, value in options.items():
        (fields.setNumbers if isinstance(value, list) else fields.setNumber)(tag, name, value)
    return tag


def _box(fields: Any, focus: Focus, growth: float, origin: Array, scale: float) -> int:
    """Add the Gmsh size field of one focus, in the scaled coordinates."""
    (x0, y0), (x1, y1) = (np.array([(focus.x0, focus.y0), (focus.x1, focus.y1)]) - origin) / scale
    size = focus.size / scale
    return _field(fields, "Box", VIn=size, VOut=size + 2 * growth, Thickness=2, XMin=x0, XMax=x1, YMin=y0, YMax=y1)


def _outline(fields: Any, corners: Array, growth: float) -> list[int]:
    """Add size fields that grow from the outline. Each field has one size, so nodes of similar size share a field."""
    lengths = np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1)
    classes = np.rint(np.log(np.minimum(lengths, np.roll(lengths, -1))) / np.log(1.5))
    tags = []
    for each in np.unique(classes):
        distance = _field(fields, "Distance", PointsList=(np.flatnonzero(classes == each) + 1).tolist())
        sizes = {"SizeMin": 1.5**each, "SizeMax": 1.5**each + 2 * growth}
        tags.append(_field(fields, "Threshold", InField=distance, DistMin=0, DistMax=2, **sizes))
    return tags
