"""Crack initiation at a set of points: the life of each under all its cycles, and the search for the weakest."""

import itertools
import math
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.blas import one_thread
from fretlife.critical_distance import notch_plasticity
from fretlife.critical_distance.cycles import amplitudes_and_means
from fretlife.critical_distance.initiation_rules import InitiationRule
from fretlife.critical_distance.lives import consistent_critical_distance, critical_distance_at
from fretlife.critical_distance.loading import Loading
from fretlife.critical_distance.screening import MAX_EVALUATED, Screened, Screening
from fretlife.life.miner import Spectrum, life_below_limit
from fretlife.life.prediction import Initiation
from fretlife.studies.common.multiaxial.fatigue_model import FatigueModel
from fretlife.studies.common.multiaxial.plasticity import Plasticity
from fretlife.studies.common.multiaxial.points import Points, ScreenedPoints
from fretlife.studies.common.work import Calculation

# A whole history, taken as one cycle, is at least as severe as any of its cycles. The other values are assumptions.
_STRESS_SCREENING = Screening(margin=1, sensitivity=1, tolerance=1.002)
_DAMAGE_SCREENING = Screening(margin=30, sensitivity=8, tolerance=1.02)
_AHEAD = 8  # the number of points that a cluster counts at once; of more, a larger fraction is not needed


class _Cycles(NamedTuple):
    """The cycles of one point, as the criteria take them. `spectrum` lacks its lives."""

    largest: Array
    others: Array
    spectrum: Spectrum
    elastic_largest: Array


class _Severity(NamedTuple):
    """What the searches need to know of a point whose cycles were all counted. A value is NaN if there is no life."""

    safety_factor: float
    damage: float
    typical_life: float

    @classmethod
    def of(cls, found: Initiation) -> "_Severity":
        if found.spectrum is None:
            return cls(found.safety_factor, math.nan, math.nan)
        return cls(found.safety_factor, float(found.spectrum.damages.sum()), found.spectrum.typical_life)


@dataclass(frozen=True, eq=False)
class InitiationSearch:
    """Applies one rule for crack initiation to a set of points. A `length` is a critical distance in mm."""

    rule: InitiationRule
    points: Points
    fatigue: FatigueModel
    _found: dict[tuple[int, float | None], Initiation] = field(default_factory=dict)
    _severities: dict[tuple[int, float | None], _Severity] = field(default_factory=dict)

    def weakest_points(self) -> dict[int, Initiation]:
        """Return the crack initiation at the most stressed point and at the shortest-lived point, by their indices."""
        indices = [self.most_stressed(), self.shortest_lived()]
        if self.points.loading and self.points.count > 1:
            indices = self._with_all_cycles(indices[-1])
        return {index: self.at(index) for index in dict.fromkeys(indices)}

    def at(self, index: int) -> Initiation:
        """Return the safety factor and the life to crack initiation at one point."""
        at_limit = self._at(index, None)
        length = self._length_at_own_life(index)
        if length is None:
            return at_limit
        return replace(self._at(index, length), safety_factor=at_limit.safety_factor, critical_distance=length)

    def utilisations(self) -> Array:
        """Return one over the safety factor of each point, if its history is taken as one cycle."""
        return 1 / self._safety_factors(self.rule.at_limit(self.points.measures(self.rule)))

    def most_stressed(self) -> int:
        """Return the index of the point with the smallest safety factor, if each history is taken as one cycle."""
        return int(np.nanargmax(self.utilisations()))

    def shortest_lived(self) -> int:
        """Return the index of the point with the shortest life, if each history is taken as one cycle.

        It need not be the most stressed point, because the S-N curves differ in slope. A point that is overloaded at
        the life of another point has a shorter life, so the search moves to it, until no such point is left.
        """
        rule = self.rule
        index = self.most_stressed()
        visited = set[int]()
        while rule.curves and self._uses_sn_curves and index not in visited:
            visited.add(index)
            measures = self.points.measures(rule, self._length_at_own_life(index))
            life = rule.life_of_measures(measures[[index]], rule.curves)
            if not 0 < life < math.inf:
                break
            utilisations = rule.at_life(measures, rule.curves, life)
            if np.nanmax(utilisations) > 1.0001 * utilisations[index]:
                index = int(np.nanargmax(utilisations))
        return index

    def _with_all_cycles(self, guess: int) -> list[int]:
        """Find the most stressed and the shortest-lived points. Only the likely ones are counted in full."""
        points = self.points
        repeats = points.equivalent_cycles(self.fatigue.slope)
        utilisations = self.utilisations()
        levels = np.log([repeats ** (1 / self.fatigue.slope), np.maximum(utilisations, 1e-9)])
        features = np.column_stack([points.shapes(), levels.T])
        by_stress = self._screen("Counting for stress", _STRESS_SCREENING, utilisations, features, self._utilisation)
        points.screened[self.rule] = ScreenedPoints(by_stress, None)

        measures = points.measures(self.rule, self._length_at_own_life(guess))
        utilisations = self.rule.at_limit(measures)
        lives = self._lives(utilisations, self.rule.lives(measures))
        if lives is None:
            return [by_stress.highest]
        estimates = repeats / np.maximum(self._below_limit(lives, utilisations), 1e-200)
        # A critical distance that depends on the life is found count by count, so those counts cannot be foreseen.
        by_damage = self._screen(
            "Counting for damage", _DAMAGE_SCREENING, estimates, features, self._damage, not self._length_varies
        )
        points.screened[self.rule] = ScreenedPoints(by_stress, by_damage)
        return [by_stress.highest, by_damage.highest]

    def _screen(
        self,
        label: str,
        screening: Screening,
        estimates: Array,
        features: Array,
        exact: Callable[[int], float],
        is_foreseeable: bool = True,
    ) -> Screened:
        """Search for the highest point, and report the progress towards the maximum number of full counts.

        A cluster counts the likely next points beforehand. The search takes the same steps with it as without it.
        """
        total = min(MAX_EVALUATED, self.points.count)
        done = itertools.count()
        looks_ahead = is_foreseeable and self.points.work.uses_cluster

        def reported(index: int) -> float:
            self.points.progress(label, next(done), total)
            if looks_ahead and (index, None) not in self._severities:
                known = {counted: exact(counted) for counted, length in self._severities if length is None}
                self._share_counts(screening.foresee(estimates, features, known, _AHEAD))
            return exact(index)

        found = screening.search(estimates, features, reported)
        self.points.progress(label, total, total)
        return found

    def _share_counts(self, indices: list[int]) -> None:
        values = self.points.work.share(self._count_alone(index, None) for index in indices)
        for index, severity in zip(indices, values, strict=True):
            self._severities[index, None] = _Severity(*severity.tolist())

    def _utilisation(self, index: int) -> float:
        return 1 / self._severity(index, None).safety_factor

    def _damage(self, index: int) -> float:
        return self._severity(index, self._length_at_own_life(index)).damage

    def _severity(self, index: int, length: float | None) -> _Severity:
        """Count one point in full, unless an earlier run has stored what the count gave."""

        def calculate() -> Array:
            return np.array(_Severity.of(self._at(index, length)))

        if (index, length) not in self._severities:
            is_history = self.points.loading is not None
            values = self.points.work.keep(self._count_alone(index, length), calculate) if is_history else calculate()
            self._severities[index, length] = _Severity(*values.tolist())
        return self._severities[index, length]

    def _count_alone(self, index: int, length: float | None) -> Calculation:
        """The full count of one point, as a piece of work that carries all its inputs."""
        points = self.points
        assert points.loading
        cases = points.cases(np.array([index]), length)
        return partial(_severity_of, self.rule, self.fatigue, points.plasticity, points.loading.factors, cases)

    def _at(self, index: int, length: float | None) -> Initiation:
        if (index, length) not in self._found:
            with one_thread() if self.points.loading else nullcontext():
                self._found[index, length] = self._assess(self._cycles(index, length))
        return self._found[index, length]

    def _cycles(self, index: int, length: float | None) -> _Cycles:
        """Count the cycles of one point. At a notch, each gets the load ratio of its local loop."""
        counted = self.points.cycles(index, length, self.fatigue.slope)
        elastic_largest = counted.largest if counted else self.points.history(index, length)
        others = counted.loops[:-1] if counted else np.empty((0, 2, 6))
        amplitudes, means = np.hstack([amplitudes_and_means(each) for each in (others, elastic_largest[None])])
        spectrum = Spectrum(amplitudes, means, counted.counts if counted else np.ones(1), np.empty(0))
        largest = elastic_largest
        if plasticity := self.points.plasticity:
            (largest,) = notch_plasticity.correct_largest_cycle(plasticity.material, largest[None])
            if counted and len(others) and self.points.yields_at(index, length):
                others = notch_plasticity.correct_cycles(plasticity.material, counted)[:-1]
        return _Cycles(largest, others, spectrum, elastic_largest)

    def _assess(self, cycles: _Cycles) -> Initiation:
        """Find the life under each cycle, and add their damages by Miner's rule."""
        rule = self.rule
        measures = rule.measure(cycles.largest[None])
        largest_life = rule.life(cycles.largest)
        elastic_lives = None if largest_life is None else np.array([largest_life])
        if len(cycles.others):
            of_others = rule.measure(cycles.others, thorough=False)
            measures = np.vstack([of_others, measures])
            if elastic_lives is not None and (lives_of_others := rule.lives(of_others)) is not None:
                elastic_lives = np.append(lives_of_others, elastic_lives)
        utilisations = rule.at_limit(measures)
        safety_factor = float(self._safety_factors(utilisations).min())
        lives = self._lives(utilisations, elastic_lives)
        by_strain_life = not np.all(lives == elastic_lives)
        local = None
        if plasticity := self.points.plasticity:
            is_elastic = np.allclose(cycles.largest, cycles.elastic_largest) and not by_strain_life
            local = None if is_elastic else notch_plasticity.local_cycle(plasticity.material, cycles.elastic_largest)
        if lives is None:
            return Initiation(rule.label, safety_factor, None, local_cycle=local)
        spectrum = replace(cycles.spectrum, lives=self._below_limit(lives, utilisations))
        at_same_slope = replace(spectrum, lives=lives).passes
        return Initiation(
            rule.label, safety_factor, spectrum.passes, None, spectrum, at_same_slope, local, by_strain_life
        )

    @property
    def _uses_sn_curves(self) -> bool:
        return self.points.plasticity is None or self.points.plasticity.curves is not None

    def _safety_factors(self, utilisations: Array) -> Array:
        """The safety factor of each cycle. It is infinite if the stress does not cycle."""
        factors = np.divide(1, utilisations, np.full(len(utilisations), np.inf), where=~(utilisations <= 1e-12))
        return self.points.plasticity.safety_factors(factors) if self.points.plasticity else factors

    def _lives(self, utilisations: Array, elastic_lives: Array | None) -> Array | None:
        """The life under each cycle, from its life by the S-N curves. None if the material's data give no life."""
        return self.points.plasticity.lives(utilisations, elastic_lives) if self.points.plasticity else elastic_lives

    def _below_limit(self, lives: Array, utilisations: Array) -> Array:
        """Apply the case's rule for cycles below the fatigue limit."""
        factors = self._safety_factors(utilisations)
        return life_below_limit(lives, factors, self._endurance_cycles, self.fatigue.options.below_limit)

    @property
    def _endurance_cycles(self) -> float:
        plasticity = self.points.plasticity
        return plasticity.endurance_cycles if plasticity else self.fatigue.material.given("endurance_cycles")

    @property
    def _length_varies(self) -> bool:
        """Whether the critical distance depends on the life."""
        return bool(self.fatigue.material.critical_distance_exponent and self.rule.curves and self.points.has_gradient)

    def _length_at_own_life(self, index: int) -> float | None:
        """Find the critical distance that is consistent with a point's life. None if it does not depend on the life.

        Under a history, the life that counts is that of the cycles which do the damage.
        """
        if not self._length_varies:
            return None
        assert self.rule.curves
        material = self.fatigue.material
        exponent = material.given("critical_distance_exponent")
        endurance = self.rule.curves.cycles

        def life_at(length: float) -> float:
            is_inside = np.isfinite(self.points.history(index, length)).all()
            return self._severity(index, length).typical_life if is_inside else math.nan

        def length_for(life: float) -> float:
            return critical_distance_at(life, material.given("critical_distance"), exponent, endurance)

        return consistent_critical_distance(life_at, length_for, endurance)


def _severity_of(
    rule: InitiationRule, fatigue: FatigueModel, plasticity: Plasticity | None, factors: Array | None, cases: Array
) -> Array:
    """The `_Severity` of one point, whose stresses are `cases` (1, load cases, 6)."""
    point = replace(Points.of(cases, Loading(factors)), plasticity=plasticity)
    return np.array(_Severity.of(InitiationSearch(rule, point, fatigue).at(0)))
