"""The plane frictional submodel at the contact edge of an interference fit, driven by the global model.

It is cut from the global mesh, and solves for the difference from the global field, which is zero on its cuts. So the
global hoop strain acts as an imposed out-of-plane strain, and the singularity at the bonded edge cancels node for node.
"""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from fretlife._util.arrays import Array
from fretlife.result.figures import Field
from fretlife.solvers.contact.active_set import Interface, InterfaceLoad
from fretlife.solvers.contact.cycle import ContactCycle, history_field
from fretlife.solvers.fem.elasticity import Body
from fretlife.solvers.fem.frontal import FrontalFactors, inverse
from fretlife.solvers.interference_fit.global_model import GlobalModel, Solution, on_contact

_FEW_NODES = 12
_IN_PLANE = np.array([1, 1, 1, 1, 0, 0])


@dataclass(frozen=True)
class Loading:
    """The global solutions that drive a submodel: the assembled fit, each steady load with its size, and bending."""

    interference: float
    frictionless_assembly: bool
    assembly: Solution
    static: list[tuple[float, Solution]]
    bending: Solution


@dataclass(frozen=True, eq=False)
class Submodel:
    """The walls within `reach` (mm) of the edge. Without `carry_hoop_strain` it is in ordinary plane strain."""

    whole: GlobalModel
    reach: float
    carry_hoop_strain: bool = True

    @cached_property
    def bodies(self) -> tuple[Body, Body]:
        return self.whole.bodies("plane strain")

    @cached_property
    def _held(self) -> list[Array]:
        """For each body, a mask of the displacements that stay as in the global model."""
        g = self.whole.geometry
        masks = []
        for body in self.bodies:
            x, y = body.mesh.points.T
            behind = x <= self.cut
            ahead = x >= self.reach - g.edge_radius
            if self.carry_hoop_strain:  # the far cut is free along the axis: slip cannot change the pipe's load
                masks.append(np.column_stack([behind, behind | ahead | (y <= 0)]))
            else:  # with no hoop stress, only the global displacements, imposed close by, hold the walls together
                walls = np.abs(y - g.radius) >= min(g.lip_thickness, g.wall) * (1 - 1e-9)
                masks.append(np.column_stack([behind | ahead | walls] * 2))
        return masks

    @property
    def cut(self) -> float:
        """The x at which the submodel is cut from the rest of the fit."""
        return max(-self.whole.geometry.edge_radius - self.reach, self.whole.x[0] * (1 - 1e-9))

    @cached_property
    def pairs(self) -> slice:
        """The contact pairs of the global model that lie in the submodel."""
        return slice(int(np.searchsorted(self.whole.x, self.cut, side="right")), None)

    @cached_property
    def _factors(self) -> list[FrontalFactors]:
        return [
            body.condensed(held, body.mesh.boundaries["contact"], with_hoop_stiffness=self.carry_hoop_strain)
            for body, held in zip(self.bodies, self._held, strict=True)
        ]

    @cached_property
    def _stiffness(self) -> Array:
        own = slice(2 * self.pairs.start, None)
        pipe, sleeve = self._factors
        return inverse(pipe.compliance[own, own] + sleeve.compliance[own, own])

    @cached_property
    def _influences(self) -> dict[bytes, Array]:
        return {}

    def _displacement_near(self, points: Array, forces: Array) -> Array | None:
        """The pipe's displacement under contact forces, only in the cells around the points. None if those are many.

        A hot spot is read at many loads, and one solve for its influence serves them all.
        """
        pipe = self.bodies[0]
        nodes = np.unique(pipe.space.locator.probe(points).gradient[0].indices)
        if not 0 < len(nodes) <= _FEW_NODES:
            return None
        if (key := nodes.tobytes()) not in self._influences:
            self._influences[key] = self._factors[0].influence(nodes)[:, :, pipe.mesh.boundaries["contact"][self.pairs]]
        moved = np.zeros((*pipe.shape, forces.shape[-1]))
        moved[nodes] = np.tensordot(self._influences[key], forces, 2)
        return moved

    def driven(self, solution: Solution) -> Solution:
        """The field to which the frictional correction is added.

        It is the global solution itself, or in ordinary plane strain the response to its cut displacements and contact
        forces.
        """
        if self.carry_hoop_strain:
            return solution
        pipe, sleeve = (
            factors.solve(on_contact(body, sign * solution.force), moved[:, :2])
            for body, factors, moved, sign in zip(
                self.bodies, self._factors, solution.displacements, (-1, 1), strict=True
            )
        )
        return Solution(self.bodies, (pipe, sleeve), solution.force)

    def solve(self, loading: Loading, bending: float, friction: float, phases: Array, max_cycles: int) -> ContactCycle:
        """Apply the steady loads to the assembled fit, then rotate the pipe until the cycle is stabilised.

        `bending` is the amplitude of the nominal stress in MPa, and `phases` are the time steps from 0 to 1.
        """
        parts = [self.driven(part) for part in (loading.assembly, *(s for _, s in loading.static), loading.bending)]
        sizes = np.array([size for size, _ in loading.static])
        forces = np.array([part.force[self.pairs].ravel() for part in parts])
        relative = np.array([part.relative[self.pairs].ravel() for part in parts])
        offsets = forces - relative @ self._stiffness
        factors_by_step = np.array([(1, *sizes, bending * value) for value in np.sin(2 * np.pi * phases).round(15)])
        ramp = [
            InterfaceLoad(np.array([1, *(sizes * i / 4), 0]) @ offsets, np.empty(0))
            for i in range(5 if sizes.any() else 1)
        ]

        gap = self.whole.gap[self.pairs] - loading.interference
        fitting = Interface(self._stiffness, gap, 0.0 if loading.frictionless_assembly else friction)
        start = fitting.at_rest(ramp[0], relative[0], parts[0].force[self.pairs, 1] > 0)
        interface = Interface(self._stiffness, gap, friction)
        state = interface.follow(fitting.follow(start, ramp[:1])[-1], ramp)[-1]
        loads = [InterfaceLoad(factors @ offsets, np.empty(0)) for factors in factors_by_step[1:]]
        cycling = interface.cycle(state, loads, max_cycles)

        # Friction changes the contact forces from those of the bonded fit. That change drives the correction.
        bonded = (forces.T @ factors_by_step.T).reshape(-1, 2, len(phases))
        extra = np.stack([state.force for state in cycling.states], axis=-1) - bonded

        @cache
        def correction(i: int) -> Array:
            return self._factors[i].solve(on_contact(self.bodies[i], extra if i else -extra))

        def stress(i: int, points: Array | None) -> Array:
            driven = np.stack([part.bodies[i].stress(part.displacements[i], points) for part in parts], axis=1)
            moved = self._displacement_near(points, -extra) if i == 0 and points is not None else None
            corrected = self.bodies[i].stress(correction(i) if moved is None else moved, points)
            return factors_by_step @ driven * _IN_PLANE + corrected

        def fields() -> list[Field]:
            moved = [np.stack([p.displacements[i][:, :2] for p in parts], axis=-1) @ factors_by_step.T for i in (0, 1)]
            named = enumerate(("pipe", "sleeve"))
            return [history_field(name, self.bodies[i], moved[i] + correction(i), stress(i, None)) for i, name in named]

        return ContactCycle(
            x=self.whole.x[self.pairs],
            weights=self.whole.weights[self.pairs],
            level=self.whole.geometry.radius,
            phases=phases,
            friction=friction,
            material=self.whole.materials[0],
            cycling=cycling,
            stress=lambda points: stress(0, points),
            fields=fields,
            nodes=sum(body.shape[0] for body in self.bodies),
        )


@lru_cache(maxsize=7)
def submodel(whole: GlobalModel, reach: float, carry_hoop_strain: bool = True) -> Submodel:
    """The submodel of this reach. It is cached, so that further load levels reuse its factors."""
    return Submodel(whole, reach, carry_hoop_strain)
