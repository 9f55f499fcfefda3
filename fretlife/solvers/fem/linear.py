"""The sparse factorisation of a supported body's stiffness, by SuperLU."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fretlife._util.arrays import Array
from fretlife._util.machine import OUT_OF_MEMORY
from fretlife.errors import AnalysisError

NOT_HELD = "the stiffness matrix is singular: the body is not supported against rigid-body movement"


class Factors:
    """The factored stiffness of a supported body, which solves for any number of loads.

    `held` is a mask (nodes, components) of the fixed displacements. The matrix is positive definite, so it is not
    pivoted.

    SciPy frees the factors only in the thread that made them. So never keep factors that were made in a pool.
    """

    def __init__(self, stiffness: sparse.csr_array, held: Array) -> None:
        self._shape = held.shape
        self._held = np.flatnonzero(held)
        self._held_columns = stiffness[self._held].T  # the rest of the matrix need not be kept
        self._free = np.flatnonzero(~held.ravel())
        matrix = sparse.csc_array(stiffness[self._free][:, self._free])
        options = {"SymmetricMode": True, "Equil": False}
        try:
            self._lu = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=4, panel_size=4, options=options)
        except (RuntimeError, MemoryError) as error:
            if "singular" in str(error):
                raise AnalysisError(NOT_HELD) from None
            raise AnalysisError(OUT_OF_MEMORY) from None  # SuperLU reports every failure to allocate in its own words

    def solve(self, forces: Array, imposed: Array | None = None) -> Array:
        """The displacements under forces (nodes, components, ...). Fixed ones are zero, or taken from `imposed`."""
        loads = forces.reshape(math.prod(self._shape), -1)
        result = np.zeros(loads.shape) if imposed is None else imposed.reshape(loads.shape).copy()
        unbalanced = loads if imposed is None else loads - self._held_columns @ result[self._held]
        result[self._free] = self._lu.solve(unbalanced[self._free])
        return result.reshape(forces.shape)
