"""Charts, drawn by matplotlib with no display."""

import io
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.ticker import AutoLocator, LogLocator, NullFormatter

from fretlife._util.arrays import Array
from fretlife.postprocess.display import Display, System
from fretlife.result.figures import Chart, Series

_DPI = 130
_USUAL_POSITION = (0.125, 0.115, 0.845, 0.835)  # left, bottom, width and height of the axes, as fractions of the figure
_BORDER = 3  # pixels; more than the gap between two letters
_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.5},
    "dashed": {"linestyle": "--", "linewidth": 1.1},
    "path": {"marker": "o", "markersize": 4},
    "points": {"linestyle": "", "marker": "o", "markersize": 5.5},
    "dots": {"linestyle": "", "marker": "."},
    "open": {"linestyle": "", "marker": "D", "markersize": 7, "markerfacecolor": "none"},
}


def new_figure() -> Figure:
    """An empty figure of the size that the report uses."""
    return Figure(figsize=(6.4, 4.4), dpi=_DPI, layout="constrained")


def to_png(figure: Figure) -> bytes:
    """The figure as a PNG image."""
    return _png(_pixels(figure))


def _pixels(figure: Figure) -> Array:
    """Draw the figure once, as (rows, columns, RGBA). `savefig` would draw it twice to lay it out."""
    canvas: Any = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())


def _png(pixels: Array) -> bytes:
    buffer = io.BytesIO()
    imsave(buffer, pixels, format="png", origin="upper", dpi=_DPI, pil_kwargs={"compress_level": 3})
    return buffer.getvalue()


def _escape_label(text: str) -> str:
    """Shorten a label to 60 characters, and stop matplotlib from reading a `$` in it as mathematics."""
    return text.replace("$", r"\$")[:60]


def colour_of(series: Series, place: int) -> str:
    """The matplotlib colour of a series: its own if it has one, and otherwise that of its `place` in the chart."""
    number = place if series.colour is None else series.colour
    return "black" if number == -1 else f"C{number}"


def draw_chart(chart: Chart, system: System) -> bytes:
    """Draw a chart in the reader's units, as a PNG image."""
    figure = new_figure()
    x = Display.of(chart.x, system)
    y = Display.of(chart.y, system)
    axes: Any = figure.add_subplot(projection="polar" if chart.layout == "polar" else None)
    legend = []
    stacked = np.zeros(1)
    if (shade := chart.shade) and np.isfinite(shade.values).any():
        quantity = Display.of(shade.quantity, system)
        grid = shade.x * x.scale, shade.y * y.scale, shade.values * quantity.scale
        if shade.is_histogram:
            bands = axes.pcolormesh(*grid, norm="log", vmin=1, vmax=max(shade.values.max(), 10))
        else:
            bands = axes.contourf(*grid, 14)
        figure.colorbar(bands, label=quantity.heading)
    for i, series in enumerate(chart.series):
        xs = np.asarray(series.x, dtype=float) * x.scale
        ys = np.asarray(series.y, dtype=float) * y.scale
        colour = colour_of(series, i)
        if series.style == "area":
            handle = axes.fill_between(xs, stacked, stacked + ys, color=colour, linewidth=0.6, alpha=0.85)
            stacked = stacked + ys
        else:
            dense = {"linewidth": 0.5} if len(xs) > 3000 else {}
            (handle,) = axes.plot(xs, ys, color=colour, **_STYLES[series.style] | dense)
        legend += [(handle, _escape_label(series.label))] if series.label else []
    axes.grid(alpha=0.3)
    if chart.layout == "polar":
        low, high = axes.dataLim.intervaly
        axes.set_ylim(min(1.15 * low, 0), max(1.05 * high, 0.05 * abs(low), 1e-9))
        axes.plot(np.linspace(0, 2 * np.pi, 181), np.zeros(181), color="0.45", linewidth=1)
        axes.set_xlabel(y.heading)
    else:
        axes.set(xlabel=_escape_label(x.heading), ylabel=_escape_label(y.heading))
        axes.set(**{f"{axis}scale": "log" for axis in chart.log})
        for axis in (getattr(axes, f"{name}axis") for name in chart.log):
            low, high = axis.get_view_interval()
            if high < 300 * low:  # too few decades to read by their powers alone
                axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 4 * low else AutoLocator())
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter(NullFormatter())
        _mark(axes, chart, x.scale, y.scale)
    outside = chart.layout == "polar" or len(legend) > 6
    if legend:
        place = {"loc": "upper left", "bbox_to_anchor": (1.02, 1)} if outside else {}
        axes.legend(*zip(*legend[:24], strict=True), fontsize=8, **place)
    is_plain = chart.layout == "plain" and not (outside or chart.shade or chart.x_names or chart.y_names)
    return _plain_png(figure) if is_plain else to_png(figure)


def _plain_png(figure: Figure) -> bytes:
    """A figure of one plain pair of axes as a PNG image. It is laid out only if it overflows the usual margins.

    A layout takes a third of a chart's time, because it measures every label several times.
    """
    figure.set_layout_engine("none")
    [axes] = figure.axes
    axes.set_position(_USUAL_POSITION)
    pixels = _pixels(figure)
    borders = pixels[:_BORDER], pixels[-_BORDER:], pixels[:, :_BORDER], pixels[:, -_BORDER:]
    label = axes.yaxis.label.get_window_extent()  # it can lie wholly outside, with a blank border
    if label.x0 >= 0 and all((border == pixels[0, 0]).all() for border in borders):
        return _png(pixels)
    axes.set_in_layout(True)
    figure.set_layout_engine("constrained")
    return to_png(figure)


def _mark(axes: Any, chart: Chart, x_scale: float, y_scale: float) -> None:
    """Add the chart's marker lines and named ticks, and set the direction and aspect of its axes."""
    line = {"color": "0.3", "linestyle": ":", "linewidth": 1.2}
    text = {"textcoords": "offset points", "fontsize": 8, "color": "0.2"}
    for label, at in chart.x_marks.items():
        axes.axvline(at * x_scale, **line)
        axes.annotate(label, (at * x_scale, 1), (3, -4), axes.get_xaxis_transform(), rotation=90, va="top", **text)
    for label, at in chart.y_marks.items():
        axes.axhline(at * y_scale, **line)
        axes.annotate(label, (0, at * y_scale), (4, -3), axes.get_yaxis_transform(), va="top", **text)
    if chart.x_names:
        axes.set_xticks(range(len(chart.x_names)), map(_escape_label, chart.x_names), fontsize=8)
    if chart.y_names:
        axes.set_yticks(range(len(chart.y_names)), map(_escape_label, chart.y_names), fontsize=8)
        axes.set_ylabel("")
    if chart.layout == "downward":
        axes.invert_yaxis()
    if chart.layout in ("downward", "equal") and not chart.y_names:
        axes.set_aspect("equal", adjustable="datalim")
