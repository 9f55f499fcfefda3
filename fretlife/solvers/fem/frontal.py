"""The multifrontal Cholesky factorisation (Duff and Reid, 1983) of a body that is condensed on to an interface.

SciPy has only SuperLU, which cannot order a matrix around an interface, and does not give the condensed matrix.
The matrix of a front is symmetric, so only its upper triangle is kept up to date.
"""

from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from fretlife._util.arrays import Array
from fretlife._util.blas import threads_for
from fretlife.errors import AnalysisError
from fretlife.solvers.fem.dissection import Dissection, Front
from fretlife.solvers.fem.linear import NOT_HELD

_LARGE_BLOCK = 60_000  # entries; a larger block is added faster in slices than entry by entry
_BAND = 256  # rows


class _Step(NamedTuple):
    """The columns of the Cholesky factor L that one front gives."""

    eliminated: slice
    remaining: Array
    inverse_block: Array  # the inverse of the diagonal block of L
    coupling: Array  # the transpose of the block below it


class FrontalFactors:
    """The factored stiffness of a supported body, which gives its interface's compliance and solves for any loads.

    `matrices` holds the stiffness matrix of each element, with the components of a node next to each other. `held` is a
    mask (nodes, components) of the fixed displacements.

    Attributes
    ----------
    compliance : the displacements of the interface under unit forces on it
    """

    def __init__(self, dissection: Dissection, matrices: Array, held: Array) -> None:
        self._order = dissection.order
        self._held = held
        self._steps: list[_Step] = []
        components = held.shape[1]
        held_by_element = held[dissection.elements].reshape(len(matrices), -1)
        at_supports = held_by_element.any(axis=1)
        self._at_supports = dissection.elements[at_supports], matrices[at_supports]
        matrices = _supported(matrices, held_by_element)
        passed_on: list[Array] = []
        for front in dissection.fronts:
            if front.elements is None:
                rows, rest = _joined(front, components, passed_on.pop(-2), passed_on.pop())
            else:
                rows, rest = _assembled(front, components, matrices[front.elements])
            inverse_block = _inverse_factor(rows[:, : len(rows)])
            coupling = inverse_block @ rows[:, len(rows) :]
            if coupling.size:
                blas.dsyrk(-1, coupling.T, 1, rest.T, lower=True, overwrite_c=True)
            passed_on.append(rest)
            self._steps.append(_Step(front.eliminated, front.remaining, inverse_block, coupling))
        self._interface = slice(dissection.fronts[-1].eliminated.stop, None)
        self.compliance = inverse(passed_on.pop())
        fixed = np.flatnonzero(held[self._order[self._interface]])
        self.compliance[fixed, fixed] = 0

    def influence(self, nodes: Array) -> Array:
        """The displacements of some nodes under a unit force at any node, by reciprocity.

        The shape is (nodes, components, all nodes, components).
        """
        count, components = self._held.shape
        forces = np.zeros((count, components, len(nodes), components))
        forces[nodes, :, np.arange(len(nodes))] = np.eye(components)
        return self.solve(forces).transpose(2, 3, 0, 1)

    def solve(self, forces: Array, imposed: Array | None = None) -> Array:
        """The displacements under forces (nodes, components, ...). Fixed ones are zero, or taken from `imposed`."""
        if imposed is not None:
            fixed = np.zeros(forces.shape)
            fixed[self._held] = imposed.reshape(forces.shape)[self._held]
            return fixed + self.solve(forces - nodal_forces(*self._at_supports, fixed))
        values = forces.reshape(*self._held.shape, -1)[self._order]
        values[self._held[self._order]] = 0
        shape = -1, *values.shape[1:]
        loads = values.shape[-1]
        for eliminated, remaining, inverse_block, coupling in self._steps:
            own = values[eliminated].reshape(-1, loads)
            if own.any():  # most loads act on the interface alone
                own[:] = inverse_block @ own
                values[remaining] -= (coupling.T @ own).reshape(shape)
        on_interface = values[self._interface].reshape(-1, loads)
        on_interface[:] = self.compliance @ on_interface
        for eliminated, remaining, inverse_block, coupling in reversed(self._steps):
            own = values[eliminated].reshape(-1, loads)
            own[:] = inverse_block.T @ (own - coupling @ values[remaining].reshape(-1, loads))
        displacements = np.zeros(forces.shape)
        displacements[self._order] = values.reshape(len(values), *forces.shape[1:])
        return displacements


def nodal_forces(elements: Array, matrices: Array, displacements: Array) -> Array:
    """The forces that give some elements, with these nodes and matrices, the displacements (nodes, components, ...)."""
    of_elements = displacements[elements]
    by_element = matrices @ of_elements.reshape(*matrices.shape[:2], -1)
    forces = np.zeros(displacements.shape)
    np.add.at(forces, elements, by_element.reshape(of_elements.shape))
    return forces


def inverse(matrix: Array) -> Array:
    """The inverse of a symmetric positive definite matrix, which may be overwritten."""
    with threads_for(len(matrix)):
        return _inverse_from(_inverse_factor(matrix))


def _inverse_factor(matrix: Array) -> Array:
    """The inverse of the lower Cholesky factor, from the upper triangle of a matrix, which may be overwritten."""
    if not len(matrix):
        return np.empty((0, 0))
    lower, failed = lapack.dpotrf(matrix.T, lower=True, overwrite_a=True)
    if failed:
        raise AnalysisError(NOT_HELD)
    return lapack.dtrtri(lower, lower=True, overwrite_c=True)[0]


def _inverse_from(inverse_factor: Array) -> Array:
    """The inverse of a matrix, from the inverse of its lower Cholesky factor, which is overwritten."""
    if not len(inverse_factor):  # LAPACK would print an error
        return inverse_factor
    matrix = lapack.dlauum(inverse_factor, lower=True, overwrite_c=True)[0].T
    for start in range(0, len(matrix), _BAND):  # mirror the upper triangle, with no copy of the whole
        band = slice(start, start + _BAND)
        matrix[start:, band] += np.triu(matrix[band, start:], 1).T
    return matrix


def _supported(matrices: Array, held: Array) -> Array:
    """The element matrices, in which each displacement that is `held` (elements, unknowns) is uncoupled."""
    matrices = matrices.copy()
    element, unknown = np.nonzero(held)
    matrices[element, unknown] = 0
    matrices[element, :, unknown] = 0
    matrices[element, unknown, unknown] = 1
    return matrices


def _unknowns(positions: Array, components: int) -> Array:
    """The rows of a front's matrix that belong to the nodes at these positions."""
    rows = components * positions[..., None] + np.arange(components)
    return rows.reshape(*positions.shape[:-1], -1)


def _assembled(front: Front, components: int, matrices: Array) -> tuple[Array, Array]:
    """Sum the matrices of a front's elements. Return the rows that it eliminates, and the square block that is left."""
    size = components * front.size
    count = size - components * len(front.remaining)
    rows = _unknowns(np.asarray(front.positions), components)
    entries = size * rows[:, :, None] + rows[:, None]
    matrix = np.bincount(entries.ravel(), matrices.ravel(), size**2).reshape(size, size)
    return matrix[:count], matrix[count:, count:].copy()


def _joined(front: Front, components: int, *halves: Array) -> tuple[Array, Array]:
    """Sum the blocks that a front's halves left. Return the rows that it eliminates, and the block that is left."""
    size = components * front.size
    count = size - components * len(front.remaining)
    # Memory from np.zeros would be mapped twice: when it is first read, and when it is first written.
    rows = np.full((count, size), 0.0)
    rest = np.full((size - count, size - count), 0.0)
    for positions, half in zip(front.positions, halves, strict=True):
        places = _unknowns(positions, components)
        own = np.searchsorted(places, count)
        others = places[own:] - count
        _add(rows, places[:own], places, half[:own])
        _add(rest, others, others, half[own:, own:])
    return rows, rest


def _add(matrix: Array, rows: Array, columns: Array, block: Array) -> None:
    """Add a block to these rows and columns of a matrix. Only the upper triangle is sure to be complete."""
    if block.size < _LARGE_BLOCK:
        np.add.at(matrix.ravel(), (matrix.shape[1] * rows[:, None] + columns).ravel(), block.ravel())
        return
    for (from_rows, to_rows), (from_columns, to_columns) in product(_runs(rows), _runs(columns)):
        if to_columns.stop > to_rows.start:
            matrix[to_rows, to_columns] += block[from_rows, from_columns]


def _runs(places: Array) -> list[tuple[slice, slice]]:
    """Each run of consecutive numbers in `places`: where it lies in that array, and the numbers."""
    ends = [0, *(np.flatnonzero(np.diff(places) > 1) + 1).tolist(), len(places)]
    return [(slice(start, stop), slice(places[start], places[stop - 1] + 1)) for start, stop in pairwise(ends)]
