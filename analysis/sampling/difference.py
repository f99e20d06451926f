"""The difference between two estimates, with its interval and test."""

from dataclasses import dataclass
from math import inf, nan

import numpy as np
from scipy.special import stdtr, stdtrit

from analysis.arrays import Floats
from analysis.results import Figure

FEW_CASES = 5  # with fewer, a share's standard error is no guide to its interval


@dataclass(frozen=True)
class Contrast:
    """After minus before, ± t·se.

    Near a limit, such as 0%, that interval is too narrow or has no width. There the two estimates' own intervals are
    combined instead (Newcombe's square-and-add method), and no test is given.
    """

    before: Figure
    after: Figure
    correlation: float = 0  # of the two estimates, where they share clusters
    degrees_of_freedom: float = inf
    near_limit: bool = False

    def spread(self, before_scale: Floats | float = 1, after_scale: Floats | float = 1) -> tuple[Floats, ...]:
        """The standard error, and how far the interval reaches down and up, once each estimate is so multiplied."""

        def combined(before: float, after: float) -> Floats:
            b, a = np.multiply(before, before_scale), np.multiply(after, after_scale)
            return np.sqrt(np.maximum(b**2 + a**2 - 2 * self.correlation * b * a, 0))

        before, after = self.before, self.after
        se = combined(before.se, after.se)
        if self.near_limit:
            down = combined(before.high - before.estimate, after.estimate - after.low)
            return se, down, combined(before.estimate - before.low, after.high - after.estimate)
        reach = np.where(se > 1e-9, stdtrit(self.degrees_of_freedom, 0.975) * se, nan)
        return se, reach, reach

    def change(self) -> Figure:
        se, down, up = map(float, self.spread())
        estimate = self.after.estimate - self.before.estimate
        n = self.before.n + self.after.n
        return Figure(*self.before[:3], "change", n, estimate, se, estimate - down, estimate + up)

    def p_value(self) -> float:
        """Two-sided, and below 0.05 exactly when the interval leaves out 0."""
        change = self.change()
        if self.near_limit or np.isnan(change.low):
            return nan
        return float(2 * stdtr(self.degrees_of_freedom, -abs(change.estimate) / change.se))


def has_few_cases(*shares: Figure) -> bool:
    """Whether any of these percentages has few cases, or few children who are not cases."""
    return any(share.n * min(share.estimate, 100 - share.estimate) / 100 < FEW_CASES - 1e-9 for share in shares)


def welch_degrees(before_se: float, before_degrees: int, after_se: float, after_degrees: int) -> float:
    """Welch and Satterthwaite's degrees of freedom for the difference of two independent estimates."""
    if not (before_degrees and after_degrees and before_se + after_se > 0):
        return nan
    return (before_se**2 + after_se**2) ** 2 / (before_se**4 / before_degrees + after_se**4 / after_degrees)
