"""Solving only the slip zone of a ring gives the solution of all its pairs."""

import numpy as np
import pytest

from fretlife.meshing.connection import ConnectionGeometry
from fretlife.solvers.contact import ring as contact_ring
from fretlife.solvers.fem.elasticity import Elastic
from fretlife.solvers.interference_fit import slip_zone
from fretlife.solvers.interference_fit.global_model import global_model
from fretlife.solvers.interference_fit.ring import Ring, RingLoads

STEEL = Elastic(205e3, 0.3)
INTERFERENCE = 0.08


@pytest.mark.parametrize(
    ("loads", "reaches_back"),
    [(RingLoads(0, 0, 0, 40), False), (RingLoads(0, 0, 0, 160), True), (RingLoads(30, 10, 25, 80), False)],
)
def test_the_slip_zone_grows_as_far_as_it_must(loads, reaches_back, monkeypatch):
    whole = global_model(ConnectionGeometry(70, 15, 15, 90, 2, 5, np.radians(18)), STEEL, STEEL, None, 0.5)
    model = Ring(whole)
    monkeypatch.setattr(contact_ring, "_TOLERANCE", 1e-6)

    def solve():
        return model.solve(whole.assembled(INTERFERENCE, 0.0), INTERFERENCE, loads, 0.75, 8, 2)

    in_zone = solve()
    assert (0 in model.stiffness(8)._parts) == reaches_back
    monkeypatch.setattr(slip_zone, "_GROWTH", 1)
    everywhere = solve()
    for name in "pressure", "shear", "slip":
        found, expected = (getattr(each.cycle, name) for each in (in_zone, everywhere))
        assert np.abs(found - expected).max() < 2e-3 * np.abs(expected).max()
    assert in_zone.hoop_slip == pytest.approx(everywhere.hoop_slip, abs=2e-3 * np.abs(everywhere.hoop_slip).max())
