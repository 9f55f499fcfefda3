"""The threads of the linear algebra libraries.

Most of our matrices are small. More threads then gain nothing, and while they wait for work they slow down the other
processes of a run. One thread also rounds a stored piece of work alike, wherever it runs.
"""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any

from fretlife._util.machine import threads

_LARGE = 1500  # rows of a dense matrix, above which threads gain


@cache
def _libraries() -> Any:
    """The controller of NumPy's and SciPy's libraries. It is cached, because making it takes milliseconds."""
    import scipy.linalg  # noqa: F401  (the controller sees only the libraries that are loaded)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Run linear algebra on one thread, inside a `with` block or a decorated function."""
    with _libraries().limit(limits=1):
        yield


def threads_for(rows: int) -> AbstractContextManager[Any]:
    """Give a context with several threads if a dense matrix of so many rows is large, unless this is a pool's thread.

    Use it only around SciPy's calls. NumPy has a library of its own, and the idle threads of one hinder the other.
    """
    if rows > _LARGE and threading.current_thread() is threading.main_thread():
        return _libraries().limit(limits=threads())
    return nullcontext()
