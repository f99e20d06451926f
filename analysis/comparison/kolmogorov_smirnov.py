"""The largest gap between two distributions, and what the cluster bootstrap says about it. Shares are fractions."""

from math import nan, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import kolmogorov

from analysis.comparison.pair import Pair
from analysis.distribution.abc import abc
from analysis.distribution.ecdf import Ecdf
from analysis.sampling.bootstrap import Bootstrap

TIE = 1e-6  # replicates are held in single precision


class Gap(NamedTuple):
    distance: float  # max |F₁ − F₂|
    at: float  # the z-score where it occurs
    classical_p: float  # for two simple random samples
    bootstrap_p: float
    abc_reach: float  # half the width of the interval for the change in the ABC


def bootstraps(pair: Pair, seed: int) -> tuple[Bootstrap, Bootstrap]:
    """Each survey is resampled as in its own analysis, so that its ABC keeps the interval that it has there."""
    first = Bootstrap(pair.before.sample.design, seed)
    return first, first if pair.one_survey else Bootstrap(pair.after.sample.design, seed)


def largest_gap(pair: Pair, index: str, resampled: tuple[Bootstrap, Bootstrap]) -> Gap:
    sides = [(side.sample.z(index), side.sample.design.weight, side.scored(index)) for side in pair.sides]
    scores = np.union1d(*(z[members] for z, _, members in sides))
    first, second = (Ecdf.of(*side, scores) for side in sides)
    gaps = np.abs(second.cumulative - first.cumulative)
    distance, at = float(gaps.max()), float(scores[gaps.argmax()])
    n, m = len(first.members), len(second.members)
    classical = float(kolmogorov(distance * sqrt(n * m / (n + m))))
    if not (resampled[0].can_vary(first.members) and resampled[1].can_vary(second.members)):
        return Gap(distance, at, classical, nan, nan)
    before, after = first.replicate_errors(resampled[0]), second.replicate_errors(resampled[1])
    if not pair.one_survey:  # both came from one seed: pairing different replicates makes them independent
        after = np.roll(after, 1, axis=1)
    largest = np.abs(after - before).max(axis=0)
    drawn = ~np.isnan(largest)
    p = (1 + np.count_nonzero(largest >= distance - TIE)) / (1 + drawn.sum())
    # The two ABCs are read at different scores, where errors from shared clusters need not cancel.
    i, j = (np.searchsorted(scores, abc(Ecdf.of(*side)).cutpoint) for side in sides)
    reach = float(np.quantile(np.maximum(largest, np.abs(after[j] - before[i]))[drawn], 0.95))
    return Gap(distance, at, classical, float(p), reach if reach > TIE else nan)
