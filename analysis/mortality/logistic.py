"""Logistic regression with an intercept for each centre.

The intercepts are solved for by centring within centres, so time and memory do not grow with their number as they do
with dummy variables. A centre with no deaths, or only deaths, is fitted perfectly by its intercept and says nothing
about the slopes.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit, logit

from analysis.arrays import Floats, Ints, Mask

MOST_STEPS = 200
SMALLEST_GAIN = 1e-9  # in log-likelihood
RIDGE = 1e-9  # keeps the information invertible where the data say nothing about a slope
LARGEST_ERROR = 1_000  # terms are logarithms or 0/1; only a slope that is infinite or aliased has a larger error


@dataclass(frozen=True)
class Fit:
    slopes: Floats  # NaN where a term separates the deaths from the survivors, or cannot be told from the others
    covariance: Floats
    intercepts: Floats  # of the centres with both outcomes, in order
    log_likelihood: float  # its upper bound, where a slope is infinite
    parameters: int  # the centres, and the terms that vary independently within them
    n: int  # children in the centres with both outcomes

    @property
    def errors(self) -> Floats:
        return np.where(np.isnan(self.slopes), np.nan, np.sqrt(np.abs(np.diag(self.covariance))))


def with_both_outcomes(died: Mask, group: Ints, at_least: int = 1) -> Mask:
    """The children whose group has at least so many deaths, and as many survivors."""
    return np.minimum(np.bincount(group, died), np.bincount(group, ~died))[group] >= at_least


def fit_logistic(died: Mask, terms: Floats, centre: Ints) -> Fit:
    """Maximum likelihood by Newton's method. `terms` has a row for each child."""
    centre = np.unique(centre, return_inverse=True)[1]
    centred = terms - _means(terms, centre, np.ones(len(died)))[centre]
    parameters = int(centre.max()) + 1 + int(np.linalg.matrix_rank(centred, tol=1e-7))
    telling, size = with_both_outcomes(died, centre), terms.shape[1]
    if not telling.any():
        return Fit(np.full(size, np.nan), np.full((size, size), np.nan), np.empty(0), 0, parameters, 0)
    terms, centre = terms[telling], np.unique(centre[telling], return_inverse=True)[1]
    sign = np.where(died[telling], 1, -1)

    def log_likelihood(intercepts: Floats, slopes: Floats) -> float:
        return float(log_expit(sign * (intercepts[centre] + terms @ slopes)).sum())

    intercepts, slopes = logit(np.bincount(centre, sign > 0) / np.bincount(centre)), np.zeros(size)
    best = log_likelihood(intercepts, slopes)
    for _ in range(MOST_STEPS):
        miss = expit(-sign * (intercepts[centre] + terms @ slopes))
        residual, weight = sign * miss, miss * (1 - miss) + 1e-20
        means = _means(terms, centre, weight)
        centred = terms - means[centre]
        covariance = np.linalg.inv(centred.T @ (centred * weight[:, None]) + RIDGE * np.eye(size))
        step = covariance @ (centred.T @ residual)
        shift = np.bincount(centre, residual) / np.bincount(centre, weight) - means @ step
        while (reached := log_likelihood(intercepts + shift, slopes + step)) < best - SMALLEST_GAIN:
            shift, step = shift / 2, step / 2
        intercepts, slopes, gain, best = intercepts + shift, slopes + step, reached - best, reached
        if gain < SMALLEST_GAIN:
            break
    settled = (np.abs(np.diag(covariance)) < LARGEST_ERROR**2) & (gain < SMALLEST_GAIN)
    return Fit(
        np.where(settled, slopes, np.nan), covariance.astype(np.float64), intercepts, best, parameters, len(sign)
    )


def _means(terms: Floats, centre: Ints, weight: Floats) -> Floats:
    """The weighted mean of each term in each centre."""
    totals = np.column_stack([np.bincount(centre, weight * term) for term in terms.T])
    return totals / np.bincount(centre, weight)[:, None]
