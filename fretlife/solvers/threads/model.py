"""A pin and its box, condensed on to their pairs of contact nodes, one Fourier harmonic at a time.

A pair's components are along the contact, normal to it, and around the axis. Its displacement is that of the box
relative to the pin, in mm. Its force acts on the box, in N for each radian of the circumference.

Each member is fixed along the axis at its far end. The pin is then set free to move as a rigid body, so that the loads
enter only as the resultants that the contact must carry. The far ends stay plane, as in a long tube.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.blas import one_thread
from fretlife._util.machine import require_memory, threads
from fretlife.errors import AnalysisError
from fretlife.meshing.threads import MemberMesh, mesh_member
from fretlife.solvers.contact.ring import RingStiffness
from fretlife.solvers.fem.condensed import CondensedFactors, CondensedStiffness
from fretlife.solvers.fem.elasticity import Body, Elastic
from fretlife.solvers.fem.frontal import FrontalFactors, inverse
from fretlife.solvers.fem.high_order import HighOrderSpace
from fretlife.solvers.fem.probes import Probe
from fretlife.solvers.threads.sites import Notch, Walls, notches, walls
from fretlife.surface.threads.form import MEMBERS, Member
from fretlife.surface.threads.section import CONTACTS, END, Section

SIGNS: dict[Member, int] = {"pin": -1, "box": 1}  # of a pair's force, on each member
_KEPT_PROBES = 16
_PENALTY = 0.04  # of `RingStiffness`; about the value that converges fastest
_BYTES_PER_NODE = 3000  # measured, for the factors of one harmonic
_BYTES_PER_SQUARED_PAIR = 350
_RETRIES = (1.0, 0.95, 1.1, 1.3, 1.7)  # factors on the refinement


@dataclass(frozen=True)
class Pairs:
    """The pairs of contact nodes.

    Attributes
    ----------
    nodes : of each member
    contact : the index of each pair's face in `Section.contacts`
    frames : (pairs, 3, 3), whose rows are the pair's own axes
    areas : for each radian of the circumference, in mm²
    """

    nodes: dict[Member, Array]
    contact: Array
    points: Array
    frames: Array
    areas: Array

    @classmethod
    def of(cls, section: Section, meshes: dict[Member, MemberMesh], pin: HighOrderSpace) -> "Pairs":
        contacts = section.contacts
        nodes = {member: np.concatenate([*map(mesh.nodes, contacts)]) for member, mesh in meshes.items()}
        contact = np.repeat(np.arange(len(contacts)), [len(meshes["pin"].nodes(each)) for each in contacts])
        touches = np.array([segment.name in CONTACTS for segment in section.pin])[meshes["pin"].edge_segments]
        areas = pin.edge_forces(touches[:, None, None] * np.ones((*pin.edge_rule.lengths.shape, 1)), revolved=True)
        n_x, n_y = np.vstack([each.left_normals(np.zeros(1)) for each in contacts])[contact].T
        frames = np.zeros((len(contact), 3, 3))
        frames[:, 0, :2] = np.column_stack([n_y, -n_x])
        frames[:, 1, :2] = np.column_stack([n_x, n_y])
        frames[:, 2, 2] = 1
        return cls(nodes, contact, pin.mesh.points[nodes["pin"]], frames, areas[nodes["pin"], 0])

    def to_local(self, vectors: Array) -> Array:
        """Turn axial, radial and hoop components (pairs, 3, ...) into the pairs' own."""
        return np.einsum("pij,pj...->pi...", self.frames, vectors)

    def to_global(self, vectors: Array) -> Array:
        """Turn the pairs' own components (pairs, 3, ...) into axial, radial and hoop ones."""
        return np.einsum("pij,pi...->pj...", self.frames, vectors)

    def rigid_movements(self, n: int) -> Array:
        """The rigid-body movements (pairs, 3, count) of a harmonic. The load works on the first."""
        x, y = self.points.T
        zero = np.zeros(len(x))
        one = zero + 1
        movements = {0: [(one, zero, zero), (zero, zero, y)], 1: [(y, -x, x), (zero, one, -one)]}
        return self.to_local(np.transpose(movements[n])) if n in movements else np.empty((len(x), 3, 0))


@dataclass(frozen=True)
class Harmonic:
    """One harmonic of both members.

    The pairs' forces are `stiffness` times their displacements, plus `unit_force` times the resultant that they carry.
    """

    bodies: dict[Member, Body]
    factors: dict[Member, CondensedFactors[FrontalFactors]]
    stiffness: Array
    unit_force: Array | None  # (pairs, 3), for 1 N of tension in harmonic 0, and 1 N mm of bending in harmonic 1


@dataclass(frozen=True, eq=False)
class JointModel:
    """The finite element model of a joint. Each harmonic is condensed when it is first needed, and then kept."""

    section: Section
    materials: dict[Member, Elastic]
    order: int
    refinement: float
    _harmonics: dict[int, Harmonic] = field(default_factory=dict)
    _probes: dict[bytes, Probe] = field(default_factory=dict)
    _rings: dict[int, RingStiffness] = field(default_factory=dict)

    @classmethod
    def of(cls, section: Section, materials: dict[Member, Elastic], order: int, refinement: float) -> "JointModel":
        """Mesh a joint with elements of this order. If a curved element is useless, the mesh is made a little finer."""
        for further in _RETRIES:
            model = cls(section, materials, order, further * refinement)
            if not any(space.distorted for space in model.spaces.values()):
                return model
        raise AnalysisError("the section could not be meshed well; look for a very thin or very small feature in it")

    @cached_property
    def meshes(self) -> dict[Member, MemberMesh]:
        return {member: mesh_member(self.section, member, self.order, self.refinement) for member in MEMBERS}

    @cached_property
    def spaces(self) -> dict[Member, HighOrderSpace]:
        return {member: HighOrderSpace(each.mesh) for member, each in self.meshes.items()}

    @cached_property
    def pairs(self) -> Pairs:
        return Pairs.of(self.section, self.meshes, self.spaces["pin"])

    @cached_property
    def notches(self) -> dict[Member, list[Notch]]:
        return {member: notches(self.section, member) for member in MEMBERS}

    @cached_property
    def walls(self) -> dict[Member, Walls]:
        return {member: walls(self.section, member) for member in MEMBERS}

    def probe(self, member: Member, points: Array) -> Probe:
        """The probe of some points of a member. The latest are kept, because every load reads the same points."""
        key = member.encode() + points.tobytes()
        known = self._probes.pop(key, None)
        self._probes[key] = known or self.spaces[member].locator.probe(points, with_gradient=False)
        if len(self._probes) > _KEPT_PROBES:
            del self._probes[next(iter(self._probes))]
        return self._probes[key]

    def on(self, *names: str) -> Array:
        """Which pairs lie on the contacts of these names."""
        return np.array([each.name in names for each in self.section.contacts])[self.pairs.contact]

    def harmonic(self, n: int) -> Harmonic:
        if n not in self._harmonics:
            self._harmonics[n] = self._condensed(n)
        return self._harmonics[n]

    def ring(self, sectors: int) -> RingStiffness:
        """The stiffness of the contact all around, which needs the harmonics up to half the number of sectors."""
        if sectors not in self._rings:
            self._require_memory(sectors)
            self.harmonic(0)  # so that the threads share its integrals
            with one_thread(), ThreadPoolExecutor(threads()) as pool:
                parts = list(pool.map(self.harmonic, range(sectors // 2 + 1)))
            self._rings[sectors] = RingStiffness.of([part.stiffness for part in parts], _PENALTY)
        return self._rings[sectors]

    def _require_memory(self, sectors: int) -> None:
        nodes = sum(len(each.mesh.points) for each in self.meshes.values())
        each = _BYTES_PER_NODE * nodes + _BYTES_PER_SQUARED_PAIR * len(self.pairs.contact) ** 2
        missing = sectors // 2 + 1 - len(self._harmonics)
        require_memory(missing * each, "the model of the threads", "loosen mesh.tolerance")

    def _condensed(self, n: int) -> Harmonic:
        pairs = self.pairs
        bodies = {member: Body(self.spaces[member], self.materials[member], "harmonic", n) for member in MEMBERS}
        members = {member: self._factors(member, body) for member, body in bodies.items()}
        count = len(pairs.contact)
        unturned = inverse(members["pin"].sides.compliance + members["box"].sides.compliance)
        half_turned = pairs.to_local(unturned.reshape(count, 3, -1)).reshape(3 * count, -1)
        stiffness = pairs.to_local(half_turned.T.reshape(count, 3, -1)).reshape(3 * count, -1)
        rigid = pairs.rigid_movements(n).reshape(3 * count, -1)
        if not rigid.size:
            return Harmonic(bodies, members, stiffness, None)
        resisting = stiffness @ rigid
        per_resultant = resisting @ np.linalg.inv(rigid.T @ resisting)
        around = math.pi if n else 2 * math.pi  # the integral of the harmonic's square
        unit_force = -per_resultant[:, 0].reshape(count, 3) / around
        return Harmonic(bodies, members, stiffness - per_resultant @ resisting.T, unit_force)

    def _factors(self, member: Member, body: Body) -> CondensedFactors[FrontalFactors]:
        mesh = self.meshes[member]
        end = mesh.nodes(next(segment for segment in mesh.loop if segment.name == END))
        held = np.zeros(body.shape, dtype=bool)
        held[end, 0] = True
        held[end, 2] = body.harmonic == 0
        held[end[0], 2] |= body.harmonic == 1  # against moving sideways; it carries nothing
        stiffness = CondensedStiffness(self.spaces[member], body.element_matrices(), held)
        return stiffness.factored_to(self.pairs.nodes[member])

    @cached_property
    def pressure_forces(self) -> dict[Member, Array]:
        """The nodal forces of 1 MPa on every surface that the fluid reaches."""
        forces = {}
        for member, mesh in self.meshes.items():
            space = self.spaces[member]
            is_wetted = np.isin(mesh.edge_segments, self.section.wetted(member))
            tractions = -space.edge_rule.normals * is_wetted[:, None, None]
            forces[member] = np.pad(space.edge_forces(tractions, revolved=True), ((0, 0), (0, 1)))
        return forces

    @cached_property
    def pressure_offset(self) -> Array:
        """The forces (pairs, 3) of 1 MPa in the bore, with closed ends, if no pair could move."""
        steady = self.harmonic(0)
        pin, box = (steady.factors[each].solve(self.pressure_forces[each])[self.pairs.nodes[each]] for each in MEMBERS)
        held_back = (steady.stiffness @ self.pairs.to_local(box - pin).ravel()).reshape(-1, 3)
        return self.section.joint.thread.sealed_area * self.unit_force(0) - held_back

    def unit_force(self, n: int) -> Array:
        force = self.harmonic(n).unit_force
        assert force is not None
        return force
