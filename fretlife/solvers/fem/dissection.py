"""Nested dissection of a plane mesh (George, 1973): the order in which the multifrontal method eliminates its nodes.

The elements are halved again and again. A node is eliminated in the smallest part that holds all its elements. The
nodes of an interface are kept to the end.
"""

from dataclasses import dataclass

import numpy as np

from fretlife._util.arrays import Array

_LEAF_NODES = 180  # at most, counted once for each element; about the value that factors fastest


@dataclass(frozen=True)
class Front:
    """One step of the elimination: a dense matrix on some nodes, of which the first are eliminated.

    Attributes
    ----------
    eliminated : the places in `Dissection.order` of the nodes that this step eliminates
    remaining : those of the nodes that it passes on
    elements : the elements that it assembles. It is None if the step joins what earlier steps passed on.
    positions : where the nodes of each element, or of each joined step, lie in this front
    """

    eliminated: slice
    remaining: Array
    elements: Array | None
    positions: Array | list[Array]

    @property
    def size(self) -> int:
        """The number of its nodes."""
        return self.eliminated.stop - self.eliminated.start + len(self.remaining)


@dataclass(frozen=True)
class Dissection:
    """The nodes in the order of their elimination, and the steps. The last step leaves only the interface.

    `elements` holds the nodes of each element. A node of no element is left out.
    """

    elements: Array
    order: Array
    fronts: list[Front]

    @classmethod
    def of(cls, points: Array, elements: Array, interface: Array) -> "Dissection":
        """Dissect a mesh of triangles. The `interface` nodes come last, in the order given."""
        depth = max(int(np.ceil(np.log2(elements.size / _LEAF_NODES))), 0)
        leaves = _leaves(points, elements, depth)
        home, first_leaf = _smallest_part(len(points), elements, leaves)
        home[interface] = 0
        inner = np.flatnonzero(home > 0)
        # Neighbours on a cut follow one another, so that a large front can be added to the next in blocks.
        order = np.concatenate([inner[np.lexsort((first_leaf[inner], -home[inner]))], interface])
        place = np.zeros(len(points), dtype=int)
        place[order] = np.arange(len(order))
        counts = np.bincount(home[order], minlength=2 ** (depth + 1))
        starts = len(order) - np.cumsum(counts)
        by_leaf = np.split(np.argsort(leaves, kind="stable"), np.cumsum(np.bincount(leaves - 2**depth))[:-1])
        fronts: list[Front] = []

        def add(part: int) -> Array:
            """Add the steps of a part, after those of its halves. Return the nodes that it passes on."""
            own = by_leaf[part - 2**depth] if part >= 2**depth else None
            positions: Array | list[Array]
            if own is None:
                halves = [add(half) for half in (2 * part, 2 * part + 1)]
                nodes = np.unique(np.concatenate(halves))
                positions = [np.searchsorted(nodes, half) for half in halves]
            else:
                nodes = np.unique(place[elements[own]])
                positions = np.searchsorted(nodes, place[elements[own]])
            eliminated = slice(int(starts[part]), int(starts[part] + counts[part]))
            fronts.append(Front(eliminated, nodes[counts[part] :], own, positions))
            return nodes[counts[part] :]

        add(1)
        return cls(elements, order, fronts)


def _leaves(points: Array, elements: Array, depth: int) -> Array:
    """The part of each element after `depth` halvings. The whole mesh is part 1, and part p has halves 2p and 2p + 1.

    Each part is cut across x, across y or on a circle around the smallest element, whichever cuts fewest nodes.
    """
    corners = points[elements[:, :3]]
    centres = corners.mean(axis=1)
    finest = centres[np.argmin(np.ptp(corners, axis=1).max(axis=1))]
    along_axes = np.argsort([*centres.T, np.hypot(*(centres - finest).T)], axis=1)
    degree = np.bincount(elements.ravel(), minlength=len(points))
    parts = np.ones(len(elements), dtype=int)
    is_on_cut = np.zeros(len(points), dtype=bool)
    part_of_node = np.zeros(len(points), dtype=int)
    for _ in range(depth):
        sizes = np.bincount(parts)
        middles = np.cumsum(sizes) - sizes // 2
        part_of_node[elements] = parts[:, None]
        is_second = np.empty((len(along_axes), len(elements)), dtype=bool)
        cuts = np.empty((len(along_axes), len(points)), dtype=bool)
        for axis, along in enumerate(along_axes):
            ranked = along[np.argsort(parts[along], kind="stable")]
            is_second[axis, ranked] = np.arange(len(ranked)) >= middles[parts[ranked]]
            in_second = np.bincount(elements[is_second[axis]].ravel(), minlength=len(points))
            cuts[axis] = (in_second > 0) & (in_second < degree) & ~is_on_cut
        best = np.argmin([np.bincount(part_of_node[cut], minlength=len(sizes)) for cut in cuts], axis=0)
        is_on_cut |= cuts[best[part_of_node], np.arange(len(points))]
        parts = 2 * parts + is_second[best[parts], np.arange(len(elements))]
    return parts


def _smallest_part(count: int, elements: Array, leaves: Array) -> tuple[Array, Array]:
    """For each node, the smallest part that holds all its elements (-1 if it has none), and the first of its leaves."""
    first = np.full(count, leaves.max())
    last = np.full(count, -1)
    leaf_of_entry = np.repeat(leaves, elements.shape[1])
    np.minimum.at(first, elements.ravel(), leaf_of_entry)
    np.maximum.at(last, elements.ravel(), leaf_of_entry)
    # Two parts lie in the one whose number is the binary digits with which both of theirs begin.
    _, differing_digits = np.frexp(first ^ last)
    return last >> differing_digits, first
