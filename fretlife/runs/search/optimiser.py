"""The points that a search tries next, chosen on a surrogate model by the CORS method (Regis and Shoemaker, 2005).

The surrogate is a radial basis function through the results so far. Each new point is the best on the surrogate among
those that keep some distance from all tried points. A large distance explores the ranges, and a small one refines the
best point. The choice depends only on the seed and the results, so a search resumes, on any number of workers.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from fretlife._util.arrays import Array

_DISTANCES = (0.0, 0.3, 0.03, 0.12)  # in turn, as fractions of the largest distance that any point could keep
_CLOSEST = 3e-4  # of a range; closer points differ by little more than their rounding
_CANDIDATES = 1000  # around the best point, and as many again anywhere
_STEPS = (1e-3, 0.4)  # of a range: the smallest and the largest scatter of candidates around the best point
_MOST_FITTED = 200  # points in the surrogate


@dataclass(frozen=True)
class Tried:
    """The points (n, keys) of the unit cube that were tried, with the best first.

    Attributes
    ----------
    objective : lower is better; NaN if a point has no result
    margin : the relative distance to the nearest bound on a result, which is negative outside the bounds
    is_usable : whether a point has a result that could win, if it met the bounds
    """

    points: Array
    objective: Array
    margin: Array
    is_usable: Array


def first_points(dimensions: int, most_points: int, rng: np.random.Generator) -> Array:
    """A Latin hypercube of points, on which the first surrogate is built."""
    count = max(min(2 * dimensions + 2, most_points // 2), most_points // 5)
    strata = rng.permuted(np.tile(np.arange(count), (dimensions, 1)), axis=1).T
    return _stretched((strata + rng.random(strata.shape)) / count)


def batch_size(dimensions: int, most_points: int) -> int:
    """How many points are chosen together, so that they can be solved in parallel."""
    return 2 * min(max(most_points // 20, 1), dimensions + 2)


def next_points(tried: Tried, count: int, rng: np.random.Generator) -> Array:
    """Choose `count` more points, or fewer if no new point is left."""
    from scipy.spatial import KDTree

    candidates = _candidates(tried.points[0], rng)
    distance, nearest = KDTree(tried.points).query(candidates)
    fitted = _fitted_points(tried, rng)
    objective = _surrogate(tried.points[fitted], _levelled(tried.objective[fitted]), candidates)
    margin = _surrogate(tried.points[fitted], np.arcsinh(np.clip(tried.margin[fitted], -1e6, 1e6)), candidates)
    best_first = np.lexsort((-distance, objective, np.maximum(-margin, 0), ~tried.is_usable[nearest]))
    candidates = candidates[best_first]
    distance = distance[best_first]
    chosen = []
    for number in len(tried.points) + np.arange(count):
        is_far_enough = distance >= max(_DISTANCES[number % len(_DISTANCES)] * distance.max(), _CLOSEST)
        if is_far_enough.any():
            chosen.append(candidates[np.argmax(is_far_enough)])
            distance = np.minimum(distance, np.linalg.norm(candidates - chosen[-1], axis=1))
    return np.array(chosen)


def _stretched(points: Array) -> Array:
    """Stretch the unit cube by 5% at each end and clip it, because the best design often lies at the end of a range."""
    return np.clip(1.1 * points - 0.05, 0, 1)


def _candidates(best: Array, rng: np.random.Generator) -> Array:
    """Random points at all distances from the best one, and others anywhere."""
    shape = _CANDIDATES, len(best)
    steps = np.geomspace(*_STEPS, _CANDIDATES)[:, None] * rng.normal(size=shape)
    return np.vstack([np.clip(best + steps, 0, 1), _stretched(rng.random(shape))])


def _fitted_points(tried: Tried, rng: np.random.Generator) -> Array:
    """The indices of the points with a result. If they are many, only those nearest to the best and some others."""
    with_result = np.flatnonzero(~np.isnan(tried.objective))
    distance = np.linalg.norm(tried.points[with_result] - tried.points[0], axis=1)
    near, far = np.split(with_result[np.argsort(distance, kind="stable")], [_MOST_FITTED // 2])
    return np.concatenate([near, rng.permutation(far)[: _MOST_FITTED // 2]])


def _levelled(values: Array) -> Array:
    """Values in the same order, with extreme ones drawn in. Lives, for example, differ by many powers of ten."""
    if not len(values):
        return values
    if (values > 0).all() or (values < 0).all():
        values = np.sign(values) * np.log(np.abs(values))
    deviation = values - np.median(values)
    usual = np.median(np.abs(deviation))
    return np.arcsinh(deviation / (3 * usual)) if usual else np.sign(deviation)


def _surrogate(points: Array, values: Array, candidates: Array) -> Array:
    """Interpolate the values at the candidates. The result is zero if the points are too few, or lie in one plane."""
    from scipy.interpolate import RBFInterpolator

    if len(points) > points.shape[1] and np.ptp(values):
        with suppress(np.linalg.LinAlgError):
            return RBFInterpolator(points, values, kernel="cubic", smoothing=1e-9)(candidates)
    return np.zeros(len(candidates))
