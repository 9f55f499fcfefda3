"""The fatigue criteria that a material's data can calibrate, applied to stress histories.

MWCM stands for the modified Wöhler curve method, and L is the material's critical distance. Stresses are in MPa.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fretlife._util.arrays import Array
from fretlife.constants import DEGREE
from fretlife.critical_distance import criteria, gough_pollard, planes
from fretlife.critical_distance.averaging import StressAt, effective_stress
from fretlife.critical_distance.distances import Averaging, mesh_length
from fretlife.critical_distance.initiation_rules import (
    GoughPollardRule,
    InitiationRule,
    MwcmRule,
    ShearAndNormalRule,
    TensionRule,
)
from fretlife.critical_distance.lives import SnCurves
from fretlife.critical_distance.mwcm import Mwcm
from fretlife.errors import InputError
from fretlife.inputs.case.schema import Number, Section, choice
from fretlife.inputs.fields.components import COMPONENTS
from fretlife.life.miner import BelowLimit
from fretlife.life.steel import TORSION_RATIO
from fretlife.materials import Material
from fretlife.result import Row, rows
from fretlife.studies.common.context import Context
from fretlife.studies.common.multiaxial.plasticity import NEUBER_NEEDS, Plasticity
from fretlife.studies.common.multiaxial.results import LIFE_EXTRAPOLATED, RHO_CAPPED, SLOPE_HELD

# The material properties that each criterion needs.
_NEEDS = {
    "mwcm": ("axial_limit", "torsion_limit"),
    "swt": ("axial_limit", "poisson_ratio"),
    "fatemi-socie": ("axial_limit", "torsion_limit"),
    "findley": ("axial_limit", "torsion_limit"),
    "walker": ("axial_limit", "poisson_ratio"),
}
_LABELS = {
    "mwcm": "the MWCM",
    "swt": "the Smith-Watson-Topper criterion",
    "fatemi-socie": "the Fatemi-Socie criterion",
    "findley": "Findley's criterion",
    "walker": "Walker's criterion",
    "gough-pollard": "the Gough-Pollard ellipse",
}
_TYPICAL_SLOPE = 5.0  # for a material with no S-N curve (an assumption)
_SHEAR_ONLY = criteria.Criterion(np.nan, planes.shear_amplitude, planes.shear_amplitude)


def history_table(history: Array, **axis: Array) -> list[Row]:
    """Return a stress history (steps, 6) as table rows. The keyword argument gives the first column."""
    return rows(**axis, **{f"s{name}_mpa": history[:, i] for i, name in enumerate(COMPONENTS)})


class Assessment(Section):
    """The `[assessment]` section: the fatigue criterion, how the stress is read, and how lives are summed."""

    criterion: Annotated[Literal["mwcm", "swt", "fatemi-socie", "findley", "walker"], choice] = Field(
        "mwcm",
        description="The critical-plane criterion for `safety_factor` and the search for the critical point. "
        '`"mwcm"` is the modified Wöhler curve method, and `"swt"` is Smith-Watson-Topper. '
        'Any choice other than `"mwcm"` is also added to the criteria that predict the life.',
    )
    averaging: Annotated[Averaging, choice] = Field(
        "point",
        description='The critical distance method. `"point"` reads the stress at a depth of L/2, `"line"` '
        'averages it over a depth of 2L, and `"area"` averages it over a half disc.',
    )
    below_limit: Annotated[BelowLimit, choice] = Field(
        "same slope",
        description="How the S-N curve continues below the fatigue limit, which decides the damage of small cycles. "
        '`"same slope"` keeps its inverse slope k, `"haibach"` uses 2k - 1, and `"no damage"` ignores these cycles.',
    )
    plasticity: Annotated[Literal["neuber", "none"], choice] | None = Field(
        None,
        description='`"neuber"` turns the elastic stress at a notch into the local stress and strain, for a '
        'strain-life prediction at every load. `"none"` takes the stress as it is. By default, Neuber\'s rule '
        "applies above yield to unit load cases that are scaled by factors, and to a relief groove.",
    )
    reliability: Annotated[Number, Field(ge=0.5, le=0.999999)] | None = Field(
        None,
        description="The fraction of parts that must survive, such as 0.99. "
        "It gives the design life, and the allowable load at that survival.",
    )


@dataclass(frozen=True)
class FatigueModel:
    """A material's fatigue criteria, with the options that a case has chosen."""

    material: Material
    options: Assessment

    def __reduce__(self) -> tuple[type["FatigueModel"], tuple[Material, Assessment]]:
        """Pickle the model without what it has cached, so that equal models give equal bytes."""
        return FatigueModel, (self.material, self.options)

    def check(self, always: bool = False) -> None:
        """Raise `InputError` if the chosen criterion cannot be calibrated from the material's properties.

        Missing properties are an error only if the case names the criterion, or if `always` is true.
        """
        if self.options.plasticity == "neuber":
            self.material.need('material: assessment.plasticity = "neuber"', *NEUBER_NEEDS)
        if always or "criterion" in self.options.model_fields_set:
            self.material.need(
                f'material: the criterion "{self.options.criterion}"', *self._needs(self.options.criterion)
            )
        if self.options.criterion in ("findley", "swt"):
            self._build(self.options.criterion)
        _ = self.mwcm  # building it checks that the two fatigue limits are consistent

    @property
    def mesh_length(self) -> float | None:
        """The length (mm) that the mesh must resolve, or None if the material has no critical distance."""
        return mesh_length(self.material.critical_distance)

    @property
    def error_floors(self) -> dict[str, float]:
        """The minimum value to which the error of each result is relative.

        Under compression tau_eq can cancel to nearly zero, where its relative error has no meaning.
        """
        return {"tau_eq": self.mwcm.torsion_limit / 10} if self.mwcm else {}

    @cached_property
    def mwcm(self) -> Mwcm | None:
        """The material's MWCM, or None if its axial or torsion fatigue limit is unknown."""
        material = self.material
        if not (material.axial_limit and material.torsion_limit):
            return None
        slopes = {slope.rho: slope.k for slope in sorted(material.sn_slopes, key=lambda slope: -slope.rho)}
        if material.pulsating_limit:
            # Only a fraction of the mean stress counts in rho, so the curves with mean tension move to a lower rho.
            sensitivity = material.mean_stress_sensitivity
            slopes = {min(rho, 1 + sensitivity * max(rho - 1, 0)): k for rho, k in slopes.items()}
        return Mwcm(material.axial_limit, material.torsion_limit, material.endurance_cycles, list(slopes.items()))

    @cached_property
    def curves(self) -> SnCurves | None:
        """The fully reversed axial and torsion S-N curves. A missing curve takes the slope of the nearest given one."""
        material = self.material
        if not (material.axial_limit and material.endurance_cycles and material.sn_slopes):
            return None
        torsion_limit = material.torsion_limit or material.axial_limit / 2
        axial_slope = material.slope(1)
        torsion_slope = material.slope(0)
        return SnCurves(material.endurance_cycles, material.axial_limit, axial_slope, torsion_limit, torsion_slope)

    @property
    def slope(self) -> float:
        """The inverse slope k of the axial S-N curve. It weighs the cycles of a history, and scales the scatter."""
        if self.curves:
            return self.curves.axial_slope
        exponent = self.material.fatigue_strength_exponent
        return -1 / exponent if exponent else _TYPICAL_SLOPE

    def plasticity(self, by_default: bool) -> Plasticity | None:
        """Return the model of plasticity for elastic stresses at a notch, or None if they are taken as they are.

        `by_default` says whether it applies to these stresses if the case does not ask for it. The S-N curves then
        still give the life below yield.
        """
        asked = self.options.plasticity
        has_data = all(getattr(self.material, name) for name in NEUBER_NEEDS)
        if asked == "none" or not has_data or not (asked or by_default):
            return None
        return Plasticity.of(self.material, None if asked else self.curves)

    @property
    def is_steel_of_known_strength(self) -> bool:
        """Whether Walker's exponent can be estimated from the tensile strength."""
        return self.material.family == "steel" and bool(self.material.tensile_strength)

    @property
    def walker_exponent(self) -> float:
        """Walker's mean stress exponent, gamma.

        It comes from the fatigue limit at R = 0, or else from a steel's tensile strength (Dowling, 2009). With neither,
        it is 0.5, as in the Smith-Watson-Topper criterion.
        """
        material = self.material
        if material.pulsating_limit:
            return criteria.walker_exponent(material.given("axial_limit"), material.pulsating_limit)
        if self.is_steel_of_known_strength:
            return gough_pollard.walker_exponent_of_steel(material.given("tensile_strength"))
        return 0.5

    def _needs(self, name: str) -> tuple[str, ...]:
        """Return the names of the material properties that a criterion needs."""
        if name == "walker" and not self.is_steel_of_known_strength:
            return *_NEEDS[name], "pulsating_limit"
        return _NEEDS[name]

    def _calibration(self, name: str) -> Callable[[float, float], criteria.Criterion]:
        """Return a function that makes a criterion, other than the MWCM, from the axial and torsion strengths."""
        if name == "swt":
            return lambda axial, _: criteria.smith_watson_topper(axial, self.material.given("poisson_ratio"))
        if name == "walker":
            return lambda axial, _: criteria.walker(axial, self.material.given("poisson_ratio"), self.walker_exponent)
        return {"fatemi-socie": criteria.fatemi_socie, "findley": criteria.findley}[name]

    def _build(self, name: str) -> criteria.Criterion:
        """Make a criterion at the material's fatigue limits, or raise `InputError` if a property is missing."""
        material = self.material
        material.need(f'material: the criterion "{name}"', *self._needs(name))
        if name == "mwcm" and self.mwcm:
            return criteria.mwcm(self.mwcm, material.mean_stress_sensitivity)
        return self._calibration(name)(material.given("axial_limit"), material.torsion_limit or math.nan)

    @cached_property
    def available(self) -> dict[str, criteria.Criterion]:
        """Each criterion that the material's data can calibrate, by its name."""
        built = {}
        for name in _NEEDS:
            try:
                built[name] = self._build(name)
            except InputError:  # the material lacks what this criterion needs
                continue
        return built

    @property
    def chosen(self) -> criteria.Criterion:
        """The criterion that the case chooses. If it cannot be calibrated, the shear stress amplitude is used."""
        return self.available.get(self.options.criterion, _SHEAR_ONLY)

    def screen(self, histories: Array) -> Array:
        """Return the chosen criterion's equivalent stress of histories (points, steps, 6), by the quick search.

        These values are only for ranking the points.
        """
        return self.chosen(histories, thorough=False)[0]

    @cached_property
    def rules(self) -> dict[str, InitiationRule]:
        """Each available criterion as a rule for crack initiation, by its name."""
        return {name: self._rule(name, criterion) for name, criterion in self.available.items()}

    def _rule(self, name: str, criterion: criteria.Criterion) -> InitiationRule:
        if name == "mwcm" and self.mwcm:
            return MwcmRule(_LABELS[name], self.curves, self.mwcm, self._mean_sensitivity)
        if name in ("swt", "walker"):
            return TensionRule(_LABELS[name], self.curves, criterion)
        return ShearAndNormalRule(_LABELS[name], self.curves, criterion, self._calibration(name))

    @cached_property
    def gough_pollard_rule(self) -> GoughPollardRule | None:
        """The Gough-Pollard ellipse as a rule for crack initiation, or None without an axial fatigue limit.

        With no torsion limit, the lowest plausible one is used: half the axial limit.
        """
        material = self.material
        if not material.axial_limit:
            return None
        limits = material.axial_limit, material.torsion_limit or material.axial_limit / 2
        return GoughPollardRule(_LABELS["gough-pollard"], self.curves, *limits, self.walker_exponent, material.slopes)

    @property
    def tension_rule(self) -> InitiationRule | None:
        """The critical-plane rule for mean tension: Walker's if its exponent is known, else Smith-Watson-Topper's."""
        return self.rules.get("walker") or self.rules.get("swt")

    @property
    def rules_at_contact(self) -> list[InitiationRule]:
        """The rules for crack initiation at a contact: in shear or in tension, whichever is sooner."""
        return self._with_chosen(self.rules.get("mwcm"), self.tension_rule)

    @property
    def rules_away_from_contact(self) -> list[InitiationRule]:
        """The rules for crack initiation at a free surface or inside the metal."""
        return self._with_chosen(self.gough_pollard_rule)

    def rules_at_notch(self, plasticity: Plasticity | None) -> list[InitiationRule]:
        """The rules away from a contact. The strain-life curve and von Mises's ratio give missing limits."""
        if self.gough_pollard_rule or plasticity is None:
            return self.rules_away_from_contact
        limits = plasticity.axial_limit, TORSION_RATIO * plasticity.axial_limit
        return [GoughPollardRule(_LABELS["gough-pollard"], None, *limits, self.walker_exponent, self.material.slopes)]

    def _with_chosen(self, *rules: InitiationRule | None) -> list[InitiationRule]:
        """Return the rules that exist, and add the case's criterion if it is not the default."""
        chosen = None if self.options.criterion == "mwcm" else self.rules.get(self.options.criterion)
        return [rule for rule in dict.fromkeys([*rules, chosen]) if rule]

    def averaged(self, stress: StressAt, sites: Array, inward: Array, length: float | None = None) -> Array:
        """Return the history below each surface point, by the point, line or area method as the case chooses.

        Parameters
        ----------
        stress : gives the histories at any points of the body
        sites : the coordinates of the surface points, in mm
        inward : the unit normal that points into the body, at each point or for all of them
        length : the critical distance in mm; by default the material's
        """
        length = length or self.material.get("critical_distance", "this case")
        return effective_stress(stress, sites, inward, self.options.averaging, length)

    def below(self, stress: StressAt, x: Array, level: float) -> Array:
        """Return the averaged histories below the positions `x` of a flat surface at y = `level`."""
        history = self.averaged(stress, np.column_stack([x, np.full(len(x), level)]), np.array([0.0, -1.0]))
        if np.isnan(history).any():
            raise InputError("critical_distance is too large for the body: the stress would be read outside it")
        return history

    def tau_eq(self, history: Array) -> float:
        """Return the MWCM's equivalent shear stress for one history, or its shear amplitude with no MWCM."""
        criterion = self.available.get("mwcm", _SHEAR_ONLY)
        (equivalent,), _ = criterion(history[None])
        return float(equivalent)

    def describe(self, history: Array) -> Row:
        """Return the results of one history (steps, 6).

        The critical plane and its stresses are the MWCM's. The safety factor is by the chosen criterion.
        """
        plane = criteria.critical_plane(history, self._mean_sensitivity)
        chosen = self.options.criterion
        row: Row = {"tau_eq_mpa": float(self.mwcm.tau_eq(plane.tau_a, plane.rho)) if self.mwcm else None}
        if chosen in self.available:
            equivalent = row["tau_eq_mpa"] if chosen == "mwcm" else self.chosen(history[None])[0][0]
            row["safety_factor"] = self.chosen.limit / equivalent if equivalent > 1e-9 else None
            if chosen != "mwcm":
                row["equivalent_stress_mpa"] = equivalent
        angle, tilt = (round(each / DEGREE, 3) + 0.0 for each in plane.angles)  # adding zero drops the sign of -0.0
        return row | {
            "life_cycles": self.mwcm.life(plane.tau_a, plane.rho) if self.mwcm else None,
            "tau_a_mpa": plane.tau_a,
            "sigma_n_max_mpa": plane.sigma_n_max,
            "rho": plane.rho if plane.tau_a > 1e-9 else None,
            "critical_plane_deg": angle,
            "critical_plane_tilt_deg": tilt,
        }

    @property
    def _mean_sensitivity(self) -> float:
        return self.material.mean_stress_sensitivity

    def compare(self, history: Array) -> list[Row]:
        """Return a table row for each available criterion, applied to one history (steps, 6)."""
        table = []
        for name, criterion in self.available.items():
            (value,), (normal,) = criterion(history[None])
            row = {"name": name, "equivalent_stress_mpa": value, "limit_mpa": criterion.limit}
            row |= {"safety_factor": criterion.limit / value if value > 1e-9 else None}
            row |= {"life_cycles": self.rules[name].life(history)}
            table.append(row | dict(zip(("normal_x", "normal_y", "normal_z"), normal.round(5) + 0.0, strict=True)))
        if rule := self.gough_pollard_rule:
            safety_factor = rule.safety_factor(history)
            row = {"name": "gough-pollard", "equivalent_stress_mpa": rule.axial_limit / safety_factor}
            row |= {"limit_mpa": rule.axial_limit, "safety_factor": safety_factor}
            table.append(row | {"life_cycles": rule.life(history)})
        return table

    def warn(self, row: Row, context: Context, where: str) -> None:
        """Warn if the MWCM was used outside its calibration. `row` is from `describe`, and `where` names its point."""
        if not self.mwcm or row["rho"] is None:
            return
        rho = row["rho"]
        if rho > self.mwcm.max_rho:
            context.warn(
                RHO_CAPPED, f"At {where}, the stress ratio rho = {rho:.3g} is capped at {self.mwcm.max_rho:.3g}."
            )
        if not row["life_cycles"]:
            return
        tested_ratios = [ratio for ratio, _ in self.mwcm.slopes]
        low = min(tested_ratios)
        high = max(tested_ratios)
        if not low - 1e-3 <= rho <= high + 1e-3:
            context.warn(
                SLOPE_HELD,
                f"At {where}, the stress ratio rho = {rho:.3g} is outside the range of the S-N curves, {low:g} to "
                f"{high:g}, so the slope k of the nearest curve is used.",
            )
        if not 1e3 <= row["life_cycles"] <= self.material.given("endurance_cycles"):
            context.warn(
                LIFE_EXTRAPOLATED,
                f"At {where}, the life is extrapolated beyond the range of the S-N curves, 1e3 to "
                f"{self.mwcm.endurance_cycles:.3g} cycles.",
            )
