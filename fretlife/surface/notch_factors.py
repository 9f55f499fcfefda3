"""Closed forms for Kt, and the fatigue notch factor Kf. Stresses in MPa, lengths in mm."""

import math

from fretlife.constants import INCH, KSI, MICRON

MURAKAMI_LARGEST_DEFECT = 1.0  # mm of sqrt(area); Murakami gives this as the range of his equation


def kt_peterson(depth: float, root_radius: float) -> float:
    """A single notch: Kt = 1 + 2 sqrt(t / r)."""
    return 1 + 2 * math.sqrt(depth / root_radius)


def kt_neuber(rz: float, root_radius: float, period_ratio: float) -> float:
    """Repeated notches in tension, as Carlson uses it: Kt = 1 + 2 sqrt(lambda Rz / r), lambda = period / depth."""
    return 1 + 2 * math.sqrt(period_ratio * rz / root_radius)


def kt_arola(ra: float, total_height: float, ten_point_height: float, root_radius: float) -> float:
    """Arola and Williams (2002), in tension: Kt = 1 + 2 (Ra / r)(Ry / Rz)."""
    return 1 + 2 * ra / root_radius * total_height / ten_point_height


def peterson_length(tensile_strength: float) -> float:
    """alpha = 0.001 in (300 ksi / Su)^1.8. For a root sharper than this, Peterson's Kf falls as Kt rises."""
    return 0.001 * INCH * (300 * KSI / tensile_strength) ** 1.8


def q_peterson(root_radius: float, tensile_strength: float) -> float:
    """Notch sensitivity of a steel: q = 1 / (1 + alpha / r)."""
    return 1 / (1 + peterson_length(tensile_strength) / root_radius)


def q_neuber(root_radius: float, tensile_strength: float) -> float:
    """Notch sensitivity of a steel: q = 1 / (1 + sqrt(beta / r)), log10(beta / in) = -(Su + 100 ksi) / 85 ksi."""
    return 1 / (1 + math.sqrt(INCH * 10 ** (-(tensile_strength / KSI + 100) / 85) / root_radius))


SENSITIVITIES = {"peterson": q_peterson, "neuber": q_neuber}


def kf(kt: float, q: float) -> float:
    """The surface factor ks is its inverse."""
    return 1 + q * (kt - 1)


def murakami_defect_size(depth: float, period: float | None) -> float:
    """sqrt(area) in mm of periodic grooves, by Takahashi and Murakami (1997). No period means grooves far apart."""
    x = depth / period if period else 0.0
    return depth * (2.97 - 3.51 * x - 9.74 * x**2 if x <= 0.195 else 0.38 / x)


def murakami_limit(vickers_hardness: float, depth: float, period: float | None) -> float:
    """The fully reversed limit 1.43 (Hv + 120) / sqrt(area)^(1/6), with sqrt(area) in µm.

    For fine roughness the result exceeds the polished limit: cap it before use.
    """
    return 1.43 * (vickers_hardness + 120) / (murakami_defect_size(depth, period) / MICRON) ** (1 / 6)
