import os
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from fretlife.postprocess.report_figures import DRAWING_MODULE, draw_figures
from fretlife.result.figures import Chart, Drawing, Picture, Series
from fretlife.result.names import Quantity
from fretlife.runs.worker import Worker

CORNERS = np.array([(0.0, 0), (1, 0), (0, 1)])
CHART = Chart("chart", Quantity("x"), Quantity("y"), [Series("line", [0, 1], [0, 1])], zoomable=True, detail=True)
PLANE = Picture("plane", Quantity("x"), CORNERS, [("triangle", np.array([[0, 1, 2]]))], CORNERS[:, 0], (0, 1, 0, 1))
SOLID = Picture("solid", Quantity("x"), np.eye(4, 3), [("tetra", np.array([[0, 1, 2, 3]]))], np.arange(4.0))
VISUALS = [CHART, PLANE, Drawing("drawing", [CORNERS])]


@pytest.fixture
def worker():
    with closing(Worker(DRAWING_MODULE)) as worker:
        yield worker


@pytest.fixture(scope="module")
def drawn_here():
    return draw_figures(VISUALS, "si", True)


def test_a_helper_draws_the_same_figures(worker, drawn_here, monkeypatch):
    monkeypatch.setattr("fretlife.postprocess.charts.draw_chart", None)  # in this process only
    assert draw_figures(VISUALS, "si", True, worker.do) == drawn_here


def test_the_figures_are_drawn_here_if_the_helper_dies(worker, drawn_here):
    assert draw_figures(VISUALS, "si", True, lambda task: worker.do(partial(os._exit, 1))) == drawn_here


def test_a_faulty_figure_raises_its_own_error(worker):
    with pytest.raises(ValueError, match="same first dimension"):
        draw_figures([replace(CHART, series=[Series("", [0, 1], [0])])], "si", True, worker.do)


def test_the_drawing_comes_first_and_a_solid_keeps_its_place():
    tasks = []
    figures = draw_figures([SOLID, *VISUALS], "si", True, lambda task: tasks.append(task) or task())
    assert [figure.title for figure in figures] == ["drawing", "solid", "chart", "plane"]
    assert len(tasks) == 3
