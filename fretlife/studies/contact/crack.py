"""The crack below a contact's hot spot: its keys, its growth, and what is said of it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from pydantic import Field

from fretlife.constants import MPA_ROOT_METRE
from fretlife.critical_distance.distances import threshold_range
from fretlife.errors import InputError
from fretlife.glossary import Quantity
from fretlife.inputs.case.schema import Flag, Length, Section
from fretlife.life.crack_growth import Growth, GrowthLaw, grow
from fretlife.life.prediction import SAFE_ARREST
from fretlife.materials import Material
from fretlife.result import Row, rows
from fretlife.solvers.contact_cycle import ContactCycle
from fretlife.solvers.weight_function import DEEPEST, Wall, weight_function
from fretlife.studies.contact.results import (
    DRIVING,
    HIGH_LOAD_RATIO,
    NARROW_ARREST,
    NO_TOUGHNESS,
    THRESHOLD_HIGH,
)
from fretlife.studies.context import Context
from fretlife.studies.results import DEPTH
from fretlife.visuals import Chart, Series

_SHALLOWEST = 1e-7  # of the wall
_HIGH_RATIO = 0.3  # above this Kmin / Kmax, constants measured at R = -1 are doubted (an assumption)


@dataclass(frozen=True)
class CrackModel:
    law: GrowthLaw
    wall: Wall
    start: float
    final: float | None
    found: bool

    def grown(self, cycle: ContactCycle, x: float) -> Growth:
        function, back = weight_function(self.wall, self.start), DEEPEST * self.wall.thickness
        points = np.column_stack([np.full(len(function.depths), x), cycle.level - function.depths])
        opening = cycle.stress(points)[..., 0]
        steady = opening[:, :-1].mean(axis=1, keepdims=True)
        bent = weight_function(self.wall, self.start, bending=bool(self.wall.radius))
        intensity = function.intensity(steady) + bent.intensity(opening - steady)
        final = min(self.final or back, back)
        return grow(self.law, function.cracks, intensity, self.start, final, at_back=final == back)


class Crack(Section):
    start_depth: Length | None = Field(None, description="By default L/2.")
    final_depth: Length | None = Field(None, description="By default the back face. The toughness may end it sooner.")
    found: Flag | None = Field(
        None, description="It exists already, so no life is counted for its start. By default, if deeper than L/2."
    )

    def model(self, material: Material, wall: Wall) -> CrackModel | None:
        """None if the material has no constants for growth."""
        if self.model_fields_set:
            material.need("material: [crack]", "crack_growth")
        if material.crack_growth is None:
            return None
        if self.found:
            self.need("crack: found", "start_depth")
        if self.start_depth is None:
            material.need("material: crack growth with no crack.start_depth", "critical_distance")
        length = material.critical_distance
        start = self.start_depth or material.given("critical_distance") / 2
        if not _SHALLOWEST * wall.thickness <= start < DEEPEST * wall.thickness:
            raise InputError(
                f"crack.start_depth is {start:g} mm, but must be from {_SHALLOWEST:g} to {DEEPEST:g} of the "
                f"{wall.thickness:g} mm that it grows through"
            )
        if self.final_depth and not start < self.final_depth <= wall.thickness * (1 + 1e-9):
            raise InputError(
                f"crack.final_depth must be over the start, {start:g} mm, and at most {wall.thickness:g} mm"
            )
        found = (length is None or start > 0.505 * length) if self.found is None else self.found
        return CrackModel(material.crack_growth.law(length), wall, start, self.final_depth, found)


def summary(growth: Growth) -> Row:
    return {
        "growth_cycles": None if growth.arrests else growth.cycles,
        "crack_arrests": growth.arrests,
        "arrest_depth_mm": growth.arrest_depth,
        "arrest_margin": growth.margin,
        "regrowth_depth_mm": growth.regrowth_depth,
        "start_depth_mm": growth.depths[0],
        "final_depth_mm": growth.depths[-1],
        "growth_ends_at": growth.ends_at,
    }


def table(growth: Growth) -> list[Row]:
    """Every few depths, with the cycles that a crack found at each has left."""
    free = growth.driving > growth.threshold
    ahead_free = np.logical_and.accumulate(free[::-1])[::-1]
    kept = np.unique(np.linspace(0, len(free) - 1, 80).round().astype(int))
    return rows(
        depth_mm=growth.depths[kept],
        k_max_mpa_sqrt_m=growth.peak[kept] / MPA_ROOT_METRE,
        driving_force_mpa_sqrt_m=growth.driving[kept] / MPA_ROOT_METRE,
        threshold_mpa_sqrt_m=np.where(growth.threshold > 0, growth.threshold / MPA_ROOT_METRE, np.nan)[kept],
        cycles_left=np.where(ahead_free, growth.left, np.nan)[kept],
    )


def warn(growth: Growth, material: Material, law: GrowthLaw, context: Context) -> None:
    if growth.arrests and growth.margin is not None and growth.margin < SAFE_ARREST:
        context.warn(
            NARROW_ARREST,
            f"The crack arrests by a margin of only {growth.margin:.0%}, so the predicted life takes no credit for it.",
        )
    if growth.load_ratio > _HIGH_RATIO:
        context.warn(
            HIGH_LOAD_RATIO,
            f"Kmin/Kmax is {growth.load_ratio:.2f} where the crack is slowest. It may grow faster, and arrest later, "
            "than constants for R = -1 say.",
        )
    if growth.ends_at == "back face" and math.isinf(law.toughness) and not growth.arrests:
        context.warn(NO_TOUGHNESS, "With no toughness the crack is grown to the back face; the part may break sooner.")
    if law.threshold and material.axial_limit:
        implied = threshold_range(law.critical_distance, material.axial_limit) / 2
        if law.threshold > 1.5 * implied:
            context.warn(
                THRESHOLD_HIGH,
                f"crack_growth.threshold is {law.threshold / implied:.2g} times the {implied / MPA_ROOT_METRE:.3g} "
                "MPa√m that L and axial_limit imply. It is on Kmax, so half of the full range at R = -1.",
            )


def charts(growth: Growth) -> Iterator[Chart]:
    depths, closed = growth.depths, growth.driving <= 0
    series = [Series("driving force", depths, np.where(closed, np.nan, growth.driving) / MPA_ROOT_METRE)]
    if not np.allclose(growth.peak[~closed], growth.driving[~closed]):
        series.append(Series("Kmax", depths, np.where(closed, np.nan, growth.peak) / MPA_ROOT_METRE, "dashed"))
    if growth.threshold.any():
        series.append(Series("threshold", depths, growth.threshold / MPA_ROOT_METRE, colour=-1))
    if len(depths) == 1 or (closed.all() and not growth.threshold.any()):
        return
    yield Chart(
        "The crack below the hot spot",
        DEPTH,
        Quantity("stress intensity K", DRIVING.unit),
        series,
        log="xy",
        x_marks={"arrest": growth.arrest_depth} if growth.arrest_depth else {},
        caption="The crack stops where its driving force, the tensile part of the range of K, meets the threshold.",
    )
    if not growth.arrests:
        left = Series("", depths[:-1], growth.left[:-1])
        caption = "For a straight-fronted crack found at each depth."
        yield Chart("Cycles left", DEPTH, Quantity("cycles"), [left], log="xy", caption=caption)
