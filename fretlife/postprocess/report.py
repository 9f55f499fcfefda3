"""The self-contained HTML report."""

import html
from collections.abc import Iterable, Iterator, Mapping
from importlib.resources import files
from itertools import chain
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from fretlife._util.wording import capitalised, counted
from fretlife.postprocess import readings, warning_groups, wide_tables
from fretlife.postprocess.display import System, cells, pairs, summary, system_of, verdict
from fretlife.postprocess.report_figures import Helper, draw_figures
from fretlife.result import Result
from fretlife.result.figures import Visual

_LONGEST_TABLE = 120  # rows; the rest of a longer table is only in its CSV file
_LONGEST_LEADING_TABLE = 20  # rows; a longer table is shown only among the details


def _cards(result: Result, system: System) -> dict[str, list[tuple[str, str]]]:
    """The labels and values at the top of the report, under their headings.

    If the result declares no decision, as with a sweep, its leading results are the answer.
    """
    decision = result.glossary.decision
    names = {
        "The answer": decision.answer,
        "Its margin": decision.margin,
        "What governs": decision.governs,
        "How far to trust it": decision.trust,
    }
    cards = {title: pairs(result, own, system) for title, own in names.items()}
    return cards if decision.answer else cards | {"The answer": summary(result, system, leading=True)}


def _template() -> Template:
    templates = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    templates.filters["counted"] = counted
    templates.filters["capitalised"] = capitalised
    templates.tests["with_long_word"] = wide_tables.has_long_word
    return templates.get_template("report.html")


def _plotly_source() -> str:
    """The source of plotly.js, to embed in a report."""
    return files("plotly").joinpath("package_data", "plotly.min.js").read_text(encoding="utf-8")


def render_report(
    result: Result, visuals: Iterable[Visual], system: System, scripts: bool = True, helper: Helper | None = None
) -> str:
    """The report as one page of HTML. Without `scripts`, every chart is only an image. `helper` draws the figures."""
    figures = draw_figures(visuals, system, scripts, helper)
    case = result.provenance.get("case", {})
    cards = _cards(result, system)
    inputs = _dotted_items(result.provenance.get("inputs", {}))
    return _template().render(
        title=case.get("title") or f"Results of the {result.kind} case",
        result=result,
        verdict=verdict(result, system),
        cards=cards,
        others=[pair for pair in summary(result, system, leading=True) if pair not in chain(*cards.values())],
        figures=[figure for figure in figures if not figure.detail],
        folded_figures=[figure for figure in figures if figure.detail],
        library=_plotly_source() if any(figure.zoomable for figure in figures) else None,
        groups=warning_groups.by_code(result),
        summary=summary(result, system),
        leading={
            table.name: wide_tables.split_to_fit(cells(result, table.name, system, _LONGEST_TABLE, leading=True))
            for table in result.glossary.tables
            if table.leads and 0 < len(result.tables.get(table.name, ())) <= _LONGEST_LEADING_TABLE
        },
        tables={name: cells(result, name, system, _LONGEST_TABLE) for name in result.tables},
        readings=[readings.describe(each) for each in result.provenance.get("reading", [])],
        reading_headings=readings.HEADINGS,
        inputs=list(_dotted_items(case)),
        sources=[(key, value) for key, value in inputs if ".sources." in f".{key}"],
    )


def notebook_frame(result: Result) -> str:
    """The report in an iframe, for a notebook.

    Its charts are images, because plotly.js would add megabytes to each of the notebook's cells.
    """
    page = html.escape(render_report(result, result.visuals(), system_of(result), scripts=False))
    return f'<iframe srcdoc="{page}" sandbox style="width: 100%; height: 720px; border: 0; background: white"></iframe>'


def _dotted_items(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value in nested tables and lists, with its dotted key."""
    if isinstance(value, Mapping | list):
        for part, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _dotted_items(item, f"{key}.{part}" if key else str(part))
    else:
        yield key, value
