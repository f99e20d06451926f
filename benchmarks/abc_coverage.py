"""How often the ABC's intervals hold the true ABC, in simulated simple, clustered and weighted surveys.

Exits 1 unless the interval from the bootstrap band does so in at least 94% of the surveys of every setting. It also
prints how often the band holds the whole of the true cumulative curve, and the estimate's mean error.
"""

import argparse
import sys
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from analysis.distribution.abc import abc
from analysis.distribution.ecdf import Ecdf, kolmogorov_limit
from analysis.sampling.bootstrap import Bootstrap
from analysis.sampling.design import Design
from analysis.simulation import clustered_normal

TARGET = 94
GRID = np.arange(-800, 801) / 100
POOR_SHARE, POOR_DEFICIT = 0.2, 1.0  # a weighted survey gives half its sample to the poorest fifth of the population


class Setting(NamedTuple):
    clusters: int = 30
    per_cluster: int = 25
    correlation: float = 0
    mean: float = -0.3
    weighted: bool = False


SETTINGS = {
    "Simple, 750 children": Setting(750, 1),
    "Simple, 100 children": Setting(100, 1),
    "Simple, healthy (mean 0)": Setting(750, 1, mean=0),
    "Clustered, correlation 0": Setting(),
    "Clustered, correlation 0.05": Setting(correlation=0.05),
    "Clustered, correlation 0.15": Setting(correlation=0.15),
    "Clustered, correlation 0.30": Setting(correlation=0.3),
    "Clustered, 0.15, mean −1.5": Setting(correlation=0.15, mean=-1.5),
    "Clustered, 0.15, 10 clusters": Setting(10, correlation=0.15),
    "Weighted": Setting(750, 1, weighted=True),
    "Weighted and clustered, 0.15": Setting(correlation=0.15, weighted=True),
}


def one_survey(setting: Setting, rng: np.random.Generator) -> tuple[bool, bool, bool, float]:
    """Whether the band's interval, the paper's interval and the whole band hold the truth, and the estimate's error."""
    cluster = np.repeat(np.arange(setting.clusters), setting.per_cluster)
    size, poor = len(cluster), cluster % 2 * setting.weighted
    z = np.round(setting.mean - POOR_DEFICIT * poor + clustered_normal(cluster, setting.correlation, rng), 2)
    weight = np.where(poor, POOR_SHARE, 1 - POOR_SHARE) * rng.uniform(0.5, 1.5, setting.clusters)[cluster]
    design = Design.of(size, cluster=cluster, stratum=poor, weight=weight if setting.weighted else None)
    distribution = Ecdf.of(z, design.weight, np.arange(size))
    d = distribution.band(Bootstrap(design, int(rng.integers(2**32))))

    share = POOR_SHARE * setting.weighted
    curve, rounded_curve = (
        (1 - share) * ndtr(at - setting.mean) + share * ndtr(at - setting.mean + POOR_DEFICIT)
        for at in (GRID, GRID + 0.005)
    )
    error = abc(distribution).below - (curve - ndtr(GRID)).max()
    furthest = np.abs(distribution.at(GRID) - rounded_curve).max()
    return abs(error) <= d, abs(error) <= kolmogorov_limit(size), furthest <= d, error


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surveys", type=int, default=2_000, help="in each setting")
    parser.add_argument("--seed", type=int, default=1992)
    arguments = parser.parse_args()
    missed = False
    print(f"{'Setting':<30}{'Bootstrap':>10}{'Paper':>10}{'Whole curve':>13}{'Bias':>8}")
    for place, (name, setting) in enumerate(SETTINGS.items()):
        rng = np.random.default_rng([arguments.seed, place])
        band, paper, whole, bias = 100 * np.mean([one_survey(setting, rng) for _ in range(arguments.surveys)], axis=0)
        missed |= band < TARGET
        print(f"{name:<30}{band:>9.1f}%{paper:>9.1f}%{whole:>12.1f}%{bias:>+8.1f}", flush=True)
    print(f"\nThe bootstrap's interval {'misses' if missed else 'meets'} the target of at least {TARGET}%.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
