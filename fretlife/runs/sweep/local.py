"""Solving points on the cores of this machine."""

import queue
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from fretlife.result import Row
from fretlife.runs.sweep.job import Job, Solve, Task
from fretlife.runs.worker import Worker


@contextmanager
def local_workers(count: int) -> Iterator[Solve]:
    """Give a function that solves jobs on `count` processes. Each starts when it is first given a point."""
    workers = [Worker(Job.__module__) for _ in range(count)]
    try:
        yield partial(_solve, workers)
    finally:
        for worker in workers:
            worker.close()


def _solve(workers: list[Worker], jobs: Sequence[Task]) -> Generator[tuple[Task, Row]]:
    """Yield each job with its outcome as it finishes.

    Each worker takes a block of neighbouring jobs, because neighbours share meshes. A worker that finishes its block
    takes half of the longest block that is left.
    """
    count = min(len(workers), len(jobs))
    runs = [deque(jobs[len(jobs) * i // count : len(jobs) * (i + 1) // count]) for i in range(count)]
    lock = threading.Lock()
    done = queue.SimpleQueue[tuple[Task, Row]]()

    def take(own: deque[Task]) -> Task | None:
        with lock:
            longest = max(runs, key=len)
            for _ in range(0 if own else (len(longest) + 1) // 2):
                own.appendleft(longest.pop())
            return own.popleft() if own else None

    def work(worker: Worker, own: deque[Task]) -> None:
        while job := take(own):
            try:
                done.put((job, job.solved_by(worker)))
            except Exception as error:  # the caller waits for an answer to every job
                done.put((job, {"failure": f"its worker could not take it: {error!r}"}))

    for pair in zip(workers[:count], runs, strict=True):
        threading.Thread(target=work, args=pair, daemon=True).start()
    for _ in jobs:
        yield done.get()
