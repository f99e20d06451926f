"""The weighted empirical distribution F of z-scores, its bootstrap band, and a density to draw."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import kolmogi, smirnovi

from analysis.arrays import Floats, Ints
from analysis.sampling.bootstrap import Bootstrap

ASYMPTOTIC_FROM = 2_000  # children; from here the limiting distribution is within 0.0002 points of the exact one
NARROWEST_KERNEL = 0.1  # z-units


@dataclass(frozen=True)
class Ecdf:
    members: Ints  # the children's positions in the design
    scores: Floats  # distinct and rising
    cell: Ints  # each member's place in `scores`
    mass: Floats  # the share of the weight at each score

    @classmethod
    def of(cls, z: Floats, weight: Floats, members: Ints, scores: Floats | None = None) -> "Ecdf":
        """To compare two distributions, give both the same `scores`: all that occur in either."""
        scores = np.unique(z[members]) if scores is None else scores
        cell = np.searchsorted(scores, z[members])
        mass = np.bincount(cell, weight[members], len(scores))
        return cls(members, scores, cell, mass / mass.sum())

    @property
    def cumulative(self) -> Floats:
        return np.minimum(np.cumsum(self.mass), 1)

    def at(self, z: Floats) -> Floats:
        return np.append(0, self.cumulative)[np.searchsorted(self.scores, z, side="right")]

    def replicate_errors(self, bootstrap: Bootstrap) -> NDArray[np.float32]:
        """F* − F at each score (rows) in each replicate (columns); NaN in a replicate that drew no member."""
        replicates = bootstrap.totals(self.members, self.cell, len(self.scores))
        for row in range(1, len(replicates)):  # several times faster than cumsum down a wide array
            replicates[row] += replicates[row - 1]
        replicates /= np.where(replicates[-1] > 0, replicates[-1], np.nan)
        replicates -= self.cumulative.astype(np.float32)[:, None]
        return replicates

    def band(self, bootstrap: Bootstrap) -> float:
        """d, the 95th percentile of max |F* − F|; NaN where resampling cannot move F."""
        if len(self.scores) < 2 or not bootstrap.can_vary(self.members):
            return np.nan
        errors = self.replicate_errors(bootstrap)
        d = float(np.nanquantile(np.maximum(errors.max(axis=0), -errors.min(axis=0)), 0.95))
        return d if d > 1e-5 else np.nan

    def density(self, z: Floats) -> Floats:
        """A Gaussian kernel estimate with Silverman's bandwidth. It is for pictures: no figure depends on it."""
        lower, upper = self.scores[np.searchsorted(self.cumulative, [0.25, 0.75])]
        sd = np.sqrt(self.mass @ (self.scores - self.mass @ self.scores) ** 2)
        width = max(0.9 * min(sd, (upper - lower) / 1.34) * len(self.members) ** -0.2, NARROWEST_KERNEL)
        return normal_density((z[:, None] - self.scores) / width) @ self.mass / width


def normal_density(z: Floats) -> Floats:
    return np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)


@cache
def kolmogorov_limit(n: int) -> float:
    """The 95th percentile of Kolmogorov's statistic for a simple random sample: the d of Böhning's equation 12.

    Both sides are exceeded together less than once in a million, so the exact one-sided limit at 2.5% is the same
    number to five figures, and scipy finds it far sooner.
    """
    if n < ASYMPTOTIC_FROM:
        return float(smirnovi(n, 0.025))
    return float(kolmogi(0.05) / np.sqrt(n) - 1 / (6 * n))
