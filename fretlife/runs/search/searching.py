"""Trying the points of a search: quick estimates to explore, and full solutions of the finalists."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import InputError
from fretlife.inputs.record import Reading, recording
from fretlife.runs.document import Checked, Checker
from fretlife.runs.search.optimiser import Tried, batch_size, first_points, next_points
from fretlife.runs.search.plan import Plan
from fretlife.runs.search.trial import Trial
from fretlife.runs.sweep.job import Job
from fretlife.runs.sweep.plan import Point, describe
from fretlife.runs.sweep.pool import Pool
from fretlife.runs.sweep.tested import TestedDesign
from fretlife.studies.common.context import Progress

_FINALISTS = 2  # that are solved together, at first
_MOST_FINALISTS = 4  # if one of them is allowed; more would differ by less than the errors of their estimates
_BEFORE_CORRECTION = 0.7  # the fraction of the points that is tried before the estimates are corrected


class CheckedPoint(NamedTuple):
    """A point that is valid: the job that solves it, its checked case, and how its files were read."""

    job: Job
    checked: Checked
    readings: list[Reading]


@dataclass
class Search:
    """The state of a search: its plan, and the estimates and full solutions so far, by their points' descriptions."""

    plan: Plan
    tested: TestedDesign
    check: Checker = field(default_factory=Checker)
    _points: dict[str, Trial] = field(default_factory=dict)
    _estimates: dict[str, Trial] = field(default_factory=dict)

    @property
    def trials(self) -> list[Trial]:
        """Each point in the order tried, with its full solution if it has one."""
        return list(self._points.values())

    def check_point(self, point: Point) -> CheckedPoint:
        """Validate the case at one point. Raises InputError if it is refused."""
        with recording() as readings:
            checked = self.check(document := self.tested.at(point))
        job = Job(checked.key, document, checked.files, self.plan.options.time_limit)
        return CheckedPoint(job, checked, readings)

    def first_valid(self) -> tuple[Checked, list[Reading]]:
        """Check the case at the middle of the ranges, or failing that at up to 30 random points.

        A range may include points at which the case is refused. If all these points are refused, the case itself is at
        fault, and the first error is raised.
        """
        count = len(self.plan.keys)
        faults = []
        for fractions in [np.full(count, 0.5), *np.random.default_rng(0).random((30, count))]:
            try:
                valid = self.check_point(self.plan.point(fractions))
                return valid.checked, valid.readings
            except InputError as error:
                faults.append(f"at {describe(self.plan.point(fractions))}: {error}")
        raise InputError(faults[0])

    def run(self, workers: Pool, progress: Progress, by_estimates: bool) -> None:
        """Try the planned number of points. If they are explored `by_estimates`, solve the best of them in full."""
        dimensions = len(self.plan.keys)
        most = self.plan.most_points
        rng = np.random.default_rng(self.plan.options.seed)
        # The best point often lies on a bound, so the estimates must be corrected before the search closes in on it.
        needs_correction = bool(self.plan.options.bounds)
        batch = first_points(dimensions, most, rng)
        chosen = len(batch)
        while len(batch):
            new = {describe(self.plan.point(each)): each for each in batch}
            untried = [each for name, each in new.items() if name not in self._points]
            self._solve(untried, by_estimates, workers, lambda done: progress("Search", len(self._points) + done, most))
            if needs_correction and chosen >= _BEFORE_CORRECTION * most:
                self._solve_finalists(workers, progress, _FINALISTS)
                needs_correction = False
            batch = next_points(self._tried(), min(batch_size(dimensions, most), most - chosen), rng)
            chosen += len(batch)
        progress("Search", most, most)
        self._solve_finalists(workers, progress, _MOST_FINALISTS)

    def _solve_finalists(self, workers: Pool, progress: Progress, enough: int) -> None:
        """Solve the best estimates in full, until the best point is a solved one, or `enough` gave an allowed point."""
        solved: list[Trial] = []
        while (ranked := self._ranked())[0].is_estimate:
            if len(solved) >= enough and any(trial.status == "allowed" for trial in solved):
                break
            finalists = [trial.fractions for trial in ranked if trial.is_estimate][: max(_FINALISTS, len(solved))]
            total = len(solved) + len(finalists)
            solved += self._solve(finalists, False, workers, partial(_finalists_progress, progress, len(solved), total))

    def _solve(
        self, points: Iterable[Array], as_estimates: bool, workers: Pool, progress: Callable[[int], None]
    ) -> list[Trial]:
        """Solve points of the unit cube in parallel, and record them."""
        trials = []
        jobs = []
        for fractions in points:
            trial = Trial(self.plan.options, self.plan.point(fractions), fractions, None, {})
            try:
                job = self.check_point(trial.point).job
                jobs.append(job.as_estimate() if as_estimates else job)
                trials.append(replace(trial, key=jobs[-1].key))
            except InputError as error:
                trials.append(replace(trial, outcome={"failure": str(error)}))
        workers.solve(jobs, lambda done, _: progress(done))
        for trial in trials:
            outcome = workers.outcomes[trial.key] if trial.key else trial.outcome
            # A full solution starts with the estimate's mesh, so it would fail too.
            trial = replace(trial, outcome=outcome, is_estimate=as_estimates and "failure" not in outcome)
            self._points[describe(trial.point)] = trial
            if trial.is_estimate:
                self._estimates[describe(trial.point)] = trial
        return [self._points[describe(trial.point)] for trial in trials]

    def _ranked(self) -> list[Trial]:
        """The points from the best to the worst. An estimate is corrected as at the nearest point that has both."""
        with_both = [(each, self._points[name]) for name, each in self._estimates.items()]
        with_both = [(estimate, solved) for estimate, solved in with_both if not solved.is_estimate]

        def corrected(trial: Trial) -> Trial:
            if not (trial.is_estimate and with_both):
                return trial
            distances = [np.linalg.norm(estimate.fractions - trial.fractions) for estimate, _ in with_both]
            return trial.corrected(*with_both[np.argmin(distances)])

        return sorted(map(corrected, self.trials), key=lambda trial: trial.rank)

    def _tried(self) -> Tried:
        ranked = self._ranked()
        return Tried(
            np.array([trial.fractions for trial in ranked]),
            np.array([trial.objective for trial in ranked]),
            np.array([trial.margin for trial in ranked]),
            np.array([trial.is_usable for trial in ranked]),
        )


def _finalists_progress(progress: Progress, before: int, total: int, done: int) -> None:
    progress("Finalists", before + done, total)
