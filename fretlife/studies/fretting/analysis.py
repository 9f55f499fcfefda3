"""The analysis of a pad on a specimen: frictional contact through a load cycle, and then fatigue."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array
from fretlife.constants import MICRON
from fretlife.errors import AnalysisError
from fretlife.inputs.residual_stress import ResidualStress
from fretlife.life.sections import Strip
from fretlife.result import Result, Row
from fretlife.solvers.contact.cycle import SLIP_FLOOR, ContactCycle
from fretlife.solvers.contact.load_cycle import MAX_STEPS, MORE_STEPS, LoadCycle
from fretlife.solvers.contact.pad import PAD_REFINEMENTS, PadModel, PadProblem, pad_model
from fretlife.solvers.fem.refine import refine, relative_changes
from fretlife.studies.common.contact.charts import fold_after_leading
from fretlife.studies.common.contact.comparison import compare
from fretlife.studies.common.contact.design import ContactKind, SolvedDesign, StepCheck
from fretlife.studies.common.contact.fatigue_findings import fatigue_findings
from fretlife.studies.common.contact.findings import Findings, elastic_constants
from fretlife.studies.common.contact.mesh_error import add_errors, convergence, result_errors
from fretlife.studies.common.contact.part import LoadedPart
from fretlife.studies.common.contact.stress_slip import MapPath, MapPoint
from fretlife.studies.common.contact.traction_findings import edge_intensities, traction_findings
from fretlife.studies.common.context import Context
from fretlife.studies.common.multiaxial.residual import warn_of_residual
from fretlife.studies.fretting import charts
from fretlife.studies.fretting.case import Case
from fretlife.studies.fretting.results import LARGE_SLIP, LOAD, UNSAFE, WITH_MESH_ERROR


@dataclass(frozen=True)
class _PadSolution:
    """The stabilised cycle of one load cycle on one mesh, with its results at the hot spot."""

    model: PadModel
    loads: LoadCycle
    cycle: ContactCycle
    side: int  # -1 if the hot spot is at the left edge, and +1 if it is at the right edge
    hot_spot: float  # mm
    slip_amplitude: float  # mm
    tau_eq: float | None  # MPa; None if the material has no critical distance


class _StepComparison(NamedTuple):
    """Two solutions on the coarsest mesh, which show the error that is due to the time steps."""

    with_more_steps: _PadSolution
    as_used: _PadSolution


def run(case: Case, context: Context) -> Result:
    """Solve the pad and its variants, and predict the specimen's life and allowable load."""
    kind = ContactKind(_solve_design, LOAD, _from_allowable, UNSAFE)
    result = compare(kind, case, context, always_on_map=False).result
    return replace(result, visuals=lambda: fold_after_leading(result.visuals()))


def _from_allowable(case: Case, summary: Row) -> Row:
    """Return the unnotched fatigue limit divided by the bulk stress amplitude that the stress-slip map allows."""
    _, loads = case.read()
    bulk_amplitude = np.ptp(loads.bulk) / 2
    factor = summary.get("allowable_load_factor")
    if not (bulk_amplitude and factor):
        return {}
    return {"strength_reduction_factor": case.specimen.material.given("axial_limit") / (bulk_amplitude * factor)}


def _solve_design(case: Case, context: Context) -> SolvedDesign:
    """Solve one design at its stated load, refining the time steps and the mesh until the results converge."""
    geometry, loads = case.read()
    materials = elastic_constants(case.pad.material), elastic_constants(case.specimen.material)
    problem = PadProblem(geometry, *materials, float(loads.normal.max()), case.fatigue.mesh_length)
    junctions = geometry.face.junctions
    friction = case.contact.friction
    tolerance = case.mesh.tolerance
    residual = case.read_residual()
    warn_of_residual(residual, case.specimen.depth, context)
    solve = partial(_solve, case, junctions, residual)
    meshes = context.meshes_to_try(case.mesh.refinements or PAD_REFINEMENTS)

    by_steps = None
    step_errors = dict[str, float]()
    if not loads.is_proportional:
        by_steps = _enough_steps(case, lambda cycle: solve(pad_model(problem, meshes[0]), cycle, friction))
        loads = by_steps.as_used.loads
        step_errors = _changes(case, *by_steps)
    step_error = max(step_errors.values(), default=0.0)
    # The mesh leaves room for a small step error. A large one needs more steps, and a finer mesh would not help.
    mesh_tolerance = tolerance - step_error if step_error <= tolerance / 2 else tolerance
    refined = refine(
        lambda refinement: solve(pad_model(problem, refinement), loads, friction),
        partial(_measures, case),
        mesh_tolerance,
        context.track(meshes, "Meshes"),
        _error_floors(case),
        _scatter,
    )
    solved = refined.solution
    context.meshes.append({"name": case.name, "nodes": solved.cycle.nodes, "contact_pairs": len(solved.cycle.x)})
    findings = _findings(case, solved, junctions, context)

    def summary_of(other: _PadSolution) -> Row:
        return _findings(case, other, junctions, context.aside()).summary

    on_coarser_mesh = {} if context.estimate else summary_of(refined.coarser)
    errors = result_errors(WITH_MESH_ERROR, findings.summary, on_coarser_mesh, findings.resolution)
    if by_steps:
        from_steps = result_errors(
            WITH_MESH_ERROR, summary_of(by_steps.with_more_steps), summary_of(by_steps.as_used), {}
        )
        errors = add_errors(errors, from_steps)
        refined.errors.update(add_errors(refined.errors, step_errors), load_steps=step_error)
    summary = findings.summary | errors | convergence(refined, tolerance, context)
    summary["load_steps"] = len(loads.phases) - 1 if by_steps else None
    tables = {} if context.brief else findings.tables() | {"convergence": refined.history}
    verdict = "The contact is in {slip_regime} slip, with a slip amplitude of {slip_amplitude_um}."
    visuals = partial(charts.visuals, case, loads, solved.model, solved.cycle, tables, solved.hot_spot)
    result = Result("fretting", summary, tables, verdict, visuals=visuals)

    finest = _ScaledLoadSolver(case, solved, solve)
    coarser = _ScaledLoadSolver(case, refined.coarser, solve)
    path = None
    if case.has_map_properties:
        path = MapPath(case.name, 1.0, friction, case.specimen.material.given("torsion_limit"), finest.point)
    step_check = StepCheck(*(_part(case, each, 1.0) for each in by_steps)) if by_steps else None
    return SolvedDesign(case, result, 1.0, finest.part, coarser.part, path, step_check, duration=case.load.duration())


class _ScaledLoadSolver:
    """Solves one mesh with the stated load amplitudes multiplied by any factor. Gives None if the pad slides."""

    def __init__(
        self, case: Case, stated: _PadSolution, solve: Callable[[PadModel, LoadCycle, float], _PadSolution]
    ) -> None:
        self._case = case
        self._stated = stated
        self._solve = solve
        self._at = lru_cache(maxsize=4)(self._solved_at)

    def _solved_at(self, factor: float, friction: float) -> _PadSolution | None:
        if (factor, friction) == (1, self._stated.cycle.friction):
            return self._stated
        loads = self._stated.loads.scaled(factor)
        if loads.slides(friction):
            return None
        try:
            return self._solve(self._stated.model, loads, friction)
        except AnalysisError:  # the contact has moved beyond the meshed contact zone
            return None

    def point(self, factor: float, friction: float) -> MapPoint | None:
        solved = self._at(factor, friction)
        return MapPoint(solved.slip_amplitude, solved.tau_eq) if solved and solved.tau_eq is not None else None

    def part(self, factor: float) -> LoadedPart | None:
        solved = self._at(factor, self._case.contact.friction)
        return _part(self._case, solved, factor) if solved else None


def _part(case: Case, solved: _PadSolution, factor: float) -> LoadedPart:
    """Describe the specimen for the life model, at the load factor `factor`."""
    cycle = solved.cycle
    depth = case.specimen.depth
    # The pad's shear force makes the axial stress differ on the two sides of the contact.
    loaded_side = solved.loads.bulk
    fixed_side = loaded_side + cycle.shear @ cycle.weights / depth
    sections = Strip(depth, loaded_side), Strip(depth, fixed_side)
    edge, _ = cycle.edge(solved.side)
    scan = _scan(case, cycle)
    is_history = case.load.history is not None
    return LoadedPart(
        factor, cycle, solved.hot_spot, edge, scan, solved.slip_amplitude, sections, is_history=is_history
    )


def _enough_steps(case: Case, solve: Callable[[LoadCycle], _PadSolution]) -> _StepComparison:
    """Increase the number of time steps until the results converge, unless the case states that number."""
    may_rise = "steps" not in case.solver.model_fields_set
    used = solve(case.load.cycle(case.solver.steps))
    while True:
        steps = MORE_STEPS * (len(used.loads.phases) - 1)
        more = solve(case.load.cycle(steps))
        if not may_rise or steps > MAX_STEPS or max(_changes(case, more, used).values()) <= case.mesh.tolerance / 2:
            return _StepComparison(more, used)
        used = more


def _measures(case: Case, solved: _PadSolution) -> dict[str, float]:
    """Return the results that control the refinement of the mesh and the time steps."""
    measures = {"slip_amplitude": solved.slip_amplitude, "peak_pressure": solved.cycle.pressure.max()}
    if solved.tau_eq is not None:
        measures["tau_eq" if case.fatigue.mwcm else "tau_a"] = solved.tau_eq
    return measures


def _error_floors(case: Case) -> dict[str, float]:
    return case.fatigue.error_floors | {"slip_amplitude": SLIP_FLOOR}


def _changes(case: Case, first: _PadSolution, second: _PadSolution) -> dict[str, float]:
    return relative_changes(_measures(case, first), _measures(case, second), _error_floors(case))


def _scatter(solved: _PadSolution) -> dict[str, float]:
    return {"slip_amplitude": solved.cycle.slip_scatter(solved.side)}


def _findings(case: Case, solved: _PadSolution, junctions: tuple[float, ...], context: Context) -> Findings:
    """Collect all results of one solution. `junctions` are the ends of the pad's flat, if it has one."""
    cycle = solved.cycle
    specimen = case.specimen.material
    left, right = _edges(cycle)
    stick_zone = cycle.stick_zone()
    if solved.slip_amplitude > 0.1 * (right - left) / 2:
        context.warn(
            LARGE_SLIP,
            "The slip amplitude is over a tenth of the contact half-width, but the model assumes that it is small.",
        )
    summary = {
        "slip_amplitude_um": solved.slip_amplitude / MICRON,
        "contact_half_width_mm": (right - left) / 2,
        "stick_half_width_mm": (stick_zone[1] - stick_zone[0]) / 2 if stick_zone else 0.0,
        "stick_offset_mm": abs(sum(stick_zone) - left - right) / 2 if stick_zone else None,
        "shear_amplitude_n_per_mm": np.ptp(cycle.shear @ cycle.weights) / 2,
    }
    half_spacing = max(map(cycle.spacing, stick_zone)) / 2 if stick_zone else 0.0
    findings = Findings(summary, resolution={"stick_half_width_mm": half_spacing, "stick_offset_mm": half_spacing})
    all_nodes = np.ones(len(cycle.x), dtype=bool)
    findings += traction_findings(cycle, case.pad.material, specimen, all_nodes, context)
    if specimen.critical_distance:
        findings = fatigue_findings(cycle, case.fatigue, solved.hot_spot, _scan(case, cycle), context) + findings
    flat_end = junctions[solved.side > 0] if junctions else None
    return findings + Findings(edge_intensities(cycle, solved.side, flat_end, context))


def _edges(cycle: ContactCycle) -> tuple[float, float]:
    """Return the positions (mm) of the left and right contact edges."""
    left, _ = cycle.edge(-1)
    right, _ = cycle.edge(1)
    return left, right


def _scan(case: Case, cycle: ContactCycle) -> Array:
    """Return the positions among which the critical point is sought: under the contact and a little beyond it."""
    left, right = _edges(cycle)
    length = case.specimen.material.critical_distance
    if length is None:
        return np.empty(0)
    room_on_specimen = 0.48 * case.specimen.length - max(right, -left)
    margin = min(max((right - left) / 4, length), room_on_specimen)
    return np.union1d(np.linspace(left - margin, right + margin, 41), cycle.x[::4])


def _solve(
    case: Case,
    junctions: tuple[float, ...],
    residual: ResidualStress | None,
    model: PadModel,
    loads: LoadCycle,
    friction: float,
) -> _PadSolution:
    """Solve one load cycle on one mesh, and find the hot spot.

    The hot spot is at the trailing edge. That is taken as the edge with the higher tau_eq or, if the material has no
    critical distance, with the larger slip.
    """
    cycle = model.solve(loads, friction, case.solver.max_cycles)
    cycle = cycle.with_residual(residual.at) if residual else cycle
    edges = _edges(cycle)
    spots = junctions or edges
    slips = [cycle.slip_amplitude(edge) for edge in edges]
    stresses = None
    if case.specimen.material.critical_distance:
        histories = case.fatigue.below(cycle.stress, np.array(spots), 0.0)
        stresses = [case.fatigue.tau_eq(history) for history in histories]
    left, right = stresses or slips
    # In a symmetric case the two edges differ only by mesh error, so choose the right unless the left is clearly worse.
    side = -1 if left > 1.002 * right else 1
    index = int(side > 0)
    return _PadSolution(model, loads, cycle, side, spots[index], slips[index], stresses[index] if stresses else None)
