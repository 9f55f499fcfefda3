"""A mesh that is too large for the memory is refused before Gmsh runs, and one that fits is not."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d
from support import run, table

from fretlife import InputError
from fretlife.meshing import rough
from fretlife.meshing.node_count import estimate_nodes
from fretlife.meshing.triangulate import triangulate
from fretlife.surface.profile import HeightProfile
from fretlife.surface.shapes import sawtooth, sine

STEEP_BAND = {"shape": "sawtooth", "depth": "1 um", "period": "1 um", "root_radius": "0.01 um", "grooves": 200}


def heights(count):
    """Random heights in um, for points 0.5 um apart."""
    return 4 * gaussian_filter1d(np.random.default_rng(0).normal(size=count), 3)


@pytest.mark.parametrize(
    ("groove", "count", "wall", "probe_depth", "refinement"),
    [
        (sine(1, 0.1), 20, None, None, 1),
        (sine(1, 30), 3, None, 5, 2.25),
        (sawtooth(1, 1, 0.01), 21, 6000, 30, 1),
        (sawtooth(1, 10, 0.01), 10, 3, None, 1.5),
    ],
)
def test_the_estimate_of_a_band_is_a_little_below_its_mesh(groove, count, wall, probe_depth, refinement):
    region = rough.band_region(groove, count, wall, probe_depth, refinement)
    assert 0.8 < estimate_nodes(region) / len(triangulate(*region).points) < 1


@pytest.mark.parametrize(("wall", "refinement"), [(None, 1), (0.05, 3.4)])
def test_the_estimate_of_a_profile_is_below_its_mesh(wall, refinement):
    profile = HeightProfile(5e-4 * np.arange(400), heights(400) / 1000)
    (region,) = rough.measured_regions(profile, wall, (0.05, 0.1), 0.01, refinement)
    assert 0.7 < estimate_nodes(region) / len(triangulate(*region).points) < 1


@pytest.fixture
def without_gmsh(monkeypatch):
    monkeypatch.setattr("fretlife.meshing.triangulate.fill", None)


def test_a_band_is_refused_at_once_if_only_its_first_mesh_would_fit(monkeypatch, without_gmsh):
    monkeypatch.setattr("fretlife._util.machine.available", lambda: 1.3e9)  # the meshes take about 1 and 2 GB
    with pytest.raises(InputError, match=r"needs about .* GB.*fewer grooves"):
        run({"kind": "roughness", "profile": STEEP_BAND})


def test_a_profile_is_refused_before_any_of_its_pieces_is_meshed(tmp_path, monkeypatch, without_gmsh):
    monkeypatch.setattr("fretlife._util.machine.available", lambda: 5e8)
    file = table(tmp_path / "profile.csv", "x (um),z (um)", 0.5 * np.arange(7000), heights(7000))
    with pytest.raises(InputError, match=r"needs about .* GB.*shorter profile"):
        run({"kind": "roughness", "profile": {"shape": "measured", "file": file}, "body": {"thickness": "1 mm"}})
