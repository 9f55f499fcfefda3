"""The stresses in a pin and its box, from the forces of their contact."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fretlife._util.arrays import Array
from fretlife.solvers.contact.ring import SINES, harmonics
from fretlife.solvers.threads.model import SIGNS, JointModel
from fretlife.solvers.threads.rotation import ContactForces
from fretlife.surface.threads.form import MEMBERS, Member

ANGLES = np.radians(np.arange(0, 360, 15))  # around the axis, from the side that the moment stretches


@dataclass(frozen=True, eq=False)
class JointField:
    """A joint under one set of loads. A stress has the components axial, radial, hoop and three shears, in MPa."""

    model: JointModel
    forces: ContactForces

    @cached_property
    def angles(self) -> Array:
        """The angles at which the stresses are given. As the joint turns, each of its points passes through them."""
        return ANGLES if len(self.forces.force) > 1 else ANGLES[:1]

    @cached_property
    def _waves(self) -> Array:
        """The complex amplitude of each harmonic of the contact forces."""
        waves = harmonics(self.forces.force) / len(self.forces.force)
        waves[1:-1] *= 2
        return waves

    @cached_property
    def _amplitudes(self) -> dict[Member, Array]:
        """The complex amplitudes (nodes, harmonics, 6) of the stresses, averaged at the nodes."""
        count = len(self._waves)
        return {member: np.stack([self._harmonic(member, n) for n in range(count)], axis=1) for member in MEMBERS}

    def _harmonic(self, member: Member, n: int) -> Array:
        model = self.model
        body = model.harmonic(n).bodies[member]
        on_pairs = SIGNS[member] * model.pairs.to_global(self._waves[n])
        forces = np.zeros((*body.shape, 2))
        forces[model.pairs.nodes[member]] = np.stack([on_pairs.real, on_pairs.imag], axis=-1)
        if n == 0 and self.forces.pressure:
            forces[..., 0] += self.forces.pressure * model.pressure_forces[member]
        stress = body.stress(model.harmonic(n).factors[member].solve(forces))
        return ((stress[:, 0] + 1j * stress[:, 1]) * SINES).astype(np.complex64)

    def _summed(self, amplitudes: Array, angles: Array) -> Array:
        return (np.exp(1j * np.outer(angles, np.arange(amplitudes.shape[1]))) @ amplitudes).real

    def at_nodes(self, member: Member, angles: Array) -> Array:
        """The stresses (nodes, angles, 6) of a member."""
        return self._summed(self._amplitudes[member], angles)

    def at(self, member: Member, points: Array) -> Array:
        """The stresses (points, angles, 6) at any points of a member. They are NaN outside it."""
        probe = self.model.probe(member, points)
        amplitudes = self._amplitudes[member]
        read = (probe.value @ amplitudes.reshape(len(amplitudes), -1)).reshape(-1, *amplitudes.shape[1:])
        return np.where(probe.found[:, None, None], self._summed(read, self.angles), np.nan)

    @cached_property
    def axial_forces(self) -> Array:
        """The axial force (sectors, contacts) in N that each contact would carry if all sectors were like one.

        It is positive if it pushes the box away from the pin's body, as a shoulder does.
        """
        pairs = self.model.pairs
        axial = pairs.to_global(self.forces.force.transpose(1, 2, 0))[:, 0]
        return 2 * np.pi * np.array([np.bincount(pairs.contact, each) for each in axial.T])

    def axial_force(self, name: str) -> Array:
        """The sum of `axial_forces` on the contacts of this name, for each sector."""
        return self.axial_forces[:, [each.name == name for each in self.model.section.contacts]].sum(axis=1)
