import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fretlife.critical_distance.free_surface import with_surface_traction
from fretlife.critical_distance.gough_pollard import equivalent_amplitude, tension_torsion_cycle
from fretlife.critical_distance.planes import as_matrix

TURN = np.linspace(0, 2 * np.pi, 360, endpoint=False)
XX, YY, ZZ, XY = np.eye(6)[:4]


def reduced(amplitude, mean=0 * XX):
    return tension_torsion_cycle(np.array([[mean + amplitude, mean - amplitude]]))[0]


@pytest.mark.parametrize("lag", [0, 30, 45, 90, 180])
def test_tension_with_torsion_is_returned_at_any_phase(lag):
    history = np.outer(40 + 300 * np.sin(TURN), XX) + np.outer(15 + 170 * np.sin(TURN - np.radians(lag)), XY)
    assert tension_torsion_cycle(history[None])[0] == pytest.approx([300, 170, 20 + 25], rel=5e-3)


def test_a_triaxial_notch_root_gives_its_opening_stress():
    assert reduced(100 * XX + 25 * YY + 40 * ZZ) == pytest.approx([100, 0, 0])


def test_only_compression_along_the_amplitude_earns_credit():
    assert reduced(100 * XX, -30 * XX)[2] == pytest.approx(-30)
    assert reduced(100 * XX, -30 * ZZ)[2] == pytest.approx(0)
    assert reduced(100 * XY, 80 * XY - 1e-3 * XX)[2] == pytest.approx(80, rel=1e-4)


def test_no_compression_removes_all_fatigue():
    cycles = np.array([[100.0, 0, -50], [100, 0, -1000]])
    assert equivalent_amplitude(cycles, 1.7, 0.5) == pytest.approx([100 * np.sqrt(0.5)] * 2)


@pytest.mark.parametrize("seed", range(10))
def test_neither_the_axes_nor_the_scale_nor_the_sampling_matters(seed):
    rng = np.random.default_rng(seed)
    mean, first, second = rng.normal(0, 100, (3, 6))
    history = mean + np.outer(np.sin(TURN), first) + np.outer(np.cos(TURN), second)
    turn = Rotation.random(random_state=seed).as_matrix()
    turned = (turn @ as_matrix(history) @ turn.T)[:, (0, 1, 2, 0, 1, 2), (0, 1, 2, 1, 2, 0)]
    wanted = tension_torsion_cycle(history[None])
    assert tension_torsion_cycle(3 * np.roll(turned, 50, axis=0)[None]) == pytest.approx(3 * wanted, rel=1e-6)
    with_a_dwell = np.vstack([history, np.tile(history[17], (200, 1))])
    size = np.abs(wanted).max()
    assert tension_torsion_cycle(with_a_dwell[None]) == pytest.approx(wanted, abs=0.02 * size)


def test_below_a_surface_only_its_own_traction_is_kept():
    below, at_surface = np.array([[[100.0, 25, 40, 9, 8, 7]]]), np.array([[[200.0, -5, 60, 2, 0, 3]]])
    assert with_surface_traction(below, at_surface, np.array([[0, -1.0]]))[0, 0] == pytest.approx(
        [100, -5, 40, 2, 0, 7]
    )
