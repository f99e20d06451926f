"""Where a centre lies in the funnel."""

from enum import Enum

import numpy as np

from analysis.mortality.expected import ALARM, WARNING, poisson_limits


class Verdict(Enum):
    FAR_MORE = "Far more than expected"
    MORE = "More than expected"
    UNLESS_OEDEMA = "More, unless oedema explains it"
    WITHIN_CHANCE = "Within chance"
    FEWER = "Fewer than expected"


def verdict(observed: float, expected: float, most_expected: float) -> Verdict:
    """`most_expected` is what would be expected if every child whose oedema was not recorded had it.

    A centre is said to lose too many children only if it would still do so then.
    """
    deaths = np.asarray(observed, dtype=np.float64)
    low, high = poisson_limits(deaths, WARNING)
    if poisson_limits(deaths, ALARM)[0] > most_expected:
        return Verdict.FAR_MORE
    if low > expected:
        return Verdict.MORE if low > most_expected else Verdict.UNLESS_OEDEMA
    return Verdict.FEWER if high < expected else Verdict.WITHIN_CHANCE
