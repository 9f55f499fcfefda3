"""Running one case that has no sweep or search, with its linked cases and its provenance."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fretlife._util.digests import sha256
from fretlife._util.machine import OUT_OF_MEMORY
from fretlife.errors import AnalysisError
from fretlife.inputs.opens import recording_opens
from fretlife.inputs.record import Reading, notices_of, recording
from fretlife.result import Result, Row
from fretlife.result.names import UndeclaredResultWarning
from fretlife.runs.document import Checked, Checker, Document, naming, plausibility_notices
from fretlife.runs.helpers import helpers
from fretlife.runs.registry import study
from fretlife.runs.sweep.tested import KeyRoles, TestedDesign
from fretlife.studies.common.context import Context, Progress, silent
from fretlife.studies.common.steel import report as steel
from fretlife.studies.common.work import Work
from fretlife.version import __version__

_LINKED_RESULTS: dict[str, Result] = {}  # the latest, so that a sweep does not solve a link at every point
_MAX_LINKED_RESULTS = 8


def run_one_case(
    document: Document,
    progress: Progress = silent,
    *,
    as_link: bool = False,
    brief: bool = False,
    estimate: bool = False,
    cores: int = 1,
    work: Work | None = None,
) -> Result:
    """Solve a case and the cases that it links to, and add the warnings and the provenance to its result.

    Parameters
    ----------
    as_link : whether another case asked for this result
    brief : whether only the summary and the warnings are needed, as for a point of a sweep
    estimate : whether a quick estimate on the coarsest mesh is enough
    cores : the number of processes that may share the work
    work : stores and shares the pieces of the long steps
    """
    case, variants = document.validated()
    files: dict[str, str] = {}
    linked: dict[str, Result] = {}

    def link(path: Path, changes: Mapping[str, str] | None = None) -> Result:
        """The result of a linked case with these changes. Its warnings and files become this case's too."""
        name = ", ".join([path.name, *(f"with {key} = {value}" for key, value in (changes or {}).items())])
        key = str(path.with_name(name))
        if key not in linked:
            # A changed case repeats most warnings of the case as written.
            given = {notice.code for notice in link(path).notices} if changes else set()
            with naming(key):
                linked[key], its_files = _run_linked(document.linked(path), changes or {}, progress)
            files.update({str(file): digest for file, digest in its_files.items()})
            for notice in (notice for notice in linked[key].notices if notice.code not in given):
                subject = f"{name}: {notice.subject}" if notice.subject else name
                context.adopt(replace(notice, subject=subject, text=f"{name}: {notice.text}"))
        return linked[key]

    context = Context(
        link, progress, variants, linked=as_link, brief=brief, estimate=estimate, tested=document.tested(case)
    )
    context.work = work or context.work
    if cores > 1:
        context.helpers = partial(helpers, cores, study(case.kind).module)
    for path, kinds in (each for section in case.walk() for each in section.links()):
        document.follow(path, kinds)  # a bad link is refused even if this run happens not to need it
    for section in (section for design in (case, *variants.values()) for section in design.walk()):
        section.take_from_links(link)
    with recording() as readings, recording_opens() as opened:
        try:
            result = study(case.kind).run(case, context)
        except MemoryError:
            raise AnalysisError(OUT_OF_MEMORY) from None
    result.glossary = study(case.kind).glossary
    estimated = steel.estimated_materials(case, variants)
    if estimated:
        result.tables[steel.table_name(result.glossary)] = steel.table(estimated, case.units == "us")
    if undeclared := list(result.glossary.undeclared(result.summary, result.tables)):
        warnings.warn(f"{case.kind} reports {', '.join(undeclared)}, undeclared", UndeclaredResultWarning, stacklevel=1)
    own = [
        *filter(None, [document.path]),
        *(file for each in (case, *variants.values(), *context.tested.values()) for file in each.files()),
        *opened,
    ]
    of_inputs = [*plausibility_notices(case, variants), *steel.notices(estimated), *notices_of(readings)]
    result.set_warnings([*of_inputs, *context.notices, *steel.why_no_life(case, result.summary)])
    result.provenance = {
        "version": __version__,
        "case": document.content,
        "inputs": case.model_dump(by_alias=True, exclude_none=True),
        "files": {str(file): sha256(file) for file in dict.fromkeys(own) if file.is_file()} | files,
        "reading": reading_records(readings) + [r for other in linked.values() for r in other.provenance["reading"]],
        "meshes": context.meshes,
    }
    return result


def _run_linked(document: Document, changes: Mapping[str, str], progress: Progress) -> tuple[Result, dict[Path, str]]:
    """The result and the files of a linked case. Under `changes`, a design that was tested stays as it is written."""
    if changes:
        document = TestedDesign.of(document, changes, KeyRoles()).at(changes)
    with recording():
        checked = Checker()(document)
        result = _LINKED_RESULTS.pop(checked.key, None) or run_one_case(document, progress, as_link=True)
    _LINKED_RESULTS[checked.key] = result
    if len(_LINKED_RESULTS) > _MAX_LINKED_RESULTS:
        del _LINKED_RESULTS[next(iter(_LINKED_RESULTS))]
    return result, checked.files


def provenance_of(document: Document, checked: Checked, readings: list[Reading]) -> Row:
    """The provenance of a result that gathers many points, of which `checked` is one."""
    files = {document.path: sha256(document.path)} if document.path else {}
    return {
        "version": __version__,
        "case": document.content,
        "inputs": checked.case.model_dump(by_alias=True, exclude_none=True),
        "files": {str(file): digest for file, digest in (files | checked.files).items()},
        "reading": reading_records(readings),
    }


def reading_records(readings: list[Reading]) -> list[dict[str, Any]]:
    """The entries of `provenance.reading`: one for each distinct reading of a file."""
    distinct = {repr(reading): reading for reading in readings}.values()
    return [{"file": r.file, **r.form, "left_out": r.left_out} for r in distinct]
