"""Frictional contact all around a body of revolution, which is divided into equal sectors.

Arrays are (sectors, pairs, 3), with components along the contact, normal to it, and around the axis.
The interface stiffness is the same at every angle, so each Fourier harmonic has its own matrix. Douglas-Rachford
splitting alternates that exact linear response with the projection of each pair on its friction cone. Anderson
acceleration speeds it up.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import AnalysisError
from fretlife.solvers.fem.frontal import inverse

SINES = np.array([1, 1, 1, 1, -1j, -1j])  # the yz and zx stresses of a harmonic vary as its sine
_PENALTY = 0.12  # times the diagonal stiffness; about the value that converges fastest
_MEMORY = 12  # iterates that Anderson acceleration combines
_ITERATIONS = 1500
_TOLERANCE = 3e-4  # of the peak pressure, on every traction
_HOOP = np.array([1, 1, 1j])  # a harmonic's hoop component varies as the sine, and the others as the cosine


def harmonics(values: Array) -> Array:
    """The complex Fourier harmonics of values (sectors, pairs, 3), with the hoop component shifted into phase."""
    return np.fft.rfft(values, axis=0) * _HOOP


def apply_harmonics(matrices: Array, values: Array) -> Array:
    """Multiply each harmonic of the values by its own real matrix, and transform back to the sectors."""
    waves = harmonics(values).reshape(len(matrices), -1)
    # Two products with a vector are three times faster than one with two columns, for which BLAS copies the matrix.
    parts = matrices[:, None] @ np.stack([waves.real, waves.imag], axis=1, dtype=matrices.dtype)[..., None]
    products = (parts[:, 0] + 1j * parts[:, 1]).reshape(len(matrices), -1, 3)
    return np.fft.irfft(products * _HOOP.conj(), len(values), axis=0)


@dataclass(frozen=True)
class RingState:
    """The solution at one time step, as arrays (sectors, pairs, 3)."""

    force: Array  # on the outer body, per unit of circumference or of angle
    moved: Array  # the displacement of the outer body relative to the inner one
    offset: Array  # the force is the stiffness times `moved`, plus this


def around(in_plane: Array, sectors: int) -> Array:
    """Repeat the pairs' two components in the plane of the section at every sector, with no hoop component."""
    return np.tile(np.pad(in_plane.reshape(-1, 2), ((0, 0), (0, 1))), (sectors, 1, 1))


def extrapolated(before: RingState, last: RingState) -> RingState:
    """A first guess for the next state: repeat the last change, one sector further around."""
    force, moved = (b + np.roll(b - a, 1, axis=0) for a, b in ((before.force, last.force), (before.moved, last.moved)))
    return RingState(force, moved, last.offset)


@dataclass(frozen=True)
class RingStiffness:
    """The interface stiffness of a ring: one matrix for each harmonic from 0 to half the number of sectors.

    The iteration's penalty is `penalty_factor` times the diagonal stiffness.
    """

    matrices: Array
    penalty_factor: float

    @classmethod
    def of(cls, matrices: Sequence[Array], penalty_factor: float = _PENALTY) -> "RingStiffness":
        """Stack the matrices. The last harmonic's sine is zero at every sector, so its hoop component is uncoupled."""
        stacked = np.array(matrices)
        hoop = np.arange(len(matrices[0])) % 3 == 2
        stacked[-1] *= hoop[:, None] == hoop
        return cls(stacked, penalty_factor)

    def of_last_pairs(self, first: int) -> "RingStiffness":
        """The stiffness of the pairs from the index `first` on, if the others cannot move. It is cached."""
        if first not in self._parts:
            self._parts[first] = RingStiffness(self.matrices[:, 3 * first :, 3 * first :], self.penalty_factor)
        return self._parts[first]

    @cached_property
    def _parts(self) -> dict[int, "RingStiffness"]:
        return {}

    @cached_property
    def penalty(self) -> Array:
        diagonal = np.diag(self.matrices[0]).reshape(-1, 3)
        return np.repeat(self.penalty_factor * diagonal[:, :2].mean(axis=1, keepdims=True), 3, axis=1)

    @cached_property
    def response(self) -> Array:
        """The inverse of stiffness plus penalty. It acts only on corrections, so single precision is enough."""
        penalty = np.diag(self.penalty.ravel())
        response = np.empty(self.matrices.shape, dtype=np.float32)
        for n, matrix in enumerate(self.matrices):
            response[n] = inverse(matrix + penalty)
        return response


@dataclass(frozen=True)
class RingInterface:
    """The frictional interface of a ring.

    `gap` is that of each pair, in mm. A force divided by its pair's `weights` is a traction. `tolerance` is the allowed
    error of every traction, in MPa. By default it is a small fraction of the peak pressure.
    """

    stiffness: RingStiffness
    gap: Array
    weights: Array
    friction: float
    tolerance: float | None = None

    def allowed_error(self, before: RingState) -> float:
        """The allowed error (MPa) of every traction, in a step from this state."""
        return self.tolerance or _TOLERANCE * float((before.force[..., 1] / self.weights).max())

    def step(self, before: RingState, offset: Array, guess: RingState) -> RingState:
        """Solve for the state under a new load, starting from `guess`. Slip is counted from the state `before`."""
        penalty = self.stiffness.penalty
        response = self.stiffness.response
        start = guess.force + penalty * guess.moved
        unbalanced = guess.force - offset - apply_harmonics(self.stiffness.matrices, guess.moved)
        anchor = penalty * np.stack(np.broadcast_arrays(before.moved[..., 0], -self.gap, before.moved[..., 2]), axis=-1)
        allowed = self.allowed_error(before) * self.weights[:, None]
        scale = 1 / np.sqrt(self.weights)[:, None]
        change = np.zeros_like(start)
        anderson = _Anderson(start.size)
        for _ in range(_ITERATIONS):
            moved = guess.moved + apply_harmonics(response, change + unbalanced)
            linear = start + change - penalty * moved
            trial = linear - penalty * moved
            force = self._projected(trial + anchor)
            residual = force - linear
            if (np.abs(residual) <= allowed).all():
                return RingState(force, (force - trial) / penalty, offset)
            change = anderson.accelerated((change + residual).ravel(), (scale * residual).ravel()).reshape(start.shape)
        raise AnalysisError(
            "the contact solution around the ring did not converge; the contact may be close to sliding"
        )

    def _projected(self, trial: Array) -> Array:
        """Limit trial forces to the friction cone: no tension, and a shear of at most f times the normal force."""
        normal = np.maximum(trial[..., 1], 0)
        shear = np.sqrt(trial[..., 0] ** 2 + trial[..., 2] ** 2)
        fraction = np.minimum(self.friction * normal / np.maximum(shear, 1e-300), 1)
        return np.stack([fraction * trial[..., 0], normal, fraction * trial[..., 2]], axis=-1)


class _Anderson:
    """Anderson acceleration, which keeps the last few iterates and their residuals."""

    def __init__(self, size: int) -> None:
        self._iterates = np.empty((_MEMORY, size))
        self._residuals = np.empty((_MEMORY, size))
        self._products = np.empty((_MEMORY, _MEMORY))
        self._count = 0

    def accelerated(self, iterate: Array, residual: Array) -> Array:
        """Add an iterate in place of the oldest. Return the combination of all that has the smallest residual."""
        slot = self._count % _MEMORY
        self._count += 1
        kept = min(self._count, _MEMORY)
        self._iterates[slot] = iterate
        self._residuals[slot] = residual
        products = self._products[:kept, :kept]
        products[slot] = products[:, slot] = self._residuals[:kept] @ residual
        weights = np.linalg.solve(products + 1e-8 * np.diag(np.diag(products)), np.ones(kept))
        return weights / weights.sum() @ self._iterates[:kept]
