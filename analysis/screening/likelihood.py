"""The likelihood ratio of a height, and what follows from it. Equation numbers are those of van Buuren (2007).

A girl of 6 years and 109 cm, on the Dutch and Turner references:

>>> round(float(log_likelihood_ratio(109.0, Normal.of(118.7, 5.0), Normal.of(104.5, 4.2))), 2)
1.48
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri, softmax

from analysis.arrays import Floats

SHORTER, TALLER = -1, 1


@dataclass(frozen=True)
class Normal:
    """The distribution of height in cm at each child's sex and age. It is NaN where a reference does not reach."""

    mean: Floats
    sd: Floats

    @classmethod
    def of(cls, mean: ArrayLike, sd: ArrayLike) -> "Normal":
        return cls(np.asarray(mean, dtype=np.float64), np.asarray(sd, dtype=np.float64))

    def z(self, height: Floats | float) -> Floats:
        return (height - self.mean) / self.sd

    def density(self, height: Floats | float) -> Floats:
        return np.exp(-(self.z(height) ** 2) / 2) / (self.sd * np.sqrt(2 * np.pi))

    def share_beyond(self, height: Floats, side: Floats | int) -> Floats:
        """The fraction who are shorter or taller than a height."""
        return ndtr(-side * self.z(height))


def log_likelihood_ratio(height: Floats | float, healthy: Normal, diseased: Normal) -> Floats:
    """Equation 2: LLR = (z₀² − z₁²)/2 + ln σ₀ − ln σ₁."""
    return (healthy.z(height) ** 2 - diseased.z(height) ** 2) / 2 + np.log(healthy.sd) - np.log(diseased.sd)


def diseased_side(healthy: Normal, diseased: Normal) -> Floats:
    """`SHORTER` or `TALLER`: where the disease's mean lies from the healthy one."""
    return np.where(diseased.mean > healthy.mean, float(TALLER), float(SHORTER))


def evidence(height: Floats | float, healthy: Normal, diseased: Normal) -> Floats:
    """The LLR that the referral rule uses. It never falls as a height moves towards the diseased side.

    With unequal SDs the LLR is a parabola. Past its turning point a very tall newborn would look like a case of a
    disease that makes children short, or a very short child would look healthy again. There the LLR is held at its
    turning value, so that `evidence > limit` refers exactly the children beyond `referral_height`.
    """
    curvature, slope, _ = _parabola(healthy, diseased)
    from_mean = height - healthy.mean
    turned = (curvature != 0) & (diseased_side(healthy, diseased) * (2 * curvature * from_mean + slope) < 0)
    turning_point = healthy.mean - slope / (2 * np.where(turned, curvature, 1))
    return log_likelihood_ratio(np.where(turned, turning_point, height), healthy, diseased)


def referral_height(limit: float, healthy: Normal, diseased: Normal) -> Floats:
    """The height c on the diseased side at which the LLR equals the limit.

    Where the LLR never crosses the limit, c is infinite, on the side that refers nobody or everybody.
    """
    curvature, slope, at_mean = _parabola(healthy, diseased)
    side, gap = diseased_side(healthy, diseased), limit - at_mean
    with np.errstate(invalid="ignore", divide="ignore"):  # no root, which the last line deals with
        # This form of the quadratic formula stays exact as the two SDs become equal.
        root = 2 * gap / (slope + side * np.sqrt(slope**2 + 4 * curvature * gap))
    never = np.where(gap >= 0, side, -side) * np.inf
    return np.where(np.isfinite(root), healthy.mean + root, np.where(np.isnan(gap), np.nan, never))


def _parabola(healthy: Normal, diseased: Normal) -> tuple[Floats, Floats, Floats]:
    """LLR = a·u² + b·u + c, where u is the height less the healthy mean."""
    curvature = (healthy.sd**-2 - diseased.sd**-2) / 2
    slope = (diseased.mean - healthy.mean) / diseased.sd**2
    return curvature, slope, log_likelihood_ratio(healthy.mean, healthy, diseased)


def probabilities(llrs: Sequence[Floats], prevalences: Sequence[float]) -> Floats:
    """Bayes' rule (equation 3), over the healthy and every disease. The result has a row for each disease."""
    weights = [llr + np.log(prevalence) for llr, prevalence in zip(llrs, prevalences, strict=True)]
    healthy = np.full_like(weights[0], np.log1p(-sum(prevalences)))
    return softmax(np.stack([healthy, *weights]), axis=0)[1:]


def binormal_sensitivity(false_positive: Floats, healthy: Normal, diseased: Normal) -> Floats:
    """Equation 4: the ROC curve at one age, TPF = Φ(a + b·Φ⁻¹(FPF))."""
    return ndtr((np.abs(healthy.mean - diseased.mean) + healthy.sd * ndtri(false_positive)) / diseased.sd)


def binormal_auc(healthy: Normal, diseased: Normal) -> Floats:
    return ndtr(np.abs(healthy.mean - diseased.mean) / np.hypot(healthy.sd, diseased.sd))
