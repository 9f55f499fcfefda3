"""The life model of a solved part: its failure modes under any loads, and its allowable load."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fretlife.errors import InputError
from fretlife.life.allowable import allowable_load
from fretlife.life.prediction import FailureMode, LifePrediction, predict_life
from fretlife.materials import Material
from fretlife.studies.common.context import Context
from fretlife.studies.common.multiaxial.failures import fatigue_failures, overload_failures
from fretlife.studies.common.multiaxial.fatigue_model import FatigueModel
from fretlife.studies.part.found_crack import CrackPath, crack_paths
from fretlife.studies.part.load import Loads
from fretlife.studies.part.stresses import PLAIN_SECTION, PartStresses, SiteGroup


@dataclass(frozen=True, eq=False)
class PartLife:
    """The life model of a part on one mesh. `material` has a polished surface.

    `kept` names the points of each group that are assessed. If it is empty, all are.
    """

    stresses: PartStresses
    material: Material
    surface_factor: float
    cracks: list[CrackPath]
    kept: dict[str, list[int]] = field(default_factory=dict)
    doubts: list[float] = field(default_factory=list, init=False)  # of each search under a history

    @classmethod
    def of(cls, stresses: PartStresses, surface_factor: float) -> "PartLife":
        return cls(stresses, stresses.inputs.case.material, surface_factor, crack_paths(stresses))

    @cached_property
    def fatigue(self) -> FatigueModel:
        """The fatigue criteria of the material with its real surface."""
        return FatigueModel(self.material.roughened(self.surface_factor), self.stresses.inputs.case.assessment)

    def groups(self, loads: Loads) -> list[SiteGroup]:
        groups = self.stresses.groups(loads)
        return [group.only(np.array(self.kept[group.name])) for group in groups] if self.kept else groups

    def failures(self, loads: Loads, context: Context | None = None) -> list[FailureMode]:
        """Every failure mode under these loads. A `context` shows the progress, and stores and shares the work."""
        material = self.fatigue.material
        failures = [failure for crack in self.cracks for failure in crack.failures(material, loads)]
        for group in self.groups(loads):
            if np.isnan(group.cases(material.given("critical_distance"))).any(axis=(1, 2)).all():
                raise InputError(f"critical_distance is too large for the {group.name}")
            points = group.points(loads, self.fatigue)
            if context:
                points = replace(points, progress=context.progress, work=context.work)
            failures += fatigue_failures(self.fatigue, points, group.site)
            self.doubts.append(points.doubt)
            if group.is_notch or group.name == PLAIN_SECTION:
                failures += overload_failures(material, points, group.site)
        return failures

    def prediction(self, loads: Loads, context: Context | None = None) -> LifePrediction:
        prediction = predict_life(self.failures(loads, context))
        assert prediction  # the case has been checked for a fatigue limit
        return prediction

    def narrowed(self, prediction: LifePrediction) -> "PartLife":
        """The model with only the points that a prediction names, which is much quicker under a long history."""
        kept: dict[str, list[int]] = {}
        for site in (failure.site for failure in prediction.failures):
            if site.point is not None:
                kept[site.name] = sorted({*kept.get(site.name, []), site.point})
        return replace(self, kept=kept)

    def allowable_factor(
        self, loads: Loads, safety_factor: Callable[[FailureMode], float] = lambda failure: failure.safety_factor
    ) -> float:
        """The factor on all the amplitudes, at constant means, at which the smallest safety factor is 1."""
        return allowable_load(lambda factor: min(map(safety_factor, self.failures(loads.scaled(factor)))), 1.0).load
