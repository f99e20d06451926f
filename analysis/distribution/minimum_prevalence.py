"""Minimum prevalence (Monteiro, Bulletin of the World Health Organization 1991; 69: 761-766). Shares are fractions."""

from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from analysis.distribution.abc import abc_normal_unequal


def minimum_prevalence(share_above_zero: float) -> float:
    """Half of all healthy children score above 0, so at most twice the share above 0 can be healthy."""
    return float(np.maximum(1 - 2 * share_above_zero, 0))


class Mixture(NamedTuple):
    """The paper's model population: a share of the children is shifted down by a deficit, in SDs."""

    affected: float
    deficit: float

    def below(self, cutoff: float) -> float:
        """Table 1."""
        return float((1 - self.affected) * ndtr(cutoff) + self.affected * self.sensitivity(cutoff))

    def sensitivity(self, cutoff: float) -> float:
        return float(ndtr(cutoff + self.deficit))

    def mora(self) -> float:
        """Table 2: the normal ABC at the mixture's mean and SD."""
        variance = 1 + self.affected * (1 - self.affected) * self.deficit**2
        return abc_normal_unequal(-self.affected * self.deficit, sqrt(variance)).below

    def minimum(self) -> float:
        """Table 3."""
        return minimum_prevalence(1 - self.below(0))
