"""The long steps of one case: their pieces are stored as a sweep's points are, and can run on a Dask cluster."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from fretlife._util.arrays import Array
from fretlife.errors import AnalysisError, InputError
from fretlife.runs.sweep.piece import Piece, key_of, outcome_of, values_of
from fretlife.runs.sweep.pool import WORKER_WAIT, Pool, pool
from fretlife.studies.common.work import Calculation, Work

_SHORT_RUN = 3.0  # seconds; a run that ends sooner is not worth resuming, and stores nothing (an assumption)
_SENT_BYTES = 3e8  # pieces are sent together until they hold this much


@dataclass
class _LongWork(Work):
    """Takes each piece from the store if it is there. What the cluster cannot do is done in this process."""

    workers: Pool
    uses_cluster: bool = False
    was_shared: bool = False

    def keep(self, inputs: object, calculate: Calculation) -> Array:
        if self.workers.store.folder is None:
            return calculate()
        key = key_of(inputs)
        if outcome := self.workers.store.get(key):
            return values_of(outcome)
        values = calculate()
        self.workers.store.put(key, outcome_of(values))
        return values

    def share(self, pieces: Iterable[Calculation]) -> Iterator[Array]:
        self.was_shared = True
        waiting = iter(pieces)
        while self.uses_cluster and (some := _take(waiting)):
            yield from self._on_cluster(some)
        yield from (self.keep(piece, piece) for piece in waiting)

    def _on_cluster(self, pieces: list[tuple[Piece, Calculation]]) -> Iterator[Array]:
        solving = self.workers.solving([piece for piece, _ in pieces])
        for piece, calculate in pieces:
            try:
                while self.uses_cluster and piece.key not in self.workers.outcomes:
                    next(solving)
            except (InputError, AnalysisError) as error:
                self._leave_cluster(str(error))
            outcome = self.workers.outcomes.get(piece.key, {})
            if "failure" in outcome:
                self._leave_cluster(outcome["failure"])
            yield values_of(outcome) if "values" in outcome else self.keep(calculate, calculate)

    def _leave_cluster(self, reason: str) -> None:
        if self.uses_cluster:
            _warn(f"The rest of this case runs on this machine, because the cluster failed: {reason}")
        self.uses_cluster = False


def _take(waiting: Iterator[Calculation]) -> list[tuple[Piece, Calculation]]:
    """The next calculations to send, each with its piece."""
    taken = []
    size = 0
    while size < _SENT_BYTES and (calculate := next(waiting, None)):
        piece = Piece.of(calculate)
        taken.append((piece, calculate))
        size += len(piece.pickled)
    return taken


@contextmanager
def long_work(scheduler: str | None, folder: Path | None) -> Iterator[Work]:
    """Give the means to store pieces of work in `folder`, and to share them among a Dask `scheduler`'s workers."""
    with pool(1, scheduler, folder, WORKER_WAIT, store_after=_SHORT_RUN) as workers:
        work = _LongWork(workers, uses_cluster=bool(scheduler))
        yield work
    if scheduler and not work.was_shared:
        _warn(
            "The scheduler was not used, and this case ran on this machine. A cluster shares only a sweep, a search, "
            "or the stress histories of many points."
        )


def _warn(text: str) -> None:
    """Say where the work runs. This is not a warning of the result, which is the same wherever it was calculated."""
    print(f"warning: {text}", file=sys.stderr, flush=True)
