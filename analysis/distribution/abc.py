"""The area between curves (Böhning, Hempfling, Schelp and Schlattmann, Statistics in Medicine 1992; 11: 1289-1304).

The ABC is the share of a population that does not fit under the reference's curve, because it lies too low.
Shares here are fractions.
"""

from math import inf, isnan, log, nan, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from analysis.distribution.ecdf import Ecdf


class Area(NamedTuple):
    below: float  # the ABC
    cutpoint: float  # the z-score at which the two densities cross
    above: float  # the share that does not fit because it lies too high

    @property
    def overall(self) -> float:
        return self.below - self.above


def abc(distribution: Ecdf) -> Area:
    """Equation 9 and section 4.2: the extremes of Δ = F − Φ over the observed scores."""
    delta = distribution.cumulative - ndtr(distribution.scores)
    peak = int(np.argmax(delta))
    return Area(float(delta[peak]), float(distribution.scores[peak]), max(0.0, -float(delta.min())))


def abc_normal(mean: float) -> float:
    """Equation 2, for normal scores with an SD of 1: 1 − 2Φ(mean/2), and at least 0."""
    return float(np.maximum(1 - 2 * ndtr(mean / 2), 0))


def abc_normal_p(mean: float, se: float) -> float:
    """Result 1(b): the chance of so large an ABC if the true one is 0. The design's `se` replaces 1/√n."""
    return float(ndtr(mean / se)) if se > 0 else nan


def abc_normal_unequal(mean: float, sd: float) -> Area:
    """Equations 5 to 7, for normal scores with any SD. This is Mora's standardised prevalence.

    The paper picks its root for sd > 1. Here both are evaluated, in a form that stays exact as sd nears 1 and one of
    them moves off to infinity.
    """
    if isnan(mean) or not sd > 0:
        return Area(nan, nan, nan)
    q = mean + (1 if mean >= 0 else -1) * sd * sqrt(mean**2 + 2 * (sd**2 - 1) * log(sd))
    if q == 0:  # the reference itself
        return Area(0, nan, 0)
    roots = [(mean**2 + 2 * sd**2 * log(sd)) / q, q / (1 - sd**2) if sd != 1 else inf]
    (lowest, _), (highest, cutpoint) = sorted((float(ndtr((z - mean) / sd) - ndtr(z)), z) for z in roots)
    return Area(max(0.0, highest), cutpoint, max(0.0, -lowest))
