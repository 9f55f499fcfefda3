"""The entry points for every kind of case: check it or run it, with or without a sweep or a search."""

from os import PathLike
from pathlib import Path
from typing import NamedTuple

from fretlife._util.machine import cores
from fretlife.errors import InputError
from fretlife.inputs.case.python_values import frame_digests, with_frames_named
from fretlife.inputs.record import notices_of, recording
from fretlife.result.figures import Drawing
from fretlife.result.notices import Notice
from fretlife.result.record import Result, Row, load
from fretlife.runs.document import Checker, Document, Source, naming
from fretlife.runs.long_work import long_work
from fretlife.runs.one_case import reading_records, run_one_case
from fretlife.runs.registry import KINDS, study
from fretlife.runs.sweep.results import sweep_glossary
from fretlife.studies.common.context import Progress, silent


class _Inputs(NamedTuple):
    """What checking a case finds: its files, how each was read, and the warnings."""

    files: list[Path]
    readings: list[Row]
    notices: list[Notice]


def files_of(source: Source) -> list[Path]:
    """Every file that a case needs, including those of its links and of its sweep or search."""
    return _checked(Document.open(source)).files


def check_case(source: Source) -> tuple[list[Row], list[Notice]]:
    """Validate a case with its data and its links, without solving it.

    Return how each file was read, and the warnings.
    """
    document = Document.open(source)
    with naming(document.path):
        inputs = _checked(document)
    return inputs.readings, inputs.notices


def drawing_of(source: Source) -> Drawing:
    """Draw the part of a case as it is written, without any sweep or search, and without solving it."""
    document = Document.open(source)
    with naming(document.path), recording():
        case, _ = document.changed({}, "sweep", "search").validated()
        if drawing := case.drawing():
            return drawing
        raise InputError(
            f'a case of kind "{case.kind}" is drawn only in its report; --draw needs kind = "part" or "threaded"'
        )


def _checked(document: Document) -> _Inputs:
    notices: list[Notice] = []
    if "search" in document.content:
        from fretlife.runs.search import driver as search

        searched = search.prepare(document)
        checked, readings = searched.first_valid()
        notices = searched.tested.notices
    elif "sweep" in document.content:
        from fretlife.runs.sweep.driver import prepare

        prepared = prepare(document, silent)
        return _Inputs(
            list(prepared.files), prepared.provenance["reading"], [*prepared.notices, *prepared.input_warnings]
        )
    else:
        with recording() as readings:
            checked = Checker()(document)
    return _Inputs(
        list(checked.files), reading_records(readings), [*notices, *notices_of(readings), *checked.input_warnings]
    )


def run_case(
    source: Source,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: Path | None = None,
    progress: Progress = silent,
) -> Result:
    """Run a case file or a dict, with its sweep or search if it has one.

    Parameters
    ----------
    jobs : the number of processes; by default one for each core
    scheduler : the address of a Dask scheduler, which then solves a sweep, a search or the histories of many points
    store : a folder in which finished work is kept, and from which it is reused
    progress : a function that is told how far the run is
    """
    if jobs is not None and jobs < 1:
        raise InputError("jobs must be 1 or more")
    document = Document.open(source)
    with naming(document.path):
        if "search" in document.content:
            from fretlife.runs.search.driver import run_search

            result = run_search(document, jobs, scheduler, store, progress)
        elif "sweep" in document.content:
            from fretlife.runs.sweep.driver import run_sweep

            result = run_sweep(document, jobs, scheduler, store, progress)
        else:
            with long_work(scheduler, store) as work:
                result = run_one_case(document, progress, cores=jobs or cores(), work=work)
    if digests := frame_digests(document.content):
        result.provenance = with_frames_named(result.provenance)
        result.provenance["files"] |= digests
    return result


def open_result(path: str | PathLike[str]) -> Result:
    """Load a stored result, with the labels and meanings of its names if this release knows its kind."""
    result = load(path)
    if result.kind in KINDS:
        result.glossary = study(result.kind).glossary
        if "sweep" in result.tables:
            result.glossary = sweep_glossary(result)
        elif "search" in result.tables:
            from fretlife.runs.search.results import search_glossary

            result.glossary = search_glossary(result)
    return result
