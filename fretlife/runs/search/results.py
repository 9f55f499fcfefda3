"""What a search reports."""

from dataclasses import replace

from fretlife.result import Result
from fretlife.result.names import Glossary, TableTerm, Term, find
from fretlife.result.notices import DECISION, NOTE, WarningKind
from fretlife.result.units import FLAG, NUMBER, TEXT
from fretlife.runs.registry import study
from fretlife.runs.sweep import results as sweep

NO_WINNER = WarningKind(
    "no-winner", DECISION, "No point both converged and met the bounds. Widen the ranges or the bounds."
)
ON_BOUND = WarningKind("on-bound", NOTE, "The best point lies at the end of a range. A better one may lie beyond it.")
POINTS_PASSED_OVER = WarningKind(
    "points-passed-over",
    NOTE,
    "Some points were excluded from the search. The table of points tried gives the reason for each.",
)

NUMBER_TRIED = Term("point", NUMBER, "point", "The number of the point, counted from 1 in the order tried.")
_STATUS = Term(
    "status",
    TEXT,
    "status",
    'The outcome of the point: "best", "allowed", "out of bounds", "not converged", "no result" or "failed". '
    'The results of an "estimated" point are from the coarsest mesh alone, and their errors are unknown.',
)
_BINDS = Term(
    "binds",
    TEXT,
    "active limit",
    'The limit at which the best point lies, if any: "from", "to", "least" or "most".',
    True,
)
TABLES = (
    TableTerm(
        "best_inputs",
        "best inputs",
        "The inputs of the best point. They are also in best.toml, which can be run as a case.",
        (
            Term("key", TEXT, "key", "The varied key of the case.", True),
            Term("value", TEXT, "value", "Its value at the best point, as a case would give it.", True),
            _BINDS,
        ),
        leads=True,
    ),
    TableTerm(
        "bounds",
        "bounds on results",
        "Each bounded result at the best point. A bound is active if the result is within 2% of it.",
        (
            Term("name", TEXT, "result", "The name of the bounded result.", True),
            Term("least", NUMBER, "minimum", "The lower bound, in the unit that ends the result's name.", True),
            Term("most", NUMBER, "maximum", "The upper bound, in the same unit.", True),
            Term("value", NUMBER, "value", "The result at the best point, in the same unit.", True),
            _BINDS,
        ),
        leads=True,
    ),
    sweep.KEYS,
)
FOUND = Term("found", FLAG, "a best point was found", "Whether any point both converged and met the bounds.")


def points_table(keys: list[Term], results: list[Term]) -> TableTerm:
    """The declaration of the table of points tried, given those of the varied keys and the results."""
    return TableTerm(
        "search",
        "points tried",
        "One row for each point tried, with its inputs and its summary.",
        (NUMBER_TRIED, _STATUS, *keys, sweep.FAILURE, *results),
    )


def search_glossary(result: Result) -> Glossary:
    """The declarations of a search's results: `best_<objective>`, the counts, and the best point's own summary."""
    kind = study(result.kind).glossary
    own = (NUMBER_TRIED.name, _STATUS.name, sweep.FAILURE.name)
    names = list(dict.fromkeys(name for row in result.tables["search"] for name in row if name not in own))
    keys = [Term(name, NUMBER, name, "") for name in names if not find(kind.summary, name)]
    objective = kind.term(result.provenance["objective"])
    results = [
        objective,
        *(term for term in kind.in_order(names) if find(kind.summary, term.name) and term != objective),
    ]
    best = objective.prefixed("best_", "best {}", "The best value among the allowed points.", leads=True)
    rest = [replace(term, leads=False) if term == objective else term for term in kind.summary]
    return Glossary((best, FOUND, *sweep.SUMMARY, *rest), (*TABLES, points_table(keys, results)))
