"""The global model of a pipe in a sleeve. The assembly is solved with contact, and each load with the fit bonded.

Both bodies are fixed along the axis at the back of the fit, where a thread would carry the load.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from fretlife._util.arrays import Array
from fretlife.meshing.connection import ConnectionGeometry, pipe_and_sleeve
from fretlife.solvers.contact.active_set import Interface, InterfaceLoad
from fretlife.solvers.fem.dissection import Dissection
from fretlife.solvers.fem.elasticity import Body, Elastic, Kinematics, Space
from fretlife.solvers.fem.frontal import FrontalFactors, inverse, nodal_forces


@dataclass(frozen=True)
class Solution:
    """The displacements of the pipe and the sleeve under one load, and the contact force between them.

    `force` is (pairs, 2): the shear and normal force on the sleeve per unit of circumference, in N/mm.
    """

    bodies: tuple[Body, Body]
    displacements: tuple[Array, Array]
    force: Array

    @property
    def relative(self) -> Array:
        """The displacement (pairs, 2) of the sleeve relative to the pipe."""
        pipe, sleeve = (
            u[b.mesh.boundaries["contact"], :2] for b, u in zip(self.bodies, self.displacements, strict=True)
        )
        return sleeve - pipe


def on_contact(body: Body, force: Array) -> Array:
    """The nodal forces on a whole body, from forces (pairs, components, ...) on the last pairs of its contact."""
    forces = np.zeros((body.shape[0], *force.shape[1:]), dtype=force.dtype)
    forces[body.mesh.boundaries["contact"][-len(force) :]] = force
    return forces


def _supports(body: Body) -> Array:
    held = body.held(back="x") | body.on_axis()
    held[body.mesh.boundaries["contact"]] = False
    return held


@dataclass(frozen=True, eq=False)
class GlobalModel:
    """The meshes and materials of the pipe and the sleeve, in that order, with their solutions for unit loads."""

    geometry: ConnectionGeometry
    spaces: tuple[Space, Space]
    materials: tuple[Elastic, Elastic]

    def bodies(self, kinematics: Kinematics) -> tuple[Body, Body]:
        pipe, sleeve = (Body(*pair, kinematics) for pair in zip(self.spaces, self.materials, strict=True))
        return pipe, sleeve

    @cached_property
    def rings(self) -> tuple[Body, Body]:
        """The pipe and the sleeve as axisymmetric bodies."""
        return self.bodies("axisymmetric")

    @cached_property
    def x(self) -> Array:
        """The axial position of each pair of contact nodes, in mm."""
        return self.spaces[0].mesh.points[self.spaces[0].mesh.boundaries["contact"], 0]

    @cached_property
    def gap(self) -> Array:
        """The gap (mm) of each pair with no interference. It is zero except on the edge radius."""
        return self.spaces[1].mesh.points[self.spaces[1].mesh.boundaries["contact"], 1] - self.geometry.radius

    @cached_property
    def weights(self) -> Array:
        """The axial length (mm) that belongs to each pair."""
        return self.spaces[0].mesh.weights("contact")

    @cached_property
    def factors(self) -> list[FrontalFactors]:
        return [body.condensed(_supports(body), body.mesh.boundaries["contact"]) for body in self.rings]

    @cached_property
    def stiffness(self) -> Array:
        """The axisymmetric stiffness of the interface, per unit of circumference."""
        pipe, sleeve = self.factors
        return inverse(pipe.compliance + sleeve.compliance) / self.geometry.radius

    def assembled(self, interference: float, friction: float) -> Solution:
        """Shrink the sleeve on to the pipe radially, by increasing the radial `interference` (mm) from zero."""
        interface = Interface(self.stiffness, self.gap, friction)
        steps = 4 if friction else 1
        closing = self.stiffness @ np.tile((0, interference), len(self.x))
        loads = [InterfaceLoad(closing * i / steps, np.empty(0)) for i in range(steps + 1)]
        force = interface.follow(interface.at_rest(loads[0]), loads[1:])[-1].force
        pipe, sleeve = (
            factors.solve(on_contact(body, sign * self.geometry.radius * force))
            for body, factors, sign in zip(self.rings, self.factors, (-1, 1), strict=True)
        )
        return Solution(self.rings, (pipe, sleeve), force)

    @cached_property
    def bending(self) -> Solution:
        """The bonded solution for a unit nominal bending stress at the pipe's surface."""
        bodies = self.bodies("harmonic")
        heights = bodies[0].mesh.points[bodies[0].mesh.boundaries["end"], 1]
        return self._bonded(bodies, [bodies[0].traction("end", 0, heights / self.geometry.radius)])[0]

    @cached_property
    def static(self) -> list[Solution]:
        """The bonded solutions for a unit axial stress in the pipe, and for a unit pressure in its bore."""
        return self._bonded(self.rings, [self.rings[0].traction("end", 0, 1.0), self.rings[0].traction("bore", 1, 1.0)])

    def _bonded(self, bodies: tuple[Body, Body], loads: list[Array]) -> list[Solution]:
        """Solve for loads on the pipe, with the sleeve's straight bore bonded to the pipe node for node."""
        pipe, sleeve = bodies
        count = pipe.shape[0]
        flat = self.gap <= 0
        node = count + np.arange(sleeve.shape[0])
        node[sleeve.mesh.boundaries["contact"][flat]] = pipe.mesh.boundaries["contact"][flat]
        nodes = np.concatenate([np.arange(count), node])
        points = np.vstack([body.mesh.points for body in bodies])
        elements = np.vstack([pipe.mesh.triangles, node[sleeve.mesh.triangles]])
        held = np.vstack([pipe.held(back="x") | pipe.on_axis(), sleeve.held(back="x")])
        held[pipe.mesh.boundaries["back"][2], 2:] = True  # against moving sideways as a whole
        matrices = [body.element_matrices() for body in bodies]
        dissection = Dissection.of(points, elements, interface=np.empty(0, dtype=int))
        factors = FrontalFactors(dissection, np.concatenate(matrices), held)
        solutions = []
        for load in loads:
            moved = factors.solve(np.vstack([load, np.zeros(sleeve.shape)]))[nodes]
            force = nodal_forces(sleeve.mesh.triangles, matrices[1], moved[count:])[sleeve.mesh.boundaries["contact"]]
            force = force[:, :2] * flat[:, None] / self.geometry.radius
            solutions.append(Solution(bodies, (moved[:count], moved[count:]), force))
        return solutions


@lru_cache(maxsize=3)
def global_model(
    geometry: ConnectionGeometry, pipe: Elastic, sleeve: Elastic, length: float | None, refinement: float
) -> GlobalModel:
    """Mesh a connection. The model is cached, so that a case with other loads reuses the mesh and its factors."""
    inner, outer = pipe_and_sleeve(geometry, length, refinement)
    return GlobalModel(geometry, (Space(inner), Space(outer)), (pipe, sleeve))
