"""Meshes under a rough surface. Each has the sides `surface` (left to right), `right`, `back` and `left`.

Lengths are in mm. `thickness` is that of the wall from the crests, or None for a half-plane. `probe_depth` is the depth
below a root from which the stress must be resolved. `refinement` divides the element sizes.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fretlife._util.arrays import Array
from fretlife.meshing.mesh import Mesh
from fretlife.meshing.node_count import Region, check_size
from fretlife.meshing.sizing import Focus, Sizing, chain, check_memory, nodes_along, straight
from fretlife.meshing.triangulate import triangulate
from fretlife.surface.profile import HeightProfile
from fretlife.surface.shapes import Groove, ends, graph, line, placed

_GROWTH = 0.3  # of the element size, per unit of distance from a root
_PER_RADIUS = 40  # elements in one root size
_CELL_DEPTH = 2  # periods below the root; the disturbance has decayed by exp(-4 pi)
_PIECE = 1500  # element edges of a measured profile that are meshed at once
_FAR = 300  # the size of a half-plane's mesh over that of the band; the error falls with its square


def _under(surface: Array, back: float, sizing: Sizing) -> Region:
    """The region between the `surface` nodes and the line y = `back`."""
    left = (surface[0, 0], back)
    right = (surface[-1, 0], back)
    sides = {
        "surface": surface,
        "right": straight(sizing, surface[-1], right),
        "back": straight(sizing, right, left),
        "left": straight(sizing, left, surface[0]),
    }
    return Region(sides, sizing)


def _probe(x: float, y: float, depth: float, elements: int) -> Focus:
    """A region of small elements from `depth` to twice that below the point (x, y)."""
    return Focus(depth / elements, x, x, y - 2 * depth, y - depth)


def _root_foci(groove: Groove, x: float, probe_depth: float | None) -> list[Focus]:
    """Small elements at a root, and from `probe_depth` to twice that, where the point method reads the stress."""
    size = groove.root_size / _PER_RADIUS
    probe = [_probe(x, -groove.depth, probe_depth, 12)] if probe_depth else []
    return [Focus.at(size, x, -groove.depth), *probe]


def periodic(groove: Groove, thickness: float | None, probe_depth: float | None, refinement: float) -> Mesh:
    """Mesh half a period of periodic grooves. A thick wall is cut off where the stress has become uniform."""
    depth = min(groove.depth + _CELL_DEPTH * groove.period, thickness or np.inf)
    probe_depth = probe_depth if probe_depth and groove.depth + probe_depth < depth else None
    largest = min(groove.period / 2, (depth - groove.depth) / 2)
    sizing = Sizing(_root_foci(groove, 0, probe_depth), _GROWTH, largest).refined(refinement)
    return triangulate(*_under(chain(groove.flank, sizing), -depth, sizing))


def band_roots(groove: Groove, count: int) -> Array:
    """The x of each root in the right half of a band of `count` grooves, which is centred on x = 0."""
    return (np.arange((count + 1) // 2) + (0.0 if count % 2 else 0.5)) * groove.period


def band(groove: Groove, count: int, thickness: float | None, probe_depth: float | None, refinement: float) -> Mesh:
    """Mesh the right half of a band of `count` grooves that are cut below a flat surface."""
    return triangulate(*band_region(groove, count, thickness, probe_depth, refinement))


def band_region(
    groove: Groove, count: int, thickness: float | None, probe_depth: float | None, refinement: float
) -> Region:
    """The outline and the element sizes that `band` meshes."""
    roots = band_roots(groove, count)
    edge = count * groove.period / 2
    sizes = [edge, groove.depth, probe_depth / 10] if probe_depth else [edge, groove.depth]
    depth = thickness or _FAR * max(sizes)
    # The end groove is the most severe, so only it has small elements at the probe depth.
    foci = [_root_foci(groove, x, None)[0] for x in roots] + _root_foci(groove, roots[-1], probe_depth)[1:]
    # Sizes that blend between the roots would add streaks of small elements, whose number cannot be foreseen.
    sizing = Sizing(foci, _GROWTH, (depth - groove.depth) / 2, foci_alone=True).refined(refinement)
    curves = []
    for x in roots:
        curves += [placed(curve, x, mirrored=True) for curve in groove.flank[::-1] if x > 0]
        curves += [placed(curve, x, mirrored=False) for curve in groove.flank]
    curves.append(line(ends(curves[-1])[1], (edge + (3 if thickness else 1) * depth, 0)))
    return _under(chain(curves, sizing), -depth, sizing)


def measured(
    profile: HeightProfile,
    thickness: float | None,
    valleys: Sequence[float],
    probe_depth: float | None,
    refinement: float,
) -> Mesh:
    """Mesh a strip under a measured profile. The elements are smallest at the positions `valleys`.

    They are small only near the surface, so the cost is proportional to the profile's length.
    """
    regions = measured_regions(profile, thickness, valleys, probe_depth, refinement)
    check_size(regions)
    pieces = [triangulate(*region) for region in regions]
    check_memory(sum(len(piece.points) for piece in pieces))
    return _side_by_side(pieces)


def measured_regions(
    profile: HeightProfile,
    thickness: float | None,
    valleys: Sequence[float],
    probe_depth: float | None,
    refinement: float,
) -> list[Region]:
    """The outlines and the element sizes of the pieces that `measured` meshes, from left to right."""
    x = np.linspace(profile.x[0], profile.x[-1], 2 * len(profile.x) - 1)
    sizes = _surface_sizes(profile, x)
    foci = [Focus.at(np.interp(at, x, sizes) / 3, at, float(profile.spline(at))) for at in valleys]
    if probe_depth:
        foci += [_probe(focus.x0, focus.y0, probe_depth, 6) for focus in foci]
    local = Sizing(foci, _GROWTH, np.inf).refined(refinement)
    # The whole strip is refined too, but less: it decides the cost, and hardly changes Kt of the worst valley.
    gentle = refinement ** (1 / 3)
    back = profile.z.max() - thickness if thickness else profile.z.min() - 2 * profile.length
    largest = (profile.z.min() - back) * 0.4 / gentle

    def size(points: Array) -> Array:
        return np.minimum(np.minimum(np.interp(points[:, 0], x, sizes) / gentle, largest), local(points))

    surface = nodes_along(graph(profile.spline, x[0], x[-1]), size, samples=len(x))
    # Gmsh's time grows faster than its outline, so a long strip is meshed in pieces.
    edges = len(surface) // 2
    check_memory(12 * edges)  # at least 12 nodes lie under each edge
    cuts = 2 * np.linspace(0, edges, -(-edges // _PIECE) + 1).astype(int)
    largest = min(largest, np.diff(surface[cuts, 0]).min())
    growth = 0.5 / refinement**0.5
    tops = [Focus.at(float(size(surface[[i]])[0]), *surface[i]) for i in cuts]
    uprights = [straight(Sizing([*local.foci, top], growth, largest), (top.x0, top.y0), (top.x0, back)) for top in tops]
    regions = []
    for (first, last), (left, right) in zip(pairwise(cuts), pairwise(uprights), strict=True):
        margin = right[0, 0] - left[0, 0]
        near = [focus for focus in local.foci if left[0, 0] - margin < focus.x0 < right[0, 0] + margin]
        sizing = Sizing(near, growth, largest, from_outline=True)
        sides = {"surface": surface[first : last + 1], "right": right, "back": straight(sizing, right[-1], left[-1])}
        regions.append(Region(sides | {"left": left[::-1]}, sizing))
    return regions


def _side_by_side(pieces: list[Mesh]) -> Mesh:
    """Join meshes into one. The left side of each is the right side of the one before."""
    numbers: list[Array] = []
    points: list[Array] = []
    for i, piece in enumerate(pieces):
        new = np.ones(len(piece.points), dtype=bool)
        number = np.empty(len(piece.points), dtype=int)
        if i:
            new[piece.boundaries["left"]] = False
            number[piece.boundaries["left"]] = numbers[-1][pieces[i - 1].boundaries["right"][::-1]]
        number[new] = sum(map(len, points)) + np.arange(new.sum())
        numbers.append(number)
        points.append(piece.points[new])

    def joined(side: str, order: slice) -> Array:
        first, *rest = [number[piece.boundaries[side]] for number, piece in zip(numbers, pieces, strict=True)][order]
        return np.concatenate([first, *(nodes[1:] for nodes in rest)])

    orders = {"surface": slice(None), "right": slice(-1, None), "back": slice(None, None, -1), "left": slice(1)}
    triangles = np.vstack([number[piece.triangles] for number, piece in zip(numbers, pieces, strict=True)])
    return Mesh(np.vstack(points), triangles, {side: joined(side, order) for side, order in orders.items()})


def _surface_sizes(profile: HeightProfile, x: Array) -> Array:
    """The element size at each x that resolves both the profile's curvature and the wavelength on which it varies."""
    from scipy.ndimage import uniform_filter1d

    curvature = profile.curvature(x)
    change = profile.spline(x, 3)
    typical = np.sqrt(np.mean(curvature**2))
    # A quadratic edge misses the slope by about h^2 z''' / 12, and the stress by twice that.
    local_change = np.sqrt(np.abs(uniform_filter1d(change**2, 9)))
    by_shape = np.maximum(np.sqrt(0.02 / (local_change + 1e-300)), profile.spacing)
    wavelength = 2 * np.pi * typical / max(np.sqrt(np.mean(change**2)), 1e-300)
    sizes = np.minimum(by_shape, 0.3 / (np.abs(curvature) + 1e-300))
    sizes = np.minimum(sizes, min(max(wavelength / 8, profile.spacing), profile.length / 40))
    ramp = _GROWTH * (x - x[0])
    sizes = np.minimum.accumulate(sizes - ramp) + ramp
    return np.minimum.accumulate((sizes + ramp)[::-1])[::-1] - ramp
