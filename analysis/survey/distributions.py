"""The ABC and the minimum prevalence of each index in each group, with the curves that picture them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.distribution.abc import abc, abc_normal, abc_normal_p, abc_normal_unequal
from analysis.distribution.ecdf import Ecdf, kolmogorov_limit
from analysis.distribution.minimum_prevalence import minimum_prevalence
from analysis.results import Figure, Results
from analysis.sampling.bootstrap import Bootstrap
from analysis.sampling.estimates import Domains
from analysis.survey.sample import Sample

Z_GRID = np.round(np.arange(-6, 5.01, 0.1), 1)  # where curves are drawn
FEWEST_CHILDREN = 5  # the maximum of F − Φ over fewer is almost all bias
MOST_CHARTED_GROUPS = 60  # in one column


@dataclass(frozen=True)
class Curves:
    """One distribution, to draw."""

    z: Floats  # Z_GRID with the ABC's cutpoint, so that the drawn maximum is the true one
    density: Floats
    cumulative: Floats
    band: float

    @classmethod
    def of(cls, distribution: Ecdf, cutpoint: float, band: float) -> "Curves":
        z = np.union1d(Z_GRID, np.clip(cutpoint, Z_GRID[0], Z_GRID[-1]))
        return cls(z, distribution.density(z), distribution.at(z), band)


def add_distributions(
    results: Results, sample: Sample, index: str, domains: Sequence[Domains], bootstrap: Bootstrap
) -> dict[tuple[str, str], Curves]:
    """Add the figures to results that have the means already. The curves come back keyed by `by` and group."""
    z = sample.z(index)
    valid = ~np.isnan(z)
    curves = {}
    for domain in domains:
        by = domain.grouping.by
        above_zero = domain.shares((z > 0)[:, None], valid).columns(0)
        for place, (group, members) in enumerate(domain.grouping.members(valid)):
            n = len(members)
            if n < FEWEST_CHILDREN:
                results.add(Figure(index, "abc", by, group, n), Figure(index, "minimum_prevalence", by, group, n))
                continue
            distribution = Ecdf.of(z, sample.design.weight, members)
            area, band = abc(distribution), distribution.band(bootstrap)
            mean, sd = (results.get(index, statistic, by, group) for statistic in ("mean", "sd"))
            normal = abc_normal_unequal(mean.estimate, sd.estimate)
            share = [above_zero[part][place] for part in ("estimate", "high", "low")]
            means = (mean.estimate, mean.high, mean.low)
            fractions = {
                "abc": _around(area.below, band),
                "abc_ks": _around(area.below, kolmogorov_limit(n)),
                "abc_above": [area.above],
                "abc_overall": [area.overall],
                "abc_normal": [abc_normal(value) for value in means],
                "abc_normal_unequal": [abc_normal_unequal(value, sd.estimate).below for value in means],
                "abc_normal_unequal_above": [normal.above],
                "abc_normal_unequal_overall": [normal.overall],
                "minimum_prevalence": [minimum_prevalence(value) for value in share],
            }
            for statistic, parts in fractions.items():
                estimate, low, high = (100 * part for part in [*parts, np.nan, np.nan][:3])
                results.add(Figure(index, statistic, by, group, n, estimate, low=low, high=high))
            results.add(
                Figure(index, "abc_cutpoint", by, group, n, area.cutpoint),
                Figure(index, "abc_normal_p", by, group, n, abc_normal_p(mean.estimate, mean.se)),
            )
            if len(domain.grouping.groups) <= MOST_CHARTED_GROUPS:
                curves[by, group] = Curves.of(distribution, area.cutpoint, band)
    return curves


def _around(estimate: float, d: float) -> list[float]:
    return np.clip([estimate, estimate - d, estimate + d], 0, 1).tolist()
