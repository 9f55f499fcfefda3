"""What a sweep reports."""

from collections.abc import Sequence
from dataclasses import replace

from fretlife.result import Result, Row
from fretlife.result.names import Glossary, TableTerm, Term, find
from fretlife.result.notices import DECISION, NOTE, WarningKind
from fretlife.result.units import ERROR, NUMBER, TEXT
from fretlife.runs.registry import study
from fretlife.runs.sweep.fit.results import FIT, FIT_CHECKS
from fretlife.studies.common.results import RANK

POINT_FAILED = WarningKind(
    "point-failed",
    DECISION,
    "A point of the sweep has no result. Correct the cause and run again; the finished points are kept.",
)
OUTPUT_UNKNOWN = WarningKind(
    "output-unknown", NOTE, "No point gives a result named in sweep.outputs. Check its spelling."
)

_MAX_PLOTTED = 4
SUMMARY = (
    Term("points", NUMBER, "points", "The number of points in the sweep, or tried by the search.", leads=True),
    Term("failed_points", NUMBER, "failed points", "The number of points that have no result.", leads=True),
    Term(
        "reused_points",
        NUMBER,
        "reused points",
        "The number of points whose results were taken from an earlier run.",
        leads=True,
    ),
)
FAILURE = Term("failure", TEXT, "failure", "Why the point has no result.", leads=True)
PERCENTILE = Term(
    "percentile", NUMBER, "percentile", "The percentile of the samples that the row gives: 5, 50 or 95.", leads=True
)
_GROUP = Term(
    "group",
    TEXT,
    "group",
    "The values of the varied keys that are not sampled. Each set of values has its own rows.",
    leads=True,
)
_MISSING = Term(
    "samples_missing",
    NUMBER,
    "samples with no result",
    "The largest number of samples that are missing for any one result.",
)
CORRELATION = Term(
    "correlation", NUMBER, "rank correlation", "Spearman's rank correlation between the key and the result."
)
_SENSITIVITY = (
    _GROUP,
    Term("output", TEXT, "result", "The name of the result."),
    RANK,
    Term("input", TEXT, "key", "The sampled key."),
    CORRELATION,
)
TEST_MOVES = WarningKind(
    "test-moves",
    DECISION,
    "The tested design changes with the varied keys. Give the tested design in full in the case.",
)
KEYS = TableTerm(
    "keys",
    "varied keys and the tested design",
    "How each varied key affects the tested fatigue limit.",
    (
        Term("key", TEXT, "key", "The varied key of the case."),
        Term(
            "taken_as",
            TEXT,
            "treated as",
            '"design" if the tested design keeps its value as written, or "shared" if the test shares each new value.',
        ),
    ),
)


def tables(keys: Sequence[Term], results: Sequence[Term]) -> tuple[TableTerm, ...]:
    """The declarations of a sweep's tables, given those of its varied keys and its results."""
    return (
        TableTerm(
            "sweep",
            "sweep",
            "One row for each point, with its inputs and its summary.",
            (*keys, FAILURE, *results),
            leads=True,
        ),
        TableTerm(
            "percentiles",
            "percentiles",
            "Percentiles of each result over the samples.",
            (_GROUP, PERCENTILE, *results, _MISSING),
            leads=True,
        ),
        TableTerm(
            "sensitivities",
            "sensitivities",
            "The sensitivity of each result to each sampled key, with the strongest first.",
            _SENSITIVITY,
        ),
        KEYS,
        FIT,
        FIT_CHECKS,
    )


def numeric_results(kind: Glossary, rows: list[Row]) -> list[Term]:
    """The kind's results that at least one point gives as a number, in the declared order."""
    names = dict.fromkeys(name for row in rows for name, value in row.items() if type(value) in (int, float))
    return kind.in_order(name for name in names if find(kind.summary, name))


def outputs(
    kind: Glossary, rows: list[Row], chosen: Sequence[str], fitted: Sequence[str]
) -> tuple[list[Term], list[Term]]:
    """The results to plot, and the results to tabulate. Both include the `fitted` results."""
    numeric = {term.name: term for term in numeric_results(kind, rows)}
    plotted, tabulated = _main_outputs(numeric, rows, chosen)
    with_formula = [numeric[name] for name in fitted if name in numeric]
    return list(dict.fromkeys(plotted + with_formula)), list(dict.fromkeys(tabulated + with_formula))


def _main_outputs(numeric: dict[str, Term], rows: list[Row], chosen: Sequence[str]) -> tuple[list[Term], list[Term]]:
    """The results to plot and to tabulate, of the `numeric` results by name.

    Both are the `chosen` results, if any point gives them. Otherwise the first four that vary are plotted, and all that
    vary are tabulated. If none varies, the first is plotted and all are tabulated.
    """
    if known := [numeric[name] for name in chosen if name in numeric]:
        return known, known
    plain = [term for term in numeric.values() if term.unit != ERROR]
    plain.sort(key=lambda term: not term.leads)
    varying = [term for term in plain if len({row[term.name] for row in rows if term.name in row}) > 1]
    return (varying[:_MAX_PLOTTED], varying) if varying else (plain[:1], plain)


def _numerators(result: Result, columns: list[str]) -> set[str]:
    """The dotted keys that are set by the ratios among these columns of a sweep's table."""
    written = [name.split("/")[0].strip() for name in columns if "/" in name.split(" (")[0]]
    symbols = study(result.kind).schema.symbols(result.provenance.get("case", {})) if written else {}
    return {symbols.get(part, part) for part in written}


def sweep_glossary(result: Result) -> Glossary:
    """The declarations of a sweep's results, from those of its kind and from the keys that it varies."""
    kind = study(result.kind).glossary
    rows = result.tables["sweep"]
    options = result.provenance.get("case", {}).get("sweep", {})
    plotted, tabulated = outputs(kind, rows, options.get("outputs", []), options.get("fit", []))
    names = list(dict.fromkeys(name for row in rows for name in row if name != FAILURE.name))
    swept = [name for name in names if not find(kind.summary, name)]
    # A key with a unit is in the table twice. It leads as a number under that unit. A ratio leads for its numerator.
    repeated = {key for key in swept if any(other.startswith(f"{key} (") for other in swept)}
    repeated |= _numerators(result, swept)
    keys = [Term(key, NUMBER, key, "", leads=key not in repeated) for key in swept]
    details = [term for term in kind.in_order(name for name in names if name not in swept) if term not in plotted]
    leading = [*(term for term in details if term.name in kind.alerts), *plotted]
    results = [*(term.leading() for term in leading), *(replace(t, leads=False) for t in details if t not in leading)]
    extremes = [
        term.prefixed(prefix, word + " {}", f"The {word} over all the points.", leads=term in plotted[:1])
        for term in tabulated
        for prefix, word in (("least_", "minimum"), ("greatest_", "maximum"))
    ]
    return Glossary((*SUMMARY, *extremes, *kind.summary), tables(keys, results))
