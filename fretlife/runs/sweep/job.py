"""One point of a sweep or a search, as a worker solves it."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from fretlife.errors import AnalysisError, InputError
from fretlife.result import Row
from fretlife.runs.document import Document, build
from fretlife.runs.one_case import run_one_case
from fretlife.runs.sweep.piece import Piece
from fretlife.runs.worker import Worker


def is_reliable(summary: Row) -> bool:
    """Whether a point's mesh has converged and its cycle has stabilised, as far as its kind reports those."""
    return summary.get("converged") is not False and summary.get("settled") is not False


def is_about_accuracy(name: str) -> bool:
    """Whether a result comes from comparing two meshes, so that a quick estimate cannot give it."""
    return name == "converged" or name.endswith("_error")


@dataclass(frozen=True)
class Job:
    """One point to solve. `key` is the digest under which its outcome is stored.

    Calling it gives the outcome: a dict with either "summary", "notices" and "meshes", or "failure".
    """

    key: str
    document: Document
    files: dict[Path, str]  # with the digests from which the key was made
    time_limit: float
    build: str = field(default_factory=build)
    is_estimate: bool = False

    def as_estimate(self) -> "Job":
        """The job of a quick estimate of this point."""
        return replace(self, key=f"{self.key}-estimate", is_estimate=True)

    def __call__(self) -> Row:
        if self.build != build():
            return {"failure": f"its worker has fretlife {build()}, but this run needs {self.build}"}
        result = run_one_case(self.document, brief=True, estimate=self.is_estimate)
        read = {digest for name, digest in result.provenance["files"].items() if name != str(self.document.path)}
        if not read <= set(self.files.values()):
            return {"failure": "an input file changed while the sweep ran"}
        notices = [asdict(notice) for notice in result.notices]
        summary = {
            name: each for name, each in result.summary.items() if not (self.is_estimate and is_about_accuracy(name))
        }
        return {"summary": summary, "notices": notices, "meshes": result.provenance["meshes"]}

    def solved_by(self, worker: Worker) -> Row:
        """Solve the point in a worker process. An error or a timeout becomes an outcome with a failure."""
        try:
            return worker.do(self, self.time_limit)
        except (InputError, AnalysisError) as error:
            return {"failure": str(error)}


Task = Job | Piece
Solve = Callable[[Sequence[Task]], Generator[tuple[Task, Row]]]  # gives each task with its outcome, as they finish
