"""The context of an analysis: its linked cases and variants, and where its progress and warnings go."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol, TypeVar

from fretlife.result import Result
from fretlife.result.notices import Notice, WarningKind
from fretlife.studies.common.results import NOT_CONVERGED
from fretlife.studies.common.work import Work

T = TypeVar("T")
Progress = Callable[[str, int, int], None]  # takes a label, the number done and the total
Tasks = Mapping[str, Callable[[], Any]]  # by name
Share = Callable[[Tasks], Iterator[Any]]  # runs picklable tasks, and yields their results in order


class Link(Protocol):
    """A function that runs another case file, whose result this case needs."""

    def __call__(self, path: Path, changes: Mapping[str, str] | None = None) -> Result:
        """Run a case that `Section.links` names, with any dotted keys changed, and take over its warnings."""


def silent(label: str, done: int, total: int) -> None:
    """Ignore a report of progress."""
    pass


def no_helpers(beginnings: Tasks) -> AbstractContextManager[Share]:
    """Run all tasks in this process, one after another, with no helper processes."""
    return nullcontext(lambda functions: (function() for function in functions.values()))


def _no_link(path: Path, changes: Mapping[str, str] | None = None) -> Result:
    raise AssertionError(f"{path} is linked from a part of a case")


@dataclass
class Context:
    """What an analysis receives beside its case, and where it records its warnings.

    Parameters
    ----------
    link : runs a linked case
    progress : receives reports of progress
    variants : the case of each variant, by its name
    notices : the warnings so far
    meshes : the size of each mesh that was used, for the result's provenance
    subject, prefix : the design or group that new warnings concern, and the text that they start with
    linked : whether another case is waiting for this result
    brief : whether only the summary and the warnings are wanted
    estimate : whether a quick estimate is enough, from the coarsest mesh alone and with no errors
    tested : the case of each design with the changes of `map.tested`, by its name
    helpers : starts helper processes on the given first tasks, and gives a function that shares tasks among them
    work : does the pieces of a long step, which a run may store and share
    """

    link: Link
    progress: Progress
    variants: dict[str, Any] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    meshes: list[dict[str, Any]] = field(default_factory=list)
    subject: str | None = None
    prefix: str = ""
    linked: bool = False
    brief: bool = False
    estimate: bool = False
    tested: dict[str, Any] = field(default_factory=dict)
    helpers: Callable[[Tasks], AbstractContextManager[Share]] = no_helpers
    work: Work = field(default_factory=Work)

    @classmethod
    def alone(cls) -> "Context":
        """Make a new context, with no links or progress, for a part of a case that is solved separately."""
        return cls(_no_link, silent, brief=True)

    def about(self, name: str, *, prefixed: bool = True) -> "Context":
        """Return this context for warnings about one design or group.

        If `prefixed`, the text of each warning starts with that name.
        """
        return replace(self, subject=name, prefix=f'"{name}": ' if prefixed else "")

    def aside(self) -> "Context":
        """Return this context with a separate list of warnings, which do not reach the result."""
        return replace(self, notices=[])

    def warn(self, caution: WarningKind, message: str) -> None:
        """Record a warning. It gets no prefix if the same text was already given for the whole case."""
        already_given = any(notice.text == message for notice in self.notices)
        text = message if already_given else self.prefix + message
        self.adopt(caution.notice(text, self.subject))

    def adopt(self, notice: Notice) -> None:
        """Record a finished warning, unless it is a duplicate."""
        if notice not in self.notices:
            self.notices.append(notice)

    def adopt_variant(self, name: str, notices: Sequence[Notice], meshes: Sequence[dict[str, Any]]) -> None:
        """Record the warnings and the meshes of a variant that was solved in a context of its own.

        A warning that is also given for the base design loses its prefix, so that it is shown only once.
        """
        given = {notice.text for notice in self.notices}
        for notice in notices:
            plain = notice.text.removeprefix(f'"{name}": ')
            self.adopt(replace(notice, text=plain) if plain in given else notice)
        self.meshes += meshes

    def meshes_to_try(self, meshes: Sequence[T]) -> Sequence[T]:
        """Return the meshes, from coarse to fine, that this analysis may use. An estimate uses only the first."""
        return meshes[:1] if self.estimate else meshes

    def track(self, items: Sequence[T], label: str) -> Iterator[T]:
        """Yield the items, and report the progress through them."""
        for done, item in enumerate(items):
            self.progress(label, done, len(items))
            yield item
        self.progress(label, len(items), len(items))

    def check_convergence(self, errors: dict[str, float], tolerance: float) -> bool:
        """Warn of each relative error that exceeds the tolerance. Return True if none does."""
        too_large = {name: error for name, error in errors.items() if error > tolerance}
        for name, error in too_large.items():
            self.warn(
                NOT_CONVERGED,
                f"NOT CONVERGED: {name} still changed by {error:.2%} at the last refinement, and the tolerance is "
                f"{tolerance:.2%}.",
            )
        return not too_large
