"""A process that gets ready for later work while a case is solved."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

from fretlife._util.machine import cores
from fretlife.runs.worker import Worker


@contextmanager
def spare_process(module: str, jobs: int | None) -> Iterator[Callable[[Callable[[], Any]], Any] | None]:
    """Start a process that imports `module`, and give a function that runs a task in it.

    It gives None instead if `jobs`, which is by default the number of cores, allows only one process.
    """
    if (jobs or cores()) < 2:
        yield None
        return
    with closing(Worker(module)) as worker:
        with suppress(OSError):  # its first task tries again, and raises the error
            worker.start()
        yield worker.do
