"""The contact forces of a joint that rotates under a bending moment, with friction and with a shoulder that may open.

The ring is divided into sectors, and the moment turns by one sector in each time step. It grows during the first
revolution. Once the cycle is stabilised, the forces turn with the moment. One instant, seen all around the ring, then
gives the history of every point.
"""

from dataclasses import dataclass

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.blas import one_thread
from fretlife.solvers.contact.active_set import State
from fretlife.solvers.contact.ring import RingInterface, RingState, around, extrapolated
from fretlife.solvers.threads.make_up import Assembly

STABILISED = 5e-3  # on the `change` of the forces. The root stresses change by less.
_MAX_REVOLUTIONS = 12
_TOLERANCE = 1e-3  # on every traction, as a fraction of the largest that the moment causes in a bonded joint


@dataclass(frozen=True)
class ContactForces:
    """The forces (sectors, pairs, 3) of the contact, with the first sector on the side that the moment stretches.

    `change` is their change in the last revolution, relative to their variation around the ring. With no moment, there
    is one sector.
    """

    force: Array
    pressure: float  # in the bore, MPa
    change: float = 0.0


def rotate(
    assembly: Assembly, steady: State, pressure: float, moment: float, friction: float, sectors: int
) -> ContactForces:
    """Rotate a joint under a bending moment (N mm), from its `steady` state, until its cycle is stabilised."""
    if not moment:
        return ContactForces(around(steady.force, 1), pressure)
    model = assembly.model
    areas = model.pairs.areas
    tolerance = _TOLERANCE * moment * np.abs(model.unit_force(1) / areas[:, None]).max()
    interface = RingInterface(model.ring(sectors), assembly.gaps, areas, friction, tolerance)
    angles = 2 * np.pi * np.arange(sectors) / sectors
    waves = np.column_stack([np.cos(angles), np.cos(angles), np.sin(angles)])
    bending = moment * waves[:, None] * model.unit_force(1)
    last = RingState(*(around(each, sectors) for each in (steady.force, steady.unknowns, steady.load.offset)))
    offset = last.offset
    with one_thread():
        if not friction:  # the forces then do not depend on the path
            return ContactForces(interface.step(last, offset + bending, last).force, pressure)
        states = [last, last]
        for revolution in range(_MAX_REVOLUTIONS):
            start = states[-1]
            for step in range(1, sectors + 1):
                load = offset + min(revolution + step / sectors, 1) * np.roll(bending, step, axis=0)
                states.append(interface.step(states[-1], load, extrapolated(*states[-2:])))
            del states[:-sectors]
            change = _change(start, states[-1], model.pairs.contact)
            if revolution and change <= STABILISED:
                break
    # The mean over a revolution leaves out the slip that the first revolution locked in at one angle.
    turned_back = [np.roll(state.force, -step, axis=0) for step, state in enumerate(states, 1)]
    return ContactForces(np.mean(turned_back, axis=0), pressure, change)


def _change(before: RingState, after: RingState, contact: Array) -> float:
    """The change in the resultant force on each face, relative to its variation around the ring."""
    starts = np.flatnonzero(np.diff(contact, prepend=-1))
    old, new = (np.add.reduceat(state.force, starts, axis=1) for state in (before, after))
    return float(np.linalg.norm(new - old) / np.linalg.norm(new - new.mean(axis=0)))
