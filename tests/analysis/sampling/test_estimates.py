import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analysis.sampling.design import Design
from analysis.sampling.estimates import Domains
from analysis.sampling.grouping import Grouping


def everyone(size, **design):
    return Domains(Design.of(size, **design), Grouping.everyone(size))


def share(domains, cases):
    found = domains.shares(np.array(cases, bool)[:, None], np.ones(len(cases), bool))
    return {name: column[0] for name, column in found.columns(0).items()}


def woven(seed):
    rng = np.random.default_rng(seed)
    cluster = rng.integers(0, 40, 600)
    z = rng.normal(-1.2, 0.5, 40)[cluster] + rng.normal(size=600)
    # One group is absent from many clusters, which still count in its variance.
    group = np.where((cluster % 3 == 0) & (rng.random(600) < 0.7), "a", "b")
    weight = rng.uniform(0.3, 4, 600)
    return pd.DataFrame({"cluster": cluster, "stratum": cluster % 4, "weight": weight, "z": z, "group": group})


def domains_of(data):
    design = Design.of(len(data), **{name: data[name].to_numpy() for name in ("cluster", "stratum", "weight")})
    return Domains(design, Grouping.of("group", data["group"]))


@pytest.mark.parametrize("seed", [1, 2])
def test_agrees_with_svy(seed):
    import polars
    import svy

    data = woven(seed).assign(low=lambda data: (data["z"] < -2).astype(int))
    peer = svy.Sample(
        polars.DataFrame(data.to_dict("list")), svy.Design(stratum="stratum", psu="cluster", wgt="weight")
    )
    means = domains_of(data).means(data["z"].to_numpy()).columns(0)
    shares = domains_of(data).shares(data[["low"]].to_numpy(), np.ones(600, bool)).columns(0)
    their_means = peer.estimation.mean("z", by="group", deff="wr").to_polars().sort("group")
    their_shares = peer.estimation.prop("low", by="group", deff="wr").to_polars().filter(low=1).sort("group")
    for ours, theirs in ((means, their_means), (shares, their_shares)):
        for name, their_name in (("estimate", "est"), ("se", "se"), ("deff", "deff"), ("n", "n")):
            assert ours[name] == pytest.approx(theirs[their_name].to_list())
    # svy gives a group its own degrees of freedom where WHO keeps the design's, so limits agree for the whole only.
    whole = share(domains_of(data.assign(group="all")), data["low"])
    theirs = peer.estimation.prop("low").to_polars().filter(low=1)
    assert (whole["low"], whole["high"]) == pytest.approx((theirs["lci"][0], theirs["uci"][0]))


def test_a_simple_sample_has_students_interval_and_a_design_effect_of_one():
    z = np.random.default_rng(0).normal(size=25)
    found = everyone(25).means(z).columns(0)
    assert (found["low"][0], found["high"][0]) == pytest.approx(stats.ttest_1samp(z, 0).confidence_interval())
    assert found["deff"] == pytest.approx(1)


def test_a_lone_cluster_adds_its_square_uncentred():
    """The mean is 3, so the clusters' totals are −2/3, −1/3 and 1: (1/3)² from the pair, and 1² from the lone one."""
    found = everyone(3, cluster=np.arange(3), stratum=np.array([0, 0, 1])).means(np.array([1.0, 2, 6]))
    assert found.se[0, 0] == pytest.approx(np.sqrt(1 / 9 + 1))


def test_clusters_that_share_a_number_across_strata_are_distinct():
    design = Design.of(4, cluster=np.array([1, 2, 1, 2]), stratum=np.array([0, 0, 1, 1]))
    assert (len(design.stratum), design.degrees_of_freedom) == (4, 2)


@pytest.mark.parametrize("cases", [0, 20])
def test_none_or_all_has_the_exact_binomial_limit(cases):
    found = share(everyone(20), np.arange(20) < cases)
    assert (found["low"], found["high"]) == pytest.approx(stats.binomtest(cases, 20).proportion_ci())
    assert np.isnan(found["deff"])


@pytest.mark.parametrize(
    "design",
    [{"cluster": np.array([0, 0, 1, 1])}, {"cluster": np.array([0, 1, 1, 1]), "stratum": np.array([0, 1, 1, 1])}],
    ids=["clusters that agree", "no degrees of freedom"],
)
def test_no_interval_is_made_up(design):
    found = share(everyone(4, **design), [1, 0, 1, 0])
    assert found["estimate"] == 0.5
    assert np.isnan([found["low"], found["high"]]).all()


def test_a_group_within_one_cluster_has_no_interval():
    data = woven(3).assign(group=lambda data: np.where(data["cluster"] == 7, "a", "b"))
    assert np.isnan(domains_of(data).means(data["z"].to_numpy()).low[:, 0]).tolist() == [True, False]


@given(st.integers(0, 10_000), st.floats(1e-6, 1e6))
def test_the_order_of_rows_and_the_scale_of_weights_change_nothing(seed, scale):
    data = woven(seed)
    other = data.sample(frac=1, random_state=seed).assign(weight=lambda data: scale * data["weight"])
    first, second = (domains_of(each).means(each["z"].to_numpy()).columns(0) for each in (data, other))
    for name in first:
        assert first[name] == pytest.approx(second[name])


def test_groups_come_in_natural_order_without_the_blanks():
    grouping = Grouping.of("zone", pd.Series(["Zone 10", None, "zone 2"]))
    assert (grouping.groups, grouping.codes.tolist()) == (("zone 2", "Zone 10"), [1, -1, 0])
