"""The valleys of a rough surface, solved to a tolerance: Kt of each, and its Kf by the critical distance methods.

Lengths are in mm. `length` is the critical distance L, and `wall` the wall thickness, or None for a half-plane.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fretlife._util.arrays import Array
from fretlife.critical_distance.distances import line_rule, mesh_length
from fretlife.errors import InputError
from fretlife.meshing.node_count import check_size
from fretlife.meshing.rough import band_region, band_roots, measured_regions
from fretlife.solvers.fem.refine import REFINEMENTS, Refined, refine
from fretlife.solvers.kt.boundary_integral import GrooveSurface, is_suitable, panels, solve_integral
from fretlife.solvers.kt.conformal import MappedField
from fretlife.solvers.kt.rough_field import RoughField, peak, solve_grooves, solve_profile
from fretlife.surface.profile import HeightProfile
from fretlife.surface.shapes import Groove

_REFINED_VALLEYS = 12  # the mesh is refined at this many of the valleys with the highest Kt
_ORDER = 5  # points on a panel of the boundary integral, at refinement 1
NO_VALLEY = "the profile has no valley away from its ends; give a longer profile"


@dataclass(frozen=True)
class Valleys:
    """The valleys of a surface: the position and radius of each root, its Kt and Kf, and the stress field."""

    field: RoughField | MappedField | GrooveSurface
    roots: Array  # (n, 2)
    radii: Array
    factors: dict[str, Array]  # kt, and kf_point and kf_line where they can be found

    @property
    def critical(self) -> int:
        """The index of the valley with the highest Kt."""
        return int(np.argmax(self.factors["kt"]))

    def worst(self) -> dict[str, float]:
        """The maximum of each factor over the valleys."""
        return {name: float(values.max()) for name, values in self.factors.items()}


def with_notch_factors(
    field: RoughField | MappedField, roots: Array, radii: Array, kt: Array, length: float | None, wall: float | None
) -> Valleys:
    """Add the fatigue notch factor Kf to each valley's Kt.

    Kf is the stress at L/2 below the root (point method), or its mean over 2L (line method), and is at least 1. A
    method is left out if the wall is too thin for it.
    """
    factors = {"kt": kt}
    ligament = np.inf
    if wall is not None:
        points, _ = field.surface
        ligament = wall - (points[:, 1].max() - roots[:, 1].min())
    if length and length / 2 < ligament:
        depths, weights = line_rule(length, radii.min() / 4) if 2 * length < ligament else (np.empty(0), None)
        stress = field.below(roots, np.append(length / 2, depths))
        factors["kf_point"] = np.maximum(stress[:, 0], 1)
        if weights is not None:
            factors["kf_line"] = np.maximum(stress[:, 1:] @ weights, 1)
    return Valleys(field, roots, radii, factors)


def check_band(groove: Groove, count: int, wall: float | None, length: float | None) -> None:
    """Refuse a band whose second mesh is too large. An error estimate needs two, so the first would be wasted."""
    check_size([band_region(groove, count, wall, _probe_depth(length), REFINEMENTS[1])])


def check_profile(profile: HeightProfile, wall: float | None) -> None:
    """Refuse a profile whose second mesh is too large, even before it is refined at the worst valleys."""
    check_size(measured_regions(profile, wall, (), None, REFINEMENTS[1]))


def _probe_depth(length: float | None) -> float | None:
    """The depth at which the point method reads the stress, as the mesh rounds it."""
    return mesh_length(length / 2) if length else None


def groove_valleys(
    groove: Groove,
    count: int | None = None,
    wall: float | None = None,
    length: float | None = None,
    tolerance: float = 1e-3,
    refinements: Iterable[float] = REFINEMENTS,
) -> Refined[Valleys]:
    """Solve periodic grooves, or a band of `count`, by finite elements. Only the right half of a band is listed."""
    x = band_roots(groove, 1 if count is None else count)
    roots = np.column_stack([x, np.full(len(x), -groove.depth)])

    def solve(refinement: float) -> Valleys:
        field = solve_grooves(groove, count, wall, _probe_depth(length), refinement)
        kt = np.array([field.root_stress(at) for at in x])
        return with_notch_factors(field, roots, np.full(len(x), groove.root_radius), kt, length, wall)

    return refine(solve, Valleys.worst, tolerance, refinements)


def by_boundary_integral(groove: Groove, tolerance: float = 1e-3) -> Refined[Valleys] | None:
    """Solve periodic grooves on a half-plane by the boundary integral, which gives Kt but no Kf.

    Returns None if the teeth are too thin, or unless two orders of Gauss's rule agree to the tolerance.
    """
    if not is_suitable(groove):
        return None
    parts = panels(groove)
    root = np.array([[0, -groove.depth]])

    def solve(refinement: float) -> Valleys:
        field = solve_integral(groove, parts, round(_ORDER * refinement))
        return Valleys(field, root, np.array([groove.root_radius]), {"kt": np.array([field.kt])})

    refined = refine(solve, Valleys.worst, tolerance)
    return refined if refined.errors["kt"] <= tolerance else None


def end_margin(profile: HeightProfile) -> float:
    """The length at each end of a profile in which valleys are ignored, because the model mirrors it there."""
    return min(16 * profile.spacing, profile.length / 10)


def root_radii(profile: HeightProfile, x: Array) -> Array:
    """The root radius of the valley at each x, from the maximum curvature within one sample of it."""
    nearby = x[:, None] + profile.spacing * np.linspace(-1, 1, 9)
    return 1 / np.maximum(profile.curvature(nearby).max(axis=1), 1e-6 / profile.length)


def profile_valleys(
    profile: HeightProfile,
    wall: float | None = None,
    length: float | None = None,
    tolerance: float = 1e-3,
    refinements: Iterable[float] = REFINEMENTS[:4],
) -> Refined[Valleys]:
    """Solve a measured profile by finite elements.

    The first mesh finds the worst valleys. Each later one is refined around the worst that were found so far.
    """
    focus: list[float] = []

    def solve(refinement: float) -> Valleys:
        field = solve_profile(profile, wall, tuple(focus), _probe_depth(length), refinement)
        x, kt = _stress_peaks(field, profile)
        valleys = with_notch_factors(
            field, np.column_stack([x, profile.spline(x)]), root_radii(profile, x), kt, length, wall
        )
        for name, values in valleys.factors.items():
            worst = np.argsort(-values)[: _REFINED_VALLEYS if name == "kt" else 2]
            focus.extend(at for at in x[worst] if all(abs(at - other) > profile.spacing / 2 for other in focus))
        return valleys

    return refine(solve, Valleys.worst, tolerance, refinements)


def _stress_peaks(field: RoughField, profile: HeightProfile) -> tuple[Array, Array]:
    """The x and the height of each peak of the surface stress, away from the profile's ends."""
    points, stress = field.surface
    x = points[:, 0].reshape(-1, 2).mean(axis=1)
    mean = stress.reshape(-1, 2).mean(axis=1)
    tops = 1 + np.flatnonzero((mean[1:-1] > mean[:-2]) & (mean[1:-1] >= mean[2:]))
    tops = tops[np.abs(x[tops] - profile.x.mean()) < profile.length / 2 - end_margin(profile)]
    if not len(tops):
        raise InputError(NO_VALLEY)
    highest = np.maximum(stress[2 * tops], stress[2 * tops + 1])
    tops = tops[highest >= min(1, highest.max())]
    found = np.array([peak(points[:, 0], stress, at) for at in x[tops]])
    found = found[np.argsort(found[:, 0])]
    # Noise can split one broad peak in two.
    groups = np.split(found, 1 + np.flatnonzero(np.diff(found[:, 0]) > profile.spacing))
    distinct = np.array([group[np.argmax(group[:, 1])] for group in groups])
    return distinct[:, 0], distinct[:, 1]
