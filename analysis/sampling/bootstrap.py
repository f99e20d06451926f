"""The Rao and Wu bootstrap: draw n − 1 of each stratum's n clusters, and scale their weights by n/(n − 1)."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from analysis.arrays import Ints
from analysis.sampling.design import Design

REPLICATES = 2000
# Past MOST_UNITS clusters (or unclustered children), they are dealt at random into about RANDOM_GROUPS groups within
# at most MOST_STRATA strata. That estimates the same variance, to within 1%, in bounded time and memory.
MOST_UNITS = 10_000
RANDOM_GROUPS = 5_000
MOST_STRATA = 2_500
BATCH = 250  # replicates drawn at a time


class Bootstrap:
    """Replicate weights, drawn once and shared by every statistic and group of a survey."""

    def __init__(self, design: Design, seed: int | list[int], replicates: int = REPLICATES) -> None:
        rng = np.random.default_rng(seed)
        self.design = design
        stratum = _pool_lonely(design.stratum)
        if len(stratum) > MOST_UNITS:
            unit, sizes = _random_groups(stratum, rng)
        else:
            unit, sizes = np.argsort(np.argsort(stratum, kind="stable")), np.bincount(stratum)
        self._unit = unit[design.cluster]
        self._weight = (design.weight / design.weight.mean()).astype(np.float32)
        self._factors = _draw(sizes, replicates, rng)

    def can_vary(self, members: Ints) -> bool:
        """Children who all share one cluster look the same in every replicate."""
        units = self._unit[members]
        return self.design.degrees_of_freedom > 0 and bool((units != units[:1]).any())

    def running_totals(self, members: Ints, cell: Ints, cells: int) -> NDArray[np.float32]:
        """The weight up to and in each cell (rows) in each replicate (columns), where the members lie in `cell`."""
        places, shape = (cell, self._unit[members]), (cells, len(self._factors))
        totals = sparse.csc_array((self._weight[members], places), shape=shape) @ self._factors
        for row in range(1, cells):  # several times faster than cumsum down a wide array
            totals[row] += totals[row - 1]
        return totals


def _pool_lonely(stratum: Ints) -> Ints:
    """Pool the strata of one cluster. If there is only one such, it joins the smallest of the others."""
    sizes = np.bincount(stratum)
    lonely = np.flatnonzero(sizes == 1)
    target = np.arange(len(sizes))
    if len(lonely):
        target[lonely] = lonely[0] if len(lonely) > 1 else np.argmin(np.where(sizes > 1, sizes, np.inf))
    return np.unique(target, return_inverse=True)[1][stratum]


def _random_groups(stratum: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Each cluster's group, numbered in order of stratum, and the number of groups in each stratum."""
    strata = int(stratum.max()) + 1
    stratum = stratum * min(strata, MOST_STRATA) // strata
    clusters = np.bincount(stratum)
    sizes = np.maximum(clusters * RANDOM_GROUPS // len(stratum), 2)
    rank = np.empty(len(stratum), np.int64)
    rank[np.argsort(stratum + rng.random(len(stratum)))] = np.arange(len(stratum))
    return (np.cumsum(sizes) - sizes)[stratum] + rank % sizes[stratum], sizes


def _draw(sizes: Ints, replicates: int, rng: np.random.Generator) -> NDArray[np.float32]:
    """The factor on each unit's weight (rows) in each replicate (columns)."""
    units = int(sizes.sum())
    first, choices = np.repeat(np.cumsum(sizes) - sizes, sizes - 1), np.repeat(sizes, sizes - 1)
    factors = np.empty((units, replicates), np.float32)
    for start in range(0, replicates, BATCH):
        count = min(BATCH, replicates - start)
        drawn = first[:, None] + (rng.random((len(first), count)) * choices[:, None]).astype(np.int64)
        times = np.bincount((drawn * count + np.arange(count)).ravel(), minlength=units * count)
        factors[:, start : start + count] = times.reshape(units, count)
    factors *= np.repeat(sizes / np.maximum(sizes - 1, 1), sizes).astype(np.float32)[:, None]
    return factors
