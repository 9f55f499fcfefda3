"""The multifrontal factors, against SciPy's SuperLU on the assembled matrix."""

import numpy as np
import pytest

from fretlife.errors import AnalysisError
from fretlife.meshing.sizing import Focus, Sizing, straight
from fretlife.meshing.triangulate import triangulate
from fretlife.solvers.fem.elasticity import Body, Elastic, Space
from fretlife.solvers.fem.linear import Factors

CORNERS = [(0, 5), (4, 5), (4, 7), (0, 7), (0, 5)]


def block(smallest, kinematics="plane strain"):
    """A block whose elements grow away from a part of its top."""
    sizing = Sizing([Focus(smallest, 1, 2, 7, 7)], 0.4, 3)
    names = "bottom", "right", "top", "left"
    sides = {name: straight(sizing, CORNERS[i], CORNERS[i + 1]) for i, name in enumerate(names)}
    return Body(Space(triangulate(sides, sizing)), Elastic(205e3, 0.3), kinematics, harmonic=2)


def assert_close(found, expected):
    assert np.abs(found - expected).max() < 1e-9 * np.abs(expected).max()


# The coarsest mesh is a single front. The finest has fronts that are added in blocks.
@pytest.mark.parametrize("smallest", [3, 0.1, 0.008])
@pytest.mark.parametrize("kinematics", ["plane strain", "axisymmetric", "harmonic"])
def test_displacements_and_compliance_are_those_of_superlu(smallest, kinematics):
    body = block(smallest, kinematics)
    rng = np.random.default_rng(0)
    held = body.held(left="xy", bottom="y")  # this also fixes one node of the interface
    interface = body.mesh.boundaries["top"]
    ours = body.condensed(held, interface)
    peer = Factors(body.stiffness, held)

    forces = rng.normal(size=(*body.shape, 3))
    imposed = 1e-4 * rng.normal(size=forces.shape)
    assert_close(ours.solve(forces), peer.solve(forces))
    assert_close(ours.solve(forces[..., 0]), peer.solve(forces[..., 0]))
    assert_close(ours.solve(forces, imposed), peer.solve(forces, imposed))

    on_interface = np.zeros(body.shape)
    on_interface[interface] = forces[interface, :, 0]
    assert_close(ours.solve(on_interface), peer.solve(on_interface))
    assert_close(ours.compliance @ on_interface[interface].ravel(), peer.solve(on_interface)[interface].ravel())


@pytest.mark.parametrize("count", [0, 1, 40])
def test_any_nodes_in_any_order_can_be_the_interface(count, capfd):
    body = block(0.1)
    rng = np.random.default_rng(count)
    held = body.held(left="xy")
    interface = rng.permutation(body.shape[0])[:count]
    ours = body.condensed(held, interface)
    forces = rng.normal(size=body.shape)
    assert_close(ours.solve(forces), Factors(body.stiffness, held).solve(forces))
    by_reciprocity = ours.influence(interface)[:, :, interface] if count else np.empty(0)
    assert ours.compliance.ravel() == pytest.approx(by_reciprocity.ravel(), rel=1e-9, abs=1e-16)
    assert not any(capfd.readouterr())


def test_a_body_with_no_stiffness_is_refused():
    body = block(0.1)
    soft = Body(body.space, Elastic(0.0, 0.3))
    with pytest.raises(AnalysisError, match="not supported"):
        soft.condensed(body.held(left="xy"), body.mesh.boundaries["top"])


def test_the_factors_grow_little_faster_than_the_mesh():
    """Nested dissection needs n log n entries for n nodes (George, 1973). A banded order would need n^1.5."""
    nodes = []
    entries = []
    for size in 0.2, 0.05:
        sizing = Sizing([Focus(size, 0, 4, 5, 7)], 0.4, size)
        space = Space(triangulate({"outline": straight(sizing, *CORNERS)}, sizing))
        fronts = space.dissection(np.empty(0, dtype=int)).fronts
        nodes.append(len(space.mesh.points))
        entries.append(sum(front.size * (front.size - len(front.remaining)) for front in fronts))
    assert np.log(entries[1] / entries[0]) / np.log(nodes[1] / nodes[0]) < 1.3
