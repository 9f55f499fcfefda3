import numpy as np
import pytest

from fretlife.life.sections import Pipe, Strip, collapse_depth


def test_a_cracked_strip_collapses_when_its_ligament_carries_the_tensile_strength():
    strip = Strip(12, np.array([300.0, 305, 295, 300]))
    assert strip.net_stress(8) == pytest.approx(915)
    assert collapse_depth(strip, 760) == pytest.approx(12 * (1 - 305 / 760))
    assert collapse_depth(strip, 300) == 0 and collapse_depth(Strip(12, np.array([-50.0, -20])), 760) == 12


def test_a_shaft_cracked_to_half_its_radius():
    assert Pipe(20, 10, 10, 0, 0, 30).net_stress(5) == pytest.approx(4 * 10 + 8 * 30)
    assert Pipe(20, 10, 0, 0, 20, 30).net_stress(5) == pytest.approx(8 * (15 + 25))


def test_the_stresses_in_a_pipe_are_lames_with_bending_and_torsion():
    outside, bore = Pipe(20, 5, 7, 30, 12, 100).stress(np.array([0.0, 5]))
    assert outside[:2] == pytest.approx(np.array([[107, 0, 20, 0, 0, 12], [-93, 0, 20, 0, 0, 12]]))
    assert bore[0] == pytest.approx([57, -30, 50, 0, 0, 6])
