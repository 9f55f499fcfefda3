"""Assessing stresses that are already known again, with another material. Nothing is solved."""

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import InputError
from fretlife.life.prediction import LifePrediction, Mode, predict_life, static_failure
from fretlife.materials import Material
from fretlife.studies.common.multiaxial.failures import SiteAt, fatigue_failures
from fretlife.studies.common.multiaxial.fatigue_model import FatigueModel
from fretlife.studies.common.multiaxial.histories import counted_spectrum
from fretlife.studies.common.multiaxial.influence import Influence, influence_of_estimates
from fretlife.studies.common.multiaxial.initiation import InitiationSearch
from fretlife.studies.common.multiaxial.points import Points

_KEPT = 50  # of many points, only this many of the most stressed are assessed again


def read_for(fatigue: FatigueModel, points: Points, rows: Array | None = None) -> Points:
    """These points, or some `rows` of them, with the critical distance and the plasticity of another material.

    Raises `InputError` if the body is too thin for that distance.
    """
    kept = np.arange(points.count) if rows is None else rows
    chosen = points.some(kept, length=fatigue.material.critical_distance)
    if np.isnan(chosen.histories(np.arange(len(kept)))).any():
        raise InputError("critical_distance is too large for the body")
    chosen.plasticity = fatigue.plasticity(by_default=True) if points.plasticity else None
    return chosen


def influence_at_points(
    fatigue: FatigueModel, points: Points, site_at: SiteAt, prediction: LifePrediction
) -> Influence:
    """Find how far each estimate moves the `prediction` for these points, from the weakest of them."""
    original = fatigue.material
    if not original.estimates:
        return Influence()
    rows = np.unique([each.site.point for each in prediction.failures if each.site.point is not None])
    if not counted_spectrum(prediction):  # one cycle is quick to assess, so other points get a chance to govern
        utilisations = InitiationSearch(fatigue.rules_at_notch(points.plasticity)[0], points, fatigue).utilisations()
        highest = np.argsort(-utilisations, kind="stable")[: min(_KEPT, np.isfinite(utilisations).sum())]
        rows = np.union1d(rows, highest)
    static = [failure for failure in prediction.failures if failure.mode == Mode.STATIC]

    def predict(material: Material) -> LifePrediction | None:
        model = FatigueModel(material, fatigue.options)
        failures = fatigue_failures(model, read_for(model, points, rows), lambda i: site_at(int(rows[i])))
        for each in static:
            peak = original.given("tensile_strength") / each.safety_factor
            failures.append(static_failure(each.site, each.criterion, material.given("tensile_strength"), peak))
        return predict_life(failures)

    return influence_of_estimates(original, predict, points.progress)
