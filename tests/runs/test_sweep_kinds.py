"""Sweeps of parts and of threaded connections on a cluster."""

import ezdxf
import pytest
from joints import SMALL_JOINT, STEEL
from processes import local_cluster
from support import run, table

from fretlife.postprocess import terminal


@pytest.fixture(scope="module")
def scheduler():
    with local_cluster(1) as cluster:
        yield cluster.scheduler_address


def test_a_drawing_and_a_history_travel_to_the_worker(tmp_path, scheduler):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline([(0, 15), (60, 15), (60, 20), (0, 20)], close=True)
    drawing.saveas(tmp_path / "tube.dxf")
    history = table(tmp_path / "loads.csv", "bending moment (kN*m)", [0, 2.5, -2.5, 2, -2, 0])
    case = {
        "kind": "part",
        "part": {"shape": "outline", "file": str(tmp_path / "tube.dxf")},
        "material": STEEL,
        "load": {"history": history},
    }
    swept = case | {"sweep": {"surface.factor": [0.8, 0.9]}}
    first = run(swept, scheduler=scheduler, store=tmp_path / "kept")
    alone = run(case, {"surface.factor": 0.9}).summary
    assert first.tables["sweep"][1]["predicted_life_cycles"] == pytest.approx(alone["predicted_life_cycles"], rel=1e-9)
    again = run(swept, store=tmp_path / "kept")
    assert again.summary["reused_points"] == 2 and again.tables == first.tables


def test_a_threaded_sweep_resumes_and_shows_whether_the_shoulder_opens(tmp_path, scheduler, capsys):
    case = SMALL_JOINT | {"mesh": {"tolerance": 0.1}, "sweep": {"load.bending_moment": ["1 kN*m"]}}
    first = run(case, scheduler=scheduler, store=tmp_path)
    assert first.tables["sweep"][0]["shoulder_opens"] is False
    again = run(case, store=tmp_path)
    assert again.summary["reused_points"] == 1 and again.tables == first.tables
    terminal.show(again, "si")
    assert "shoulder opens" in capsys.readouterr().out
