"""The search of a mesh's surface for the hot spots: the points with the highest fatigue stress."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fretlife._util.arrays import Array
from fretlife.critical_distance.distances import sampling
from fretlife.critical_distance.free_surface import better_component_order, traction_misfit, with_surface_traction
from fretlife.critical_distance.loading import Loading
from fretlife.errors import InputError
from fretlife.inputs.fields.stress_field import StressField
from fretlife.result import Row
from fretlife.solvers.fem.mesh_surface import Sites, face_sites, flat_sides, is_cut, merge_sites
from fretlife.solvers.fem.probes import Locator
from fretlife.studies.assess.case import Case
from fretlife.studies.assess.results import CUTS_ASSUMED, NOT_FREE, TOO_THIN
from fretlife.studies.common.context import Context
from fretlife.studies.common.multiaxial.plasticity import Plasticity
from fretlife.studies.common.multiaxial.points import Points

_CHECKED = 20_000  # the maximum number of sites at which the traction is checked


class AssessedPoint(NamedTuple):
    """The results of one surface point, and the field's stresses (steps, 6) at the critical distance below it."""

    row: Row
    cases: Array


@dataclass(frozen=True)
class SurfaceSearch:
    """Applies the fatigue criteria below the surface of a mesh. A site is a surface node with an inward normal.

    `loading` combines the steps of `field` into the load history, and `plasticity` applies Neuber's rule to it.
    """

    case: Case
    field: StressField
    loading: Loading
    plasticity: Plasticity | None
    context: Context

    @property
    def length(self) -> float:
        """The material's critical distance L, in mm."""
        return self.case.material.get("critical_distance", "this case")

    @cached_property
    def _locator(self) -> Locator:
        return Locator(self.field.points, self.field.cells)

    def stress(self, points: Array) -> Array:
        """Interpolate the stresses (points, steps, 6) of the field at any points. They are NaN outside the mesh."""
        probe = self._locator.probe(points, with_gradient=False)
        nodal = self.field.stress
        steps = (probe.value @ nodal.reshape(len(nodal), -1)).reshape(len(points), -1, 6)
        return np.where(probe.found[:, None, None], steps, np.nan)

    @cached_property
    def sites(self) -> Sites:
        """The surface sites to search: those that are inside `surface.region` and not on a cut."""
        every = face_sites(self.field.points, self.field.cells, self.field.corners_only)
        if not len(every.nodes):
            raise InputError(f"{self.case.stress.file}: its cells have no volume")
        sites = self._without_cuts(every)
        uncut = every if self.case.surface.cuts is None else sites
        if corners := self.case.surface.region:
            at = self.field.points[sites.nodes]
            region = [corner[: at.shape[1]] for corner in corners]
            sites = sites.take(((at >= np.min(region, axis=0)) & (at <= np.max(region, axis=0))).all(axis=1))
        if not len(sites.nodes):
            raise InputError("surface: the region and cuts leave none of the surface")
        self._check_traction(uncut, sites)
        return merge_sites(sites)

    def _without_cuts(self, sites: Sites) -> Sites:
        """Remove the sites on the sides that the case names as cuts or, by default, that look like cuts."""
        stated = self.case.surface.cuts
        cuts = {}
        for name, axis, on in flat_sides(self.field.points, sites):
            if is_cut(sites.take(on), axis, self.field.stress) if stated is None else name in stated:
                cuts[name] = on
        cut = np.any([np.zeros(len(sites.nodes), dtype=bool), *cuts.values()], axis=0)
        if stated is None and cut.all():
            return sites
        if stated is None and cuts:
            self.context.warn(
                CUTS_ASSUMED,
                f"Each side that carries stress all over is taken as a cut and is not searched: {', '.join(cuts)}. "
                "To choose the cuts yourself, give surface.cuts.",
            )
        return sites.take(~cut)

    def _check_traction(self, every: Sites, free: Sites) -> None:
        """Warn if the free surface carries a traction, which suggests that the stresses were read wrongly.

        A wrong order of components can make a free side look like a cut, so orders are compared on those sides too.
        """

        def sample(sites: Sites) -> tuple[Array, Array, Array]:
            some = sites.take(np.random.default_rng(0).permutation(len(sites.nodes))[:_CHECKED])
            return self.field.stress[some.nodes, :20], some.inward, some.area

        form = self.field.reading.form
        surfaces = () if form.get("components") == "named" else (free, every)
        better_orders = (better_component_order(*sample(sites), form["order"].split()) for sites in surfaces)
        other = next(filter(None, better_orders), None)
        if other:
            text = (
                "As it was read, the surface carries a traction, but it is nearly free with another order of the "
                "components"
            )
            self.context.warn(NOT_FREE, f"{text}: {self.case.stress.to_add(order=other)}")
        elif (share := traction_misfit(*sample(free)).fraction) > 0.4:
            self.context.warn(
                NOT_FREE,
                f"{share:.0%} of the surface carries a traction, but a free surface has none. Unless it is loaded or "
                "cut there, the stress components are in the wrong order or in another coordinate system.",
            )

    def _below(self, points: Array, inward: Array, length: float | None = None) -> Array:
        """Return the field's stresses below surface points, at the critical distance `length` or the material's."""
        return self.case.fatigue.averaged(self.stress, points, inward, length)

    def histories(self, points: Array, inward: Array) -> Array:
        """Return the stress histories below surface points. A long history keeps only its extreme steps."""
        return self.loading.extremes(self._below(points, inward))

    def _at_sites(self, sites: Array, length: float | None = None) -> Array:
        return self._below(self.field.points[self.sites.nodes[sites]], self.sites.inward[sites], length)

    @cached_property
    def points(self) -> Points:
        """The stress at the critical distance under each site."""
        samples = len(sampling(self.case.assessment.averaging, self.length, self.sites.inward.shape[1])[1])
        cost = samples * max(self.field.stress.shape[1], 20)
        return Points(
            len(self.sites.nodes),
            self._at_sites,
            cost,
            progress=self.context.progress,
            loading=self.loading,
            plasticity=self.plasticity,
            work=self.context.work,
        )

    @cached_property
    def fatigue_points(self) -> Points:
        """The same points, with the surface's own traction, so that a notch is assessed by its opening stress."""

        def read(sites: Array, length: float | None) -> Array:
            at_surface = self.field.stress[self.sites.nodes[sites]]
            return with_surface_traction(self.points.cases(sites, length), at_surface, self.sites.inward[sites])

        return replace(self.points, read=read)

    def position(self, point: Array, prefix: str = "") -> Row:
        """Return the coordinates of a point under their result names."""
        coordinates = [*point, 0.0] if self.field.was_solid else point
        return {f"{prefix}{axis}_mm": value for axis, value in zip("xyz", coordinates, strict=False)}

    @cached_property
    def values(self) -> Array:
        """The chosen criterion's equivalent stress under each site; NaN where the body is too thin."""
        sites = self.sites
        values = self.points.evaluate_shared("Critical planes", self.case.fatigue.screen)
        if np.isnan(values).all():
            raise InputError("critical_distance is too large for the body, or stress.length_unit is wrong")
        if missed := len(np.setdiff1d(sites.nodes, sites.nodes[np.isfinite(values)])):
            nodes = "1 surface node is" if missed == 1 else f"{missed} surface nodes are"
            self.context.warn(
                TOO_THIN, f"{nodes} NOT ASSESSED, because the body is too thin there for the critical distance."
            )
        return values

    def hot_spots(self) -> list[AssessedPoint]:
        """Find the highest local peaks of the equivalent stress that are over 4 L apart, starting with the highest."""
        values = np.nan_to_num(self.values, nan=-np.inf)
        positions = self.field.points[self.sites.nodes]
        count, dimensions = positions.shape
        neighbour_count = min(count, 6 * dimensions - 4)
        _, neighbours = KDTree(positions).query(positions, [*range(1, neighbour_count + 1)])
        peaks = np.flatnonzero((values >= values[neighbours].max(axis=1)) & np.isfinite(values))
        peaks = peaks[np.argsort(-values[peaks], kind="stable")]
        spots: list[AssessedPoint] = []
        stresses = []
        while len(peaks) and len(spots) < self.case.surface.hot_spots:
            peak = peaks[0]
            # The quick search for the critical plane only ranks the sites. The thorough one chooses among neighbours.
            candidates = neighbours[peak][np.isfinite(values[neighbours[peak]])]
            exact, _ = self.case.fatigue.chosen(self.histories(positions[candidates], self.sites.inward[candidates]))
            site = candidates[np.argmax(exact)]
            spots.append(self._assess(positions[site], site))
            stresses.append(exact.max())
            peaks = peaks[np.linalg.norm(positions[peaks] - positions[peak], axis=1) > 4 * self.length]
        return [spots[i] for i in np.argsort(np.negative(stresses), kind="stable")]

    def nearest(self, position: list[float]) -> AssessedPoint:
        """Assess the surface point that is nearest to a position (mm). That point may lie between nodes."""
        positions = self.field.points[self.sites.nodes]
        offsets = np.array(position[: positions.shape[1]]) - positions
        distances = np.where(np.isfinite(self.values), np.linalg.norm(offsets, axis=1), np.inf)
        site = int(np.argmin(distances))
        normal = self.sites.inward[site]
        along_surface = offsets[site] - (offsets[site] @ normal) * normal
        projected = positions[site] + along_surface
        is_close = np.linalg.norm(along_surface) <= 2 * self.sites.spacing[site]
        if is_close and np.isfinite(self.histories(projected[None], normal)).all():
            return self._assess(projected, site)
        return self._assess(positions[site], site)

    def _assess(self, point: Array, site: int) -> AssessedPoint:
        """Assess a surface point, with the normal and the node spacing of a nearby site."""
        cases = self._below(point[None], self.sites.inward[site])
        (history,) = self.loading.extremes(cases)
        spacing = self.sites.spacing[site]
        row = self.position(point) | self.case.fatigue.describe(history)
        row |= {"node_spacing_mm": spacing, "mesh_too_coarse": spacing > self.length / 4}
        return AssessedPoint(row, cases[0])
