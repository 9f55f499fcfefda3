import io
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.image import imread

from fretlife.meshing.elements.cells import cell
from fretlife.postprocess.pictures import draw_pictures
from fretlife.postprocess.plane_fields import facets, outlines
from fretlife.result.figures import Picture
from fretlife.result.names import Quantity

PLANE_CELLS = [
    *("triangle", "triangle6", "triangle7", "triangle-lagrange21"),
    *("quad", "quad6", "quad8", "quad9", "quad-lagrange16"),
]


def one_cell(name, window=(0, 1, 0, 1)):
    """The reference cell, with its x as the value."""
    points = cell(name).nodes
    return Picture("", Quantity("x"), points, [(name, np.arange(len(points))[None])], points[:, 0], window)


def has_colour(png, colour):
    """Whether the left two thirds of an image, which have no colour bar, show this colour."""
    pixels = imread(io.BytesIO(png))[:, :550, :3]
    return (np.abs(pixels - colour[:3]).max(axis=-1) < 0.03).sum() > 100


@pytest.mark.parametrize("name", PLANE_CELLS)
def test_the_facets_fill_a_cell_and_carry_its_field(name):
    points, triangles, values = facets(one_cell(name), (0, 1))
    areas = np.abs(np.linalg.det(points[triangles[:, 1:]] - points[triangles[:, :1]])) / 2
    assert areas.sum() == pytest.approx(0.5 if name.startswith("triangle") else 1)
    assert values == pytest.approx(points[:, 0], abs=1e-6)


@pytest.mark.parametrize("name", PLANE_CELLS)
def test_the_outline_goes_once_around_a_cell(name):
    length = sum(np.linalg.norm(np.diff(sides, axis=1), axis=-1).sum() for sides, _ in outlines(one_cell(name)))
    assert length == pytest.approx(2 + 2**0.5 if name.startswith("triangle") else 4)


def test_a_shared_side_is_drawn_once():
    picture = replace(one_cell("quad"), cells=[("triangle", np.array([[0, 1, 2], [0, 2, 3]]))])
    assert sum(len(sides) for sides, _ in outlines(picture)) == 5


def test_the_lines_of_a_fine_mesh_fade():
    assert [opacity for _, opacity in outlines(one_cell("quad"))] == [1]
    assert [opacity for _, opacity in outlines(one_cell("quad", window=(0, 200, 0, 200)))] == [0.25]


def test_a_cell_too_small_to_see_keeps_its_nodes_and_has_no_outline():
    picture = one_cell("triangle6", window=(0, 1e4, 0, 1e4))
    assert len(facets(picture, (0, 1)).points) == 6
    assert not list(outlines(picture))
    assert draw_pictures([picture], "si")


def test_a_coarse_cell_shows_the_colours_between_its_nodes_without_another_process(monkeypatch):
    monkeypatch.delattr(subprocess, "run")
    [png] = draw_pictures([one_cell("quad")], "si")
    assert all(has_colour(png, colormaps["turbo"](value)) for value in (0.2, 0.4, 0.6))


def test_a_cell_with_a_missing_value_is_grey():
    [png] = draw_pictures([replace(one_cell("quad"), values=np.array([0, 1, 2, np.nan]))], "si")
    assert imread(io.BytesIO(png))[280, 350, :3] == pytest.approx([0.827] * 3, abs=0.01)


def test_a_window_beside_the_mesh_gives_empty_axes():
    assert draw_pictures([one_cell("quad", window=(2, 3, 2, 3))], "si")


def test_a_solid_is_drawn_where_pyvista_cannot_render(monkeypatch):
    def abort(*args, **options):
        raise subprocess.CalledProcessError(-6, "render")

    monkeypatch.setattr(subprocess, "run", abort)
    [png] = draw_pictures([one_cell("hexahedron", window=None)], "si")
    assert png.startswith(b"\x89PNG")
