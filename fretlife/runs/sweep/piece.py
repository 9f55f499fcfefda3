"""One piece of a long analysis, as the store keeps it and as a worker solves it."""

import base64
import hashlib
import io
import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import AnalysisError, InputError
from fretlife.result import Row
from fretlife.runs.document import build
from fretlife.runs.worker import Worker

_LIBRARIES = ("numpy", "scipy", "pylife")  # those that the pieces calculate with


@cache
def _program() -> str:
    """The source code and the libraries that a stored or a shared value must have come from."""
    return ", ".join([f"fretlife {build()}", *(f"{name} {version(name)}" for name in _LIBRARIES)])


@dataclass(frozen=True)
class Piece:
    """A calculation that carries all its inputs. `key` is the digest under which its outcome is stored.

    Calling it gives the outcome: a dict with either "values" or "failure".
    """

    key: str
    pickled: bytes  # opened only by a worker that has the same program
    program: str = field(default_factory=_program)

    @classmethod
    def of(cls, calculate: Callable[[], Array]) -> "Piece":
        return cls(key_of(calculate), pickle.dumps(calculate))

    def __call__(self) -> Row:
        if self.program != _program():
            return {"failure": f"its worker has {_program()}, but this run needs {self.program}"}
        return outcome_of(pickle.loads(self.pickled)())

    def solved_by(self, worker: Worker) -> Row:
        """Solve the piece in a worker process. An error becomes an outcome with a failure."""
        try:
            return worker.do(self)
        except (InputError, AnalysisError) as error:
            return {"failure": str(error)}


def key_of(inputs: object) -> str:
    """A digest that is equal only for equal inputs and the same program."""
    pickled = io.BytesIO()
    pickler = _ByValue(pickled)
    pickler.fast = True  # an object is written in full each time, so it does not matter which objects are shared
    pickler.dump((_program(), inputs))
    return hashlib.sha256(pickled.getbuffer()).hexdigest()


class _ByValue(pickle.Pickler):
    """Writes the same bytes in every process: a set is sorted, and an array is replaced by its digest."""

    def persistent_id(self, value: object) -> str | None:
        if isinstance(value, set | frozenset):
            return f"set {sorted(map(key_of, value))}"
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return f"array {value.dtype} {value.shape} {hashlib.sha256(np.ascontiguousarray(value).data).hexdigest()}"
        return None


def outcome_of(values: Array) -> Row:
    """An array as an outcome that JSON can hold, with every bit kept."""
    file = io.BytesIO()
    np.save(file, values, allow_pickle=False)
    return {"values": base64.b64encode(file.getbuffer()).decode("ascii")}


def values_of(outcome: Row) -> Array:
    """The array in an outcome."""
    return np.load(io.BytesIO(base64.b64decode(outcome["values"])), allow_pickle=False)
