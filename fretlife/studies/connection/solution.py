"""One design of a connection at its stated load: the global model, the frictional contact, and their results."""

from functools import partial

import numpy as np

from fretlife._util.arrays import Array
from fretlife.constants import KILONEWTON_METRE, MICRON
from fretlife.life.sections import Pipe
from fretlife.result import Result, Row, rows
from fretlife.solvers.interference_fit.contact_edge import SolvedEdge
from fretlife.solvers.interference_fit.ring_edge import SolvedRing
from fretlife.studies.common.contact.design import SolvedDesign
from fretlife.studies.common.contact.fatigue_findings import fatigue_findings
from fretlife.studies.common.contact.findings import Findings
from fretlife.studies.common.contact.mesh_error import convergence, result_errors
from fretlife.studies.common.contact.part import GROOVE, LoadedPart
from fretlife.studies.common.contact.stress_slip import MapPath
from fretlife.studies.common.contact.traction_findings import edge_intensities, traction_findings
from fretlife.studies.common.context import Context
from fretlife.studies.connection import charts, groove, models
from fretlife.studies.connection.case import Case
from fretlife.studies.connection.models import LoadSolver
from fretlife.studies.connection.results import FIT_OPENS, WITH_MESH_ERROR


def solve_design(case: Case, context: Context) -> SolvedDesign:
    """Solve one design at its stated load, and prepare its models for other loads."""
    solved = models.solve_to_tolerance(case, context)
    refined = solved.refined
    solution = refined.solution
    findings = _findings(case, solution, context)
    coarse = findings if context.estimate else _findings(case, refined.coarser, context.aside())
    summary = findings.summary | {"bending_amplitude_mpa": case.bending, "submodel_reach_mm": solution.reach}
    summary["bending_concentration"] = case.concentration if case.load.joint_spacing else None
    summary |= result_errors(WITH_MESH_ERROR, findings.summary, coarse.summary, findings.resolution)
    summary |= convergence(refined, case.mesh.tolerance, context)
    tables = {} if context.brief else findings.tables() | {"convergence": refined.history}
    verdict = (
        "At a bending stress of {bending_amplitude_mpa}, the slip amplitude at the contact edge is {slip_amplitude_um}."
    )
    if case.load.torque:
        verdict += (
            " The torque causes frictional ratcheting around the pipe, up to {creep_depth_mm} from the contact edge. "
            "The whole interference fit slides at a torque of {sliding_torque_kn_m}."
        )
    result = Result("connection", summary, tables, verdict, visuals=lambda: charts.visuals(solution, tables, case))

    finest = LoadSolver.like(solution, case)
    coarser = LoadSolver.like(solved.halved or refined.coarser, case)
    quick = coarser if solved.halved else finest  # the stress-slip map needs many loads, and the ring model is slow

    def map_path(quick: LoadSolver) -> MapPath | None:
        if not case.has_map_properties:
            return None
        return MapPath(
            case.name,
            case.bending,
            case.contact.friction,
            case.pipe.material.given("torsion_limit"),
            partial(solved.map_point, quick),
            groove_limit=findings.summary.get(groove.ALLOWABLE, np.inf),
            mwcm_groove_limit=findings.summary.get(groove.MWCM_ALLOWABLE, np.inf),
        )

    def under_loads(other: Case) -> SolvedDesign:
        part_at, coarser_at = (partial(_part_at, other, each.under(other)) for each in (finest, coarser))
        return SolvedDesign(other, result, case.bending, part_at, coarser_at, map_path(quick.under(other)))

    part_at = partial(_part_at, case, finest)
    coarser_at = partial(_part_at, case, coarser)
    return SolvedDesign(case, result, case.bending, part_at, coarser_at, map_path(quick), under_loads=under_loads)


def _part_at(case: Case, loads: LoadSolver, bending: float) -> LoadedPart | None:
    friction = case.contact.friction
    if case.load.torque and abs(case.load.torque) >= loads.sliding_torque(friction):
        return None
    solution = loads.at(bending, friction)
    return _part(case, solution, bending) if solution else None


def _part(case: Case, solution: SolvedEdge, bending: float) -> LoadedPart:
    """Describe the pipe for the life model, at this bending stress (MPa)."""
    pipe = Pipe(case.pipe.outer_diameter, case.pipe.wall, case.axial_stress, case.load.pressure, case.torsion, bending)
    root = groove.root_points(case, solution)
    notches = {GROOVE: root} if root else {}
    return LoadedPart(
        bending,
        solution.cycle,
        solution.model.hot_spot,
        solution.edge,
        _scan(case, solution),
        solution.slip_amplitude,
        (pipe,),
        notches,
    )


def _findings(case: Case, solution: SolvedEdge, context: Context) -> Findings:
    """Collect all results of one solution."""
    cycle = solution.cycle
    hot_spot = solution.model.hot_spot
    findings = traction_findings(cycle, case.sleeve.material, case.pipe.material, _near(case, solution), context)
    findings += fit_findings(case, solution, context)
    if case.pipe.material.critical_distance:
        findings = fatigue_findings(cycle, case.fatigue, hot_spot, _scan(case, solution), context) + findings
    findings += slip_findings(case, solution)
    return findings + Findings(groove.summary(case, solution) | edge_intensities(cycle, 1, hot_spot, context))


def slip_findings(case: Case, solution: SolvedEdge) -> Findings:
    """Report the slip at the contact edge and the lengths that slip. The ring model adds the slip around the pipe."""
    cycle = solution.cycle
    lengths = {
        "first_slip_length_mm": solution.first_slip_length,
        "cyclic_slip_length_mm": solution.slip_length(~cycle.sticks),
    }
    summary: Row = {"slip_amplitude_um": solution.slip_amplitude / MICRON}
    if isinstance(solution, SolvedRing):
        summary["hoop_slip_amplitude_um"] = solution.hoop_slip_amplitude / MICRON
        summary["sliding_torque_kn_m"] = solution.sliding_torque / KILONEWTON_METRE
        if case.load.torque:
            summary["creep_um"] = solution.ratcheting / MICRON
            lengths["creep_depth_mm"] = solution.ratcheting_depth
    resolution = {name: cycle.spacing(solution.edge - length) for name, length in lengths.items()}
    return Findings(summary | lengths, resolution=resolution)


def _near(case: Case, solution: SolvedEdge) -> Array:
    """Return a mask of the contact nodes that are near the contact edge."""
    return solution.cycle.x >= solution.edge - max(2 * solution.first_slip_length, case.pipe.wall / 2)


def _scan(case: Case, solution: SolvedEdge) -> Array:
    """Return the positions among which the critical point is sought, closely spaced around the contact edge."""
    length = case.pipe.material.critical_distance
    if length is None:
        return np.empty(0)
    close = np.linspace(solution.edge - 3 * length, min(solution.edge + 2 * length, 0), 31)
    return np.union1d(close, solution.cycle.x[_near(case, solution)][::8])


def fit_findings(case: Case, solution: SolvedEdge, context: Context) -> Findings:
    """Report the contact pressure of the global model: after assembly, and under load with its surfaces tied."""
    model = solution.model.whole
    loading = solution.model.loading(case.contact.friction)
    geometry = model.geometry
    assembled = loading.assembly.force[:, 1] / model.weights
    mean = assembled + sum(size * unit_load.force[:, 1] for size, unit_load in loading.static) / model.weights
    amplitude = np.abs(case.bending * loading.bending.force[:, 1]) / model.weights
    # A tied edge is singular, so there is always tension very close to it. Leave out the nodes at both ends.
    away_from_edge = model.x < -geometry.edge_radius - geometry.wall / 20
    kept = away_from_edge & (np.arange(len(model.x)) > 2)
    opens = kept & (mean < amplitude)
    if opens.any() and solution.submodel:
        context.warn(
            FIT_OPENS,
            f"In the global model the tied fit goes into tension, up to {-model.x[opens].min():.3g} mm from the "
            "end of the sleeve. "
            "The submodel lets it open, but the global model's loads there are only approximate.",
        )
    minimum = (mean - amplitude)[kept]
    maximum = (mean + amplitude)[kept]
    table = rows(x_mm=model.x[kept], assembled_mpa=assembled[kept], least_mpa=minimum, greatest_mpa=maximum)
    summary = {
        "fit_pressure_mpa": np.interp(-geometry.engagement / 2, model.x, assembled),
        "least_tied_pressure_mpa": minimum.min(),
    }
    before_lowest = max(int(np.argmin(minimum)) - 1, 0)
    jump = np.abs(np.diff(minimum)[before_lowest]) if len(minimum) > 1 else 0.0
    return Findings(summary, lambda: {"fit": table}, resolution={"least_tied_pressure_mpa": float(jump)})
