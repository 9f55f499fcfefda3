"""A fretting pad on a specimen, under a cycle of normal load, shear load and bulk stress, in plane strain.

The specimen rests on rollers. It is fixed along x at its left end, and pulled at its right. The pad's back is rigid and
does not rotate. Positive shear drags the specimen's surface to the left, so with tension the right edge is the trailing
edge.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.blas import one_thread
from fretlife.errors import AnalysisError, InputError
from fretlife.meshing.pad import PadGeometry, pad_and_specimen
from fretlife.result.figures import Field
from fretlife.solvers.contact.active_set import Interface, InterfaceLoad, State, with_rigid_movement
from fretlife.solvers.contact.cycle import ContactCycle, history_field
from fretlife.solvers.contact.load_cycle import LoadCycle
from fretlife.solvers.fem.elasticity import Body, Elastic, Space
from fretlife.solvers.fem.frontal import FrontalFactors, inverse
from fretlife.surface.pads import half_plane_edge

PAD_REFINEMENTS = (1.2, 1.8, 2.7, 4.0)  # the meshes to try in turn


def contact_modulus(first: Elastic, second: Elastic) -> float:
    """The contact modulus E* in MPa: 1 / E* = (1 - nu1^2) / E1 + (1 - nu2^2) / E2."""
    return 1 / (1 / first.plane_modulus + 1 / second.plane_modulus)


@dataclass(frozen=True)
class PadModel:
    """The meshed pad and specimen, factored once for any number of load cycles.

    `edges` are the expected x of the contact edges, which the mesh was made for.
    """

    pad: Body
    specimen: Body
    edges: tuple[float, float]

    def _pad_factors(self) -> FrontalFactors:
        """The pad's factors. Only pictures need them again, so they are not kept."""
        return self.pad.condensed(self.pad.held(back="xy"), self.pad.mesh.boundaries["contact"])

    @cached_property
    def _specimen_factors(self) -> FrontalFactors:
        return self.specimen.condensed(self.specimen.held(base="y", held="x"), self.specimen.mesh.boundaries["contact"])

    @cached_property
    @one_thread()
    def _stiffness(self) -> Array:
        compliance = self._pad_factors().compliance
        compliance += self._specimen_factors.compliance
        return with_rigid_movement(inverse(compliance))

    @cached_property
    def _stretch(self) -> Array:
        """The specimen's displacement under a unit bulk stress, relative to the centre of the contact."""
        modulus, nu = self.specimen.material
        return self.specimen.mesh.points * (1 - nu**2, -nu * (1 + nu)) / modulus

    @cached_property
    def x(self) -> Array:
        """The positions of the contact nodes, in mm."""
        return self.specimen.mesh.points[self.specimen.mesh.boundaries["contact"], 0]

    @cached_property
    def _bulk_offset(self) -> Array:
        """The forces of a unit bulk stress, if no pair could move."""
        return self._stiffness[:, :-2] @ self._stretch[self.specimen.mesh.boundaries["contact"]].ravel()

    def _load(self, normal: float, shear: float, bulk: float, by_displacement: bool) -> InterfaceLoad:
        offset = bulk * self._bulk_offset
        offset[-2:] += (0 if by_displacement else shear, normal)
        return InterfaceLoad(offset, np.array([-shear if by_displacement else np.nan, np.nan]))

    def press(self, normal: float, friction: float, by_displacement: bool = False) -> tuple[Interface, State]:
        """Apply the normal load (N/mm) alone. Recent results are cached, because a search repeats the same load."""
        return self._pressed(normal, friction, by_displacement)

    @cached_property
    def _pressed(self) -> Callable[[float, float, bool], tuple[Interface, State]]:
        return lru_cache(maxsize=4)(self._press)

    def _press(self, normal: float, friction: float, by_displacement: bool) -> tuple[Interface, State]:
        interface = Interface(self._stiffness, self.pad.mesh.points[self.pad.mesh.boundaries["contact"], 1], friction)
        if not friction:
            count = 1
        elif self.pad.material == self.specimen.material:
            count = 6
        else:  # between dissimilar metals, friction locks in slip as the contact grows: add about one node a step
            count = min(len(self.x) // 2, 150)
        loads = [self._load(normal * (i / count) ** 2, 0, 0, by_displacement) for i in range(count + 1)]
        guess = (self.x >= self.edges[0] / count) & (self.x <= self.edges[1] / count) | (interface.gap <= 0)
        return interface, interface.follow(interface.at_rest(loads[0], touching=guess), loads[1:])[-1]

    def solve(self, cycle: LoadCycle, friction: float, max_cycles: int = 40) -> ContactCycle:
        """Apply the normal load, ramp to the start of the cycle, and repeat the cycle until it is stabilised."""
        interface, state = self.press(cycle.normal[0], friction, cycle.by_displacement)
        normal = cycle.normal[0]
        shear = cycle.shear[0]
        bulk = cycle.bulk[0]
        ramp = [self._load(normal, shear * i / 5, bulk * i / 5, cycle.by_displacement) for i in range(1, 6)]
        state = interface.follow(state, ramp if shear or bulk else [])[-1]
        steps = zip(cycle.normal[1:], cycle.shear[1:], cycle.bulk[1:], strict=True)
        cycling = interface.cycle(state, [self._load(*step, cycle.by_displacement) for step in steps], max_cycles)
        if any((state.force[[0, -1], 1] > 0).any() for state in cycling.states):
            raise AnalysisError("under shear the contact spreads beyond the part of the pad that can touch")

        @cache
        def displacement(of_pad: bool) -> Array:
            body = self.pad if of_pad else self.specimen
            forces = np.zeros((*body.shape, len(cycling.states)))
            forces[body.mesh.boundaries["contact"]] = np.stack([s.force for s in cycling.states], axis=-1)
            if of_pad:
                return self._pad_factors().solve(forces) + np.array([s.unknowns[-2:] for s in cycling.states]).T
            return self._specimen_factors.solve(-forces) + self._stretch[..., None] * cycle.bulk

        def fields() -> list[Field]:
            bodies = ("specimen", self.specimen, displacement(False)), ("pad", self.pad, displacement(True))
            return [history_field(name, body, moved, body.stress(moved)) for name, body, moved in bodies]

        return ContactCycle(
            x=self.x,
            weights=self.specimen.mesh.weights("contact"),
            level=0.0,
            phases=cycle.phases,
            friction=friction,
            material=self.specimen.material,
            cycling=cycling,
            stress=lambda points: self.specimen.stress(displacement(False), points),
            fields=fields,
            nodes=self.pad.shape[0] + self.specimen.shape[0],
        )


@dataclass(frozen=True)
class PadProblem:
    """Everything that decides the mesh of a pad and its specimen. `largest_normal` is the peak normal load in N/mm."""

    geometry: PadGeometry
    pad: Elastic
    specimen: Elastic
    largest_normal: float
    critical_distance: float | None = None

    def meshed(self, edges: tuple[float, float], margin: float, refinement: float) -> PadModel:
        """Mesh both bodies for a contact between `edges`. `margin` is the relative room for it to spread."""
        face = self.geometry.face
        half = 0.45 * self.geometry.specimen_length
        # Leave room for the contact to move and spread under shear.
        inner = face.junctions or (sum(edges) / 2,) * 2
        room = [
            (edge - start) * margin * (6 if face.junctions else 1) for edge, start in zip(edges, inner, strict=True)
        ]
        zone = max(edges[0] + room[0], face.reach[0], -half), min(edges[1] + room[1], face.reach[1], half)
        if not zone[0] < edges[0] < edges[1] < zone[1]:
            raise InputError(_TOO_WIDE)
        pad, specimen = pad_and_specimen(self.geometry, edges, zone, self.critical_distance, refinement)
        return PadModel(Body(Space(pad), self.pad), Body(Space(specimen), self.specimen), edges)

    @cached_property
    def edges(self) -> tuple[float, float]:
        """The x of both contact edges under the largest normal load.

        The half-plane estimate is corrected for the bodies' real sizes by a coarse frictionless solution.
        """
        modulus = contact_modulus(self.pad, self.specimen)
        left, right = (half_plane_edge(self.geometry.face, side, self.largest_normal, modulus) for side in (-1, 1))
        edges = left, right
        for _ in range(6):
            model = self.meshed(edges, 1.0, 0.6)
            _, state = model.press(self.largest_normal, friction=0.0)
            closed = np.flatnonzero(state.force[:, 1] > 0)
            if closed[0] > 0 and closed[-1] < len(model.x) - 1:
                # Each edge lies between the last closed node and the first open one.
                left = float(model.x[closed[0] - 1 : closed[0] + 1].mean())
                right = float(model.x[closed[-1] : closed[-1] + 2].mean())
                return left, right
            edges = float(model.x[closed[0]]), float(model.x[closed[-1]])
        raise InputError(_TOO_WIDE)


@lru_cache(maxsize=3)
def pad_model(problem: PadProblem, refinement: float) -> PadModel:
    """The model of a problem at one refinement. It is cached, so that other friction or cyclic loads reuse it."""
    return problem.meshed(problem.edges, 0.35, refinement)


_TOO_WIDE = (
    "load.normal spreads the contact to the pad's side, to a steep part of its face, or to the specimen's end; "
    "check the load, pad.radius, pad.width and specimen.length"
)
