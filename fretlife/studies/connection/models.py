"""Solves a connection to its tolerance, with the plane submodel or the ring model, and then at other loads."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple

from fretlife.constants import KILONEWTON_METRE
from fretlife.inputs.residual_stress import ResidualStress
from fretlife.solvers.fem.refine import Refined, refine, relative_changes
from fretlife.solvers.interference_fit.contact_edge import EdgeModel, GrossSlipError, SolvedEdge
from fretlife.solvers.interference_fit.global_model import global_model
from fretlife.solvers.interference_fit.ring_edge import RingModel
from fretlife.studies.common.contact.findings import elastic_constants
from fretlife.studies.common.contact.mesh_error import add_errors
from fretlife.studies.common.contact.stress_slip import MapPoint
from fretlife.studies.common.context import Context
from fretlife.studies.common.multiaxial.residual import warn_of_residual
from fretlife.studies.connection.case import Case
from fretlife.studies.connection.results import HOOP_STRAIN_DROPPED

_REFINEMENTS = (1.0, 1.5, 2.25)
_RING_REFINEMENTS = (0.8, 1.2, 1.8)


class _Loading(NamedTuple):
    bending: float
    friction: float


def measures(case: Case, solution: SolvedEdge) -> dict[str, float]:
    """Return the results that control the refinement of the mesh and the size of the submodel."""
    fatigue = case.fatigue
    found = {"slip_amplitude": solution.slip_amplitude}
    if case.pipe.material.critical_distance:
        history = fatigue.below(solution.cycle.stress, solution.hot_spots, solution.cycle.level)[0]
        found["tau_eq" if fatigue.mwcm else "tau_a"] = fatigue.tau_eq(history)
    return found


def point(case: Case, solution: SolvedEdge) -> MapPoint:
    """Return a solution's point on the stress-slip map."""
    found = measures(case, solution)
    return MapPoint(found["slip_amplitude"], found["tau_eq"])


def _model(case: Case, residual: ResidualStress | None, refinement: float) -> EdgeModel:
    """Build the model of the connection on one mesh, with its steady loads."""
    pipe, sleeve = (elastic_constants(part.material) for part in (case.pipe, case.sleeve))
    kind = partial(RingModel, torsion=case.torsion, sectors=case.solver.sectors) if case.is_ring else EdgeModel
    return kind(
        global_model(case.geometry, pipe, sleeve, case.fatigue.mesh_length, refinement),
        interference=case.contact.radial_interference,
        frictional_assembly=case.contact.assembly == "frictional",
        axial_stress=case.axial_stress,
        pressure=case.load.pressure,
        carries_hoop_strain=case.solver.submodel != "plane strain",
        steps=case.solver.steps,
        max_cycles=case.solver.max_cycles,
        residual=residual.at if residual else None,
    )


class LoadSolver:
    """Solves the model of one solution at any other bending stress and friction, through `at`."""

    def __init__(self, model: EdgeModel, reach: float | None, known: Mapping[_Loading, SolvedEdge]) -> None:
        self._model = model
        self._reach = reach
        self._known = known
        self.at = lru_cache(maxsize=2)(self._solved_at)

    @classmethod
    def like(cls, solution: SolvedEdge, case: Case) -> "LoadSolver":
        """Use the model of `solution`, which is the solution of `case` at its stated load."""
        return cls(solution.model, solution.reach, {_Loading(case.bending, case.contact.friction): solution})

    def under(self, case: Case) -> "LoadSolver":
        """Return the same model under the steady loads of another case. Only a ring model can take a torque."""
        model = replace(self._model, axial_stress=case.axial_stress, pressure=case.load.pressure, _loadings={})
        if isinstance(model, RingModel):
            model = replace(model, torsion=case.torsion)
        return LoadSolver(model, self._reach, {})

    def sliding_torque(self, friction: float) -> float:
        """Return the torque (N mm) at which the whole fit slides around the pipe."""
        return self._model.sliding_torque(friction)

    def _solved_at(self, bending: float, friction: float) -> SolvedEdge | None:
        """Solve at this bending stress (MPa) and friction. Return None if the whole fit slides."""
        try:
            return self._known.get(_Loading(bending, friction)) or self._model.solve(bending, friction, self._reach)
        except GrossSlipError:
            return None


@dataclass(frozen=True)
class ConvergedSolution:
    """The solutions of a connection at its stated load, on the last two meshes."""

    case: Case
    refined: Refined[SolvedEdge]
    halved: SolvedEdge | None = None  # of a ring model: the solution on the coarser mesh with half the sectors

    @cached_property
    def _correction(self) -> MapPoint:
        """From the quick model to the finest: the ratio of their slips, and the difference of their tau_eq."""
        fine = point(self.case, self.refined.solution)
        quick = point(self.case, self.halved or self.refined.solution)
        slip_ratio = fine.slip_amplitude / quick.slip_amplitude if quick.slip_amplitude else 1.0
        return MapPoint(slip_ratio, fine.tau_eq - quick.tau_eq)

    def map_point(self, quick: LoadSolver, bending: float, friction: float) -> MapPoint | None:
        """Return the quick model's point on the map, corrected by its difference from the finest at the stated load."""
        if (solution := quick.at(bending, friction)) is None:
            return None
        slip, tau_eq = point(self.case, solution)
        return MapPoint(slip * self._correction.slip_amplitude, tau_eq + self._correction.tau_eq)


def solve_to_tolerance(case: Case, context: Context) -> ConvergedSolution:
    """Solve the connection on finer and finer meshes, until its results converge.

    On the first mesh the submodel is enlarged until its size does not matter. The finer meshes keep that size.
    """
    measure = partial(measures, case)
    tolerance = case.mesh.tolerance
    floors = case.error_floors
    residual = case.read_residual()
    bending = case.bending
    friction = case.contact.friction
    warn_of_residual(residual, case.pipe.wall, context)
    sized: SolvedEdge | None = None  # the solution that set the submodel's size
    submodel_error: float | None = None

    def solve(refinement: float) -> SolvedEdge:
        nonlocal sized, submodel_error
        model = _model(case, residual, refinement)
        if case.load.torque and abs(case.load.torque) >= (sliding_torque := model.sliding_torque(friction)):
            raise GrossSlipError(
                "load.torque: the whole fit slides round the pipe "
                f"at about {sliding_torque / KILONEWTON_METRE:.3g} kN m"
            )
        if case.is_ring or sized:
            return model.solve(bending, friction, sized.reach if sized else None)
        sized, submodel_error = model.converge_submodel(bending, friction, measure, tolerance, floors)
        return sized

    meshes = context.meshes_to_try(case.mesh.refinements or (_RING_REFINEMENTS if case.is_ring else _REFINEMENTS))
    if case.is_ring:
        solved = _refine_ring(case, cache(solve), meshes, context)
    else:
        solved = ConvergedSolution(case, refine(solve, measure, tolerance, context.track(meshes, "Meshes"), floors))
    cycle = solved.refined.solution.cycle
    context.meshes.append({"name": case.name, "nodes": cycle.nodes, "contact_pairs": len(cycle.x)})
    if case.is_ring:
        return solved
    if submodel_error is None:
        text = (
            "The plane strain submodel drops the hoop strain, which adds false stresses as large as the fit pressure."
        )
        context.warn(HOOP_STRAIN_DROPPED, text)
    else:
        solved.refined.errors["submodel"] = submodel_error
    return solved


def _refine_ring(
    case: Case, solve: Callable[[float], SolvedEdge], meshes: Sequence[float], context: Context
) -> ConvergedSolution:
    """Refine the mesh of the ring model until its error, plus the error from the sectors, meets the tolerance."""
    measure = partial(measures, case)
    tolerance = case.mesh.tolerance
    floors = case.error_floors

    @cache
    def with_half_the_sectors(refinement: float) -> tuple[SolvedEdge, dict[str, float]]:
        whole = solve(refinement)
        assert isinstance(whole.model, RingModel)
        halved = replace(whole.model, sectors=whole.model.sectors // 2).solve(case.bending, case.contact.friction)
        return halved, relative_changes(measure(whole), measure(halved), floors)

    _, first_changes = with_half_the_sectors(meshes[0])
    sector_error = max(first_changes.values())
    # The mesh leaves room for a small sector error. A large one needs more sectors, and a finer mesh would not help.
    mesh_tolerance = tolerance - sector_error if sector_error < tolerance / 2 else tolerance
    refined = refine(solve, measure, mesh_tolerance, context.track(meshes, "Meshes"), floors)
    coarser_refinement = refined.history[-2:][0]["refinement"]  # an estimate has only one mesh
    halved, changes = with_half_the_sectors(coarser_refinement)
    refined.errors.update(add_errors(refined.errors, changes), sectors=max(changes.values()))
    return ConvergedSolution(case, refined, halved)
