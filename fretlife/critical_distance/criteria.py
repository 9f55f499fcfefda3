"""Critical-plane criteria for multiaxial fatigue. Each gives an equivalent stress, which is safe below its limit.

A history is an array (points, steps, 6) in MPa, ordered xx, yy, zz, xy, yz, zx. Fatigue limits are unnotched stress
amplitudes at R = -1: sigma_lim is the `axial_limit`, and tau_lim the `torsion_limit`.
"""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from fretlife._util.arrays import Array
from fretlife.critical_distance.mwcm import Mwcm
from fretlife.critical_distance.plane_shear import in_plane, is_decisive
from fretlife.critical_distance.planes import (
    OnPlanes,
    as_matrix,
    normal_maximum,
    normal_stress,
    search,
    shear_amplitude,
)
from fretlife.errors import InputError

__all__ = ["mwcm"]  # the public call; the rest of this module is internal

LARGE_MEAN = 0.25  # a mean stress counts as large above this fraction of the fatigue limit (an assumption)


@dataclass(frozen=True)
class Criterion:
    """A critical-plane criterion. Call it on stress histories to get their equivalent stresses.

    Attributes
    ----------
    limit : the equivalent stress at the fatigue limit, MPa
    measure : the quantity that is largest on the critical plane
    equivalent : the equivalent stress on a plane
    mean_sensitivity : of tied planes, the one with the largest `effective_normal` for this value is critical
    """

    limit: float
    measure: OnPlanes
    equivalent: OnPlanes
    mean_sensitivity: float = 1.0

    def __call__(self, history: Array, thorough: bool = True) -> tuple[Array, Array]:
        """The equivalent stresses (points,) and the normals of the critical planes (points, 3).

        `history` is (points, steps, 6) in MPa. Without `thorough`, a quicker search is used, which serves to rank
        points.
        """
        normals = np.zeros((len(history), 3))
        to_search = np.ones(len(history), dtype=bool)
        if self.measure is shear_amplitude and 1 < history.shape[1] <= 500:
            tau_a, _, angle = in_plane(history, self.mean_sensitivity)
            normals[:, 0] = np.cos(angle)
            normals[:, 1] = np.sin(angle)
            to_search = ~is_decisive(history, tau_a)
        if to_search.sum() == 1:
            steps = history[to_search].astype(float).tobytes()
            normals[to_search] = _cached_plane(steps, self.measure, self.mean_sensitivity, thorough)
        elif to_search.any():
            normals[to_search] = _search_planes(history[to_search], self.measure, self.mean_sensitivity, thorough)
        return self.equivalent(history, normals[:, None])[:, 0], normals


def _search_planes(history: Array, measure: OnPlanes, mean_sensitivity: float, thorough: bool) -> Array:
    return search(history, measure, partial(effective_normal, mean_sensitivity=mean_sensitivity), thorough)


@lru_cache(maxsize=16)
def _cached_plane(steps: bytes, measure: OnPlanes, mean_sensitivity: float, thorough: bool) -> Array:
    """The critical plane of one history. It is cached, because the safety factor and the life both need it."""
    return _search_planes(np.frombuffer(steps).reshape(1, -1, 6), measure, mean_sensitivity, thorough)


def effective_normal(history: Array, normals: Array, mean_sensitivity: float = 1.0) -> Array:
    """sigma_n,a + m sigma_n,m on each plane, where m is the mean stress sensitivity. With m = 1 it is sigma_n,max."""
    stress = normal_stress(history, normals)
    high = stress.max(axis=-1)
    low = stress.min(axis=-1)
    return (high - low) / 2 + mean_sensitivity * (high + low) / 2


def rho(history: Array, normals: Array, mean_sensitivity: float = 1.0) -> Array:
    """The stress ratio of the modified Wöhler curve method on each plane: rho = (sigma_n,a + m sigma_n,m) / tau_a."""
    return effective_normal(history, normals, mean_sensitivity) / np.maximum(shear_amplitude(history, normals), 1e-9)


def mwcm(model: Mwcm, mean_sensitivity: float = 1.0) -> Criterion:
    """Make the critical-plane criterion of the modified Wöhler curve method (MWCM).

    Parameters
    ----------
    model : Mwcm
        The material's fatigue limits.
    mean_sensitivity : float, optional
        The mean stress sensitivity m: the fraction of the mean normal stress that counts, from 0 to 1.

    Returns
    -------
    Criterion
        A function of stress histories (points, steps, 6) in MPa, ordered xx, yy, zz, xy, yz, zx. It returns tau_eq
        (points,) in MPa, and the unit normals (points, 3) of the critical planes. Its attribute `limit` is tau_lim.

    Notes
    -----
    The critical plane has the maximum shear stress amplitude tau_a, which is the radius of the smallest circle around
    the path of the shear stress. Of tied planes, the one with the larger normal stress is taken. On that plane::

        rho = (sigma_n,a + m sigma_n,m) / tau_a
        tau_eq = tau_a + (tau_lim - sigma_lim / 2) rho

    No fatigue failure is expected while tau_eq is below tau_lim. rho is capped as in `Mwcm`. The method is that of
    Susmel and Lazzarin (2002), as used by Santus (2008).
    """
    equivalent = partial(_mwcm_stress, model, mean_sensitivity)
    return Criterion(model.torsion_limit, shear_amplitude, equivalent, mean_sensitivity)


def _mwcm_stress(model: Mwcm, mean_sensitivity: float, history: Array, normals: Array) -> Array:
    return model.tau_eq(shear_amplitude(history, normals), rho(history, normals, mean_sensitivity))


def smith_watson_topper(axial_limit: float, poisson_ratio: float) -> Criterion:
    """The Smith-Watson-Topper criterion: sqrt(sigma_n,max E eps_n,a), on the plane where that is largest.

    eps_n,a is the amplitude of the elastic strain normal to the plane. The limit is sigma_lim.
    """
    return walker(axial_limit, poisson_ratio, 0.5)


def walker(axial_limit: float, poisson_ratio: float, exponent: float) -> Criterion:
    """Walker's criterion: sigma_n,max^(1 - gamma) (E eps_n,a)^gamma, on the plane where that is largest.

    gamma is the `exponent`, and eps_n,a the amplitude of the elastic strain normal to the plane. The limit is
    sigma_lim.
    """
    equivalent = _WalkerStress(poisson_ratio, exponent)
    return Criterion(axial_limit, equivalent, equivalent)


@dataclass(frozen=True)  # equal for every limit, so that `_cached_plane` recognises it
class _WalkerStress:
    poisson_ratio: float
    exponent: float

    def __call__(self, history: Array, normals: Array) -> Array:
        stress = normal_stress(history, normals)
        trace = history[:, None, :, :3].sum(axis=-1)
        strain = (1 + self.poisson_ratio) * stress - self.poisson_ratio * trace  # times E, by Hooke's law
        peak_tension = np.maximum(stress.max(axis=-1), 0)
        strain_amplitude = np.ptp(strain, axis=-1) / 2
        return peak_tension ** (1 - self.exponent) * strain_amplitude**self.exponent


def walker_exponent(axial_limit: float, pulsating_limit: float) -> float:
    """Walker's exponent from the fatigue limits at R = -1 and R = 0: gamma = 1 - log2(sigma_lim / sigma_lim,R=0).

    Both limits are amplitudes. gamma is at least 0.01, because at zero a steady stress would count as fatigue.
    """
    return max(1 - float(np.log2(axial_limit / pulsating_limit)), 0.01)


def mean_shear(history: Array) -> float:
    """The pure shear (MPa) in the mean stress of one history (steps, 6).

    It is the smaller of the mean tensor's principal tension and principal compression, or zero if it lacks either.
    """
    mean = (history.max(axis=0) + history.min(axis=0)) / 2
    minimum, _, maximum = np.linalg.eigvalsh(as_matrix(mean))
    return float(max(min(maximum, -minimum), 0))


def fatemi_socie(axial_limit: float, torsion_limit: float) -> Criterion:
    """The Fatemi-Socie criterion: tau_a (1 + k sigma_n,max / Sy), on the plane of maximum shear amplitude.

    Strains are elastic, so tau_a stands for G gamma_a. The limit is tau_lim, and the two fatigue limits fix k / Sy = (2
    tau_lim / sigma_lim - 1) / (sigma_lim / 2).
    """
    k_over_yield = (2 * torsion_limit / axial_limit - 1) / (axial_limit / 2)
    return Criterion(torsion_limit, shear_amplitude, partial(_fatemi_socie_stress, k_over_yield))


def _fatemi_socie_stress(k_over_yield: float, history: Array, normals: Array) -> Array:
    return shear_amplitude(history, normals) * np.maximum(1 + k_over_yield * normal_maximum(history, normals), 0)


def findley(axial_limit: float, torsion_limit: float) -> Criterion:
    """Findley's criterion: tau_a + k sigma_n,max, on the plane where that is largest.

    With r = sigma_lim / tau_lim, k = (2 - r) / (2 sqrt(r - 1)) and the limit is sigma_lim / (2 sqrt(r - 1)).
    """
    ratio = axial_limit / torsion_limit
    if not 1 < ratio <= 2:
        raise InputError("Findley's criterion needs an axial_limit between one and two times the torsion_limit")
    k = (2 - ratio) / (2 * np.sqrt(ratio - 1))
    equivalent = partial(_findley_stress, k)
    return Criterion(float(axial_limit / (2 * np.sqrt(ratio - 1))), equivalent, equivalent)


def _findley_stress(k: float, history: Array, normals: Array) -> Array:
    return shear_amplitude(history, normals) + k * normal_maximum(history, normals)


class CriticalPlane(NamedTuple):
    """The plane of maximum shear amplitude of one history: its unit normal, its stresses (MPa) and their ratio."""

    normal: Array
    tau_a: float
    sigma_n_max: float
    rho: float

    @property
    def angles(self) -> tuple[float, float]:
        """The angles of the normal in radians: from x towards y, and out of the x-y plane."""
        x, y, z = -self.normal if self.normal[0] < 0 else self.normal
        return float(np.arctan2(y, x)), float(np.arcsin(np.clip(z, -1, 1)))


def critical_plane(history: Array, mean_sensitivity: float = 1.0) -> CriticalPlane:
    """Find the plane of maximum shear amplitude of one history (steps, 6).

    Of tied planes, the one with the larger normal stress is taken.
    """
    batch = history[None]
    (tau_a,), normals = Criterion(np.nan, shear_amplitude, shear_amplitude, mean_sensitivity)(batch)
    plane = normals[:, None]
    peak = normal_maximum(batch, plane)[0, 0]
    ratio = rho(batch, plane, mean_sensitivity)[0, 0]
    return CriticalPlane(normals[0], float(tau_a), float(peak), float(ratio))
