"""Assess one design under its loads: its life, its allowable load, and the warnings about them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fretlife.constants import KILONEWTON_METRE
from fretlife.life.crack_growth import Growth
from fretlife.life.prediction import LifePrediction, Mode
from fretlife.result import Row
from fretlife.studies.common.context import Context, Progress
from fretlife.studies.common.crack import outcome as crack_results
from fretlife.studies.common.duty.bending import warn_if_joints_ignored
from fretlife.studies.common.duty.outcome import DutyOutcome
from fretlife.studies.common.multiaxial import conclusion, histories, reliability
from fretlife.studies.common.multiaxial.failures import (
    warn_if_not_all_counted,
    warn_of_material,
    warn_of_overload,
    warn_of_plasticity,
)
from fretlife.studies.common.multiaxial.influence import Influence, influence_of_estimates
from fretlife.studies.common.multiaxial.residual import warn_of_residual
from fretlife.studies.common.multiaxial.results import design_allowable
from fretlife.studies.common.results import ABOVE_YIELD
from fretlife.studies.common.surface_factor import warn_if_polished, warn_of_credit
from fretlife.studies.part.duty import load_columns, sum_blocks
from fretlife.studies.part.life import PartLife
from fretlife.studies.part.load import CROSS_MOMENT, FORCE, MOMENT, PRESSURE, TORQUE, Loads
from fretlife.studies.part.results import CRACK_MODE, LOAD_FACTOR
from fretlife.studies.part.solution import SolvedPart
from fretlife.studies.part.stresses import PLAIN_SECTION, PartStresses

_CURVE_FACTORS = np.geomspace(1.002, 4, 17)  # on the allowable load, for the life against the load


@dataclass(frozen=True)
class AssessedPart:
    """A design under its loads. Under a duty, `loads` are those of the most severe block.

    `quick` is the life model for trials of other loads and materials.
    """

    quick: PartLife
    loads: Loads
    prediction: LifePrediction
    summary: Row
    duty: DutyOutcome | None

    @property
    def crack(self) -> Growth | None:
        """The growth of the found crack, where it is most severe."""
        return next((each.crack for each in self.prediction.failures if each.mode == Mode.FOUND_CRACK), None)

    def influence(self, progress: Progress) -> Influence:
        """How far each estimated property moves the prediction."""
        return influence_of_estimates(
            self.quick.material,
            lambda material: replace(self.quick, material=material).prediction(self.loads),
            progress,
        )

    def life_curve(self) -> list[Row]:
        """The life against the nominal bending stress, from the allowable load upwards."""
        lowest = max(self.summary.get("allowable_load_factor", math.inf), 1 / 64)
        if not math.isfinite(lowest):
            return []
        return [
            {
                "bending_amplitude_mpa": factor * self.summary["bending_amplitude_mpa"],
                "predicted_life_cycles": self.quick.prediction(self.loads.scaled(factor)).cycles,
            }
            for factor in lowest * _CURVE_FACTORS
        ]


def assess(solved: SolvedPart, context: Context) -> AssessedPart:
    """Predict the life of a solved part under its loads, its history or its duty."""
    inputs = solved.inputs
    case = inputs.case
    surface_factor = case.surface.value(context) if case.surface else 1.0
    life, coarser = (
        PartLife.of(PartStresses(inputs, field, solved.field.surface), surface_factor)
        for field in (solved.field, solved.refined.coarser)
    )
    duty = sum_blocks(life, coarser, context) if inputs.steps else None
    load = inputs.blocks[duty.total.severest if duty else 0]
    loads = inputs.history or inputs.cycle(load)
    of_loads = life.prediction(loads, context if loads.is_history else None)
    prediction = duty.total.prediction if duty else of_loads
    assert prediction
    quick = life.narrowed(of_loads) if loads.is_history else life

    summary = conclusion.summary(prediction) | {"surface_factor": surface_factor if case.surface else None}
    summary |= {f"life_{name}": value for name, value in prediction.governing.site.position.items()}
    if not loads.is_history:
        summary |= load_columns(inputs, load)
        summary["bending_concentration"] = inputs.concentration(load) if load.joint_spacing else None
    scatter = reliability.life_scatter(life.fatigue, prediction)
    weak = reliability.weak_part(life.fatigue, scatter)
    reliability.warn(scatter, weak, context)
    if duty:
        summary |= duty.summary() | duty.design_life(life.fatigue) | {"predicted_life_cycles_error": duty.mesh_error}
    else:
        summary |= histories.summary(prediction, loads.duration, loads.is_history)
        summary |= reliability.summary(prediction, scatter, weak, loads.duration)
        summary["predicted_life_cycles_error"] = conclusion.life_error(
            prediction, replace(coarser, kept=quick.kept).prediction(loads)
        )
    # One block's allowable load is left out if it would contradict the conclusion of the whole duty.
    if loads.amplitudes.any() and of_loads.failure_expected == prediction.failure_expected:
        summary |= _allowable(quick, loads, summary)
        summary[design_allowable(LOAD_FACTOR).name] = (
            quick.allowable_factor(loads, weak.safety_factor) if weak else None
        )
    assessed = AssessedPart(quick, loads, prediction, {k: v for k, v in summary.items() if v is not None}, duty)
    if crack := assessed.crack:
        assessed.summary.update(crack_results.summary(crack))
    _warn(life, loads, of_loads, context)
    _warn_of_prediction(life, prediction, context)
    return assessed


def _allowable(life: PartLife, loads: Loads, summary: Row) -> Row:
    """The allowable factor on the amplitudes, and what limits it. If only the bending cycles, its allowable too."""
    factor = life.allowable_factor(loads)
    row: Row = {"allowable_load_factor": factor}
    if math.isfinite(factor):
        row["allowable_governed_by"] = conclusion.describe(life.prediction(loads.scaled(factor)).weakest)
    if not (loads.is_history or loads.amplitudes[[FORCE, TORQUE, PRESSURE]].any()):
        row["predicted_allowable_bending_amplitude_mpa"] = factor * summary["bending_amplitude_mpa"]
        row["predicted_allowable_bending_moment_kn_m"] = factor * loads.amplitudes[MOMENT] / KILONEWTON_METRE
        row["bending_rotates"] = bool(loads.amplitudes[CROSS_MOMENT])
    return row


def _warn(life: PartLife, loads: Loads, prediction: LifePrediction, context: Context) -> None:
    """Warn of yielding, and of the material data that the first crack initiation rests on."""
    fatigue = life.fatigue
    groups = {group.name: group for group in life.groups(loads)}
    first = next(failure.site for failure in prediction.failures if failure.initiation)
    assert first.point is not None
    warn_of_material(fatigue, groups[first.name].points(loads, fatigue).history(first.point), context)
    for name, group in groups.items():
        if group.is_notch or name == PLAIN_SECTION:
            points = group.points(loads, fatigue)
            warn_of_overload(fatigue.material, points, ABOVE_YIELD, f"at the {name}", context)
            warn_of_plasticity(fatigue.material, points, True, f"at the {name}", context)
    if life.cracks and loads.amplitudes[[TORQUE, PRESSURE]].any():
        text = (
            "The torque or the pressure cycles, but the found crack is taken to run around the part, and only to open."
        )
        context.warn(CRACK_MODE, text)


def _warn_of_prediction(life: PartLife, prediction: LifePrediction, context: Context) -> None:
    inputs = life.stresses.inputs
    case = inputs.case
    conclusion.warn(prediction, context)
    warn_if_not_all_counted(max(life.doubts), context)
    warn_if_joints_ignored(inputs.blocks, context)
    warn_of_credit(life.surface_factor, context)
    warn_of_residual(inputs.residual, inputs.thickest_wall, context)
    if life.cracks:
        law = life.cracks[0].model(life.material).law
        crack_results.warn(prediction, law, life.material, inputs.residual is not None, context)
    warn_if_polished(case.surface, context)
