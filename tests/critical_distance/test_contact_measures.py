import numpy as np
import pytest
from scipy.optimize import brentq

from fretlife.critical_distance.contact_measures import dundurs, square_edge_order
from fretlife.critical_distance.slip_map import fit_line, line_through


def williams(p, punch, base, friction):
    """The determinant for a quarter plane that slides on a half plane, from Airy's function r^(p + 1) F(angle)."""

    def fields(angle, modulus, nu):
        k, s = np.array([p + 1, p + 1, p - 1, p - 1]), np.array([0, np.pi / 2, 0, np.pi / 2])
        f, slope = np.sin(k * angle + s), k * np.cos(k * angle + s)
        across = -slope - 4 * (1 - nu) * np.array([0, 0, 1, 1]) * np.cos(k * angle + s)
        return p * (p + 1) * f, -p * slope, across * (1 + nu) / modulus

    (n1, t1, u1), (n2, t2, u2), none = fields(0, *punch), fields(0, *base), np.zeros(4)
    rows = [(row, none) for row in fields(np.pi / 2, *punch)[:2]] + [(none, row) for row in fields(-np.pi, *base)[:2]]
    rows += [(n1, -n2), (t1, -t2), (u1, -u2), (t1 - friction * n1, none)]
    return np.linalg.det([np.concatenate(row) for row in rows])


@pytest.mark.parametrize("friction", [0, 0.4, 1])
@pytest.mark.parametrize("base", [(73, 0.3), (205, 0.3), (120, 0.2)])
def test_the_square_edge_order_solves_williams_eigenproblem(base, friction):
    def order(f):
        trials = np.linspace(0.05, 0.98, 94)
        change = np.flatnonzero(np.diff(np.sign([williams(p, (205, 0.3), base, f) for p in trials])))
        return (
            1 - brentq(williams, *trials[change[0] : change[0] + 2], args=((205, 0.3), base, f)) if len(change) else 0
        )

    worse = max(order(friction), order(-friction))
    assert square_edge_order(*dundurs((205, 0.3), base), friction) == pytest.approx(worse, abs=1e-5)


def test_the_limit_line():
    assert line_through(70, 2, 50).limit([0, 2, 4]) == pytest.approx([70, 50, 30])
    assert line_through(70, 2, 80).limit([0, 2, 4]) == pytest.approx([80, 80, 80])
    slip, failed = np.array([1.0, 2, 1, 2]), np.array([True, True, False, False])
    assert fit_line(70, slip, np.array([65.0, 52, 55, 48]), failed).slope == pytest.approx(10)
    assert 9 < fit_line(70, slip, np.array([65.0, 48, 55, 52]), failed).slope < 11


def test_only_a_run_out_raises_the_line_above_the_torsion_limit():
    slip, failed = np.ones(2), np.array([True, False])
    assert fit_line(70, slip, np.array([90.0, 80]), failed).limit(1) == 80
    assert fit_line(70, slip, np.array([90.0, 60]), failed).limit(1) == 70
    assert fit_line(70, slip, np.array([90.0, 80]), np.array([True, True])).limit(1) == 70
