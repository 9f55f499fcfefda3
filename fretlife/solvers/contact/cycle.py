"""The stabilised cycle of a fretting contact: the tractions, the slip and the stresses of the lower body."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fretlife._util.arrays import Array
from fretlife.critical_distance.contact_measures import edge_asymptote
from fretlife.result.figures import Field
from fretlife.solvers.contact.active_set import Cycling, State
from fretlife.solvers.contact.equations import OPEN
from fretlife.solvers.fem.elasticity import Body, Elastic

_STUCK = 1e-3  # of the maximum slip range; a smaller range is the remainder of incomplete shakedown
_SLIP_SCATTER = 0.04  # just above the largest scatter of ten random cylinders, on five meshes each
SLIP_FLOOR = 1e-5  # mm; the error of a smaller slip is relative to this


@dataclass(frozen=True)
class ContactCycle:
    """The last load cycle of a contact solution, in MPa and mm.

    Histories are (steps + 1, nodes), and the last time step closes the cycle. The lower body's surface is at y =
    `level`.
    """

    x: Array  # of the contact nodes
    weights: Array  # the length of surface that belongs to each node
    level: float
    phases: Array  # of each step, from 0 to 1
    friction: float
    material: Elastic
    cycling: Cycling
    stress: Callable[[Array], Array]  # points (n, 2) -> history (n, steps + 1, 6) in the lower body
    fields: Callable[[], list[Field]]  # the lower body first
    nodes: int  # in both meshes

    def with_residual(self, at_depth: Callable[[Array], Array]) -> "ContactCycle":
        """Add a residual stress to the lower body. It depends on depth, and is equal in both surface directions."""

        def stress(points: Array) -> Array:
            return self.stress(points) + np.outer(at_depth(self.level - points[:, 1]), (1, 0, 1, 0, 0, 0))[:, None]

        return replace(self, stress=stress)

    def stress_below(self, x: float, depths: Array) -> Array:
        """The histories (depths, steps + 1, 6) on the line below one position of the surface."""
        return self.stress(np.column_stack([np.full(len(depths), x), self.level - depths]))

    def _traction(self, component: int) -> Array:
        return np.array([state.force[:, component] for state in self.cycling.states]) / self.weights

    @cached_property
    def pressure(self) -> Array:
        """The history of the contact pressure."""
        return self._traction(1)

    @cached_property
    def shear(self) -> Array:
        """The history of the shear traction on the lower body, positive along +x."""
        return -self._traction(0)

    @cached_property
    def slip(self) -> Array:
        """The history of the upper body's displacement along x, relative to the lower body."""
        return np.array([state.slip for state in self.cycling.states])

    @cached_property
    def touches(self) -> Array:
        """A mask of the nodes that are in contact at some time in the cycle."""
        return self.pressure.max(axis=0) > 0

    @cached_property
    def sticks(self) -> Array:
        """A mask of the nodes that neither slip nor open in the cycle."""
        return ~self.slipped(self.cycling.states)

    def slipped(self, states: Sequence[State]) -> Array:
        """A mask of the nodes that slip or open during these states."""
        travel = np.ptp([state.slip for state in states], axis=0)
        opens = np.any([state.status == OPEN for state in states], axis=0)
        return opens | (travel > _STUCK * travel[self.touches].max() + 1e-14)

    def edge(self, side: int) -> tuple[float, float | None]:
        """The outermost position of the left (-1) or right (+1) contact edge in the cycle, and KI* there."""
        reach = np.where(self.pressure > 0, side * np.arange(len(self.x)), -np.inf).max(axis=1)
        widest = self.pressure[reach >= reach.max() - 1]
        near_edge = side * int(reach.max()) - 2 * side
        widest = widest[np.argsort(-widest[:, near_edge])[:3]]  # the three steps with the highest pressure there
        edges = [edge_asymptote(self.x, pressure, side) for pressure in widest]
        return max(edges, key=lambda edge: side * edge[0])

    def stick_zone(self) -> tuple[float, float] | None:
        """The x of the two outer ends of the zone that never slips. None if every node slips."""
        stuck = np.flatnonzero(self.sticks)
        return (self._stick_end(stuck[0], -1), self._stick_end(stuck[-1], 1)) if len(stuck) else None

    def _stick_end(self, last: int, side: int) -> float:
        """Locate one end of the stick zone between the nodes. The slip grows as the distance to the power 3/2."""
        near = np.clip(last + side * np.arange(-1, 6), 0, len(self.x) - 1)
        x = self.x[near]
        slipping = near[3:]
        travel = np.ptp(self.slip[:, slipping], axis=0) ** (2 / 3)
        if (self.pressure[:, slipping] > 0).all() and (np.diff(travel) > 0).all():
            start = np.polynomial.Polynomial.fit(travel, self.x[slipping], 1)(0)
            if min(x[0], x[2]) < start < max(x[0], x[2]):
                return float(start)
        return float(x[1] + x[2]) / 2

    def spacing(self, x: float) -> float:
        """The spacing of the contact nodes at x."""
        return float(np.interp(x, (self.x[1:] + self.x[:-1]) / 2, np.diff(self.x)))

    def slip_amplitude(self, x: float) -> float:
        """Half the range of the relative slip at x."""
        return float(np.interp(x, self.x, np.ptp(self.slip, axis=0)) / 2)

    def slip_scatter(self, side: int) -> float:
        """Estimate how far the slip amplitude (mm) at the left (-1) or right (+1) edge jumps as the nodes move.

        Slip starts between two nodes. The fewer nodes the slip zone spans, the more it matters where it starts.
        """
        if (stick_zone := self.stick_zone()) is None:
            return 0.0
        slip_start = stick_zone[side > 0]
        spacing = self.spacing(slip_start)
        edge, _ = self.edge(side)
        slip_length = max(abs(edge - slip_start), spacing)
        return _SLIP_SCATTER * self.slip_amplitude(edge) * spacing / slip_length

    def surface_stress(self, x: Array) -> Array:
        """The stress histories (n, steps + 1, 6) on the surface.

        They are built from the contact tractions and the strains along the surface, which are the most accurate
        results.
        """
        # The strain jumps between elements, most at the tractions' cusps, so a node takes the mean of both sides.
        sides = (x[:, None] + 1e-3 * np.diff(self.x).min() * np.array([-1, 1])).ravel()
        stress = self.stress(np.column_stack([sides, np.full(len(sides), self.level)]))
        stress = np.where(np.isnan(stress[::2]), stress[1::2], (stress[::2] + stress[1::2]) / 2)
        nu = self.material.poisson_ratio
        pressure, shear = (
            np.array([np.interp(x, self.x, row, left=0, right=0) for row in history]).T
            for history in (self.pressure, self.shear)
        )
        # Set the normal stress to -p, and keep the strains along the surface as they are.
        correction = -pressure - stress[..., 1]
        stress[..., :3] += correction[..., None] * (nu / (1 - nu), 1, nu / (1 - nu))
        stress[..., 3] = shear
        return stress


def history_field(name: str, body: Body, displacement: Array, stress: Array) -> Field:
    """The displacements (nodes, 2, steps) and stresses (nodes, steps, 6) of a body, as a field for output."""
    steps = [{"displacement_mm": displacement[..., i], "stress_mpa": stress[:, i]} for i in range(stress.shape[1])]
    return Field(name, body.mesh.points, body.mesh.cells, steps)
