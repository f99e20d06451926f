"""How far apart survivors and deaths lie on an index, once the differences between centres are taken out."""

from dataclasses import dataclass
from math import nan, sqrt

import numpy as np
from scipy.special import ndtr, stdtr, stdtrit

from analysis.arrays import Floats, Ints, Mask
from analysis.mortality.power import Interval

NO_SPREAD = 1e-9  # a standard deviation or error below this is rounding


@dataclass(frozen=True)
class Contrast:
    """Survivors minus deaths, by analysis of variance with a term for each centre."""

    difference: Interval
    p: float
    residuals: Floats
    da: float  # the index of detectability: difference / √((s₁² + s₀²)/2)
    influence: Floats  # each child's share of the error in `da`, by the delta method

    @property
    def detectability(self) -> Interval:
        return Interval.normal(self.da, float(np.linalg.norm(self.influence)))


def contrast(values: Floats, died: Mask, centre: Ints) -> Contrast | None:
    """Some centre must have both outcomes. There is no contrast where nothing else varies."""
    centre = np.unique(centre, return_inverse=True)[1]
    sizes = np.bincount(centre)
    x, y = (v - (np.bincount(centre, v) / sizes)[centre] for v in (1.0 - died, values))
    difference = float(x @ y / (x @ x))
    residuals = y - difference * x
    variances = np.array([residuals[~died].var(ddof=1), residuals[died].var(ddof=1)])
    spread, df = sqrt(variances.mean()), len(values) - len(sizes) - 1
    if spread < NO_SPREAD:
        return None
    se = sqrt(residuals @ residuals / df / (x @ x))
    reach = float(stdtrit(df, 0.975)) * se
    da, outcome = difference / spread, died.astype(np.int64)
    on_variance = (residuals**2 - variances[outcome]) / np.bincount(outcome)[outcome] / 2
    influence = x * residuals / (x @ x) / spread - da * on_variance / (2 * spread**2)
    interval = Interval(difference, se, difference - reach, difference + reach)
    return Contrast(interval, 2 * float(stdtr(df, -abs(difference) / se)), residuals, da, influence)


def compare_detectability(first: Contrast, second: Contrast) -> tuple[Interval, float]:
    """The first index's da minus the second's, on the same children, with its p-value."""
    difference, se = first.da - second.da, float(np.linalg.norm(first.influence - second.influence))
    if se < NO_SPREAD:
        return Interval(difference), nan
    return Interval.normal(difference, se), 2 * float(ndtr(-abs(difference) / se))
