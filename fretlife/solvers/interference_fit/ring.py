"""An interference fit solved all around the pipe by Fourier harmonics, under steady loads, torque and bending."""

from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.blas import one_thread
from fretlife.result.figures import Field
from fretlife.solvers.contact.active_set import STABILISED, Cycling, InterfaceLoad, State, cycle_change
from fretlife.solvers.contact.cycle import ContactCycle, history_field
from fretlife.solvers.contact.equations import OPEN, STICK
from fretlife.solvers.contact.ring import (
    SINES,
    RingInterface,
    RingState,
    RingStiffness,
    around,
    extrapolated,
    harmonics,
)
from fretlife.solvers.fem.elasticity import Body
from fretlife.solvers.fem.frontal import FrontalFactors, inverse
from fretlife.solvers.interference_fit.global_model import GlobalModel, Solution, on_contact
from fretlife.solvers.interference_fit.slip_zone import SlipZone

_RAMP = 4  # load steps in which the steady loads are applied
_STABILISED_UNDER_TORQUE = 5e-3  # frictional ratcheting dies away only over many tens of revolutions


@dataclass(frozen=True)
class Harmonic:
    """The pipe and the sleeve for one Fourier harmonic, condensed on to their contact.

    Both are fixed along and around the axis at the back of the fit, where a thread would carry the load.
    """

    bodies: tuple[Body, Body]
    pipe_factors: FrontalFactors
    stiffness: Array  # of the interface, per unit of circumference

    def factors(self, i: int) -> FrontalFactors:
        """The factors of the pipe (0) or the sleeve (1). Only pictures need the sleeve's, so they are not kept."""
        return _factored(self.bodies[i]) if i else self.pipe_factors


def _factored(body: Body) -> FrontalFactors:
    contact = body.mesh.boundaries["contact"]
    back = body.mesh.boundaries["back"]
    held = body.held(back="xz" if body.harmonic == 0 else "x") | body.on_axis()
    held[back[len(back) // 2], 2] |= body.harmonic == 1  # against moving sideways as a whole
    held[contact] = False
    return body.condensed(held, contact)


def _harmonic(whole: GlobalModel, n: int) -> Harmonic:
    pipe, sleeve = (replace(body, harmonic=n) for body in whole.bodies("harmonic"))
    pipe_factors = _factored(pipe)
    stiffness = inverse(pipe_factors.compliance + _factored(sleeve).compliance) / whole.geometry.radius
    if n == 1:  # that support carries nothing: the pipe is free to move sideways in the sleeve
        sideways = np.tile([0, 1, -1], len(whole.x))
        force = stiffness @ sideways
        stiffness -= np.outer(force, force) / (force @ sideways)
    return Harmonic((pipe, sleeve), pipe_factors, stiffness)


@dataclass(frozen=True)
class RingLoads:
    """The nominal stresses at the pipe's surface, and the internal pressure, in MPa. `bending` is an amplitude."""

    axial: float
    pressure: float
    torsion: float
    bending: float


@dataclass(frozen=True)
class Turning:
    """The last revolution of the whole ring. Slips are in mm."""

    cycle: ContactCycle  # of one line along the pipe
    hoop_slip: Array  # (steps + 1, pairs) on that line, through the last revolution
    ratcheted: Array  # (pairs,): the mean slip around the pipe since the fit was made


@dataclass(frozen=True, eq=False)
class Ring:
    """The model of the whole ring. Each harmonic is condensed when it is first needed, and then kept."""

    whole: GlobalModel
    _harmonics: dict[int, Harmonic] = field(default_factory=dict)
    _stiffness: dict[int, RingStiffness] = field(default_factory=dict)

    def harmonic(self, n: int) -> Harmonic:
        if n not in self._harmonics:
            self._harmonics[n] = _harmonic(self.whole, n)
        return self._harmonics[n]

    @one_thread()
    def stiffness(self, sectors: int) -> RingStiffness:
        """The interface stiffness for this number of sectors, which needs the harmonics up to half that number."""
        if sectors not in self._stiffness:
            self._stiffness[sectors] = RingStiffness.of([self.harmonic(n).stiffness for n in range(sectors // 2 + 1)])
        return self._stiffness[sectors]

    @cached_property
    def _end_loads(self) -> dict[str, tuple[int, Array]]:
        """Each unit load's harmonic, and its nodal forces on the pipe."""
        steady, bent = (self.harmonic(n).bodies[0] for n in (0, 1))
        heights = steady.mesh.points[steady.mesh.boundaries["end"], 1] / self.whole.geometry.radius
        return {
            "axial": (0, steady.traction("end", 0, 1.0)),
            "pressure": (0, steady.traction("bore", 1, 1.0)),
            "torsion": (0, steady.traction("end", 2, heights)),
            "bending": (1, bent.traction("end", 0, heights)),
        }

    @cached_property
    def _offsets(self) -> dict[str, Array]:
        """The force (pairs, 3) on the sleeve under each unit load, if every pair were bonded."""
        found = {}
        for name, (n, forces) in self._end_loads.items():
            part = self.harmonic(n)
            moved = part.pipe_factors.solve(forces)[part.bodies[0].mesh.boundaries["contact"]]
            found[name] = (part.stiffness @ moved.ravel()).reshape(-1, 3)
        return found

    def solve(
        self,
        assembly: Solution,
        interference: float,
        loads: RingLoads,
        friction: float,
        sectors: int,
        max_revolutions: int,
    ) -> Turning:
        """Apply the loads to an assembled fit, and rotate the bending until the cycle is stabilised.

        The steady loads come first. The bending grows during the first revolution, and rotates by one sector in each
        time step.
        """
        whole = self.whole
        angles = 2 * np.pi * np.arange(sectors) / sectors
        all_pairs = RingInterface(self.stiffness(sectors), whole.gap - interference, whole.weights, friction)
        steady = sum(getattr(loads, name) * self._offsets[name] for name in ("axial", "pressure", "torsion"))

        def offset(step: int, fraction: float) -> Array:
            turned = angles - 2 * np.pi * (step / sectors - 0.25)
            waves = np.column_stack([np.cos(turned), np.cos(turned), np.sin(turned)])[:, None]
            return steady + fraction * loads.bending * self._offsets["bending"] * waves

        with one_thread():
            state = RingState(
                around(assembly.force, sectors), around(assembly.relative, sectors), np.zeros((sectors, 1, 3))
            )
            interface = SlipZone(all_pairs, state)
            for fraction in np.arange(1, _RAMP + 1) / _RAMP if np.any(steady) else ():
                state = interface.step(state, fraction * offset(0, 0), state)
            states = [state, state]

            def turn(growing: bool) -> list[RingState]:
                for step in range(1, sectors + 1):
                    load = offset(step, step / sectors if growing else 1)
                    states.append(interface.step(states[-1], load, extrapolated(*states[-2:])))
                del states[: -sectors - 1]
                return list(states)

            first = _on_line(turn(growing=True))
            last = first
            change = np.inf
            count = 1
            tolerance = _STABILISED_UNDER_TORQUE if loads.torsion else STABILISED
            while change > tolerance and count < max_revolutions:
                before = last
                last = _on_line(turn(growing=False))
                first = first + last if count == 1 else first
                change = cycle_change(before, last)
                count = count + 1
        cycle = self._cycle(states, loads, friction, Cycling(first, last, count, change, tolerance))
        hoop_slip = np.array([each.moved[0, :, 2] for each in states])
        return Turning(cycle, hoop_slip, ratcheted=states[-1].moved[..., 2].mean(axis=0))

    def _cycle(self, states: list[RingState], loads: RingLoads, friction: float, cycling: Cycling) -> ContactCycle:
        """The last revolution as a contact cycle on one line along the pipe, with stresses summed over harmonics."""
        whole = self.whole
        sectors = len(states) - 1
        phases = np.arange(sectors + 1) / sectors
        forces = np.stack([harmonics(state.force) for state in states], axis=-1) * whole.geometry.radius / sectors
        forces[1:-1] *= 2
        sizes = {name: np.full(len(phases), getattr(loads, name), dtype=complex) for name in self._end_loads}
        sizes["torsion"] *= 1j
        sizes["bending"] *= np.exp(-2j * np.pi * (phases - 0.25))

        @cache
        def moved(n: int, i: int) -> Array:
            """The real and imaginary parts of one harmonic's displacement, side by side."""
            body = self.harmonic(n).bodies[i]
            total = on_contact(body, forces[n] if i else -forces[n])
            for name, (harmonic, unit) in self._end_loads.items():
                if harmonic == n and not i:
                    total += unit[..., None] * sizes[name]
            side_by_side = np.concatenate([total.real, total.imag], axis=-1)
            return self.harmonic(n).factors(i).solve(side_by_side)

        def stress(i: int, points: Array | None) -> Array:
            total = 0.0
            for n in range(sectors // 2 + 1):
                real, imaginary = np.split(self.harmonic(n).bodies[i].stress(moved(n, i), points), 2, axis=1)
                total = total + ((real + 1j * imaginary) * SINES).real
            return np.asarray(total)

        def fields() -> list[Field]:
            shapes = [sum(moved(n, i)[:, :2, : len(phases)] for n in range(sectors // 2 + 1)) for i in (0, 1)]
            named = enumerate(("pipe", "sleeve"))
            return [history_field(name, whole.rings[i], np.asarray(shapes[i]), stress(i, None)) for i, name in named]

        return ContactCycle(
            x=whole.x,
            weights=whole.weights,
            level=whole.geometry.radius,
            phases=phases,
            friction=friction,
            material=whole.materials[0],
            cycling=cycling,
            stress=lambda points: stress(0, points),
            fields=fields,
            nodes=sum(body.shape[0] for body in whole.rings),
        )


def _on_line(states: list[RingState]) -> list[State]:
    """The states of the first sector, in the form that a plane model has."""
    unloaded = InterfaceLoad(np.empty(0), np.empty(0))
    lines = [(each.force[0, :, :2], each.moved[0, :, :2]) for each in states]
    return [State(unloaded, moved.ravel(), force, np.where(force[:, 1] > 0, STICK, OPEN)) for force, moved in lines]


@lru_cache(maxsize=2)
def ring(whole: GlobalModel) -> Ring:
    """The ring model of a connection. It is cached, so that further load levels reuse the harmonics."""
    return Ring(whole)
