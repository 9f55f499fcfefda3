"""Charts that can be zoomed and read with the pointer, as data for plotly.js."""

import html
import math
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from fretlife._util.arrays import Array
from fretlife.postprocess.charts import colour_of
from fretlife.postprocess.display import Display, System
from fretlife.result.figures import Chart

MAX_POINTS = 40_000  # in one series; a browser is slow with more
_STYLES: dict[str, dict[str, Any]] = {
    "line": {"mode": "lines", "line": {"width": 1.4}},
    "dashed": {"mode": "lines", "line": {"width": 1.2, "dash": "dash"}},
    "path": {"mode": "lines+markers"},
    "points": {"mode": "markers", "marker": {"size": 8}},
    "dots": {"mode": "markers", "marker": {"size": 4}},
    "open": {"mode": "markers", "marker": {"size": 9, "symbol": "diamond-open"}},
    "area": {"mode": "lines", "line": {"width": 0.5}, "stackgroup": "areas"},
}
_MARK = {"type": "line", "line": {"color": "#4d4d4d", "dash": "dot", "width": 1.2}}


def _escape_label(text: str) -> str:
    """Shorten a label to 60 characters, and stop plotly.js from reading it as HTML."""
    return html.escape(text[:60], quote=False)


def _peak_indices(y: Array) -> Array:
    """The indices of the maximum and the minimum in each group of neighbours, so that thinning loses no peak."""
    group_size = math.ceil(2 * len(y) / MAX_POINTS)
    groups = np.pad(np.nan_to_num(y), (0, -len(y) % group_size), mode="edge").reshape(-1, group_size)
    starts = group_size * np.arange(len(groups))
    return np.union1d(starts + groups.argmin(axis=1), starts + groups.argmax(axis=1))


def _rounded_list(values: Array, digits: int) -> list[float | None]:
    """Values to `digits` significant digits for JSON. A value that is not finite becomes None."""
    return [float(f"{value:.{digits}g}") if np.isfinite(value) else None for value in values.tolist()]


def figure(chart: Chart, system: System) -> dict[str, Any]:
    """A chart as the `data` and `layout` that plotly.js takes, in the reader's units."""
    x = Display.of(chart.x, system)
    y = Display.of(chart.y, system)
    traces = []
    for i, series in enumerate(chart.series):
        xs = np.asarray(series.x, dtype=float) * x.scale
        ys = np.asarray(series.y, dtype=float) * y.scale
        if len(xs) > MAX_POINTS and series.style != "area":  # stacked areas must share their points
            kept = _peak_indices(ys)
            xs = xs[kept]
            ys = ys[kept]
        trace = {"x": _rounded_list(xs, 8), "y": _rounded_list(ys, 5), "name": _escape_label(series.label)}
        style = _STYLES[series.style]
        colour = {"color": to_hex(colour_of(series, i))}
        trace |= style | {part: style.get(part, {}) | colour for part in ("line", "marker")}
        traces.append(trace | {"showlegend": bool(series.label)})
    marks = [("x", words, at * x.scale) for words, at in chart.x_marks.items()]
    marks += [("y", words, at * y.scale) for words, at in chart.y_marks.items()]
    layout = {
        "xaxis": _axis(x, "x" in chart.log, chart.x_names),
        "yaxis": _axis(y, "y" in chart.log, chart.y_names),
        "shapes": [_mark(*mark) for mark in marks],
        "showlegend": any(series.label for series in chart.series),
        "legend": {"orientation": "h", "y": -0.2, "yanchor": "top"},
        "margin": {"l": 60, "r": 15, "t": 28, "b": 50},
        "hoverlabel": {"namelength": -1},
        "hovermode": "x unified" if chart.series[0].style == "area" else "closest",
    }
    return {"data": traces, "layout": layout}


def _axis(display: Display, log: bool, names: list[str] | None) -> dict[str, Any]:
    axis = {"title": {"text": _escape_label(display.heading)}, "type": "log" if log else "linear"}
    ticks = {"tickvals": list(range(len(names))), "ticktext": list(map(_escape_label, names))} if names else {}
    return axis | ticks | {"tickformat": ",.8~g", "hoverformat": ",.6~r", "automargin": True, "zeroline": False}


def _mark(axis: str, words: str, at: float) -> dict[str, Any]:
    """A dotted, labelled line across the chart, at the value `at` of one axis."""
    other = "y" if axis == "x" else "x"
    place = {f"{axis}0": at, f"{axis}1": at, f"{other}0": 0, f"{other}1": 1, f"{other}ref": "paper"}
    return _MARK | place | {"label": {"text": _escape_label(words), "textposition": "start", "yanchor": "top"}}
