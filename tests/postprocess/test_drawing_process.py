import subprocess
import sys
from functools import partial

import numpy as np
import psutil
import pytest

from fretlife.cli import main
from fretlife.postprocess.report_figures import draw_figures
from fretlife.result.figures import Chart, Series, SlowChart
from fretlife.result.names import Quantity
from fretlife.runs.examples import CASES
from fretlife.runs.worker import Worker

RUN = ["run", str(CASES / "roughness.toml"), "--json"]
TWO_JOBS = [*RUN, "--jobs", "2"]


def test_the_command_leaves_the_drawing_to_its_helper_and_needs_no_vtk(tmp_path):
    script = "import sys; from fretlife.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", script, *TWO_JOBS, "--out", tmp_path], encoding="utf-8")
    assert not {"matplotlib.figure", "vtkmodules"} & set(printed.splitlines()[-1].split())
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("data:image/png") == 6


@pytest.mark.parametrize("options", [["--jobs", "1"], ["--jobs", "2", "--no-report"]])
def test_no_helper_starts_for_one_job_or_without_a_report(tmp_path, monkeypatch, options):
    monkeypatch.delattr(Worker, "start")
    assert main([*RUN, *options, "--out", str(tmp_path)]) == 0


def test_a_slow_chart_is_made_last_and_keeps_its_place():
    made = []

    def chart(title):
        made.append(title)
        return Chart(title, Quantity("x"), Quantity("y"), [Series("", np.arange(2.0), np.arange(2.0))])

    def visuals():
        yield chart("first")
        yield SlowChart(partial(chart, "slow"), detail=True)
        yield chart("last")

    figures = draw_figures(visuals(), "si", scripts=False)
    assert made == ["first", "last", "slow"]
    assert [(each.title, each.detail) for each in figures] == [("first", False), ("slow", True), ("last", False)]


def test_a_report_is_written_if_no_process_can_start(tmp_path, monkeypatch):
    def refuse(worker):
        raise BlockingIOError("too many processes")

    monkeypatch.setattr(Worker, "start", refuse)
    assert main([*TWO_JOBS, "--out", str(tmp_path)]) == 0
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("data:image/png") == 6


def test_ctrl_c_while_figures_are_drawn_leaves_no_process_and_no_file(tmp_path, monkeypatch):
    def interrupt(*arguments):
        helpers.extend(set(psutil.Process().children()) - others)
        raise KeyboardInterrupt

    others = set(psutil.Process().children())
    helpers = []
    monkeypatch.setattr("fretlife.postprocess.writer.write_field", interrupt)
    assert main([*TWO_JOBS, "--out", str(tmp_path)]) == 130
    assert helpers and not any(helper.is_running() for helper in helpers)
    assert not list(tmp_path.iterdir())
