"""Where points are solved: from the store if they are in it, else on this machine or a cluster."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from fretlife._util.machine import cores
from fretlife.result import Row
from fretlife.runs.sweep.job import Solve, Task
from fretlife.runs.sweep.local import local_workers
from fretlife.runs.sweep.store import Store

WORKER_WAIT = 600.0  # seconds to wait for a cluster's first worker, unless the case says otherwise


@dataclass
class Pool:
    """Solves jobs, and keeps their outcomes. `reused` has the keys of those that were taken from the store."""

    store: Store
    _open: Callable[[], Solve]
    outcomes: dict[str, Row] = field(default_factory=dict)  # by key
    reused: set[str] = field(default_factory=set)
    _solve: Solve | None = None

    def solve(self, jobs: Sequence[Task], progress: Callable[[int, int], None]) -> None:
        """Add the outcome of each job to `outcomes`. Only jobs that are neither there nor stored are solved."""
        for done, total in self.solving(jobs):
            progress(done, total)

    def solving(self, jobs: Sequence[Task]) -> Iterator[tuple[int, int]]:
        """Do as `solve` does, step by step. Yield how many of the missing jobs are solved, and how many there are."""
        new = {job.key: job for job in jobs if job.key not in self.outcomes}
        stored = {key: outcome for key in new if (outcome := self.store.get(key))}
        self.outcomes |= stored
        self.reused |= set(stored)
        missing = [job for key, job in new.items() if key not in stored]
        yield 0, len(missing)
        if not missing:
            return
        self._solve = self._solve or self._open()
        with closing(self._solve(missing)) as solved:
            for done, (job, outcome) in enumerate(solved, 1):
                self.store.put(job.key, outcome)
                self.outcomes[job.key] = outcome
                yield done, len(missing)


@contextmanager
def pool(
    jobs: int | None, scheduler: str | None, folder: Path | None, worker_wait: float, *, store_after: float = 0.0
) -> Iterator[Pool]:
    """Give a pool of `jobs` local processes, or of a Dask `scheduler`'s workers, with its store in `folder`.

    Workers start when they are first needed, and last until the pool closes. A pool that closes within
    `store_after` seconds stores nothing.
    """
    with ExitStack() as stack:

        def open_workers() -> Solve:
            if not scheduler:
                return stack.enter_context(local_workers(jobs or cores()))
            from fretlife.runs.sweep.cluster import cluster_workers

            return stack.enter_context(cluster_workers(scheduler, worker_wait))

        yield Pool(Store(folder, store_after), open_workers)
