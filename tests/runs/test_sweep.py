import json
import os
import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest
from processes import kept, start, wait_for
from support import CYLINDER, DOGLEG, SINE, column, example, run, table, write

import fretlife
from fretlife import InputError
from fretlife.result.names import Term
from fretlife.result.units import NUMBER
from fretlife.runs.sweep import charts
from fretlife.runs.sweep.plan import plan
from fretlife.runs.sweep.statistics import axes
from fretlife.solvers.fem import linear

LONG = """kind = "roughness"
profile = { shape = "sine", depth = "1 um", period_ratio = 1 }
sweep."profile.period_ratio" = { from = 1, to = 30, points = 30 }
"""


def test_lists_ranges_and_their_order(tmp_path):
    points = plan(
        {"a": {"x": [1, 2]}, "b.y": {"from": "1 mm", "to": "10 cm", "points": 3, "spacing": "log"}}, tmp_path
    ).points
    assert [tuple(point.values()) for point in points] == [(x, f"{y} mm") for x in (1, 2) for y in (1, 10, 100)]
    write(tmp_path / "p.csv", "label;a.x (um);b.y;c.z\nfirst;1,5;2;sine\nsecond;2,5;3;4 mm\n")
    assert plan({"table": "p.csv"}, tmp_path).points[0] == {"a.x": "1.5 um", "b.y": 2, "c.z": "sine"}
    write(tmp_path / "p.csv", "A.Period Ratio,b.y {um}\n1,2\n")
    with pytest.raises(InputError, match="not a dotted key"):
        plan({"table": "p.csv"}, tmp_path)
    assert plan({"points": [{"a": {"x": 1}}, {"b.y": 2}]}, tmp_path).points == [{"a.x": 1}, {"b.y": 2}]


def test_a_latin_hypercube_fills_every_stratum_and_repeats(tmp_path):
    keys = {"a.u": {"distribution": "uniform", "from": 0, "to": 200}, "samples": 200, "seed": 3}
    keys["a.n"] = {"distribution": "normal", "mean": "5 mm", "deviation": "100 um"}
    keys["a.l"] = {"distribution": "lognormal", "median": 2, "scatter": 0.3, "to": 2}
    points = plan(keys, tmp_path).points
    assert sorted(int(point["a.u"]) for point in points) == list(range(200))
    normal = np.array([float(point["a.n"].removesuffix(" mm")) for point in points])
    assert (normal.mean(), normal.std()) == pytest.approx((5, 0.1), abs=3e-3)
    assert np.median([point["a.l"] for point in points]) == pytest.approx(2 * np.exp(-0.3 * 0.6745), rel=5e-3)
    assert points == plan(keys, tmp_path).points != plan(keys | {"seed": 4}, tmp_path).points


def test_every_point_is_checked_first_and_too_many_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"at tubing.wall = 9 in: tubing: wall must be"):
        run(DOGLEG, {"sweep": {"tubing.wall": ["0.2 in", "9 in"]}}, store=tmp_path)
    assert not list(tmp_path.iterdir())
    with pytest.raises(InputError, match="more than the limit"):
        run(DOGLEG, {"sweep": {key: {"from": 1, "to": 2, "points": 9999} for key in ("a.x", "a.y", "a.z")}})


def test_only_what_is_missing_or_changed_is_solved(tmp_path):
    def swept(walls, turn):
        survey = table(tmp_path / "s.csv", "MD (ft),Inc (deg),Azi (deg)", [0, 100], [0, turn], [0, 0])
        return run(
            DOGLEG, {"well": {"survey": survey}, "sweep": {"tubing.wall": walls}}, store=tmp_path / "kept", jobs=1
        )

    first, wider, changed = swept(["0.25 in"], 40), swept(["0.2 in", "0.25 in"], 40), swept(["0.25 in"], 50)
    assert [each.summary["reused_points"] for each in (first, wider, changed)] == [0, 1, 0]
    assert "has 1 point." in first.verdict_text() and "has 2 points." in wider.verdict_text()
    assert first.tables["sweep"][0] == wider.tables["sweep"][1] != changed.tables["sweep"][0]
    for file in (tmp_path / "kept").iterdir():
        file.write_text('{"key": ')
    assert swept(["0.25 in"], 40).tables == first.tables
    for file in (tmp_path / "kept").iterdir():
        file.write_text(file.read_text().replace('"life_cycles": ', '"life_cycles": 1'))
    assert swept(["0.25 in"], 40).tables == first.tables


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_run_loses_no_finished_point_and_leaves_no_worker(tmp_path, stop):
    write(tmp_path / "case.toml", LONG)
    with start(tmp_path, "--jobs", "1") as process:
        wait_for(lambda: kept(tmp_path) >= 3)
        (worker,) = psutil.Process(process.pid).children()
        process.send_signal(stop)
        assert "Traceback" not in process.stderr.read()
    wait_for(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)
    finished = kept(tmp_path)
    with start(tmp_path) as process:
        assert process.wait() == 0
    assert fretlife.load(tmp_path / "out").summary["reused_points"] == finished < 30


def test_a_killed_worker_costs_one_row_which_the_next_run_mends(tmp_path):
    write(tmp_path / "case.toml", LONG)
    with start(tmp_path, "--jobs", "1") as process:
        wait_for(lambda: kept(tmp_path) >= 3)
        psutil.Process(process.pid).children()[0].kill()
        assert process.wait() == 3 and "its worker died" in process.stderr.read()
    assert fretlife.load(tmp_path / "out").summary["failed_points"] == 1
    with start(tmp_path) as process:
        assert process.wait() == 0
    assert fretlife.load(tmp_path / "out").summary["reused_points"] == 29


def test_two_runs_share_a_folder(tmp_path):
    write(tmp_path / "case.toml", LONG)
    with start(tmp_path, "--jobs", "1") as first, start(tmp_path, "--jobs", "1") as second:
        assert (first.wait(), second.wait()) == (0, 0)
    assert column(fretlife.load(tmp_path / "out"), "sweep", "kt")[[0, 9]] == pytest.approx([3.99612, 1.59157], rel=1e-3)


def test_a_point_that_hangs_or_fails_becomes_a_row():
    sweep = {
        "points": [{"mesh.refinements": [12, 20]}, {"load.normal": "1e6 N/mm"}, {"contact.friction": 0.8}],
        "time_limit": "12 s",
    }
    rows = run(CYLINDER, {"sweep": sweep}, jobs=1).tables["sweep"]
    assert (
        "time limit" in rows[0]["failure"] and "spreads the contact" in rows[1]["failure"] and rows[2]["tau_eq_mpa"] > 0
    )


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        (SINE | {"material": "HS90"}, {"material.tensile_strength": "120 ksi"}),
        (CYLINDER, {"load.shear_amplitude": "30 N/mm", "specimen.material.critical_distance": "0.11 mm"}),
    ],
)
def test_other_loads_and_fatigue_constants_reuse_the_factors(monkeypatch, case, changes):
    first = run(case)
    monkeypatch.setattr(linear, "splu", None)
    assert run(case, changes).summary != first.summary


def test_serial_parallel_and_dask_give_one_table_with_no_shared_files(tmp_path, monkeypatch):
    from distributed import Client

    from fretlife.runs.sweep import cluster

    home = tmp_path / "home"
    x = np.linspace(0, 50, 101)
    table(home / "data/t.csv", "x (um),z (um)", x, np.cos(2 * np.pi * x / 10))
    write(
        home / "r.toml", 'kind = "roughness"\nmaterial = "HS90"\nprofile = { shape = "measured", file = "data/t.csv" }'
    )
    text = example("dogleg") | {
        "sweep": {"tubing.wall": ["0.2 in", "0.25 in"], "surface.method": ["neuber", "peterson"]}
    }
    text["surface"]["from"] = "../r.toml"
    (home / "cases").mkdir()
    monkeypatch.chdir(home / "cases")
    serial, parallel = (run(text, jobs=jobs).tables["sweep"] for jobs in (1, 2))

    def hiding(self, function, *args, **options):
        if function is cluster._solve:
            for name in "r.toml", "data/t.csv":
                (home / name).unlink(missing_ok=True)
        return submit(self, function, *args, **options)

    dask, submit, record = [sys.executable, "-m", "dask"], Client.submit, tmp_path / "scheduler.json"
    shared = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        str(record),
    ]
    options = {"cwd": tmp_path, "stderr": subprocess.DEVNULL, "start_new_session": True}
    processes = [subprocess.Popen([*dask, "scheduler", "--port", "0", *shared], **options)]
    try:
        wait_for(lambda: record.exists() and record.read_text().rstrip().endswith("}"))
        processes.append(subprocess.Popen([*dask, "worker", "--nworkers", "2", "--nthreads", "1", *shared], **options))
        monkeypatch.setattr(Client, "submit", hiding)
        remote = run(text, scheduler=json.loads(record.read_text())["address"]).tables["sweep"]
    finally:
        for process in processes:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
    assert serial == parallel == remote and len({row["life_cycles"] for row in remote}) == 4


def test_dask_with_no_workers_says_so_and_gives_up(capsys):
    from distributed import LocalCluster

    case = DOGLEG | {"sweep": {"tubing.wall": ["5 mm", "6 mm"], "worker_wait": "0.5 s"}}
    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster,
        pytest.raises(fretlife.AnalysisError, match=r"no worker joined the scheduler in 0\.5 s"),
    ):
        run(case, scheduler=cluster.scheduler_address)
    assert "no workers. Waiting up to 0.5 s" in capsys.readouterr().err


def test_samples_give_percentiles_and_ranked_sensitivities(tmp_path):
    sweep = {"samples": 60, "outputs": ["strain_amplitude"]}
    sweep["tubing.wall"] = {"distribution": "uniform", "from": "0.249 in", "to": "0.251 in"}
    sweep["well.dogleg_severity"] = {"distribution": "uniform", "from": "20 deg/100ft", "to": "30 deg/100ft"}
    result = run(DOGLEG, {"sweep": sweep})
    assert column(result, "percentiles", "strain_amplitude") == pytest.approx(
        np.array([20.5, 25, 29.5]) * 0.000545415 / 25, rel=0.01
    )
    assert list(column(result, "sensitivities", "input")) == ["well.dogleg_severity", "tubing.wall"]
    assert "Sensitivities" in fretlife.write(result, tmp_path).read_text(encoding="utf-8")


def test_two_keys_give_curves_and_a_map(tmp_path):
    result = run(
        DOGLEG, {"sweep": {"surface.factor": [0.6, 0.9], "tubing.wall": ["0.2 in", "6 mm"], "outputs": ["life_cycles"]}}
    )
    assert column(result, "sweep", "tubing.wall (in)")[:2] == pytest.approx([0.2, 6 / 25.4])
    assert [chart.title for chart in result.visuals()] == ["Sweep", "Contour plot"] and fretlife.write(
        result, tmp_path
    ).exists()


@pytest.mark.parametrize(
    ("walls", "factors", "horizontal", "first_curve"),
    [(3, 4, "tubing.wall (mm)", "factor = 0.6"), (3, 11, "surface.factor", "wall = 5 mm")],
)
def test_curves_run_along_the_first_key_unless_they_are_too_many(walls, factors, horizontal, first_curve):
    points = [
        {"tubing.wall": f"{5 + i} mm", "surface.factor": 0.6 + j / 50} for i in range(walls) for j in range(factors)
    ]
    results = [{"kt": float(row)} for row in range(len(points))]
    chart = next(charts.visuals(axes(points), [], results, [Term("kt", NUMBER, "Kt", "")], [], []))
    assert (chart.x.label, chart.series[0].label) == (horizontal, first_curve)
    assert list(chart.series[0].y) == ([0, 4, 8] if factors == 4 else list(range(11)))
