"""The linear equations of a contact for one set of statuses.

A stuck pair has no free unknown, a slipping pair has its slip, and an open pair has both. The force on a free unknown
is zero, except on a slipping pair, where shear + f sign(slip) normal = 0. The factor f sign(slip) is called the drag.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import lapack

from fretlife._util.arrays import Array
from fretlife._util.blas import threads_for

# The status of a pair is OPEN, STICK, or +1 or -1 for the direction of slip.
OPEN = 2
STICK = 0
_KEPT_BYTES = 150_000_000  # for cached factors, counted as if every unknown were free
_WORTH_UPDATING = 240  # free unknowns; fewer are factored afresh as quickly
_UPDATED_FRACTION = 0.15  # of the equations; if more of them change, they are factored afresh
_WIDE_GAP = 200  # rows of the stiffness that are worth skipping in a product


@dataclass(frozen=True)
class _Equations:
    """The equations of the free unknowns. `is_free` and `drag` have an entry for every unknown."""

    stiffness: Array
    is_free: Array
    drag: Array

    @cached_property
    def free(self) -> Array:
        return np.flatnonzero(self.is_free)

    @cached_property
    def spans(self) -> list[slice]:
        """Slices that cover the free unknowns. Each edge of a contact has its own, if the stuck zone is wide."""
        free = self.free
        if free[-1] - free[0] < len(free) + _WIDE_GAP:
            return [slice(free[0], free[-1] + 1)]
        runs = np.split(free, np.flatnonzero(np.diff(free) > _WIDE_GAP) + 1)
        return [slice(run[0], run[-1] + 1) for run in runs]

    def combined(self, forces: Array, unknowns: Array) -> Array:
        """The left sides of the equations of some unknowns, from `forces`, which has a row for every unknown."""
        sides = forces[unknowns]
        slipping = self.drag[unknowns].nonzero()[0]
        sides[slipping] += (self.drag[unknowns[slipping]] * forces[unknowns[slipping] + 1].T).T
        return sides


@dataclass(frozen=True)
class _Factored:
    """Equations with the LU factors of their matrix's transpose, which is the order in which LAPACK stores it."""

    equations: _Equations
    factors: tuple[Array, Array]
    _responses: dict[int, Array] = field(default_factory=dict)

    @classmethod
    def of(cls, equations: _Equations) -> "_Factored | None":
        """Factor the equations. Returns None if they are singular."""
        blocks = [
            equations.combined(equations.stiffness[:, span], equations.free).compress(equations.is_free[span], axis=1)
            for span in equations.spans
        ]
        with threads_for(len(equations.free)):
            lu, pivots, singular = lapack.dgetrf(np.concatenate(blocks, axis=1).T, overwrite_a=True)
        return None if singular else cls(equations, (lu, pivots))

    def solve(self, right: Array) -> Array:
        """The unknowns for right sides, both with a row for every unknown. Fixed unknowns are zero."""
        free = self.equations.free
        unknowns = np.zeros(right.shape)
        unknowns[free] = lapack.dgetrs(*self.factors, right[free], trans=1)[0]
        return unknowns

    def responses(self, changed: Array) -> Array:
        """For each of some equations, a row of unknowns that satisfies all the others, but not that one."""
        equations = self.equations
        if len(new := np.setdiff1d(changed, list(self._responses))):
            is_fixed = ~equations.is_free[new]
            fixed = new[is_fixed]
            right = np.zeros((len(equations.is_free), len(new)))
            right[new, np.arange(len(new))] = equations.stiffness[new, new]
            right[np.ix_(equations.free, is_fixed)] = -equations.combined(equations.stiffness[fixed].T, equations.free)
            found = self.solve(right)
            found[fixed, is_fixed] = 1
            self._responses.update(zip(new.tolist(), found.T.copy(), strict=True))
        return np.array([self._responses[each] for each in changed.tolist()])


@dataclass(frozen=True)
class _Updated:
    """Equations of which only those of the unknowns `changed` differ from factored ones, by Woodbury's formula."""

    equations: _Equations
    base: _Factored
    changed: Array
    rows: Array  # of the changed equations
    responses: Array
    factors: tuple[Array, Array]  # of the rows times the responses

    @classmethod
    def of(cls, equations: _Equations, base: _Factored, changed: Array) -> "_Updated | None":
        """Update the factored equations. Returns None if the new ones are singular."""
        rows = equations.combined(equations.stiffness, changed)
        is_fixed = ~equations.is_free[changed]
        fixed = changed[is_fixed]
        rows[is_fixed] = 0
        rows[is_fixed, fixed] = equations.stiffness[fixed, fixed]
        responses = base.responses(changed)
        moving = replace(equations, is_free=equations.is_free | base.equations.is_free)  # elsewhere a response is zero
        lu, pivots, singular = lapack.dgetrf(sum(rows[:, span] @ responses[:, span].T for span in moving.spans))
        return None if singular else cls(equations, base, changed, rows, responses, (lu, pivots))

    def solve(self, right: Array) -> Array:
        """The unknowns for right sides, both with an entry for every unknown. Fixed unknowns are zero."""
        unknowns = self.base.solve(right)
        unknowns += lapack.dgetrs(*self.factors, right[self.changed] - self.rows @ unknowns)[0] @ self.responses
        return unknowns * self.equations.is_free


@dataclass(frozen=True)
class System:
    """The solver for one set of statuses. `spans` are slices that cover its `free` unknowns."""

    free: Array
    spans: list[slice]
    _solver: _Factored | _Updated | None

    def relaxation(self, force: Array) -> Array:
        """The change in the unknowns that satisfies the equations, given the forces before that change."""
        right = np.zeros(len(force))
        if self._solver is None:
            return right
        right[self.free] = -self._solver.equations.combined(force, self.free)
        return self._solver.solve(right)


class Systems:
    """Gives the solver for any statuses of one interface.

    The same statuses return at the start of the next step and in the next cycle, so the last solvers are cached.
    """

    def __init__(self, stiffness: Array, friction: float) -> None:
        self._stiffness = stiffness
        self._friction = friction
        self._last_factored: _Factored | None = None
        self._cached = lru_cache(maxsize=max(_KEPT_BYTES // stiffness.nbytes, 1))(self._system)

    def __call__(self, status: Array, floating: Array) -> System | None:
        """The solver for the pairs' statuses and the mask of free rigid translations. None if it is singular."""
        return self._cached(status.astype(np.int8).tobytes(), floating.tobytes())

    def _system(self, statuses: bytes, floating: bytes) -> System | None:
        status = np.frombuffer(statuses, dtype=np.int8)
        is_free = np.append(np.column_stack([status != STICK, status == OPEN]), np.frombuffer(floating, dtype=bool))
        drag = np.zeros(len(is_free))
        drag[: 2 * len(status) : 2] = self._friction * status * (status != OPEN)
        equations = _Equations(self._stiffness, is_free, drag)
        free = equations.free
        if not len(free):
            return System(free, [], None)
        if (solver := self._solver(equations)) is None:
            return None
        return System(free, equations.spans, solver)

    def _solver(self, equations: _Equations) -> _Factored | _Updated | None:
        """Update the last factors if the system is large and few of its equations have changed. Else factor it."""
        count = len(equations.free)
        if count >= _WORTH_UPDATING and (base := self._last_factored):
            differs = (equations.is_free != base.equations.is_free) | (equations.drag != base.equations.drag)
            if not differs.any():
                return base
            if differs.sum() <= _UPDATED_FRACTION * count:
                return _Updated.of(equations, base, np.flatnonzero(differs))
        self._last_factored = None  # so that its memory is free for the next
        self._last_factored = _Factored.of(equations)
        return self._last_factored
