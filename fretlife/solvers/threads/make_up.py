"""The make-up of a joint, and the tension and the pressure that follow it. All are the same around the axis.

While a joint is made up, its faces slide around the axis much further than across it. So their friction resists only
the torque, and in the plane of the section they are frictionless. An overlap of the shoulders replaces the turns.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import AnalysisError
from fretlife.solvers.contact.active_set import Interface, InterfaceLoad, State
from fretlife.solvers.contact.equations import OPEN, STICK
from fretlife.solvers.threads.model import JointModel
from fretlife.surface.threads.form import STAB_FLANK
from fretlife.surface.threads.hand_formulas import torque_per_force
from fretlife.surface.threads.section import SECOND_SHOULDER, SHOULDER

_RAMP = 4  # load steps in which the steady loads are applied
_TRIAL_OVERLAP = 0.01  # of the pitch
_DOUBLINGS = 40


@dataclass(frozen=True, eq=False)
class Assembly:
    """A joint whose shoulder just touches.

    `friction` is that of the make-up. The gaps (mm) are those of the stab flanks and of the second shoulder.
    """

    model: JointModel
    friction: float
    stab_flank_gap: float = 0.0
    second_shoulder_gap: float = 0.0

    @cached_property
    def gaps(self) -> Array:
        """The gap of each pair, in mm."""
        model = self.model
        return self.stab_flank_gap * model.on(STAB_FLANK) + self.second_shoulder_gap * model.on(SECOND_SHOULDER)

    @cached_property
    def stiffness(self) -> Array:
        """The stiffness of the contact in the plane of the section."""
        in_plane = np.arange(3 * len(self.gaps)) % 3 < 2
        return self.model.harmonic(0).stiffness[np.ix_(in_plane, in_plane)]

    def shoulder_force(self, state: State, *names: str) -> float:
        """The force (N) on the shoulders of these names."""
        return 2 * math.pi * float(state.force[self.model.on(*names), 1].sum())

    def made_up(self, torque: float) -> State:
        """The state in which the forces on the shoulders need this torque (N mm)."""
        model = self.model
        thread = model.section.joint.thread
        shoulders = [each for each in model.section.contacts if each.name in (SHOULDER, SECOND_SHOULDER)]
        levers = {each.name: torque_per_force(thread, self.friction, each.middle[1]) for each in shoulders}
        interface = Interface(self.stiffness, self.gaps, 0.0)
        unit_offset = self.stiffness @ np.outer(model.on(*levers), (0, 1)).ravel()
        rest = interface.at_rest(_load(0 * unit_offset), touching=~model.on(STAB_FLANK, SECOND_SHOULDER))

        def overlapped(overlap: float) -> State:
            return interface.follow(rest, [_load(overlap * unit_offset)])[-1] if overlap else rest

        def excess(overlap: float) -> float:
            state = overlapped(overlap)
            return sum(lever * self.shoulder_force(state, name) for name, lever in levers.items()) - torque

        state = overlapped(_first_root(excess, 0.0, _TRIAL_OVERLAP * thread.pitch))
        return replace(state, status=np.where(state.status == OPEN, OPEN, STICK))

    def loaded(self, made_up: State, axial_force: float, pressure: float, friction: float) -> State:
        """The state after a tension (N) and a pressure in the bore (MPa) are applied together, at this friction."""
        if not (axial_force or pressure):
            return made_up
        change = (axial_force * self.model.unit_force(0) + pressure * self.model.pressure_offset)[:, :2].ravel()
        loads = [_load(made_up.load.offset + step / _RAMP * change) for step in range(1, _RAMP + 1)]
        return Interface(self.stiffness, self.gaps, friction).follow(made_up, loads)[-1]

    def opening_force(self, made_up: State, pressure: float) -> float:
        """The tension (N) at which the whole shoulder has lifted off, under this pressure (MPa)."""
        on_shoulder = self.model.on(SHOULDER)
        preload = self.shoulder_force(made_up, SHOULDER, SECOND_SHOULDER)
        per_gap = 2 * math.pi * self.stiffness[1::2, 1::2][np.ix_(on_shoulder, on_shoulder)].sum()

        def opened(axial_force: float) -> float:
            """The gap, scaled to a force, or else the negative of the force. It is zero where the shoulder opens."""
            state = self.loaded(made_up, axial_force, pressure, self.friction)
            return per_gap * state.unknowns[1::2][on_shoulder].min() - self.shoulder_force(state, SHOULDER)

        return _first_root(opened, -pressure * self.model.section.joint.thread.sealed_area, preload, rtol=1e-3)


def _load(offset: Array) -> InterfaceLoad:
    return InterfaceLoad(offset, np.empty(0))


def _first_root(function: Callable[[float], float], start: float, step: float, rtol: float = 1e-6) -> float:
    """The root of a function that is negative at `start` and then rises. The `step` doubles until it is passed."""
    from scipy.optimize import brentq

    for _ in range(_DOUBLINGS):
        if function(start + step) >= 0:
            return float(brentq(function, start, start + step, xtol=1e-3 * rtol * step, rtol=rtol))
        start += step
        step *= 2
    raise AnalysisError("the forces on the shoulder could not be found; check the units of the loads")
