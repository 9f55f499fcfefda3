"""Solve a rough surface for its stress concentration factor Kt, and summarise the solution."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from fretlife.constants import MICRON
from fretlife.materials import Material
from fretlife.result import Row
from fretlife.solvers.fem.refine import REFINEMENTS, Refined
from fretlife.solvers.kt import measured_profile
from fretlife.solvers.kt import valleys as solved
from fretlife.solvers.kt.rough_field import RoughField, solve_grooves
from fretlife.studies.common.context import Context
from fretlife.studies.common.rough_surface import sections
from fretlife.studies.common.rough_surface.factors import closed_forms, surface_factors
from fretlife.studies.common.rough_surface.measured import Measured
from fretlife.studies.common.rough_surface.profile import Profile
from fretlife.studies.common.rough_surface.results import METHODS_DIFFER, PEAK_AT_END, TRACE_SHORT, UNDERSAMPLED
from fretlife.surface import parameters
from fretlife.surface.profile import HeightProfile

_AGREEMENT = 0.01  # a larger relative difference between two methods' Kt gets a warning
_CHECKING_MESH = 1.5  # the refinement of the mesh that checks the boundary integral


@dataclass(frozen=True)
class Solution:
    """A solved surface: its valleys, a mesh for the figures, and its summary."""

    refined: Refined[solved.Valleys]
    meshed: RoughField | None  # the whole surface, or a window round its worst valley; a sweep may need none
    summary: Row
    levelled: HeightProfile | None = None  # the roughness profile, or the worst section of a height map
    sections: list[Row] = field(default_factory=list)


@dataclass(frozen=True)
class Model:
    """How a surface is solved: the wall thickness (mm), the relative tolerance, and whether it must be meshed.

    With no `wall`, the body is a half-plane.
    """

    wall: float | None = None
    tolerance: float = 1e-3
    elements_only: bool = False

    def of_profile(
        self, trace: HeightProfile, length: float | None, meshes: Iterable[float]
    ) -> Refined[solved.Valleys]:
        """Solve a roughness profile by a conformal map where that is allowed and converges, else by finite elements.

        `length` is the critical distance L (mm), and `meshes` are the refinements to try.
        """
        mapped = (
            None
            if self.wall or self.elements_only
            else measured_profile.by_conformal_map(trace, length, self.tolerance)
        )
        if mapped:
            return mapped
        solved.check_profile(trace, self.wall)
        return solved.profile_valleys(trace, self.wall, length, self.tolerance, meshes)


def solve(profile: Profile, measured: Measured | None, material: Material, model: Model, context: Context) -> Solution:
    """Solve ideal grooves, a roughness profile or a height map for Kt and the surface factors."""
    if measured is None:
        solution = _of_grooves(profile, material, model, context)
    elif measured.area is None:
        solution = _of_section(0, measured, profile, material, model, context)
    else:
        solution = _of_area(measured, profile, material, model, context)
    if solution.meshed:
        context.meshes.append({"nodes": len(solution.meshed.mesh.points)})
    return solution


def _of_grooves(profile: Profile, material: Material, model: Model, context: Context) -> Solution:
    """Solve a sine or a sawtooth, by the boundary integral where it applies, else by finite elements."""
    groove = profile.groove()
    length = material.critical_distance
    needs_elements = model.elements_only or model.wall or profile.grooves or length
    refined = None if needs_elements else solved.by_boundary_integral(groove, model.tolerance)
    if refined is None:
        if profile.grooves:
            solved.check_band(groove, profile.grooves, model.wall, length)
        meshes = context.track(REFINEMENTS, "Meshes")
        refined = solved.groove_valleys(groove, profile.grooves, model.wall, length, model.tolerance, meshes)
    summary = _summary(refined, parameters.groove_roughness(groove), profile, material, model, context)
    if isinstance(refined.solution.field, RoughField):
        return Solution(refined, refined.solution.field, summary | {"solved_by": "finite elements"})
    summary["solved_by"] = "boundary integral"
    if context.brief:
        return Solution(refined, None, summary)
    meshed = solve_grooves(groove, refinement=_CHECKING_MESH)
    difference = abs(meshed.root_stress(0) / summary["kt"] - 1)
    return Solution(refined, meshed, _checked(summary, difference, context))


def _checked(summary: Row, difference: float | None, context: Context) -> Row:
    """Add the check of Kt by finite elements to the summary, and warn if the two methods disagree."""
    if difference and difference > _AGREEMENT:
        context.warn(
            METHODS_DIFFER,
            f"At the worst valley, the Kt by finite elements and by the {summary['solved_by']} differ by "
            f"{difference:.1%}.",
        )
    return summary | {"kt_check": difference}


def _summary(
    refined: Refined[solved.Valleys],
    roughness: parameters.Roughness,
    profile: Profile,
    material: Material,
    model: Model,
    context: Context,
) -> Row:
    valleys = refined.solution
    summary: Row = {"kt": valleys.worst()["kt"], "kt_error": refined.errors["kt"]}
    summary |= {"converged": context.check_convergence(refined.errors, model.tolerance)}
    summary |= surface_factors(valleys, roughness, material, profile.grooves == 1, context)
    summary |= {f"{name}_error": error for name, error in refined.errors.items()}
    return summary | closed_forms(roughness, valleys.radii[valleys.critical])


def _of_section(
    number: int, measured: Measured, profile: Profile, material: Material, model: Model, context: Context
) -> Solution:
    """Solve one section of a measured surface. `number` counts from 0."""
    section = measured.sections[number]
    trace = measured.filtered(section)
    refined = model.of_profile(trace, material.critical_distance, context.track(REFINEMENTS[:4], "Meshes"))
    valleys = refined.solution
    roughness = parameters.profile_roughness(trace, profile.sampling_length or measured.cutoff)
    _warn_of_trace(trace, measured.cutoff, valleys, context)
    worst = float(valleys.roots[valleys.critical, 0])
    summary = _summary(refined, roughness, profile, material, model, context) | {
        "cutoff_mm": measured.cutoff,
        "short_cutoff_um": profile.short_cutoff / MICRON if profile.short_cutoff else None,
        "shortest_wavelength_um": profile.shortest_wavelength(trace) / MICRON,
        "worst_valley_mm": worst,
    }
    if isinstance(valleys.field, RoughField):
        return Solution(refined, valleys.field, summary | {"solved_by": "finite elements"}, section.trace)
    window = measured_profile.check_by_elements(trace, worst)
    summary = _checked(summary | {"solved_by": "conformal map"}, window.difference, context)
    return Solution(refined, window.field, summary, section.trace)


def _of_area(measured: Measured, profile: Profile, material: Material, model: Model, context: Context) -> Solution:
    """Solve a height map. The sections with the highest Kt or Kf are solved in full, and each factor is their worst."""
    table = sections.scan(measured, material.critical_distance, context)
    names = [name for name in ("kt", "kf_point", "kf_line") if name in table[0]]
    leading = dict.fromkeys(max(table, key=lambda row: row[name])["section"] - 1 for name in names)
    first, *others = (_of_section(number, measured, profile, material, model, context) for number in leading)
    summary = first.summary | sections.statistics(table)
    for other in others:
        for method in (name.removeprefix("ks_") for name in other.summary if name.startswith("ks_")):
            if other.summary[f"ks_{method}"] < summary.get(f"ks_{method}", 1):
                summary |= {
                    name: value
                    for name, value in other.summary.items()
                    if method in name.split("_") and not name.startswith("kt_")
                }
        summary["converged"] &= other.summary["converged"]
    return replace(first, summary=summary, sections=table)


def _warn_of_trace(trace: HeightProfile, cutoff: float | None, valleys: solved.Valleys, context: Context) -> None:
    """Warn if the profile is too short, is sampled too coarsely, or has its highest stress at an end."""
    if cutoff and trace.length < 0.99 * cutoff:
        context.warn(
            TRACE_SHORT,
            f"The profile is shorter than the cut-off of {cutoff:g} mm, so Rz comes from one short sampling length.",
        )
    if valleys.radii[valleys.critical] < 2 * trace.spacing:
        context.warn(
            UNDERSAMPLED,
            "The root radius of the worst valley is less than twice the spacing of the points, so its Kt depends "
            "on that spacing.",
        )
    points, stress = valleys.field.surface
    from_middle = abs(points[np.argmax(stress), 0] - trace.x.mean())
    if stress.max() > 1.02 * valleys.worst()["kt"] and from_middle > trace.length / 2 - solved.end_margin(trace):
        context.warn(
            PEAK_AT_END,
            f"The stress reaches {stress.max():.3g} times the nominal stress at an end of the profile, where a "
            "valley cannot be assessed.",
        )
