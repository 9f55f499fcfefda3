"""Frictional contact between two bodies, with exact Signorini and Coulomb conditions, by an active set method.

Both bodies are condensed on to their pairs of contact nodes. Each pair has a relative displacement (slip, opening) of
the upper body in mm, and a force (shear, normal) on it in N/mm. Interface vectors interleave the two components. The
rigid-body translations of the upper body may follow as further unknowns, whose forces are the loads on it. Pairs that
are closed or stuck have known displacements, so each solve is small.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.blas import one_thread
from fretlife.errors import AnalysisError
from fretlife.solvers.contact.equations import OPEN, STICK, Systems

STABILISED = 1e-3  # a cycle is stabilised if it differs from the last by less than this fraction of its range
_ITERATIONS = 60  # changes of status in one load step
_CUTS = 8  # how many times a load step may be halved


@dataclass(frozen=True)
class InterfaceLoad:
    """The load on an interface at one time step. The forces are stiffness @ unknowns + `offset`.

    `imposed` holds the rigid-body translations. One that is NaN is free, and is driven by its force.
    """

    offset: Array
    imposed: Array

    def halfway_to(self, other: "InterfaceLoad") -> "InterfaceLoad":
        return InterfaceLoad((self.offset + other.offset) / 2, (np.nan_to_num(self.imposed) + other.imposed) / 2)


@dataclass(frozen=True)
class State:
    """The solution at one time step: the unknowns, and the force and the status of each pair."""

    load: InterfaceLoad
    unknowns: Array
    force: Array  # (pairs, 2)
    status: Array

    @property
    def slip(self) -> Array:
        return self.unknowns[: self.force.size : 2]


@dataclass(frozen=True)
class Cycling:
    """The result of repeating a load cycle until it is stabilised (shakedown)."""

    first: list[State]  # the first cycle, starting from rest
    states: list[State]  # the last cycle, with both its ends
    cycles: int  # how many were run
    change: float  # between the last two cycles, as from `cycle_change`
    tolerance: float = STABILISED

    @property
    def stabilised(self) -> bool:
        """Whether the last cycle is stabilised."""
        return self.change <= self.tolerance


def with_rigid_movement(stiffness: Array) -> Array:
    """Extend an interface stiffness by the upper body's two rigid-body translations, as the last unknowns."""
    rigid = np.tile(np.eye(2), (len(stiffness) // 2, 1))
    resisting = stiffness @ rigid
    return np.block([[stiffness, -resisting], [-resisting.T, rigid.T @ resisting]])


@dataclass(frozen=True)
class Interface:
    """A frictional interface: its stiffness, the initial gap (mm) of each pair, and the coefficient of friction."""

    stiffness: Array
    gap: Array
    friction: float

    def at_rest(self, load: InterfaceLoad, unknowns: Array | None = None, touching: Array | None = None) -> State:
        """A state with no contact force. The pairs `touching` are stuck: by default, those with the smallest gap."""
        touching = self.gap <= self.gap.min() if touching is None else touching
        unknowns = np.zeros(len(self.stiffness)) if unknowns is None else unknowns
        return State(load, unknowns, np.zeros((len(self.gap), 2)), np.where(touching, STICK, OPEN))

    def opening(self, state: State) -> Array:
        """The current gap (mm) of each pair. It is negative where the bodies overlap."""
        return self.gap + state.unknowns[1 : state.force.size : 2]

    def follow(self, state: State, loads: Sequence[InterfaceLoad]) -> list[State]:
        """Apply the loads in order. Returns the starting state, and the state after each load."""
        states = [state]
        with one_thread():
            for load in loads:
                states.append(self._advance(states[-1], load, _CUTS))
        return states

    def cycle(self, state: State, loads: Sequence[InterfaceLoad], max_cycles: int) -> Cycling:
        """Repeat a cycle of loads until the forces and the slip repeat. The cycle must end at the load of `state`."""
        first = states = self.follow(state, loads)
        change = np.inf
        count = 1
        while change > STABILISED and count < max_cycles:
            before = states
            states = self.follow(states[-1], loads)
            change = cycle_change(before, states)
            count = count + 1
            # A cycle that ends where it began will repeat itself, with no need to run it again.
            change = min(change, 10 * cycle_change([states[0]], [states[-1]], scale=states))
        return Cycling(first, states, count, change)

    def _advance(self, state: State, load: InterfaceLoad, cuts: int) -> State:
        """Solve one load step. If that fails, halve the step, up to `cuts` times."""
        if solved := self._step(state, load, one_at_a_time=not cuts):
            return solved
        if not cuts:
            raise AnalysisError(
                f"the contact solution did not converge, even with the load step divided into {2**_CUTS} parts"
            )
        return self._advance(self._advance(state, state.load.halfway_to(load), cuts - 1), load, cuts - 1)

    def _step(self, before: State, load: InterfaceLoad, one_at_a_time: bool) -> State | None:
        """Update the statuses until the contact conditions are met. Returns None if they repeat, or do not converge."""
        status = before.status.copy()
        seen = set()
        floating = np.isnan(load.imposed)
        anchor = before.slip.copy()
        was_open = before.status == OPEN
        height = np.maximum(self.opening(before), 0)
        unbalanced = self.stiffness @ before.unknowns + load.offset
        for _ in range(_ITERATIONS * (20 if one_at_a_time else 1)):
            state = self._solve(anchor, load, status, before.unknowns, unbalanced)
            if state is None:
                return None
            # A pair that closes sticks where it first touches, not where it was when the step began.
            depth = -self.opening(state)
            lands = was_open & (status == OPEN) & (depth > 0)
            anchor[lands] += (state.slip - anchor)[lands] * height[lands] / (height + depth)[lands]
            was_open &= ~lands
            next_status = self._next_status(state, state.slip - anchor)
            if len(floating) and floating[0] and not (next_status == STICK).any():
                if (holder := self._pair_to_hold(state, next_status, state.slip - anchor)) is None:
                    return None
                next_status[holder] = STICK
            wrong = np.flatnonzero(next_status != status)
            if not len(wrong):
                return state
            seen.add(status.tobytes())
            if one_at_a_time:  # a pair is released only together with the one that takes its place
                wrong = np.union1d(wrong[:1], wrong[next_status[wrong] == STICK][: int(status[wrong[0]] == STICK)])
            status = status.copy()
            status[wrong] = next_status[wrong]
            if status.tobytes() in seen:
                return None
        return None

    def _pair_to_hold(self, state: State, next_status: Array, slid: Array) -> int | None:
        """Choose a pair to keep stuck, as a body driven by a force needs one. None if it slides or lifts off."""
        closed = np.flatnonzero(next_status != OPEN)
        stuck = closed[state.status[closed] == STICK]
        if not len(stuck):
            return int(closed[np.argmin(np.abs(slid[closed]))]) if len(closed) else None
        excess = np.abs(state.force[stuck, 0]) - self.friction * state.force[stuck, 1]
        if len(stuck) > 1 or excess[0] <= 1e-7 * state.force[:, 1].sum():
            return int(stuck[np.argmin(excess)])  # the last to start slipping
        # The body moves on until a pair that slips the other way comes to rest.
        opposed = closed[next_status[closed] == -next_status[stuck[0]]]
        if len(opposed):
            return int(opposed[np.argmin(np.abs(slid[opposed]))])
        return None if np.array_equal(np.delete(next_status, stuck), np.delete(state.status, stuck)) else int(stuck[0])

    def _solve(
        self, anchor: Array, load: InterfaceLoad, status: Array, start: Array, unbalanced: Array
    ) -> State | None:
        """Solve for fixed statuses, as a change from the unknowns `start`, whose forces are `unbalanced`.

        That is quick, because few unknowns change. `anchor` is the slip at which each stuck pair is fixed.
        """
        size = 2 * len(status)
        system = self._systems(status, np.isnan(load.imposed))
        if system is None:
            return None
        free = system.free
        unknowns = np.empty(len(start))
        unknowns[:size:2] = anchor
        unknowns[1:size:2] = -self.gap
        unknowns[size:] = load.imposed
        unknowns[free] = start[free]
        moved = np.flatnonzero(unknowns != start)
        force = unbalanced + (unknowns - start)[moved] @ self.stiffness[moved]  # the stiffness is symmetric
        change = system.relaxation(force)
        unknowns += change
        for span in system.spans:
            force += change[span] @ self.stiffness[span]
        force = force[:size].reshape(-1, 2)
        force[status == OPEN] = 0
        return State(load, unknowns, force, status)

    @cached_property
    def _systems(self) -> Systems:
        return Systems(self.stiffness, self.friction)

    def _next_status(self, state: State, slid: Array) -> Array:
        """The status that each pair should have, given the solution for its present one."""
        status = state.status
        shear, normal = state.force.T
        opening = self.opening(state)
        tiny_force = 1e-10 * np.abs(normal).max()
        tiny_move = 1e-11 * np.abs(state.unknowns).max()
        next_status = status.copy()
        if self.friction:
            next_status[(np.abs(status) == 1) & (status * slid < -tiny_move)] = STICK
        breaks = (status == STICK) & (np.abs(shear) > self.friction * normal + tiny_force)
        next_status[breaks] = np.where(shear[breaks] > 0, -1, 1)
        next_status[(status != OPEN) & (normal < -tiny_force)] = OPEN
        lands = (status == OPEN) & (opening < -tiny_move)
        next_status[lands] = np.where(np.abs(slid) > -self.friction * opening, np.sign(slid), STICK)[lands]
        return next_status


def cycle_change(old: Sequence[State], new: Sequence[State], scale: Sequence[State] | None = None) -> float:
    """The change between two cycles relative to the range within a cycle: the larger of that in force and in slip.

    Slip is counted from the start of each cycle. With `scale`, the ranges are those of that cycle, and the slip is
    compared as it is.
    """

    def parts(states: Sequence[State]) -> tuple[Array, Array]:
        slip = np.array([state.slip for state in states])
        return np.array([state.force for state in states]), slip - (0 if scale else slip[0])

    changes = []
    for a, b, whole in zip(parts(old), parts(new), parts(scale or new), strict=True):
        size = np.linalg.norm(np.ptp(whole, axis=0)) + 1e-6 * np.linalg.norm(whole[0]) + 1e-14
        changes.append(np.linalg.norm((a - b).reshape(len(a), -1), axis=1).max() / size)
    return float(max(changes))
