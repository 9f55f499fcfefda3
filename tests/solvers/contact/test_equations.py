"""The equations of a contact, whether factored afresh or updated, against the conditions that they stand for."""

import numpy as np
import pytest
from scipy.linalg import lapack

from fretlife.solvers.contact.equations import OPEN, STICK, Systems

FRICTION = 0.6
STATUSES = [OPEN, STICK, 1, -1]


@pytest.mark.parametrize("pairs", [20, 400])
@pytest.mark.parametrize("scale", [1e-3, 1e6])
def test_each_pair_meets_the_conditions_of_its_status(pairs, scale, monkeypatch):
    rng = np.random.default_rng(pairs)
    root = rng.normal(size=(2 * pairs + 2, 3 * pairs))
    stiffness = scale * root @ root.T
    floating = np.array([False, True])
    sizes = []
    factor = lapack.dgetrf
    monkeypatch.setattr(
        lapack, "dgetrf", lambda matrix, **options: sizes.append(len(matrix)) or factor(matrix, **options)
    )
    systems = Systems(stiffness, FRICTION)
    status = rng.choice(STATUSES, pairs)
    for _ in range(30):
        status[rng.choice(pairs, 4)] = rng.choice(STATUSES, 4)
        before = rng.normal(size=len(stiffness))
        change = systems(status, floating).relaxation(before)
        force = before + stiffness @ change
        shear, normal = force[:-2].reshape(-1, 2).T
        slip, opening = change[:-2].reshape(-1, 2).T
        slips = np.abs(status) == 1
        assert not slip[status == STICK].any() and not opening[status != OPEN].any() and not change[-2]
        unbalanced = (
            shear[status == OPEN],
            normal[status == OPEN],
            (shear + FRICTION * status * normal)[slips],
            force[-1:],
        )
        assert np.abs(np.concatenate(unbalanced)).max() < 1e-11
    if pairs > 100:  # most of the systems are small updates
        assert sum(size > 100 for size in sizes) < 5
