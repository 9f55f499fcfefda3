"""The assessment of one solved design: its life, its allowable load, their errors and the warnings."""

import math
from dataclasses import dataclass, field, replace

from fretlife.life.allowable import AllowableLoad
from fretlife.life.crack_growth import Growth
from fretlife.life.prediction import LifePrediction, Mode, arrest_safety_factor, predict_life
from fretlife.life.reliability import WeakPart
from fretlife.result import Row
from fretlife.result.notices import Notice
from fretlife.solvers.fem.refine import relative_changes
from fretlife.studies.common.contact.design import ContactKind, LifeByLoad, SolvedDesign
from fretlife.studies.common.contact.influence import influence_at_contact
from fretlife.studies.common.contact.mesh_error import add_errors
from fretlife.studies.common.contact.part import GROOVE, LoadedPart
from fretlife.studies.common.contact.results import (
    CRITERIA_DISAGREE,
    GROOVE_GOVERNS,
    INITIATION_UNJUDGED,
    NO_ALLOWABLE,
    NO_NOTCH,
    SECTION_YIELDS,
    predicted_allowable,
)
from fretlife.studies.common.contact.sites import FailureSites
from fretlife.studies.common.contact.stress_slip import TESTED_CRITERION, Calibration, map_results, path_table
from fretlife.studies.common.context import Context
from fretlife.studies.common.crack import outcome as crack_results
from fretlife.studies.common.multiaxial import conclusion, histories, reliability
from fretlife.studies.common.multiaxial.failures import warn_if_unchecked, warn_of_overload, warn_of_plasticity
from fretlife.studies.common.multiaxial.influence import Influence
from fretlife.studies.common.multiaxial.results import design_allowable


@dataclass(frozen=True)
class DesignOutcome:
    """The assessment of one design, in a form that can be passed between processes.

    Parameters
    ----------
    prediction, allowable : None if the material's data cannot give them
    crack : the crack below the hot spot
    path : the rows of its path on the stress-slip map
    life_curve : the rows of its life against the load, only for a case that links to this one
    notices, meshes : the warnings and mesh sizes of a variant, for the main process to copy
    influence : how far each estimated property of the material moves the prediction
    """

    summary: Row
    prediction: LifePrediction | None
    allowable: AllowableLoad | None
    crack: Growth | None
    path: list[Row] = field(default_factory=list)
    life_curve: list[Row] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    meshes: list[Row] = field(default_factory=list)
    influence: Influence = field(default_factory=Influence)


def assess_design(
    kind: ContactKind, design: SolvedDesign, calibration: Calibration | None, context: Context
) -> DesignOutcome:
    """Find a design's life and allowable load. Without a calibration, it is not placed on the stress-slip map."""
    case = design.case
    load_name = kind.load.name
    tested = design.path.tested_limit(calibration) if design.path else None
    life = LifeByLoad(case, design.part_at, tested)
    coarser = life if context.estimate else LifeByLoad(case, design.coarser_at, tested)

    sites = life.sites(_at_stated_load(design, life))
    prediction = life.prediction(design.load)
    crack = sites.hot_spot_crack
    summary = crack_results.summary(crack) if crack else {}
    by_steps = [predict_life(life.sites(part).failures(tested)) for part in design.step_check or ()]
    summary |= _life_errors(design, life, coarser, by_steps)
    if prediction:
        summary = conclusion.summary(prediction) | summary
        if sites.part.is_history or design.duration:
            summary |= histories.summary(prediction, design.duration, sites.part.is_history)
        scatter = reliability.life_scatter(case.fatigue, prediction)
        weak = reliability.weak_part(case.fatigue, scatter)
        summary |= reliability.summary(prediction, scatter, weak, design.duration)
        reliability.warn(scatter, weak, context)
        warn_of_prediction(prediction, sites, tested is not None, context)

    allowable = None
    if prediction and any(failure.mode != Mode.STATIC for failure in prediction.failures):
        # The coarser mesh is quicker. Its answer is both a first guess and the basis of the error estimate.
        rough = coarser.allowable(design.load)
        allowable = life.allowable(design.load, rough)
        summary |= _allowable_results(kind, life, allowable, context)
        if allowable.at_limit and life.first_to_fail(allowable.load).criterion != TESTED_CRITERION:
            mesh_error = abs(min(rough.load / allowable.load, 2) - 1)
            step_error = _step_error(allowable.load / design.load, prediction, by_steps)
            summary[predicted_allowable(kind.load).error().name] = mesh_error + step_error
        if weak:
            summary[design_allowable(kind.load).name] = _design_allowable(life, weak, allowable)

    if design.path and calibration:
        summary |= map_results(design.path, calibration, load_name, context.about(case.name, prefixed=False))
    summary |= kind.from_allowable(case, summary) | design.result.summary
    outcome = DesignOutcome(summary, prediction, allowable, crack)
    if not (context.brief or context.linked or tested):
        outcome = replace(outcome, influence=influence_at_contact(case, sites))
    if context.linked and allowable and math.isfinite(allowable.load):
        outcome = replace(outcome, life_curve=life.curve(allowable.load, design.load, load_name))
    return outcome


def _design_allowable(life: LifeByLoad, weak: WeakPart, median: AllowableLoad) -> float:
    """Find the allowable load at the survival that the case asks for. It never exceeds that of the median part."""
    if not 0 < median.load < math.inf:
        return median.load
    return min(life.design_allowable(weak, median.load).load, median.load)


def with_map_path(
    kind: ContactKind, design: SolvedDesign, calibration: Calibration | None, outcome: DesignOutcome
) -> DesignOutcome:
    """Return the outcome with the design's path on the stress-slip map added, if it has one."""
    if not (design.path and calibration):
        return outcome
    return replace(outcome, path=path_table(design.path, outcome.summary, calibration, kind.load.name))


def _at_stated_load(design: SolvedDesign, life: LifeByLoad) -> LoadedPart:
    part = life.part_at(design.load)
    assert part  # it was solved at this load
    return part


def _life_errors(
    design: SolvedDesign, life: LifeByLoad, coarser: LifeByLoad, by_steps: list[LifePrediction | None]
) -> Row:
    """Estimate the relative error of each life: its change with the mesh, plus its change with the time steps."""

    def lives(part: LoadedPart, prediction: LifePrediction | None) -> dict[str, float]:
        crack = life.sites(part).hot_spot_crack
        # With a tested limit, one solution does not show how the life depends on the mesh.
        by_model = prediction and prediction.governing.criterion != TESTED_CRITERION
        found = {
            "predicted_life_cycles_error": prediction.cycles if prediction and by_model else None,
            "growth_cycles_error": crack.cycles if crack and not crack.arrests else None,
        }
        return {name: cycles for name, cycles in found.items() if cycles and math.isfinite(cycles)}

    on_finest_mesh = lives(_at_stated_load(design, life), life.prediction(design.load))
    on_coarser_mesh = lives(_at_stated_load(design, coarser), coarser.prediction(design.load))
    errors = relative_changes(on_finest_mesh, on_coarser_mesh)
    if design.step_check:
        with_more_steps, with_fewer_steps = map(lives, design.step_check, by_steps)
        errors = add_errors(errors, relative_changes(with_more_steps, with_fewer_steps))
    return errors


def _step_error(load_ratio: float, stated: LifePrediction, by_steps: list[LifePrediction | None]) -> float:
    """Estimate the relative error of the allowable load that is due to the time steps.

    It is the change of the safety factor with the steps, times the sensitivity of the allowable load to that factor.
    `load_ratio` is the allowable load divided by the stated load.
    """
    factors = [each.safety_factor for each in (stated, *by_steps) if each and 0 < each.safety_factor < math.inf]
    if len(factors) < 3:
        return 0.0
    at_stated, more, fewer = factors
    sensitivity = math.log(load_ratio) / math.log(at_stated) if abs(at_stated - 1) > 1e-3 else 1.0
    return abs(fewer / more - 1) * max(sensitivity, 1)


def _allowable_results(kind: ContactKind, life: LifeByLoad, allowable: AllowableLoad, context: Context) -> Row:
    """Return the allowable load and what limits it. Warn if that is sliding or the groove, or if the load is zero."""
    row: Row = {predicted_allowable(kind.load).name: allowable.load}
    if allowable.slides:
        context.warn(NO_ALLOWABLE, "The contact slides as a whole before it fails by fatigue, so that limits the load.")
        return row | {"allowable_governed_by": "sliding of the whole contact"}
    if math.isinf(allowable.load):
        return row
    first = life.first_to_fail(allowable.load)
    if first.site.name == GROOVE:
        context.warn(GROOVE_GOVERNS, "The relief groove reaches its limit before the contact does.")
    if not allowable.load:
        context.warn(NO_ALLOWABLE, "Failure is expected at any amplitude of the load.")
    return row | {"allowable_governed_by": conclusion.describe(first)}


def warn_of_prediction(prediction: LifePrediction, sites: FailureSites, is_tested: bool, context: Context) -> None:
    """Give the warnings about the life prediction at one load."""
    conclusion.warn(prediction, context)
    if model := sites.crack_model:
        if model.found:
            warn_if_unchecked(sites.fatigue.material, sites.part.net_stress(model.start), context)
        crack_results.warn(prediction, model.law, sites.fatigue.material, sites.residual is not None, context)
    warn_of_overload(sites.fatigue.material, sites.part.plain_faces, SECTION_YIELDS, "away from the contact", context)
    if sites.fatigue.options.plasticity == "neuber" and not sites.part.notches:
        context.warn(NO_NOTCH, 'assessment.plasticity = "neuber" has no effect, because this design has no notch.')
    for name, points in sites.part.notches.items():
        warn_of_plasticity(sites.fatigue.material, points, True, f"in the {name}", context)
    if not any(failure.initiation for failure in prediction.failures):
        context.warn(
            INITIATION_UNJUDGED, "Crack initiation is not assessed, because the material lacks the data for it."
        )
    if is_tested:
        _warn_of_disagreement(prediction, sites, context)


def _warn_of_disagreement(prediction: LifePrediction, sites: FailureSites, context: Context) -> None:
    """Warn if another model contradicts the tested fatigue limit, which the predicted life follows."""
    by_test = next(failure for failure in prediction.failures if failure.criterion == TESTED_CRITERION)
    if rule := sites.fatigue.tension_rule:
        in_tension = sites.initiation_at_hot_spot(rule).safety_factor
        if in_tension < min(1, 0.9 * by_test.safety_factor):
            context.warn(
                CRITERIA_DISAGREE,
                f"By {rule.label} the safety factor at the hot spot is only {in_tension:.3g}, "
                f"against {by_test.safety_factor:.3g} by the stress-slip map.",
            )
    if by_test.fails and by_test.crack and arrest_safety_factor(by_test.crack) > 1:
        context.warn(
            CRITERIA_DISAGREE,
            "The crack is predicted to arrest, but the load is above the tested fatigue limit, so failure is expected.",
        )
