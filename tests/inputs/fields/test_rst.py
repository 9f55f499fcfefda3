"""Ansys's own results: the modes of a beam of 20-node bricks, which its reader library installs as an example."""

import sys
from pathlib import Path

import numpy as np
import pytest
from support import run, write

from fretlife import InputError
from fretlife.inputs.fields.mesh_files import open_steps


@pytest.fixture(scope="module")
def beam():
    return Path(pytest.importorskip("ansys.mapdl.reader").__file__).parent / "examples" / "file.rst"


def test_the_stress_of_the_stretching_mode_follows_its_displacements(beam):
    """The beam is free, 5 long and along z. In this mode u = A cos(pi z / 5), and the stress is nearly E du/dz."""
    steps = open_steps(beam, None)
    assert [each.step.kind for each in steps] == ["modal"] * 6
    snapshot = steps[5].read()
    z, stress, moved = snapshot.points[:, 2], snapshot.arrays["stress"].data, snapshot.arrays["displacement"].data
    amplitude = moved[z == 0, 2].mean()
    assert stress[z == 2.5, 2][np.isfinite(stress[z == 2.5, 2])] == pytest.approx(
        -1.69e7 * amplitude * np.pi / 5, rel=0.03
    )


def test_a_mode_is_assessed_when_the_case_scales_it(beam):
    source = {"file": str(beam), "unit": "Pa", "length_unit": "in"}
    result = run(
        {"kind": "assess", "material": "AA7014", "stress": source, "load": {"steps": [1], "factors": [[0.1], [-0.1]]}}
    )
    peak = np.nanmax(np.abs(open_steps(beam, None)[0].read().arrays["stress"].data[:, 2]))
    assert result.summary["tau_a_mpa"] == pytest.approx(0.1 * peak / 2e6, rel=0.03)


@pytest.mark.parametrize("fraction", [0.001, 0.5, 0.9])
def test_a_file_that_is_cut_short_is_refused(tmp_path, beam, fraction):
    (tmp_path / "a.rst").write_bytes(beam.read_bytes()[: int(fraction * beam.stat().st_size)])
    with pytest.raises(InputError, match="cut short"):
        open_steps(tmp_path / "a.rst", None)


@pytest.mark.parametrize(("suffix", "library", "extra"), [("rst", "ansys", "ansys"), ("fil", "pybaqus", "abaqus")])
def test_a_missing_extra_gives_its_install_line(tmp_path, monkeypatch, suffix, library, extra):
    for name in {library, *(name for name in sys.modules if name.startswith(f"{library}."))}:
        monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.delitem(sys.modules, f"fretlife.inputs.fields.{suffix}", raising=False)
    with pytest.raises(InputError, match=rf'pip install "\.\[{extra}\]"'):
        open_steps(Path(write(tmp_path / f"a.{suffix}", "x")), None)
