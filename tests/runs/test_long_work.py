"""The history of a mesh gives one result: in a plain run, after a stop, and on a cluster."""

import os
import subprocess
import sys

import numpy as np
import pytest
import pyvista
from processes import local_cluster
from support import DOGLEG, run, table

from fretlife.inputs.case.case_file import override
from fretlife.runs import long_work
from fretlife.runs.runner import run_case
from fretlife.runs.sweep import piece
from fretlife.studies.common.multiaxial import points

STEEL = {
    "poisson_ratio": 0.3,
    "axial_limit": "400 MPa",
    "torsion_limit": "240 MPa",
    "critical_distance": "0.2 mm",
    "endurance_cycles": 1e6,
    "sn_slopes": [{"rho": 1, "k": 9}],
}


class Stop(Exception):
    pass


def only_unshared(work, inputs, calculate):
    assert not callable(inputs), "a piece that could be shared was calculated here"
    return calculate()


def write_history(folder, seed=0):
    return table(folder / "factors.csv", "case 1,case 2", *np.random.default_rng(seed).normal(size=(2, 300)))


def write_load_cases(folder, bending=20):
    grid = pyvista.ImageData(dimensions=(4, 4, 4), spacing=(2, 2, 2)).cast_to_unstructured_grid()
    x, y, _ = grid.points.T
    for name, stress in (
        ("0.vtu", np.outer(bending * (y + 3), np.eye(6)[2])),
        ("1.vtu", np.outer(15 * x, np.eye(6)[4])),
    ):
        grid["stress"] = stress
        grid.save(folder / name)
    return {"file": str(folder / "0.vtu"), "more_files": [str(folder / "1.vtu")]}


@pytest.fixture
def case(tmp_path):
    stress = write_load_cases(tmp_path) | {"unit": "MPa", "length_unit": "mm", "order": "xx yy zz xy yz zx"}
    return {
        "kind": "assess",
        "material": STEEL,
        "stress": stress,
        "load": {"history": write_history(tmp_path)},
        "surface": {"cuts": [], "hot_spots": 1},
    }


@pytest.fixture
def saved(monkeypatch):
    """Makes a small case count as a long one. Gives the values that this process calculates and stores."""
    values = []
    monkeypatch.setattr(points, "_BATCH", 400)
    monkeypatch.setattr(long_work, "_SHORT_RUN", 0)
    monkeypatch.setattr(long_work, "outcome_of", lambda value: values.append(value) or piece.outcome_of(value))
    return values


@pytest.mark.parametrize("step", ["Critical planes", "Counting for damage"])
def test_a_stopped_run_calculates_only_what_is_missing(case, tmp_path, saved, step):
    def stop(label, done, total):
        if label == step and done == 2:
            raise Stop

    with pytest.raises(Stop):
        run_case(case, store=tmp_path / "kept", progress=stop)
    finished = len(list((tmp_path / "kept").iterdir()))
    resumed = run(case, store=tmp_path / "kept")
    assert 2 <= finished < len(saved) == len(list((tmp_path / "kept").iterdir()))
    assert resumed.to_json() == run(case).to_json()


def test_damaged_files_are_calculated_again(case, tmp_path, saved):
    first = run(case, store=tmp_path / "kept")
    cut, changed, swapped, other, *_ = sorted((tmp_path / "kept").iterdir())
    cut.write_bytes(cut.read_bytes()[:-9])
    changed.write_bytes(changed.read_bytes()[:-12] + b'AAAAAAAA="}}')
    swapped.write_bytes(other.read_bytes())
    saved.clear()
    assert run(case, store=tmp_path / "kept").to_json() == first.to_json()
    assert len(saved) == 3


def test_no_stored_value_outlives_a_change(case, tmp_path, saved, monkeypatch):
    changes = [
        lambda: write_history(tmp_path, seed=1),
        lambda: write_load_cases(tmp_path, bending=21),
        lambda: case.update(override(case, {"material.torsion_limit": "230 MPa"})),
        lambda: case.update(assessment={"below_limit": "no damage"}),
    ]
    before = run(case, store=tmp_path / "kept")
    for change in changes:
        change()
        after = run(case, store=tmp_path / "kept")
        assert after.to_json() == run(case).to_json() and after.summary != before.summary
        before = after
    key = piece.key_of(1)
    monkeypatch.setattr(piece, "_program", lambda: "another")
    assert piece.key_of(1) != key


def test_a_key_is_the_same_in_every_process():
    script = "from fretlife.runs.sweep.piece import key_of; print(key_of([set('abcdefgh'), 'ab', 'ab']))"
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.strip() == piece.key_of([set("hgfedcba"), "ab", "".join("ab")])


def test_a_short_run_leaves_no_files(case, tmp_path, saved, monkeypatch):
    monkeypatch.setattr(long_work, "_SHORT_RUN", 1e6)
    run(case, store=tmp_path / "kept")
    assert saved and not (tmp_path / "kept").exists()


def test_a_cluster_gives_the_same_result_or_leaves_the_work_to_this_machine(case, saved, monkeypatch, capsys):
    plain = run(case).to_json()
    with local_cluster(2) as cluster:
        with monkeypatch.context() as patch:
            patch.setattr(long_work._LongWork, "keep", only_unshared)
            assert run(case, scheduler=cluster.scheduler_address).to_json() == plain
        assert "warning" not in capsys.readouterr().err
        monkeypatch.setattr(piece.Piece, "of", lambda calculate: piece.Piece(piece.key_of(calculate), b"", "another"))
        assert run(case, scheduler=cluster.scheduler_address).to_json() == plain
    assert "runs on this machine, because the cluster failed: its worker has fretlife" in capsys.readouterr().err


def test_a_case_with_nothing_to_share_says_so(capsys):
    assert run(DOGLEG, scheduler="tcp://127.0.0.1:1").summary == run(DOGLEG).summary
    assert "The scheduler was not used" in capsys.readouterr().err


def test_a_part_under_a_history_resumes_too(tmp_path, saved):
    loads = 1e6 * np.random.default_rng(0).normal(size=(2, 30))
    history = table(tmp_path / "loads.csv", "bending moment (N*mm),torque (N*mm)", *loads)
    tube = {"shape": "outline", "unit": "mm", "points": [[0, 15], [10, 15], [10, 20], [0, 20]]}
    case = {"kind": "part", "part": tube, "material": STEEL, "load": {"history": history}}
    first = run(case, store=tmp_path / "kept")
    calculated = len(saved)
    assert run(case, store=tmp_path / "kept").to_json() == first.to_json()
    assert len(saved) == calculated > 0
