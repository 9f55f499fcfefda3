"""The contact of a ring, solved only near its edge. The rest of an interference fit usually stays stuck."""

from dataclasses import dataclass, replace

import numpy as np

from fretlife._util.arrays import Array
from fretlife.solvers.contact.ring import RingInterface, RingState, apply_harmonics

_GROWTH = 1 / 8  # of the pairs; the zone grows by so many at a time, so that other loads can reuse its matrices


@dataclass
class SlipZone:
    """Solves an interface on the pairs at its end, and adds more of them whenever a stuck pair would slip or open.

    The pairs before the zone keep the displacements of the `assembled` state.
    """

    whole: RingInterface
    assembled: RingState

    def __post_init__(self) -> None:
        pairs = len(self.whole.gap)
        is_open = self.assembled.force[0, :, 1] <= 0
        self._grow(to_reach=int(np.argmax(is_open)) if is_open.any() else pairs - 1)

    def step(self, before: RingState, offset: Array, guess: RingState) -> RingState:
        """Solve for the state under a new load, as `RingInterface.step` does."""
        while True:
            stuck = slice(self._first)
            zone = slice(self._first, None)
            with_stuck_pairs = offset + self._of_stuck_pairs
            interface = replace(self._interface, tolerance=self.whole.allowed_error(before))
            solved = interface.step(_part(before, zone), with_stuck_pairs[:, zone], _part(guess, zone))
            if not self._first:
                return solved
            coupling = self.whole.stiffness.matrices[:, : 3 * self._first, 3 * self._first :]
            force = with_stuck_pairs[:, stuck] + apply_harmonics(coupling, solved.moved)
            slips = np.hypot(force[..., 0], force[..., 2]) > self.whole.friction * force[..., 1]
            if not slips.any():
                moved = self.assembled.moved[:, stuck]
                return RingState(np.hstack([force, solved.force]), np.hstack([moved, solved.moved]), offset)
            self._grow(to_reach=int(np.argmax(slips.any(axis=0))))

    def _grow(self, to_reach: int) -> None:
        """Enlarge the zone until it includes the pair of this index."""
        whole = self.whole
        added = max(round(_GROWTH * len(whole.gap)), 1)
        self._first = to_reach // added * added
        zone = slice(self._first, None)
        stiffness = whole.stiffness.of_last_pairs(self._first)
        self._interface = RingInterface(stiffness, whole.gap[zone], whole.weights[zone], whole.friction)
        moved = self.assembled.moved.copy()
        moved[:, zone] = 0
        self._of_stuck_pairs = apply_harmonics(whole.stiffness.matrices, moved)


def _part(state: RingState, pairs: slice) -> RingState:
    return replace(state, force=state.force[:, pairs], moved=state.moved[:, pairs])
