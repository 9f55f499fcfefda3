"""Drawing the figures of a report, in a helper process if there is one.

matplotlib is imported only where a figure is drawn, so a process that has a helper does not spend time or memory on it.
"""

import base64
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from fretlife.postprocess.display import System
from fretlife.result.figures import Chart, Drawing, Picture, SlowChart, Visual

Helper = Callable[[Callable[[], Any]], Any]  # runs a picklable task in another process, and returns its value
DRAWING_MODULE = "fretlife.postprocess.pictures"  # a helper that imports it is ready to draw
_Drawn = Chart | Drawing | Picture


@dataclass(frozen=True)
class ReportFigure:
    """One figure of the report. `png` is its image in base64, and `zoomable` its data for plotly.js, if any.

    Every figure has an image, because that is what prints, and what shows where scripts are blocked.
    """

    title: str
    caption: str
    png: str
    zoomable: dict[str, Any] | None
    detail: bool


def draw_figures(
    visuals: Iterable[Visual], system: System, scripts: bool, helper: Helper | None = None
) -> list[ReportFigure]:
    """Draw the figures in the order of the report, in which the drawing of the part comes first.

    `helper` draws each figure while this process computes the next. A figure that it fails to draw is drawn here.
    """
    drawn: dict[int, _Drawn] = {}
    sent: dict[int, Future[ReportFigure]] = {}
    sender = ThreadPoolExecutor(1)
    try:
        for place, visual in _with_slow_charts_last(visuals):
            if helper and not _is_solid(visual):
                sent[place] = sender.submit(helper, partial(_draw, visual, system, scripts))
            drawn[place] = visual
        figures = _draw_solids(drawn, system)
        for place, future in sent.items():
            if future.exception():  # if the fault is the figure's own, drawing it here raises the same error
                break
            figures[place] = future.result()
    finally:
        sender.shutdown(wait=False, cancel_futures=True)
    order = sorted(drawn, key=lambda place: (not isinstance(drawn[place], Drawing), place))
    return [figures.get(place) or _draw(drawn[place], system, scripts) for place in order]


def _with_slow_charts_last(visuals: Iterable[Visual]) -> Iterator[tuple[int, _Drawn]]:
    """Yield each visual that is drawn, with its place in the report."""
    slow = {}
    for place, visual in enumerate(visuals):
        if isinstance(visual, SlowChart):
            slow[place] = visual
        elif isinstance(visual, Chart | Drawing | Picture):
            yield place, visual
    for place, chart in slow.items():
        yield place, replace(chart.make(), detail=chart.detail)


def _is_solid(visual: _Drawn) -> bool:
    return isinstance(visual, Picture) and not visual.window


def _draw_solids(visuals: dict[int, _Drawn], system: System) -> dict[int, ReportFigure]:
    """Draw the pictures of solid meshes, by their places. They go together, because their renderer is slow to start."""
    solids = {place: each for place, each in visuals.items() if isinstance(each, Picture) and _is_solid(each)}
    if not solids:
        return {}
    from fretlife.postprocess.pictures import draw_pictures

    images = draw_pictures(list(solids.values()), system)
    return {place: _figure(solids[place], png) for place, png in zip(solids, images, strict=True)}


def _draw(visual: _Drawn, system: System, scripts: bool) -> ReportFigure:
    from fretlife.postprocess import charts, drawings, pictures, zoom

    if isinstance(visual, Drawing):
        return _figure(visual, drawings.draw_drawing(visual, system))
    if isinstance(visual, Picture):
        return _figure(visual, pictures.draw_pictures([visual], system)[0])
    zoomable = zoom.figure(visual, system) if visual.zoomable and scripts else None
    return _figure(visual, charts.draw_chart(visual, system), zoomable)


def _figure(visual: _Drawn, png: bytes, zoomable: dict[str, Any] | None = None) -> ReportFigure:
    detail = not isinstance(visual, Drawing) and visual.detail
    return ReportFigure(visual.title, visual.caption, base64.b64encode(png).decode(), zoomable, detail)
