"""Element sizes, the placing of nodes along curves at those sizes, and limits on the size of a mesh."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.machine import require_memory
from fretlife.errors import InputError
from fretlife.surface.shapes import Curve, Point, line

MAX_EDGES = 200_000  # on one curve; about 15 GB at the solve
MAX_NODES = 2_500_000
MAX_PAIRS = 3000  # on a contact, whose matrices are dense
_BYTES_PER_NODE = 5500  # measured, to assemble and factor
_PAIRS_AT_ONCE = 100_000  # of a point and a focus
MAX_FAR_REFINEMENT = 3.0  # beyond this, only the contact itself is refined, because the error then lies there


class Focus(NamedTuple):
    """A box from (x0, y0) to (x1, y1) in which the elements have this size, in mm."""

    size: float
    x0: float
    x1: float
    y0: float
    y1: float

    @classmethod
    def at(cls, size: float, x: float, y: float) -> "Focus":
        return cls(size, x, x, y, y)


@dataclass(frozen=True)
class Sizing:
    """The element size at any point: it grows by `growth` times the distance from each focus, up to `largest`.

    Inside the region, sizes blend between those on the outline. With `from_outline`, they grow away from the outline as
    they do from a focus. With `foci_alone`, the sizes on the outline have no effect inside it.
    """

    foci: list[Focus]
    growth: float
    largest: float
    from_outline: bool = False
    foci_alone: bool = False

    def __call__(self, points: Array) -> Array:
        x, y = points.T
        sizes = np.full(len(points), self.largest)
        at_once = 1 + _PAIRS_AT_ONCE // max(len(points), 1)
        for first in range(0, len(self.foci), at_once):
            size, x0, x1, y0, y1 = np.array(self.foci[first : first + at_once]).T[..., None]
            distance = np.hypot(x - np.clip(x, x0, x1), y - np.clip(y, y0, y1))
            sizes = np.minimum(sizes, (size + self.growth * distance).min(axis=0))
        return sizes

    def refined(self, factor: float, max_far_refinement: float = np.inf) -> "Sizing":
        """Divide every size by the factor. Far from the foci, sizes are divided by at most `max_far_refinement`."""
        foci = [focus._replace(size=focus.size / factor) for focus in self.foci]
        far_factor = min(factor, max_far_refinement)
        return Sizing(foci, self.growth / far_factor, self.largest / far_factor, foci_alone=self.foci_alone)


def nodes_along(curve: Curve, size: Callable[[Array], Array], samples: int = 65) -> Array:
    """Place the corner and middle nodes (2k + 1, 2) of k element edges on a curve, at the sizes that `size` gives."""
    corners = edge_parameters(curve, size, samples)
    return curve(np.interp(np.arange(2 * len(corners) - 1) / 2, np.arange(len(corners)), corners))


def edge_parameters(curve: Curve, size: Callable[[Array], Array], samples: int) -> Array:
    """The curve's parameters at the ends of element edges that have the sizes that `size` gives."""
    t = np.linspace(0, 1, samples)
    while True:
        points = curve(t)
        sizes = size(points)
        edge_counts = np.linalg.norm(np.diff(points, axis=0), axis=1) * (1 / sizes[1:] + 1 / sizes[:-1]) / 2
        if len(t) > 16 * MAX_EDGES or (edge_counts.max() <= 0.5 and edge_counts.sum() > MAX_EDGES):
            raise InputError(f"the mesh would be over the limit of {MAX_EDGES} elements along one side")
        coarse = np.flatnonzero(edge_counts > 0.5)
        if not len(coarse):
            break
        parts = np.arange(1, 8) / 8 if len(t) < 500 else np.array([0.5])  # few rounds while they are cheap
        t = np.sort(np.append(t, t[coarse, None] + np.diff(t)[coarse, None] * parts))
    count = np.concatenate([[0], np.cumsum(edge_counts)])
    edges = max(1, int(np.ceil(count[-1] - 1e-6)))
    return np.interp(np.linspace(0, count[-1], edges + 1), count, t)


def check_memory(nodes: float) -> None:
    """Raise an InputError if a mesh of so many nodes could not be solved in the free memory."""
    require_memory(
        _BYTES_PER_NODE * nodes, "the mesh", "loosen mesh.tolerance, or model fewer grooves or a shorter profile"
    )


def check_pairs(contact: Array) -> None:
    """Raise an InputError if a contact with these nodes is too large for the solver, or for the free memory."""
    if len(contact) > MAX_PAIRS:
        raise InputError(f"mesh.refinements gives {len(contact)} node pairs in contact; the limit is {MAX_PAIRS}")
    pairs = len(contact)
    size = 6e5 * pairs + 150 * pairs**2  # bytes, fitted to measurements
    require_memory(size, f"a contact of {pairs} node pairs", "lower mesh.refinements")


def chain(curves: Iterable[Curve], size: Callable[[Array], Array]) -> Array:
    """Nodes along curves that follow one another, with a corner node at every joint."""
    first, *rest = (nodes_along(curve, size) for curve in curves)
    return np.vstack([first, *(nodes[1:] for nodes in rest)])


def straight(size: Callable[[Array], Array], *corners: Point) -> Array:
    """Nodes along straight lines through the corners. Repeated corners are skipped."""
    span = np.ptp(np.array(corners), axis=0).max()
    return chain((line(a, b) for a, b in pairwise(corners) if np.abs(np.subtract(a, b)).max() > 1e-9 * span), size)
