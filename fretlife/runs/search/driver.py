"""A search from start to finish: try points, keep every one, and report the best that can be trusted."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from fretlife._util.arrays import Array
from fretlife.errors import InputError
from fretlife.inputs.record import notices_of
from fretlife.result import Result, Row, column
from fretlife.result.figures import Chart, Series
from fretlife.result.names import Quantity, Term
from fretlife.result.notices import Notice
from fretlife.runs.document import Checked, Document
from fretlife.runs.one_case import provenance_of
from fretlife.runs.registry import study
from fretlife.runs.search.plan import Plan, plan
from fretlife.runs.search.results import NO_WINNER, NUMBER_TRIED, ON_BOUND, POINTS_PASSED_OVER, search_glossary
from fretlife.runs.search.searching import Search
from fretlife.runs.search.trial import Trial
from fretlife.runs.sweep import statistics
from fretlife.runs.sweep.plan import describe
from fretlife.runs.sweep.pool import pool
from fretlife.runs.sweep.tested import TestedDesign
from fretlife.studies.common.context import Progress

_ACTIVE = 0.02  # a bound is active if the result is within this fraction of it


def prepare(document: Document) -> Search:
    """Validate a case's `[search]` table, and set up the search."""
    if "sweep" in document.content:
        raise InputError("a case may have a sweep or a search, not both")
    planned = plan(document.content["search"], study(document.content.get("kind")).glossary)
    return Search(planned, TestedDesign.of(document.changed({}, "search"), planned.keys, planned.options))


def run_search(
    document: Document, jobs: int | None, scheduler: str | None, folder: Path | None, progress: Progress
) -> Result:
    """Run a search on `jobs` local processes or on a Dask `scheduler`. Finished points are stored in `folder`."""
    search = prepare(document)
    planned = search.plan
    checked, readings = search.first_valid()
    with pool(jobs, scheduler, folder, planned.options.worker_wait) as workers:
        search.run(workers, progress, by_estimates=checked.case.HAS_QUICK_ESTIMATE and planned.allows_estimates)
    trials = search.trials
    name = planned.options.objective
    best = min((trial for trial in trials if _status(trial) == "allowed"), key=lambda trial: trial.rank, default=None)
    counts = {"points": len(trials), "failed_points": sum(trial.status == "failed" for trial in trials)}
    summary: Row = counts | {"reused_points": sum(trial.key in workers.reused for trial in trials), "found": bool(best)}
    tables = {"search": _table(trials, best), "keys": search.tested.table}
    verdict = "NO WINNER: none of the {points} points tried both converged and met the bounds."
    if best:
        _, checked, readings = search.check_point(best.point)
        summary = {f"best_{name}": best.outcome["summary"].get(name)} | best.outcome["summary"] | summary
        tables |= _best_point_tables(planned, best)
        verdict = _verdict(name, summary, best)
    provenance = provenance_of(document, checked, readings) | {"objective": name}
    if best:
        provenance["best_case"] = _with_absolute_paths(search.tested.at(best.point).content, document.folder, checked)
    kind = study(document.content["kind"])
    term = kind.glossary.term(name)
    result = Result(
        kind.kind,
        summary,
        tables,
        verdict + search.tested.verdict,
        provenance=provenance,
        visuals=lambda: _charts(tables["search"], trials, term),
    )
    result.glossary = search_glossary(result)
    own = [Notice(**notice) for notice in best.outcome["notices"]] if best else notices_of(readings)
    result.set_warnings([*search.tested.notices, *_notices(trials, tables.get("best_inputs")), *own])
    return result


def _status(trial: Trial) -> str:
    return "estimated" if trial.is_estimate else trial.status


def _verdict(name: str, summary: Row, best: Trial) -> str:
    found = f"is {{best_{name}}}" if summary[f"best_{name}"] is not None else "is unlimited in this model"
    inputs = describe(best.point).replace("{", "(").replace("}", ")")
    verdict = f"{{{name}:name}} at the best of {{points}} points {found}, with {inputs}."
    if summary.get("slip_calibrated") is False:
        verdict += " This design slips MORE THAN ANY TEST, so the limit line is extrapolated."
    return verdict


def _table(trials: list[Trial], best: Trial | None) -> list[Row]:
    axes = statistics.axes([trial.point for trial in trials])
    return [
        {"point": i + 1, "status": "best" if trial is best else _status(trial)}
        | trial.point
        | {axis.label: axis.values[i] for axis in axes if axis.unit}
        | trial.outcome.get("summary", trial.outcome)
        for i, trial in enumerate(trials)
    ]


def _best_point_tables(planned: Plan, best: Trial) -> dict[str, list[Row]]:
    """The inputs and the bounded results at the best point, each with the limit that is active, if any."""

    def active_end(fraction: float) -> str:
        if _ACTIVE / 4 < fraction < 1 - _ACTIVE / 4:
            return ""
        return "to" if fraction > 0.5 else "from"

    inputs = [
        {"key": key, "value": value, "binds": active_end(float(fraction))}
        for (key, value), fraction in zip(best.point.items(), best.fractions, strict=True)
    ]
    bounds = []
    for name, bound in planned.options.bounds.items():
        value = best.values[name]
        ends = {word: limit for word, limit in bound if limit is not None}
        binds = min(ends, key=lambda word: abs(ends[word] - value)) if bound.margin(value) < _ACTIVE else ""
        bounds.append({"name": name, **ends, "value": value, "binds": binds})
    return {"best_inputs": inputs, "bounds": bounds}


def _notices(trials: list[Trial], inputs: list[Row] | None) -> Iterator[Notice]:
    """Warnings about excluded points and active limits. `inputs` is None if no best point was found."""
    counts = Counter(trial.status for trial in trials if trial.status != "allowed")
    text = "; ".join(f"{count} {status}" for status, count in counts.items())
    if failure := next((trial.outcome["failure"] for trial in trials if trial.status == "failed"), None):
        text += f". The first failure: {failure}"
    else:
        text += "."
    if inputs is None:
        yield NO_WINNER.notice(f"No point is allowed. Of the points tried: {text}")
    elif set(counts) - {"out of bounds"}:
        yield POINTS_PASSED_OVER.notice(f"Some points were excluded: {text}")
    if at_ends := [row["key"] for row in inputs or () if row["binds"]]:
        yield ON_BOUND.notice(f"The best point is at an end of the range of {', '.join(at_ends)}.")


def _with_absolute_paths(content: Any, folder: Path, checked: Checked) -> Any:
    """A case with the absolute path of each input file, so that best.toml runs from any folder."""
    if isinstance(content, dict):
        return {key: _with_absolute_paths(value, folder, checked) for key, value in content.items()}
    if isinstance(content, list):
        return [_with_absolute_paths(value, folder, checked) for value in content]
    if isinstance(content, str | Path) and (path := folder / str(content).replace("\\", "/")) in checked.files:
        return path.resolve().as_posix()
    return content


def _charts(table: list[Row], trials: list[Trial], objective: Term) -> Iterator[Chart]:
    """The objective at each point, against the order of trial and against each varied key."""
    values = column(table, objective.name).astype(float)
    status = column(table, "status")
    if np.isnan(values).all():
        return
    groups = dict.fromkeys(("estimated", "out of bounds", "not converged"), "open") | {"allowed": "points"}
    groups["best"] = "points"

    def chart(title: str, x: Quantity, along: Array) -> Chart:
        series = [
            Series(name, along[status == name], values[status == name], style, colour)  # type: ignore[arg-type]
            for colour, (name, style) in zip((2, 7, 1, 0, 3), groups.items(), strict=True)
            if (status == name).any()
        ]
        return Chart(title, x, objective.quantity, series, zoomable=True)

    yield chart("Progress of the search", NUMBER_TRIED.quantity, column(table, NUMBER_TRIED.name))
    for axis in statistics.axes([trial.point for trial in trials]):
        yield chart(f"The result against {axis.key}", Quantity(axis.label), np.array(axis.values))
