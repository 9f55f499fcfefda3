"""Solving points on a dask.distributed cluster. Their input files are sent with them."""

import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from fretlife.errors import AnalysisError, InputError
from fretlife.inputs.case.schema import mirrored
from fretlife.result import Row
from fretlife.runs.document import Document
from fretlife.runs.sweep.job import Job, Solve, Task
from fretlife.runs.sweep.piece import Piece
from fretlife.runs.worker import Worker

_THREAD = threading.local()
_LOST = "the connection to the scheduler was lost; run again to solve the remaining points"


@contextmanager
def cluster_workers(address: str, worker_wait: float) -> Iterator[Solve]:
    """Connect to a Dask scheduler, and give a function that solves jobs on its workers.

    `worker_wait` is how long to wait, in seconds, while the scheduler has no workers.
    """
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: in the source folder, run pip install ".[dask]"') from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")  # the inputs travel with the work on purpose
        yield partial(_solve_all, dask, client, worker_wait)


def _portable(path: Path) -> str:
    """A path as text with no drive, because a worker may run another operating system."""
    return mirrored(path, Path()).as_posix()


def _solve_all(dask: Any, client: Any, worker_wait: float, jobs: Sequence[Task]) -> Generator[tuple[Task, Row]]:
    """Submit the jobs and their files, and yield each job with its outcome as it finishes."""
    # As tasks, unlike scattered data, the files outlive the worker that holds them.
    files = {path: None for job in jobs if isinstance(job, Job) for path in job.files}
    contents = {path: client.submit(bytes, path.read_bytes(), pure=False) for path in files}
    pending: dict[Any, Task] = {}
    for job in jobs:
        if isinstance(job, Piece):
            pending[client.submit(_solve_piece, job.key, job.pickled, job.program, pure=False)] = job
            continue
        sent = {"key": job.key, "content": job.document.content, "time_limit": job.time_limit, "build": job.build}
        sent |= {"place": _portable(job.document.path or Path("case.toml")), "is_estimate": job.is_estimate}
        sent |= {"files": [(_portable(path), digest) for path, digest in job.files.items()]}
        pending[client.submit(_solve, _as_text(sent), *(contents[path] for path in job.files), pure=False)] = job
    finished = dask.as_completed(list(pending), loop=client.loop)
    while pending:
        _wait(client, finished, worker_wait)
        future = next(finished)
        try:
            outcome = future.result()
        except Exception as error:  # Dask reports a lost worker or a missing package with errors of many types
            if client.status != "running":
                raise AnalysisError(_LOST) from None
            outcome = {"failure": f"Dask could not solve it: {error!r}"}
        yield pending.pop(future), outcome


def _as_text(value: Any) -> Any:
    """Nested tables and lists, with each path replaced by its text."""
    if isinstance(value, dict):
        return {key: _as_text(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_as_text, value))
    return value.as_posix() if isinstance(value, Path) else value


def _wait(client: Any, finished: Any, worker_wait: float) -> None:
    """Wait until a point has finished. Give up if the scheduler has no workers for `worker_wait` seconds."""
    looked = time.monotonic()
    alone_since = None
    while not finished.has_ready():
        time.sleep(0.01)
        if time.monotonic() - looked < 1:
            continue
        looked = time.monotonic()
        try:
            working = bool(client.nthreads())
        except (OSError, RuntimeError, AttributeError, TypeError):  # each is raised by a client that is closing
            raise AnalysisError(_LOST) from None
        if working:
            alone_since = None
        elif alone_since is None:
            alone_since = looked
            print(
                f"The scheduler has no workers. Waiting up to {worker_wait:g} s for one to join.",
                file=sys.stderr,
                flush=True,
            )
        elif looked - alone_since > worker_wait:
            raise AnalysisError(
                f"no worker joined the scheduler in {worker_wait:g} s; start some with `dask worker ADDRESS`, or raise "
                "worker_wait. Finished points are kept"
            )


def _child() -> Worker:
    """On a Dask worker: this thread's own child process."""
    if not hasattr(_THREAD, "worker"):
        _THREAD.worker = Worker()
    return _THREAD.worker


def _solve_piece(key: str, pickled: bytes, program: str) -> Row:
    """On a Dask worker: solve a piece of a long analysis in the child process."""
    return Piece(key, pickled, program).solved_by(_child())


def _solve(sent: dict[str, Any], *contents: bytes) -> Row:
    """On a Dask worker: recreate the point's files, and solve it in the child process."""
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for (name, _), content in zip(sent["files"], contents, strict=True):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(content)
        document = Document(sent["content"], root / sent["place"], root=root)
        files = {root / name: digest for name, digest in sent["files"]}
        job = Job(sent["key"], document, files, sent["time_limit"], sent["build"], sent["is_estimate"])
        outcome = job.solved_by(_child())
    return {"failure": outcome["failure"].replace(folder, "")} if "failure" in outcome else outcome
