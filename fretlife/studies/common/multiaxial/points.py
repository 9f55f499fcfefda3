"""A set of points with stress histories, which are read in batches."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array
from fretlife._util.blas import one_thread
from fretlife.critical_distance.cycles import Cycles, count_stress_cycles
from fretlife.critical_distance.initiation_rules import InitiationRule
from fretlife.critical_distance.loading import Loading
from fretlife.critical_distance.notch_plasticity import correct_largest_cycle
from fretlife.critical_distance.planes import von_mises
from fretlife.critical_distance.screening import Screened
from fretlife.studies.common.context import Progress, silent
from fretlife.studies.common.multiaxial.plasticity import Plasticity
from fretlife.studies.common.work import Calculation, Work

_BATCH = 100_000  # the number of stress tensors that are read at once
_KEPT_BYTES = 100e6  # the size of the cache of stresses
_KEPT_COUNTS = 4  # the number of points whose counted cycles are cached
_MANY_POINTS = 5000  # more are ranked on fewer of the extreme time steps
_SHAPE_STEPS = 12  # the number of time steps at which two histories are compared


class ScreenedPoints(NamedTuple):
    """The utilisation and, if there is a life, the damage of one pass at every point under a history."""

    utilisation: Screened
    damage: Screened | None


class _Source(NamedTuple):
    """The points from which others were chosen, as `Points.some` describes."""

    points: "Points"
    rows: Array
    factor: float
    length: float | None


@dataclass(eq=False)
class Points:
    """Points whose stress histories are read in batches, so that a large mesh fits in memory.

    Parameters
    ----------
    count : the number of points
    read : gives the stresses (n, load cases, 6) of some points, at a critical distance or, for None, at the
        material's. They are NaN where the body is too thin for that distance.
    cost : the number of stress tensors that must be read for one point
    has_gradient : whether the histories depend on the critical distance
    loading : makes a history of the load cases, whose cycles are counted. If None, they are the steps of one cycle.
    plasticity : given if these are elastic stresses at a notch, to which Neuber's rule applies
    work : does the costly steps, and may store them and share them
    screened : what the search for the weakest point under a history found, by its rule
    """

    count: int
    read: Callable[[Array, float | None], Array]
    cost: int = 1
    has_gradient: bool = True
    progress: Progress = silent
    loading: Loading | None = None
    plasticity: Plasticity | None = None
    work: Work = field(default_factory=Work)
    screened: dict[InitiationRule, ScreenedPoints] = field(default_factory=dict, init=False)
    _cases: dict[Hashable, Array] = field(default_factory=dict, init=False)
    _histories: dict[Hashable, Array] = field(default_factory=dict, init=False)
    _cycles: dict[tuple[int, float | None], Cycles] = field(default_factory=dict, init=False)
    _source: _Source | None = field(default=None, init=False)
    _measures: dict[tuple[InitiationRule, float | None], Array] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, histories: Array, loading: Loading | None = None) -> "Points":
        """Make points from given histories (points, steps, 6), which do not depend on the critical distance."""
        cost = max(histories.shape[1], 20)
        return cls(len(histories), lambda rows, _: histories[rows], cost, has_gradient=False, loading=loading)

    @property
    def doubt(self) -> float:
        """The factor by which a point that the searches did not count in full might exceed the worst that they did."""
        return max((each.doubt for found in self.screened.values() for each in found if each), default=1)

    def some(self, rows: Array, factor: float = 1.0, length: float | None = None) -> "Points":
        """Return only the points with the indices `rows`, with their stresses multiplied by a factor.

        `length` replaces the material's critical distance. They share the counted cycles of these points.
        """
        own_length = length if self.has_gradient else None

        def read(at: Array, length: float | None) -> Array:
            return factor * self.cases(rows[at], length or own_length)

        chosen = replace(self, count=len(rows), read=read, progress=silent, work=Work())
        chosen._source = _Source(self, rows, factor, own_length)
        return chosen

    def cases(self, rows: Array, length: float | None = None) -> Array:
        """Return the stresses of the points with the indices `rows`, at the critical distance `length` (mm)."""
        return _cached(self._cases, (rows.tobytes(), length), lambda: self.read(rows, length))

    def histories(self, rows: Array, length: float | None = None, coarse: bool = False) -> Array:
        """Return the elastic histories (n, steps, 6) of these points.

        A long history keeps only its extreme steps, and fewer of them if `coarse`.
        """
        if source := self._source:
            return source.factor * source.points.histories(source.rows[rows], length or source.length, coarse)
        if (loading := self.loading) is None:
            return self.cases(rows, length)
        key = rows.tobytes(), length, coarse
        return _cached(self._histories, key, lambda: loading.extremes(self.cases(rows, length), coarse))

    def history(self, index: int, length: float | None = None) -> Array:
        """Return the history (steps, 6) of one point, as `histories` does."""
        return self.histories(np.array([index]), length)[0]

    def cycles(self, index: int, length: float | None, slope: float) -> Cycles | None:
        """Count the cycles of one point. None if its stress is steady, or is known to be one cycle."""
        if source := self._source:
            counted = source.points.cycles(int(source.rows[index]), length or source.length, slope)
            return counted.scaled(source.factor) if counted else None
        if self.loading is None:
            return None
        counted = self._cycles.pop((index, length), None)
        counted = counted or count_stress_cycles(self.loading.path(self.cases(np.array([index]), length)[0]), slope)
        if counted:
            self._cycles[index, length] = counted
        if len(self._cycles) > _KEPT_COUNTS:
            del self._cycles[next(iter(self._cycles))]
        return counted

    def yields_at(self, index: int, length: float | None = None) -> bool:
        """Whether Neuber's rule changes any stress at this point."""
        peak = von_mises(self.history(index, length)).max()
        return bool(self.plasticity and peak > self.plasticity.material.elastic_limit)

    def evaluate(self, function: Callable[[Array], Array], length: float | None = None) -> Array:
        """Apply a function of histories to all points. Its rows are NaN for points that cannot be read."""
        return self._joined("Surface", (piece() for piece in self._pieces(function, length)))

    def evaluate_shared(self, label: str, function: Callable[[Array], Array], length: float | None = None) -> Array:
        """Do as `evaluate` does with a costly, picklable function, in pieces that can be stored and shared."""
        return self._shared(label, self._pieces(function, length))

    def _pieces(self, function: Callable[[Array], Array], length: float | None) -> Iterator[Calculation]:
        for rows in self._batches():
            yield partial(_apply, function, self.histories(rows, length, coarse=self.count > _MANY_POINTS))

    def _shared(self, label: str, pieces: Iterator[Calculation]) -> Array:
        """Join the values of one piece for each batch. A single batch is too quick to be worth storing or sending."""
        if len(self._batches()) == 1:
            return next(pieces)()
        with one_thread():
            return self._joined(label, self.work.share(pieces))

    def _joined(self, label: str, values: Iterable[Array]) -> Array:
        """Join the values of the batches, and report the progress through them."""
        total = len(self._batches())
        parts = []
        self.progress(label, 0, total)
        for part in values:
            parts.append(part)
            self.progress(label, len(parts), total)
        return np.concatenate(parts)

    def measures(self, rule: InitiationRule, length: float | None = None) -> Array:
        """Return the stress measures that a rule needs at all points, with each history taken as one cycle.

        The quick search for the critical plane is used.
        """
        if (rule, length) not in self._measures:
            measure = partial(_measure, rule, self.plasticity)
            self._measures[rule, length] = self.evaluate_shared("Largest cycles", measure, length)
        return self._measures[rule, length]

    def equivalent_cycles(self, slope: float) -> Array:
        """Estimate for each point how many of its largest cycles do the damage of one pass, at this inverse slope."""
        loading = self.loading
        assert loading
        signals = (loading.signals(np.nan_to_num(self.cases(rows))) for rows in self._batches())
        if loading.factors is None:
            return self._shared("Damage estimates", (partial(Loading().equivalent_cycles, s, slope) for s in signals))
        together = self._joined("Surface", signals)  # so that all points share the counts
        self.progress("Damage estimates", 0, 1)
        inputs = "equivalent cycles", loading.factors, together, slope
        repeats = self.work.keep(inputs, partial(loading.equivalent_cycles, together, slope))
        self.progress("Damage estimates", 1, 1)
        return repeats

    def shapes(self) -> Array:
        """Describe each point's history by a few numbers that depend on neither its size nor the coordinate axes."""

        def shape(histories: Array) -> Array:
            some = histories[:, np.linspace(0, histories.shape[1] - 1, _SHAPE_STEPS).astype(int)]
            invariants = np.hstack([von_mises(some), some[..., :3].sum(axis=-1)])
            return invariants / np.maximum(np.linalg.norm(invariants, axis=1, keepdims=True), 1e-300)

        return self.evaluate(shape)

    def _batches(self) -> list[Array]:
        factors = self.loading.extreme_factors(self.count > _MANY_POINTS) if self.loading else None
        cost = self.cost if factors is None else max(self.cost, len(factors))
        return np.array_split(np.arange(self.count), min(math.ceil(self.count * cost / _BATCH), self.count))


def _apply(function: Callable[[Array], Array], histories: Array) -> Array:
    values = np.array(function(np.nan_to_num(histories)))
    values[np.isnan(histories).any(axis=(1, 2))] = np.nan
    return values


def _measure(rule: InitiationRule, plasticity: Plasticity | None, histories: Array) -> Array:
    if plasticity:
        histories = correct_largest_cycle(plasticity.material, histories)
    return rule.measure(histories, thorough=False)


def _cached(cache: dict[Hashable, Array], key: Hashable, make: Callable[[], Array]) -> Array:
    """Make an array, and keep it while the cache has room, because each criterion asks for it again."""
    if key in cache:
        return cache[key]
    made = make()
    if sum(kept.nbytes for kept in cache.values()) < _KEPT_BYTES:
        cache[key] = made
    return made
