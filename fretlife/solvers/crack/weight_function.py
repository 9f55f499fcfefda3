"""The weight function of an edge crack in a wall. It gives the stress intensity factor K from the uncracked stress.

Handbooks have none for a tube, so it is computed. Let S be the wall's stiffness, condensed on to the crack's line, and
S = L L^T. Under forces f on its faces, a crack that frees the first n nodes stores half the sum of the first n squares
of L^-1 f. The rows of L^-1 therefore give the energy that each step of growth releases, and so K, for any f.

A round wall has one weight function for a stress that is uniform around it, and another for bending.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import linalg, special

from fretlife._util.arrays import Array
from fretlife.meshing.wall import wall_grid
from fretlife.solvers.fem.dissection import Dissection
from fretlife.solvers.fem.elasticity import Body, Elastic, Space
from fretlife.solvers.fem.frontal import FrontalFactors

_STEP = 0.1  # an element's size over its distance from the nearer face
_LEAD = 30  # the grid starts this many times shallower than the first crack, so that its start has no effect
_LAG = 0.1  # elements are too stiff at the tip, so a crack acts as if shorter by this fraction of an element
DEEPEST = 0.95  # the maximum crack depth, as a fraction of the thickness


@dataclass(frozen=True)
class Wall:
    """A strip or, with an outer `radius`, a tube or solid shaft with a circumferential crack. In mm.

    A strip has its back face on rollers, unless it is `free_to_bend`.
    """

    thickness: float
    radius: float | None = None
    poisson_ratio: float = 0.3
    free_to_bend: bool = False


@dataclass(frozen=True)
class WeightFunction:
    """A discrete weight function: K for each crack depth is a weighted sum of the stresses across the crack's line."""

    cracks: Array  # the depths at which K is given
    depths: Array  # the depths at which the stress is needed
    weights: Array  # (cracks, depths)

    def intensity(self, stress: Array) -> Array:
        """The stress intensity factor K (cracks, ...) in MPa mm^0.5, from the opening stress (depths, ...) in MPa."""
        return self.weights @ stress


def weight_function(wall: Wall, shallowest: float, bending: bool = False) -> WeightFunction:
    """The weight function for cracks from the depth `shallowest` (mm) to the DEEPEST fraction of the wall.

    With `bending`, the stress varies as the cosine of the angle around the wall, and K is that at its peak.
    """
    bending = bending if wall.radius else wall.free_to_bend
    size = wall.thickness
    start = 8.0 ** math.floor(math.log(min(shallowest / size, 0.05), 8))  # so that nearby cracks share a grid
    unit = _of_unit_wall(wall.radius / size if wall.radius else None, wall.poisson_ratio, start, bending)
    return WeightFunction(unit.cracks * size, unit.depths * size, unit.weights * math.sqrt(size))


def _supported(space: Space, material: Elastic, radius: float | None, bending: bool) -> tuple[Body, Array]:
    """The wall on one side of the crack, and the displacements that its supports fix."""
    if radius is None:
        body = Body(space, material, "plane strain")
        held = body.held() if bending else body.held(back="y")
        held[space.mesh.boundaries["crack"][-1], 1] = True
        return body, held
    body = Body(space, material, "harmonic" if bending else "axisymmetric")
    held = body.on_axis()
    if bending:  # against moving sideways as a whole
        held[space.mesh.boundaries["crack"][-3], 2] = True
    return body, held


@lru_cache(maxsize=8)
def _of_unit_wall(radius: float | None, poisson_ratio: float, shallowest: float, bending: bool) -> WeightFunction:
    """The weight function of a wall of thickness 1, from which every other size is scaled."""
    inner = special.expit(np.arange(special.logit(shallowest / _LEAD), special.logit(DEEPEST) + 1, _STEP))
    corners = np.concatenate([[0], inner, [1]])
    level = radius or 1.0
    mesh = wall_grid(corners, level, 4 + 4 * math.sqrt(level))
    material = Elastic(1.0, poisson_ratio)
    body, held = _supported(Space(mesh), material, radius, bending)
    line = mesh.boundaries["crack"]
    held[line[-3:], 0] = True
    free = line[:-3]
    components = body.shape[1]
    # The grid is cut best along its rows and columns, which are not parallel to x and y.
    rows_and_columns = np.indices((len(line), len(mesh.points) // len(line))).reshape(2, -1).T
    factors = FrontalFactors(Dissection.of(rows_and_columns, mesh.triangles, free), body.element_matrices(), held)
    stiffness = np.linalg.inv(factors.compliance[::components, ::components])
    released = linalg.solve_triangular(linalg.cholesky(stiffness, lower=True), np.eye(len(free)), lower=True)

    depths = level - mesh.points[free, 1]
    girth = level - depths if radius else 1.0
    # A step frees a corner and a middle node. Their two terms keep the ratio that they have under a uniform stress.
    pairs = (released * mesh.weights("crack")[:-3] * girth).reshape(-1, 2, len(free))
    uniform = pairs.sum(axis=-1)
    rows = np.einsum("ci,cid->cd", uniform / np.linalg.norm(uniform, axis=1, keepdims=True), pairs)
    sizes = np.diff(corners[:-1])
    tips = corners[:-1] - _LAG * np.interp(corners[:-1], depths[1::2], sizes)
    cracks = (tips[:-1] + tips[1:]) / 2
    rows *= np.sqrt(material.plane_modulus / (np.diff(tips) * (level - cracks if radius else 1)))[:, None]
    kept = cracks > 0.7 * shallowest
    return WeightFunction(cracks[kept], depths, rows[kept])
