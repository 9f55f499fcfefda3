import numpy as np
import pytest

from fretlife import InputError
from fretlife.meshing.elements.cells import CELL_TYPES, cell
from fretlife.meshing.sizing import Sizing, straight
from fretlife.meshing.triangulate import triangulate
from fretlife.solvers.fem.elasticity import Body, Elastic, Space
from fretlife.solvers.fem.linear import Factors
from fretlife.solvers.fem.probes import Locator
from fretlife.solvers.kt.rough_field import solve_grooves
from fretlife.surface.shapes import sawtooth, sine


def tube(kinematics):
    sizing, corners = Sizing([], 0.3, 5.0), [(0, 50), (300, 50), (300, 70), (0, 70), (0, 50)]
    sides = {name: straight(sizing, *corners[i : i + 2]) for i, name in enumerate(("bore", "end", "outside", "back"))}
    return Body(Space(triangulate(sides, sizing)), Elastic(73000, 0.3), kinematics)


def test_the_first_harmonic_gives_beam_theory():
    body = tube("harmonic")
    held, points = body.held(back="x"), body.mesh.points
    held[body.mesh.boundaries["back"][0], 2] = True
    moved = Factors(body.stiffness, held).solve(body.traction("end", 0, points[body.mesh.boundaries["end"], 1] / 70))
    assert body.stress(moved) == pytest.approx(np.outer(points[:, 1] / 70, np.eye(6)[0]), abs=1e-3)
    bore = body.mesh.boundaries["bore"]
    assert moved[bore[-1], 1] - moved[bore[0], 1] == pytest.approx(-(300**2) / (2 * 73000 * 70), rel=1e-3)


def test_pressure_gives_lame():
    body = tube("axisymmetric")
    stress = body.stress(Factors(body.stiffness, body.held(back="x")).solve(body.traction("bore", 1, 1.0)))
    assert stress[:, 2] == pytest.approx(50**2 / (70**2 - 50**2) * (1 + 70**2 / body.mesh.points[:, 1] ** 2), rel=2e-3)


def test_kt_converges_at_second_order_or_better():
    refinements = np.array([0.35, 0.5, 0.7, 1, 1.4])
    errors = [abs(solve_grooves(sine(1, 2), refinement=r).root_stress(0) - 2.96490) for r in refinements]
    assert np.polyfit(np.log(refinements), np.log(errors), 1)[0] < -2


def test_a_mesh_past_the_limit_is_refused_before_it_is_made():
    with pytest.raises(InputError, match="over the limit"):
        solve_grooves(sine(1, 2), refinement=500)


def test_a_root_arc_much_shorter_than_its_radius_is_resolved():
    coarse, fine = (solve_grooves(sawtooth(1, 40, 0.02), refinement=r).root_stress(0) for r in (1, 3))
    assert coarse == pytest.approx(fine, rel=1e-3)


@pytest.mark.parametrize("name", CELL_TYPES)
def test_probes_are_exact_for_a_linear_field_in_a_distorted_cell(name):
    kind, rng = cell(name), np.random.default_rng(0)
    points = 1e3 + 1e-3 * (kind.nodes + rng.normal(0, 0.015, kind.nodes.shape))
    inside = kind.shape(rng.dirichlet(np.ones(kind.corners), 9) @ kind.nodes[: kind.corners]) @ points
    probe = Locator(points, [(name, np.arange(len(points))[None])]).probe(np.vstack([inside, points, points[:1] - 1]))
    assert probe.found.tolist() == [True] * (9 + len(points)) + [False]
    assert (probe.value @ points)[:9] == pytest.approx(inside, abs=1e-9)
    assert (probe.gradient[0] @ (points[:, 0] - 1e3))[:9] == pytest.approx(1, rel=1e-6)


def test_a_mesh_too_large_for_the_memory_is_refused_before_it_is_made(monkeypatch):
    monkeypatch.setattr("fretlife._util.machine.available", lambda: 1e9)
    monkeypatch.setattr("fretlife.meshing.triangulate.fill", None)
    with pytest.raises(InputError, match=r"needs about .* GB.*fewer grooves"):
        solve_grooves(sine(1, 0.1), 200)
