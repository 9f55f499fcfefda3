"""Solve a joint on ever finer models until its root stresses agree."""

import gc
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from fretlife.solvers.contact.active_set import State
from fretlife.solvers.fem.elasticity import Elastic
from fretlife.solvers.fem.refine import Refined, refine
from fretlife.solvers.threads.field import JointField
from fretlife.solvers.threads.make_up import Assembly
from fretlife.solvers.threads.model import JointModel
from fretlife.solvers.threads.root_stress import largest_at_roots, stress_factors
from fretlife.solvers.threads.rotation import ContactForces, rotate
from fretlife.studies.common.context import Context
from fretlife.studies.threaded.inputs import Inputs
from fretlife.studies.threaded.load import Loads
from fretlife.surface.threads.form import MEMBERS
from fretlife.surface.threads.section import Section

# The coefficients of friction after make-up that stand for its two limits. At 2, almost nothing slips.
FRICTION_LIMITS = {"stuck": 2.0, "sliding": 0.0}


class Level(NamedTuple):
    """The order of the elements, the refinement of the mesh, and the number of sectors around the axis."""

    order: int
    refinement: float
    sectors: int


LEVELS = (Level(4, 1.0, 8), Level(5, 1.0, 12), Level(6, 1.0, 18))


@lru_cache(maxsize=1)
def models_of(section: Section, elastic: tuple[Elastic, ...]) -> dict[Level, JointModel]:
    """The models that have been made of a joint. Those of the last joint are kept, for a sweep of its loads."""
    return {}


@dataclass(frozen=True, eq=False)
class Solver:
    """Solves a design on one model. It keeps the contact forces of each load, which are small beside the stresses."""

    inputs: Inputs
    level: Level
    _made_up: dict[float, State] = field(default_factory=dict)
    _made_up_fields: dict[float, JointField] = field(default_factory=dict)
    _forces: dict[tuple[Loads, float], ContactForces] = field(default_factory=dict)

    @cached_property
    def model(self) -> JointModel:
        section = self.inputs.section
        elastic = self.inputs.case.elastic
        models = models_of(section, elastic)
        if self.level not in models:
            gc.collect()  # the models of the last design may still be in a cycle of references
            materials = dict(zip(MEMBERS, elastic, strict=True))
            models[self.level] = JointModel.of(section, materials, self.level.order, self.level.refinement)
        return models[self.level]

    @cached_property
    def assembly(self) -> Assembly:
        case = self.inputs.case
        second_gap = case.second_shoulder.gap if case.second_shoulder else 0.0
        return Assembly(self.model, case.contact.friction, case.contact.stab_flank_gap, second_gap)

    def made_up(self, torque: float) -> State:
        if torque not in self._made_up:
            self._made_up[torque] = self.assembly.made_up(torque)
        return self._made_up[torque]

    def forces(self, loads: Loads, friction: float | None = None) -> ContactForces:
        """The contact forces under these loads. `friction` replaces the case's after the make-up."""
        friction = self.assembly.friction if friction is None else friction
        if (loads, friction) not in self._forces:
            made_up = self.made_up(loads.make_up_torque)
            steady = self.assembly.loaded(made_up, loads.axial_force, loads.pressure, friction)
            forces = rotate(self.assembly, steady, loads.pressure, loads.moment, friction, self.level.sectors)
            self._forces[loads, friction] = forces
        return self._forces[loads, friction]

    def field(self, loads: Loads, friction: float | None = None) -> JointField:
        return JointField(self.model, self.forces(loads, friction))

    def made_up_field(self, torque: float) -> JointField:
        if torque not in self._made_up_fields:
            self._made_up_fields[torque] = self.field(Loads(0.0, 0.0, 0.0, torque))
        return self._made_up_fields[torque]


def solve(inputs: Inputs, context: Context) -> Refined[Solver]:
    """Refine the model until the stresses converge under the load with the greatest bending moment."""
    loads = max(map(inputs.loads, inputs.blocks))

    def measure(solver: Solver) -> dict[str, float]:
        context.progress("Models", LEVELS.index(solver.level), len(LEVELS))
        solved = solver.field(loads)
        found = {f"{member}_peak_stress": largest_at_roots(solved, member, np.max) for member in MEMBERS}
        return found | {
            f"{member}_stress_factor": each
            for member, each in stress_factors(solved, loads.moment / inputs.section_modulus).items()
        }

    tolerance = inputs.case.mesh.tolerance
    levels = context.meshes_to_try(range(len(LEVELS)))
    refined = refine(lambda level: Solver(inputs, LEVELS[int(level)]), measure, tolerance, levels)
    context.progress("Models", len(LEVELS), len(LEVELS))
    model = refined.solution.model
    nodes = sum(len(each.mesh.points) for each in model.meshes.values())
    sizes = {"nodes": nodes, "node_pairs": len(model.pairs.contact)}
    context.meshes.append(sizes | {"order": model.order, "sectors": refined.solution.level.sectors})
    return refined
