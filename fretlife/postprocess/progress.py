"""The progress of a run with the time that is left: as bars on a terminal, and as occasional lines in a log."""

import sys
import time
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from typing import NamedTuple

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn

Update = Callable[[str, int, int], None]  # takes a label, the number done and the total
_LOG_PAUSE = 10.0  # seconds between the lines of a log, at least
_LOG_FRACTION = 0.05  # of the time so far, at least, so that the log of a long run stays short


class _Report(NamedTuple):
    time: float
    done: int


@dataclass
class _Pace:
    """How fast one step of a run advances. As text, it is the time that is left now."""

    total: int = 0
    reports: list[_Report] = field(default_factory=list)

    def note(self, done: int, total: int) -> None:
        if self.reports and (done < self.reports[-1].done or self.reports[-1].done >= self.total):
            self.reports = []  # the step has started again
        self.total = total
        self.reports.append(_Report(time.monotonic(), done))

    def seconds_left(self) -> float | None:
        """Estimate the time left from the later half of the time so far. None if it is unknown, or has run out.

        The earlier half is left out, because workers start in it, and because a resumed run passes stored work at once.
        """
        reports = self.reports
        if not reports:
            return None
        last = reports[-1]
        middle = (reports[0].time + last.time) / 2
        first = reports[bisect_right(reports, middle, key=lambda report: report.time) - 1]
        if last.done == first.done:
            return None
        each = (last.time - first.time) / (last.done - first.done)
        left = each * (self.total - last.done) - (time.monotonic() - last.time)
        return left if left > 0 else None

    def __str__(self) -> str:
        left = self.seconds_left()
        return "" if left is None else f"about {timedelta(seconds=max(round(left), 1))} left"


@contextmanager
def progress_display() -> Iterator[Update]:
    """Give a `(label, done, total)` callback that shows the progress on stderr."""
    console = Console(stderr=True, markup=False, highlight=False, emoji=False)
    if not console.is_interactive:
        yield _log_lines()
        return
    steps = dict[str, tuple[TaskID, _Pace]]()
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TextColumn("{task.fields[pace]}")
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bars:

        def update(label: str, done: int, total: int) -> None:
            if label not in steps:
                pace = _Pace()
                steps[label] = bars.add_task(label, pace=pace), pace
            task, pace = steps[label]
            pace.note(done, total)
            bars.update(task, completed=done, total=total)

        yield update


def _log_lines() -> Update:
    """A callback that prints a line now and then. A short run prints none."""
    paces = dict[str, _Pace]()
    started = time.monotonic()
    printed = started

    def update(label: str, done: int, total: int) -> None:
        nonlocal printed
        pace = paces.setdefault(label, _Pace())
        pace.note(done, total)
        now = time.monotonic()
        if done < total and now - printed >= max(_LOG_PAUSE, _LOG_FRACTION * (now - started)):
            printed = now
            print(f"{label}: {done:,} of {total:,}", *filter(None, [str(pace)]), sep=", ", file=sys.stderr, flush=True)

    return update
