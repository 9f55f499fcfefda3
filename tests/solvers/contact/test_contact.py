from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from fretlife.meshing.pad import PadGeometry
from fretlife.solvers.contact import half_plane
from fretlife.solvers.contact.active_set import Interface
from fretlife.solvers.contact.equations import OPEN, STICK
from fretlife.solvers.contact.load_cycle import LoadCycle
from fretlife.solvers.contact.pad import PadProblem, contact_modulus
from fretlife.solvers.fem.elasticity import Elastic
from fretlife.surface.pads import rounded_face

SPECIMEN, PHASES = Elastic(74000, 0.33), np.linspace(0, 1, 21)


@cache
def model(ratio, flat, refinement=0.5):
    geometry = PadGeometry(rounded_face(flat, 50, 60, 30), 30, 600, 150)
    problem = PadProblem(geometry, Elastic(74000 * ratio, 0.33), SPECIMEN, 100.0)
    return problem.meshed(problem.edges, 0.35, refinement)


def random_case(seed):
    """Friction 0 to 1.5, stiffness ratio 0.1 to 10, with reverse slip, near sliding, gross slip and opening."""
    rng = np.random.default_rng(seed)
    friction = 0.0 if seed % 30 == 0 else rng.uniform(0.02, 1.5)

    def wave(lag):
        return np.sin(2 * np.pi * PHASES - lag)

    opening = rng.choice([0, rng.uniform(0, 0.95)])
    normal = 100 * (1 + opening * wave(rng.uniform(0, 7))) / (1 + opening)
    shear, moved = wave(0) + rng.choice([0, rng.uniform(-1, 1)]), seed % 4 == 0
    held = rng.choice([rng.uniform(0, 0.95), 0.99, 0.999]) * friction / np.abs(shear / normal).max()
    bulk = rng.choice([0, 100, 600]) * rng.uniform() * (wave(rng.choice([0, rng.uniform(0, 7)])) + rng.uniform(-1, 1))
    loads = LoadCycle(PHASES, normal, shear * (rng.uniform(0, 0.02) if moved else held), bulk, moved)
    return model(rng.choice([0.1, 0.3, 1, 3, 10]), rng.choice([0, 1.0])), loads, friction


@pytest.mark.parametrize("block", range(10))
def test_300_random_cases_meet_the_contact_conditions(block, monkeypatch):
    steps, step = [], Interface._step

    def recorded(self, before, load, one_at_a_time):
        steps.append((self, before, state := step(self, before, load, one_at_a_time)))
        return state

    monkeypatch.setattr(Interface, "_step", recorded)
    for seed in range(30 * block, 30 * block + 30):
        pads, loads, friction = random_case(seed)
        steps.clear()
        cycle = pads.solve(loads, friction, max_cycles=4)
        forces = np.array([state.force.sum(axis=0) for state in cycle.cycling.states])
        assert forces[:, 1] == pytest.approx(loads.normal, rel=1e-7), seed
        assert loads.by_displacement or forces[:, 0] == pytest.approx(loads.shear, abs=1e-5), seed
        for interface, before, state in (each for each in steps if each[2]):
            (shear, normal), gap, slid = state.force.T, interface.opening(state), state.slip - before.slip
            closed, stayed = state.status != OPEN, (state.status != OPEN) & (before.status != OPEN)
            assert normal.min() > -1e-7 and gap.min() > -1e-10 and np.abs(gap[closed]).max() < 1e-10, seed
            assert (np.abs(shear) <= friction * normal + 1e-5).all(), seed
            moving = stayed & (np.abs(slid) > 1e-10)
            assert shear[moving] == pytest.approx(-friction * normal[moving] * np.sign(slid[moving]), abs=1e-6), seed
            assert not slid[stayed & (state.status == STICK)].any(), seed


def test_tractions_approach_hertz_and_mindlin():
    a, peak = half_plane.hertz(100, 50, contact_modulus(SPECIMEN, SPECIMEN))
    loads, errors = LoadCycle(PHASES, np.full(21, 100.0), 45 * np.sin(2 * np.pi * PHASES), np.zeros(21)), []
    for refinement in 0.5, 1, 2:
        cycle = model(1, 0, refinement).solve(loads, 0.75)
        exact = peak * np.array(
            [half_plane.ellipse(cycle.x / a, 1), -0.75 * half_plane.mindlin_shear(cycle.x / a, 0.4**0.5, 0)]
        )
        errors.append(
            np.sqrt((exact - (cycle.pressure[5], cycle.shear[5])) ** 2 @ cycle.weights / (exact**2 @ cycle.weights))
        )
    assert all((finer < coarser).all() for coarser, finer in pairwise(errors))
    assert (errors[-1] < (0.003, 0.01)).all()


def test_load_steps_leave_no_saw_teeth_between_dissimilar_metals():
    pads = model(3, 0, 1.5)
    interface, state = pads.press(100, 0.75)
    loads = [pads._load(100 * (i / 400) ** 2, 0, 0, False) for i in range(401)]
    smooth = interface.follow(interface.at_rest(loads[0]), loads[1:])[-1].force[:, 0]
    assert np.linalg.norm(state.force[:, 0] - smooth) < 0.1 * np.linalg.norm(smooth)
