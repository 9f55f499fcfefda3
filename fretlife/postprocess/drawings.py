"""Drawings of a part. Its outlines are scaled to fit a frame, with the dimensions and labels around it."""

import io
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from fretlife._util.arrays import Array
from fretlife.postprocess.display import System, format_labels
from fretlife.result.figures import Arrow, Callout, Dimension, Drawing
from fretlife.surface.shapes import Point

_RED = "#c62828"
_BLUE = "#1f5fa8"
_GREY = "0.3"
HOT_SPOT = {
    "linestyle": "",
    "marker": "o",
    "markersize": 9,
    "color": _RED,
    "markeredgecolor": "white",
    "clip_on": False,
}
_FILLS = ("#d5dde6", "#efe3c8")
# Lengths on the sheet are in printer's points.
_FRAME = np.array([290.0, 150.0])  # the largest width and height of a drawing to scale
_STRETCHED = np.array([290.0, 90.0])  # the width and height of one that is not to scale
_DIMENSION_GAP = 18  # between parallel dimension lines
_ARROW_LENGTH = 30  # of a load's arrow


@dataclass(frozen=True)
class _Sheet:
    """The axes of a drawing, and the scaling from the part's coordinates to the sheet's."""

    axes: Any
    origin: Array
    scale: Array
    size: Array  # of the parts
    system: System

    def place(self, point: Point) -> Array:
        """The position on the sheet of a point of the part."""
        return (np.asarray(point) - self.origin) * self.scale

    def line(self, start: Point, end: Point, style: str, colour: str, width: float = 0.7) -> None:
        arrow = {"arrowstyle": style, "color": colour, "linewidth": width, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate("", tuple(end), tuple(start), arrowprops=arrow, annotation_clip=False, fontsize=9)

    def text(self, at: Point, words: str, **options: Any) -> None:
        self.axes.text(*at, words, **{"fontsize": 9, "ha": "center", "va": "center", "parse_math": False} | options)


def draw_drawing(drawing: Drawing, system: System) -> bytes:
    """Draw a part with its dimensions, loads and callouts in the reader's units, as a PNG image."""
    points = np.vstack(drawing.parts)
    points = points[np.isfinite(points[:, 0])]
    span = np.ptp(points, axis=0)
    scale = np.full(2, (_FRAME / span).min()) if drawing.to_scale else _STRETCHED / span
    figure = Figure(figsize=(10, 10), dpi=170)
    sheet = _Sheet(figure.add_axes((0, 0, 1, 1)), points.min(axis=0), scale, span * scale, system)
    sheet.axes.set(xlim=(-200, 520), ylim=(-250, 470))  # 720 points each way
    sheet.axes.set_axis_off()
    for number, outline in enumerate(drawing.parts):
        sheet.axes.add_patch(PathPatch(_path(sheet.place(outline)), facecolor=_FILLS[number % 2], linewidth=0.7))
    tiers = Counter[str]()
    for dimension in drawing.dimensions:
        tiers[dimension.side] += 1
        _dimension(sheet, dimension, _DIMENSION_GAP * tiers[dimension.side])
    for load in drawing.loads:
        _load(sheet, load)
    top = max(
        [sheet.size[1], *(sheet.place(load.at)[1] + 2 * _ARROW_LENGTH * load.outward[1] for load in drawing.loads)]
    )
    callouts = sorted(drawing.callouts, key=lambda callout: callout.at[0])
    for number, callout in enumerate(callouts):
        across = sheet.size[0] / 2 + 135 * (number - (len(callouts) - 1) / 2)
        _callout(sheet, callout, np.array([across, top + 20]))
    drawn = [*sheet.axes.patches, *sheet.axes.texts, *sheet.axes.lines]
    figure.draw_without_rendering()
    bounds = Bbox.union([each.get_window_extent() for each in drawn]).transformed(figure.dpi_scale_trans.inverted())
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", bbox_inches=bounds.padded(0.1))
    return buffer.getvalue()


def _path(outline: Array) -> Path:
    """An outline as closed loops. A row of NaN separates one loop from the next."""
    loops = [loop[np.isfinite(loop[:, 0])] for loop in np.split(outline, np.flatnonzero(np.isnan(outline[:, 0])))]
    return Path.make_compound_path(*(Path(np.vstack([loop, loop[0]]), closed=True) for loop in loops))


def _dimension(sheet: _Sheet, dimension: Dimension, offset: float) -> None:
    """Draw a dimension line at `offset` outside the parts, with its extension lines and its label."""
    ends = np.array([sheet.place(dimension.start), sheet.place(dimension.end)])
    across = int(dimension.side == "below")
    moved = ends.copy()
    moved[:, across] = sheet.size[0] + offset if dimension.side == "right" else -offset
    for end, level in zip(ends, moved, strict=True):
        sheet.line(end, level, "-", "0.65", 0.4)
    sheet.line(moved[0], moved[1], "|-|,widthA=0.3,widthB=0.3", _GREY)
    beside = moved.mean(axis=0) + np.eye(2)[across] * (8 if dimension.side == "right" else -8)
    sheet.text(beside, format_labels([dimension.label], sheet.system), color=_GREY, rotation=0 if across else 90)


def _load(sheet: _Sheet, load: Arrow) -> None:
    outward = np.array(load.outward)
    start = sheet.place(load.at) + 3 * outward
    style = {"pulls": "-|>", "pushes": "<|-", "reverses": "<|-|>"}[load.sense]
    sheet.line(start, start + _ARROW_LENGTH * outward, style, _BLUE, 1.6)
    side = {-1: "right", 0: "center", 1: "left"}[round(outward[0])]
    height = {-1: "top", 0: "center", 1: "bottom"}[round(outward[1])]
    sheet.text(
        start + (_ARROW_LENGTH + 3) * outward, format_labels(load.labels, sheet.system), color=_BLUE, ha=side, va=height
    )


def _callout(sheet: _Sheet, callout: Callout, at: Array) -> None:
    """Write a callout's labels at `at`, with a leader line to its point."""
    colour = _RED if callout.hot else _GREY
    point = sheet.place(callout.at)
    sheet.line(at - (0, 2), point, "-", colour, 0.6)
    sheet.text(at, format_labels(callout.labels, sheet.system), color=colour, va="bottom")
    sheet.axes.plot(*point, **HOT_SPOT if callout.hot else {"marker": ".", "color": colour})
