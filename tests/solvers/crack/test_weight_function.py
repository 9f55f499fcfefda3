import numpy as np
import pytest
from scipy.special import logit

from fretlife.meshing.wall import wall_grid
from fretlife.solvers.crack.weight_function import DEEPEST, Wall, weight_function
from fretlife.solvers.fem.elasticity import Body, Elastic, Space
from fretlife.solvers.fem.linear import Factors


def shape_factors(wall, least, most, power=0):
    """Crack depths over the thickness, and K over s sqrt(pi a) where the stress is s (x / a)^power."""
    function = weight_function(wall, least * wall.thickness)
    cracks = function.cracks
    factors = function.intensity(function.depths**power) / cracks**power / np.sqrt(np.pi * cracks)
    share = cracks / wall.thickness
    assert share[0] <= least and share[-1] >= DEEPEST
    within = (share >= least) & (share <= most)
    return share[within], factors[within]


@pytest.mark.parametrize("wall", [Wall(300), Wall(17, 73.5), Wall(0.02, 0.02, 0.33)])
@pytest.mark.parametrize(("power", "wanted"), [(0, 1.1215), (1, 0.6829)])
def test_a_shallow_crack_is_an_edge_crack_in_a_half_plane(wall, power, wanted):
    assert shape_factors(wall, 3e-4, 2e-3, power)[1] == pytest.approx(wanted, rel=3e-3)


def test_a_strip_on_rollers_is_half_of_one_cracked_on_both_sides():
    a, factors = shape_factors(Wall(5), 0.01, DEEPEST)
    tada = (1.122 - 0.561 * a - 0.205 * a**2 + 0.471 * a**3 - 0.190 * a**4) / np.sqrt(1 - a)
    assert factors == pytest.approx(tada, rel=0.02)  # the formula is itself an interpolation


def test_a_very_wide_tube_bends_as_a_free_strip_does():
    a, factors = shape_factors(Wall(1, 1e5), 0.01, 0.5)
    turn = np.pi * a / 2
    tada = np.sqrt(np.tan(turn) / turn) * (0.752 + 2.02 * a + 0.37 * (1 - np.sin(turn)) ** 3) / np.cos(turn)
    assert factors == pytest.approx(tada, rel=0.012)


@pytest.mark.parametrize("wall", [Wall(1, 1), Wall(1, 1e5)])
def test_a_grid_for_a_tiny_crack_is_not_spoilt_by_rounding(wall):
    def at_half_depth(shallowest):
        function = weight_function(wall, shallowest, bending=True)
        return np.interp(0.5, function.cracks, function.weights.sum(axis=1))

    assert at_half_depth(5e-6) == pytest.approx(at_half_depth(0.02), rel=0.003)


def test_a_deep_crack_round_a_shaft_tends_to_the_closed_form_for_a_small_ligament():
    a, factors = shape_factors(Wall(10, 10), 0.85, DEEPEST)
    ligament = 1 - a
    assert factors * np.sqrt(np.pi * a) == pytest.approx(0.5 * np.sqrt(np.pi * ligament) / ligament**2, rel=0.01)


def bent_shaft(cracks):
    """K of a shaft of radius 1 under a bending stress of 1."""
    function = weight_function(Wall(1, 1), 0.001, bending=True)
    found = function.intensity(1 - function.depths)
    return np.exp(np.interp(logit(cracks), logit(function.cracks), np.log(found)))


@pytest.mark.parametrize(("least", "most", "tolerance"), [(0.5, 0.9, 0.012), (0.01, 0.5, 0.05)])
def test_a_shaft_in_bending_matches_benthem_and_koiter(least, most, tolerance):
    """Their formula is exact for a deep crack. For a shallow one it interpolates, and the next test is closer."""
    cracks = np.linspace(least, most, 20)
    ligament = 1 - cracks
    shape = 3 / 8 * np.polyval([0.537, 35 / 128, 5 / 16, 3 / 8, 1 / 2, 1], ligament)
    assert bent_shaft(cracks) == pytest.approx(np.sqrt(np.pi * cracks * ligament) * shape / ligament**3, rel=tolerance)


def test_a_shaft_in_bending_matches_the_energy_released_by_a_meshed_crack():
    def work(crack):
        graded = np.geomspace(1e-4, 1, 30)
        mesh = wall_grid(np.unique([*(crack - crack * graded), crack, *(crack + (1 - crack) * graded)]), 1.0, 6.0)
        body, line = Body(Space(mesh), Elastic(1.0, 0.3), "harmonic"), mesh.boundaries["crack"]
        held = body.on_axis()
        held[line[mesh.points[line, 1] <= 1 - crack + 1e-10], 0] = held[line[-3], 2] = True
        mesh.boundaries["end"] = end = np.flatnonzero(np.isclose(mesh.points[:, 0], 6))
        moment = body.traction("end", 0, mesh.points[end, 1])
        return (moment * Factors(body.stiffness, held).solve(moment)).sum()

    release_rate = (work(0.205) - work(0.195)) / 0.01 / 0.8
    assert bent_shaft(0.2) == pytest.approx(np.sqrt(release_rate / (1 - 0.3**2)), rel=5e-3)


def test_a_thin_tube_has_nearly_the_same_weight_function_in_bending_as_in_tension():
    uniform, bent = (weight_function(Wall(1, 50), 0.01, bending) for bending in (False, True))
    stress = np.ones(len(uniform.depths))
    shallow = uniform.cracks < 0.8
    assert bent.intensity(stress)[shallow] == pytest.approx(uniform.intensity(stress)[shallow], rel=0.02)
