"""Solve high-order elements with their inner nodes condensed out, which leaves a matrix of less than half the size."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from scipy import sparse

from fretlife._util.arrays import Array
from fretlife.solvers.fem.frontal import FrontalFactors
from fretlife.solvers.fem.high_order import HighOrderSpace
from fretlife.solvers.fem.linear import Factors

Sides = TypeVar("Sides", Factors, FrontalFactors)


class CondensedStiffness:
    """The stiffness of a body whose forces and supports act on the sides of its elements.

    `matrices` holds the stiffness matrix of each element, with the components of a node next to each other. `held` is a
    mask (nodes, components) of the fixed displacements.
    """

    def __init__(self, space: HighOrderSpace, matrices: Array, held: Array) -> None:
        self._space = space
        kept = space.side_nodes.shape[1] * held.shape[1]
        self._to_inner = -np.linalg.solve(matrices[:, kept:, kept:], matrices[:, kept:, :kept])
        self._condensed = matrices[:, :kept, :kept] + matrices[:, :kept, kept:] @ self._to_inner
        self._held = held[: space.side_nodes.max() + 1]  # the nodes on the sides are numbered first

    def factored(self) -> "CondensedFactors[Factors]":
        """Assemble and factor the matrix of the nodes on the sides."""
        elements, nodes = self._space.side_nodes.shape
        components = self._held.shape[1]
        columns, starts, gather = self._space.side_pattern
        blocks = self._condensed.reshape(elements, nodes, components, nodes, components).transpose(0, 1, 3, 2, 4)
        summed = gather @ blocks.reshape(-1, components**2)
        matrix = sparse.bsr_array((summed.reshape(-1, components, components), columns, starts)).tocsr()
        return CondensedFactors(self._space, Factors(matrix, self._held), len(self._held), self._to_inner)

    def factored_to(self, interface: Array) -> "CondensedFactors[FrontalFactors]":
        """Factor the matrix so that `sides` also gives the compliance of the `interface` nodes."""
        sides = FrontalFactors(self._space.dissection(interface), self._condensed, self._held)
        return CondensedFactors(self._space, sides, len(self._held), self._to_inner)


@dataclass(frozen=True)
class CondensedFactors(Generic[Sides]):
    """The factors for the `count` nodes on the sides, and the matrices that give the inner nodes from them."""

    space: HighOrderSpace
    sides: Sides
    count: int
    to_inner: Array

    def solve(self, forces: Array, imposed: Array | None = None) -> Array:
        """The displacements under forces (nodes, components, ...). Fixed ones are zero, or taken from `imposed`."""
        on_sides, inner = np.hsplit(self.space.mesh.triangles, [3 * self.space.mesh.order])
        first = slice(self.count)
        result = np.empty(forces.shape)
        result[first] = self.sides.solve(forces[first], None if imposed is None else imposed[first])
        elements, _, kept = self.to_inner.shape
        inside = self.to_inner @ result[on_sides].reshape(elements, kept, -1)
        result[inner] = inside.reshape(*inner.shape, *forces.shape[1:])
        return result
