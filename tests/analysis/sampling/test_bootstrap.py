import numpy as np
import pytest

from analysis.sampling.bootstrap import MOST_UNITS, Bootstrap
from analysis.sampling.design import Design


@pytest.mark.parametrize(
    ("size", "clusters", "strata"), [(600, 30, 1), (600, 40, 20), (500, 500, 1), (30_000, MOST_UNITS + 5_000, 7)]
)
def test_the_variance_of_a_share_is_that_of_linearisation(size, clusters, strata):
    rng = np.random.default_rng(4)
    cluster = np.arange(size) % clusters
    design = Design.of(size, cluster=cluster, stratum=cluster % strata, weight=rng.uniform(0.5, 2, size))
    case = (rng.normal(size=clusters)[cluster] + rng.normal(size=size) < -0.5).astype(np.int64)
    healthy, everyone = Bootstrap(design, 1).running_totals(np.arange(size), case, 2)
    linearised = design.variance(design.influence(case, np.ones(size, bool)))
    assert np.std(healthy / everyone) == pytest.approx(np.sqrt(linearised), rel=0.05)


def stratum_totals(stratum, seed=1):
    size = len(stratum)
    bootstrap = Bootstrap(Design.of(size, cluster=np.arange(size), stratum=np.array(stratum)), seed)
    return np.diff(bootstrap.running_totals(np.arange(size), np.array(stratum), max(stratum) + 1), axis=0, prepend=0)


def test_each_stratum_keeps_its_weight_and_lone_clusters_are_pooled():
    totals = stratum_totals([0, 0, 0, 1, 2])
    assert totals[0] == pytest.approx(3)
    assert totals[1] + totals[2] == pytest.approx(2)
    assert set(totals[1]) == {0, 2}


def test_the_only_lone_cluster_joins_the_smallest_stratum():
    totals = stratum_totals([0, 0, 0, 1, 1, 2])
    assert totals[1] + totals[2] == pytest.approx(3)
    assert totals[2].std() > 0


def test_the_seed_settles_the_draws():
    first, again, other = (stratum_totals([0, 1, 2, 3], seed) for seed in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).any()
