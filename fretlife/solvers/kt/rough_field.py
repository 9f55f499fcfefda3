"""The stress under a rough surface by finite elements, in plane strain, for a nominal stress of 1."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from fretlife._util import arguments
from fretlife._util.arrays import Array
from fretlife.errors import InputError
from fretlife.meshing import rough
from fretlife.meshing.mesh import Mesh
from fretlife.solvers.fem.elasticity import Body, Elastic, Space
from fretlife.solvers.fem.linear import Factors
from fretlife.surface.profile import HeightProfile
from fretlife.surface.shapes import Groove

# With only free surfaces, the in-plane stress depends on neither elastic constant.
_MATERIAL = Elastic(1.0, 0.3)


def surface_stress(body: Body, displacement: Array, side: str) -> tuple[Array, Array]:
    """Points on a free side and the stress along it, from the tangential strain at two Gauss points per edge."""
    edges = body.mesh.edges(side)
    t = np.array([-1, 1]) / np.sqrt(3)
    shape = np.array([t * (t - 1) / 2, 1 - t**2, t * (t + 1) / 2])
    slope = np.array([t - 0.5, -2 * t, t + 0.5])

    def along(values: Array, weights: Array) -> Array:
        return np.einsum("enc,ng->egc", values[edges], weights).reshape(-1, 2)

    points = along(body.mesh.points, shape)
    tangent = along(body.mesh.points, slope)
    strain = (along(displacement, slope) * tangent).sum(axis=1) / (tangent**2).sum(axis=1)
    if body.revolved:
        strain += body.material.poisson_ratio * along(displacement, shape)[:, 1] / points[:, 1]
    modulus = body.material.youngs_modulus if body.kinematics == "plane stress" else body.material.plane_modulus
    return points, strain * modulus


def peak(x: Array, values: Array, near: float) -> tuple[float, float]:
    """The position and the height of the maximum close to `near`, from a quartic fitted to the ten nearest points."""
    start = int(np.clip(np.searchsorted(x, near) - 5, 0, len(x) - 10))
    x = x[start : start + 10]
    values = values[start : start + 10]
    quartic = np.polynomial.Polynomial.fit(x, values, 4)
    trials = np.linspace(x[2], x[-3], 101)
    best = np.argmax(quartic(trials))
    return float(trials[best]), float(quartic(trials[best]))


def symmetric_peak(x: Array, values: Array) -> float:
    """The value at x = 0 of a function that is even about it. A fit over several edges averages out their noise."""
    return float(np.polynomial.Polynomial.fit(x[:8] ** 2, values[:8], 2)(0))


@dataclass(frozen=True)
class RoughField:
    """The finite element solution under a rough surface. Its stresses are divided by the nominal stress."""

    mesh: Mesh
    displacement: Array
    beyond: float  # the uniform stress below the mesh

    @cached_property
    def body(self) -> Body:
        """The body, without the matrices of the solution, so that a field takes little memory."""
        return Body(Space(self.mesh), _MATERIAL)

    @cached_property
    def surface(self) -> tuple[Array, Array]:
        """Points (n, 2) on the surface in mm, and the stress along the surface at each."""
        return surface_stress(self.body, self.displacement, "surface")

    def root_stress(self, x: float) -> float:
        """The stress concentration factor Kt of one groove.

        Parameters
        ----------
        x : float
            The position of the groove's root, in mm. It is 0 for periodic grooves. A band is centred on 0, and only its
            right half is solved. Its roots are at 0, b, 2b and so on for an odd number of grooves of period b, and at b
            / 2, 3b / 2 and so on for an even number.

        Returns
        -------
        float
            Kt, the peak stress along the surface divided by the nominal stress.

        Notes
        -----
        The surface stress is E / (1 - nu^2) times the strain along the surface. A polynomial is fitted to it near the
        root, and its peak is returned. In the last groove of a band, the peak lies slightly beside the root.
        """
        points, stress = self.surface
        if x == 0:
            return symmetric_peak(points[:, 0], stress)
        centre = None
        highest = int(np.searchsorted(points[:, 0], x))
        while highest != centre:  # on a fine mesh, the peak is many elements from the root
            centre = highest
            near = np.arange(max(centre - 12, 0), min(centre + 12, len(stress)))
            highest = int(near[np.argmax(stress[near])])
        _, kt = peak(points[:, 0], stress, points[highest, 0])
        return kt

    def below(self, roots: Array, depths: Array) -> Array:
        """The stress along x, as (roots, depths), at each depth (mm) straight below each root (n, 2)."""
        points = roots[:, None] - depths[:, None] * (0, 1)
        stress = self.body.stress(self.displacement, points.reshape(-1, 2))[:, 0].reshape(len(roots), -1)
        return np.where(points[..., 1] < self.body.mesh.points[:, 1].min(), self.beyond, stress)


def _stretched(mesh: Mesh, thickness: float | None) -> RoughField:
    """Stretch a mesh with both ends straight and parallel, as in a periodic surface, or a tube that cannot curl."""
    body = Body(Space(mesh), _MATERIAL)
    held = body.held(left="x", right="x")
    x, y = mesh.points.T
    held[mesh.boundaries["back"][0], 1] = True
    uniform = np.column_stack([x - x.min(), np.zeros_like(x)]) / _MATERIAL.plane_modulus
    displacement = Factors(body.stiffness, held).solve(np.zeros(body.shape), uniform)
    if thickness is None:
        return RoughField(mesh, displacement, 1.0)
    reactions = (body.stiffness @ displacement.ravel()).reshape(body.shape)
    unmeshed = max(thickness - np.ptp(y), 0.0)
    nominal = (reactions[mesh.boundaries["right"], 0].sum() + unmeshed) / thickness
    return RoughField(mesh, displacement / nominal, 1 / nominal)


@lru_cache(maxsize=8)  # cases that differ only in fatigue constants share their fields
def solve_grooves(
    groove: Groove,
    count: int | None = None,
    thickness: float | None = None,
    probe_depth: float | None = None,
    refinement: float = 1.0,
) -> RoughField:
    """Solve for the elastic stress under a grooved surface in tension, by finite elements.

    Parameters
    ----------
    groove : Groove
        The shape of one groove, such as from `sawtooth`.
    count : int, optional
        The number of grooves in a band that is cut below a flat surface. By default the grooves are periodic, and cover
        the whole surface.
    thickness : float, optional
        The wall thickness from the crests to the back face, in mm. By default the body is a half-plane.
    probe_depth : float, optional
        A depth below the root, in mm. The mesh is refined from there to twice that depth, so that the stress can be
        read at a critical distance.
    refinement : float, optional
        The factor by which all element sizes are divided. Compare two refinements to estimate the mesh error.

    Returns
    -------
    RoughField
        The stress field for a nominal stress of 1. Its method `root_stress` gives the stress concentration factor.

    Raises
    ------
    InputError
        If the mesh would be too large.

    Notes
    -----
    The model is linear elastic and in plane strain, with six-node triangles. The load acts along the surface and across
    the grooves, and::

        Kt = peak surface stress / nominal stress

    The nominal stress is the remote stress in a half-plane. In a wall, it is the force divided by the full thickness.
    Kt depends on neither the scale nor the elastic constants. The geometry is that of Carlson's study.
    """
    if not isinstance(groove, Groove):
        raise InputError(f"groove must be made by sine or sawtooth, but it is {groove!r:.60}")
    sizes = {"count": count, "thickness": thickness, "probe_depth": probe_depth or None, "refinement": refinement}
    for name, size in sizes.items():
        if size is not None:
            arguments.positive_number(name, size)
    if thickness is not None and thickness <= groove.depth:
        raise InputError("thickness must be greater than the depth of the groove")
    if count is None:
        return _stretched(rough.periodic(groove, thickness, probe_depth, refinement), thickness)
    body = Body(Space(rough.band(groove, count, thickness, probe_depth, refinement)), _MATERIAL)
    held = body.held(left="x")
    held[body.mesh.boundaries["left"][-1], 1] = True
    return RoughField(body.mesh, Factors(body.stiffness, held).solve(body.traction("right", 0, 1.0)), 1.0)


@lru_cache(maxsize=10)
def solve_profile(
    profile: HeightProfile,
    thickness: float | None = None,
    valleys: tuple[float, ...] = (),
    probe_depth: float | None = None,
    refinement: float = 1.0,
) -> RoughField:
    """Solve for the stress under a measured profile, which is mirrored at its ends.

    The mesh is finest at the x positions `valleys`. The other arguments are those of `solve_grooves`.
    """
    return _stretched(rough.measured(profile, thickness, valleys, probe_depth, refinement), thickness)
