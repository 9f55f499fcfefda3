"""One point that a search tried, and how it ranks."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fretlife._util.arrays import Array
from fretlife.result import Row
from fretlife.runs.search.plan import Options
from fretlife.runs.sweep.job import is_reliable
from fretlife.runs.sweep.plan import Point
from fretlife.studies.common.results import has_duration

_STATUSES = ("allowed", "out of bounds", "not converged", "no result", "failed")  # each loses to the one before it
_HOURS = ("life_hours", "design_life_hours")
_BEYOND_ANY_LIFE = 1e60


@dataclass(frozen=True)
class Trial:
    """One point with its outcome.

    Attributes
    ----------
    fractions : the position in each key's range, from 0 to 1
    key : the digest under which the outcome is stored, or None if the case is refused at this point
    is_estimate : whether the outcome is only a quick estimate
    corrections : a factor on each estimated result
    """

    options: Options
    point: Point
    fractions: Array
    key: str | None
    outcome: Row
    is_estimate: bool = False
    corrections: Mapping[str, float] | None = None

    @cached_property
    def values(self) -> dict[str, float]:
        """The objective and the bounded results. One that is missing is NaN."""
        summary = self.outcome.get("summary", {})
        return {name: _value(summary, name) * (self.corrections or {}).get(name, 1) for name in self.options.results}

    @cached_property
    def margin(self) -> float:
        """The relative distance to the nearest bound, which is negative outside the bounds."""
        return min((bound.margin(self.values[name]) for name, bound in self.options.bounds.items()), default=0.0)

    @cached_property
    def objective(self) -> float:
        """The objective as a finite value to minimise, or NaN if any result is missing."""
        if any(map(math.isnan, self.values.values())):
            return math.nan
        name = self.options.objective
        value = float(np.clip(_with_tie_break(name, self.values[name], self.outcome["summary"]), -1e90, 1e90))
        return -value if self.options.maximise else value

    @cached_property
    def status(self) -> str:
        """Whether the point is allowed, and otherwise why not."""
        if "failure" in self.outcome:
            return "failed"
        if math.isnan(self.objective):
            return "no result"
        if not is_reliable(self.outcome["summary"]):
            return "not converged"
        return "out of bounds" if self.margin < 0 else "allowed"

    @property
    def is_usable(self) -> bool:
        """Whether the point has results that can be trusted, inside the bounds or not."""
        return self.status in _STATUSES[:2]

    @property
    def rank(self) -> tuple[float, ...]:
        """A value that is lowest for the best point."""
        order = _STATUSES.index(self.status)
        return (order, max(-self.margin, 0), self.objective) if self.is_usable else (order,)

    def corrected(self, estimate: "Trial", solved: "Trial") -> "Trial":
        """Scale this estimate by the ratio of the full solution to the estimate at another point."""
        pairs = {name: (solved.values[name], value) for name, value in estimate.values.items()}
        ratios = {name: full / quick for name, (full, quick) in pairs.items() if 0 < full * quick < math.inf}
        return replace(self, corrections=ratios)


def _value(summary: Row, name: str) -> float:
    """A result of the summary, or NaN if it is missing. An unlimited life, which a summary omits, is infinity."""
    is_timed = has_duration(summary)
    is_median = name == "predicted_life_cycles" or (name == "life_hours" and is_timed)
    unlimited = is_median and summary.get("failure_expected") is False
    if name == "design_life_cycles" or (name == "design_life_hours" and is_timed):
        unlimited = summary.get("design_safety_factor", 0) > 1
    ends_at_once = name == "damage" and summary.get("life_hours") == 0
    return float(summary.get(name, math.inf if unlimited or ends_at_once else math.nan))


def _with_tie_break(name: str, value: float, summary: Row) -> float:
    """The objective's value. Lives under a duty that are unlimited, or zero, are ordered by the allowable load."""
    strength = 1 + summary.get("predicted_allowable_bending_amplitude_mpa", 0)
    if name in _HOURS and value in (0, math.inf):
        return strength * (_BEYOND_ANY_LIFE if value else 1 / _BEYOND_ANY_LIFE)
    if name == "damage" and value in (0, math.inf):
        return (_BEYOND_ANY_LIFE if value else 1 / _BEYOND_ANY_LIFE) / strength
    return value
