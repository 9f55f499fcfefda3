"""The search for the point with the largest value of a costly function, from a cheap estimate of it at every point."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array

MAX_EVALUATED = 120


class Screened(NamedTuple):
    """The outcome of a search.

    Attributes
    ----------
    highest : the point with the largest exact value
    values : each point's estimate, corrected by the most similar point that was evaluated
    doubt : the factor by which a point that was not evaluated might exceed the largest value
    """

    highest: int
    values: Array
    doubt: float


@dataclass(frozen=True)
class Screening:
    """How far a cheap estimate may be trusted.

    Parameters
    ----------
    margin : the largest factor by which an exact value is expected to exceed its estimate
    sensitivity : the most that the logarithm of that factor is expected to change, per unit distance between features
    tolerance : the search ends when no point can exceed the largest value by this factor
    """

    margin: float
    sensitivity: float
    tolerance: float

    def search(
        self, estimates: Array, features: Array, exact: Callable[[int], float], limit: int = MAX_EVALUATED
    ) -> Screened:
        """Evaluate the point that could be highest, correct the points that are like it, and repeat.

        Points whose `features` (points, n) are close have nearly the same ratio of exact value to estimate. A point
        whose estimate is NaN is left out. At most `limit` points are evaluated.
        """
        corrections = np.ones(len(estimates))
        distances = np.full(len(estimates), np.inf)
        bounds = np.nan_to_num(estimates, nan=-1.0, posinf=1e250) * self.margin
        margin = self.margin
        found: dict[int, float] = {}
        while len(found) < limit:
            index = int(np.argmax(bounds))
            if found and bounds[index] <= self.tolerance * max(found.values()):
                break
            found[index] = exact(index)
            if not 0 < estimates[index] < np.inf:
                break
            correction = found[index] / estimates[index]
            margin = max(margin, correction * self.margin)
            to_this = np.linalg.norm(features - features[index], axis=1)
            corrections[to_this <= distances] = correction
            distances = np.fmin(distances, to_this)
            growth = np.exp(np.minimum(self.sensitivity * distances, 50))
            bounds = np.nan_to_num(estimates * np.minimum(corrections * growth, margin), nan=-1.0)
            bounds[list(found)] = -1
        best = max(found, key=found.__getitem__)
        values = estimates * corrections
        values[list(found)] = list(found.values())
        is_exhausted = len(found) == limit and found[best] > 0
        return Screened(best, values, float(bounds.max() / found[best]) if is_exhausted else 1.0)

    def foresee(self, estimates: Array, features: Array, known: Mapping[int, float], count: int) -> list[int]:
        """Guess the next `count` points that `search` will evaluate, beyond those whose exact values are `known`.

        The search is rehearsed, and each new point takes the correction of the most similar point that is known.
        """
        usable = [index for index in known if 0 < estimates[index] < np.inf]
        new = []

        def guess(index: int) -> float:
            if index in known:
                return known[index]
            new.append(index)
            if not usable:
                return estimates[index]
            similar = usable[np.argmin(np.linalg.norm(features[usable] - features[index], axis=1))]
            return estimates[index] * (known[similar] / estimates[similar])

        self.search(estimates, features, guess, min(len(known) + count, MAX_EVALUATED))
        return new[:count]
