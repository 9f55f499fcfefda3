"""Writing a result folder, without overwriting the user's files or leaving half a result."""

import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from filelock import FileLock

from fretlife._util.blas import one_thread
from fretlife._util.digests import sha256
from fretlife.errors import InputError
from fretlife.postprocess.display import System, system_of
from fretlife.postprocess.exchange import write_model
from fretlife.postprocess.export import write_csv, write_field
from fretlife.postprocess.ownership import Manifest
from fretlife.postprocess.report_figures import Helper
from fretlife.result import Result
from fretlife.result.figures import ExportedModel, Field, Visual

_LOCK = ".fretlife-lock"  # so that two runs on one folder do not mix their files


def write_result(
    result: Result,
    folder: str | PathLike[str],
    *,
    report: bool = True,
    units: System | None = None,
    helper: Helper | None = None,
) -> Path:
    """Write result.json, the tables and, with `report`, the report and fields. Return the file to open first.

    Everything is written to a staging folder and then moved in, so a failure leaves an earlier result intact.
    `helper` draws the figures, while this process computes them and writes the fields.
    """
    folder = Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _staging(folder) as staging:
            _write(result, staging, report, units or system_of(result), helper)
            with FileLock(folder / _LOCK):
                _move_in(staging, folder, {Path(name).resolve() for name in result.provenance.get("files", {})})
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    return folder / ("report.html" if report else "result.json")


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """A folder to write in first, which is removed afterwards.

    It is an ordinary folder, because on Windows the files of a temporary folder stay private after they are moved.
    """
    staging = folder / f".writing-{uuid.uuid4().hex[:8]}"
    staging.mkdir()
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _write(result: Result, folder: Path, report: bool, units: System, helper: Helper | None) -> None:
    (folder / "result.json").write_text(result.to_json() + "\n", encoding="utf-8")
    for name, table in result.tables.items():
        write_csv(folder / f"{name}.csv", table)
    if best := result.provenance.get("best_case"):
        import tomli_w

        (folder / "best.toml").write_text(tomli_w.dumps(best), encoding="utf-8")
    if report:
        from fretlife.postprocess.report import render_report  # only a report needs Jinja

        # The solutions for the figures are no faster on more threads, which would take the helper's core.
        with one_thread():
            page = render_report(result, _exporting(result.visuals(), folder), units, helper=helper)
        (folder / "report.html").write_text(page, encoding="utf-8")


def _exporting(visuals: Iterable[Visual], folder: Path) -> Iterator[Visual]:
    """Write each field and model to its files as it comes, and yield the other visuals."""
    for visual in visuals:
        if isinstance(visual, Field):
            write_field(folder / "fields", visual)
        elif isinstance(visual, ExportedModel):
            write_model(folder / "model", visual)
        else:
            yield visual


def _move_in(staging: Path, folder: Path, inputs: set[Path]) -> None:
    """Move the staged files into the result folder, and remove those left from an earlier run. `inputs` are kept."""
    earlier = Manifest.read(folder)
    new = {path.relative_to(staging).as_posix(): {sha256(path)} for path in staging.rglob("*") if path.is_file()}
    earlier.check_free(new, inputs)
    # Files that this run did not write are removed: an old report would seem to describe the new numbers.
    stale = [
        name
        for name in {*earlier.digests, "report.html"} - set(new)
        if earlier.owns(name) and (folder / name).resolve() not in inputs
    ]
    # While files move, the manifest lists both versions of each, so that an interrupted run still owns them.
    old = {name: {sha256(folder / name)} for name in [*stale, *new] if (folder / name).is_file()}
    Manifest(folder, old | {name: old.get(name, set()) | digests for name, digests in new.items()}).write()
    for name in sorted(new, key=lambda name: name == "result.json"):  # result.json last
        (folder / name).parent.mkdir(exist_ok=True)
        (staging / name).replace(folder / name)
    for name in stale:
        (folder / name).unlink(missing_ok=True)
    Manifest(folder, new).write()
