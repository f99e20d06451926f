from math import isnan

import numpy as np
import pytest
from scipy import stats

from analysis.comparison.analyse import compare
from analysis.comparison.options import ComparisonOptions, Groups
from analysis.errors import InputError
from analysis.misclassification.assumptions import Assumptions, Rate
from analysis.survey.analyse import analyse_survey
from analysis.survey.options import SurveyOptions
from tests.analysis.comparison.samples import measured_sample, sample_of, woven_sample

ARMS = Groups("arm", "a", "b")
PLAIN = ComparisonOptions()


def change(findings, statistic, index="haz"):
    return findings.results.get(index, statistic, "survey", "change")


@pytest.mark.parametrize(
    ("statistic", "expected"),
    [  # R's survey 4: svycontrast on svyby(covmat = TRUE), with confint and pt on degf(design)
        ("below_2", (3.2407407407, 9.5228937376, -16.5632009178, 23.0446823993, 0.7370033412)),
        ("mean", (-0.1069984568, 0.2659428228, -0.6600568330, 0.4460599194, 0.6915024894)),
    ],
)
def test_groups_that_share_clusters_agree_with_r(statistic, expected):
    findings = compare(woven_sample(), None, ComparisonOptions(groups=ARMS))
    assert (*change(findings, statistic)[5:9], change(findings, f"{statistic}_p").estimate) == pytest.approx(expected)


def test_the_correction_of_groups_keeps_their_covariance():
    assumptions = Assumptions(Rate.of(0.8), Rate.of(0.9), Rate.of(0.85), Rate.of(0.95))
    findings = compare(woven_sample(), None, ComparisonOptions(groups=ARMS, assumptions=assumptions))
    # R: svycontrast(quote((b - 5) / 0.8 - (a - 10) / 0.7))
    assert change(findings, "below_2_corrected")[5:7] == pytest.approx((8.035714286, 12.780664151))


def test_the_classical_ks_test_agrees_with_r():
    sample = woven_sample()
    unweighted = sample_of({"arm": sample.children.source["arm"]}, haz=sample.z("haz"))
    findings = compare(unweighted, None, ComparisonOptions(groups=ARMS))
    # R: ks.test(a, b, exact = FALSE), which sums its series to 1e-6
    assert change(findings, "ks_distance").estimate == pytest.approx(13.19444444)
    assert change(findings, "ks_p").estimate == pytest.approx(0.2685148591, abs=1e-5)


def test_without_clusters_the_bootstrap_p_is_near_scipys_exact_one():
    rng = np.random.default_rng(3)
    a, b = np.round(rng.normal(0, 1, 300), 2), np.round(rng.normal(0.1, 1, 300), 2)
    findings, exact = compare(sample_of(haz=a), sample_of(haz=b), PLAIN), stats.ks_2samp(a, b)
    assert change(findings, "ks_distance").estimate == pytest.approx(100 * exact.statistic)
    assert change(findings, "ks_p_bootstrap").estimate == pytest.approx(exact.pvalue, abs=0.06)


def test_copies_of_each_child_in_its_cluster_fool_only_the_classical_test():
    scores = np.random.default_rng(1).normal(-1, 1, (2, 40))
    once, copied = (
        compare(*(sample_of(haz=z.repeat(times), cluster=np.arange(40).repeat(times)) for z in scores), PLAIN)
        for times in (1, 25)
    )
    assert change(copied, "ks_p_bootstrap").estimate == pytest.approx(change(once, "ks_p_bootstrap").estimate)
    assert change(copied, "ks_p").estimate < 0.001 < 0.05 < change(copied, "ks_p_bootstrap").estimate


def test_a_survey_against_itself_has_independent_errors():
    sample = measured_sample()
    abc = change(compare(sample, sample, PLAIN), "abc")
    assert abc.estimate == 0
    assert abc.high > 5


def test_each_side_agrees_with_its_own_survey_report():
    before, after = measured_sample(seed=1), measured_sample(haz=-1, seed=2)
    compared = compare(before, after, PLAIN).results
    own = analyse_survey(after.children, SurveyOptions()).results
    for statistic in ("below_2", "mean", "abc", "minimum_prevalence"):
        side = compared.get("whz", statistic, "survey", "after")
        assert side[4:9] == pytest.approx(own.get("whz", statistic)[4:9], nan_ok=True)


@pytest.mark.parametrize("seed", range(3))
def test_swapping_the_groups_turns_every_change_round(seed):
    sample = measured_sample(clusters=12, per_cluster=15, seed=seed)
    forth, back = (
        compare(sample, None, ComparisonOptions(groups=Groups("sex", *order)))
        for order in (("female", "male"), ("male", "female"))
    )
    for statistic in ("below_2", "below_3", "mean", "abc", "minimum_prevalence"):
        a, b = change(forth, statistic, "whz"), change(back, statistic, "whz")
        assert (a.estimate, a.low, a.high) == pytest.approx((-b.estimate, -b.high, -b.low))
        assert a.low < a.estimate < a.high


def test_a_group_within_one_cluster_gets_no_interval_and_no_test():
    cluster = np.repeat([1, 2, 3], 40)
    haz = np.random.default_rng(0).normal(-2, 1, 120)
    sample = sample_of({"arm": np.where(cluster == 1, "a", "b")}, cluster=cluster, haz=haz)
    findings = compare(sample, None, ComparisonOptions(groups=ARMS))
    assert all(isnan(change(findings, name).low) for name in ("below_2", "mean", "abc", "minimum_prevalence"))
    assert not change(findings, "ks_p_bootstrap").known


def test_two_clusters_give_no_interval_beyond_100_points():
    cluster, haz = np.repeat([1, 2], 20), np.repeat([-3.0, 0], 20)
    sample = sample_of(cluster=cluster, haz=haz)
    assert change(compare(sample, sample, PLAIN), "below_2")[7:9] == (-100, 100)


def test_nothing_is_corrected_unasked_and_only_the_chosen_index_is():
    before, after = measured_sample(seed=1), measured_sample(seed=2)
    assert not any("corrected" in figure.statistic for figure in compare(before, after, PLAIN).results)
    options = ComparisonOptions(assumptions=Assumptions(Rate.of(0.9), Rate.of(0.95)), corrected=("waz",))
    assert {f.indicator for f in compare(before, after, options).results if "corrected" in f.statistic} == {"waz"}


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        (Groups("arm", "a", "a"), "two different groups"),
        (Groups("arm", "a", "c"), 'include "a" and "b"'),
        (Groups("village", "a", "b"), "no column"),
        (None, "either two surveys"),
    ],
)
def test_groups_that_cannot_be_compared_are_explained(groups, message):
    with pytest.raises(InputError, match=message):
        compare(woven_sample(), None, ComparisonOptions(groups=groups))


def test_a_side_of_nine_is_refused():
    with pytest.raises(InputError, match="at least 10 children"):
        compare(sample_of(haz=np.linspace(-3, 1, 9)), woven_sample(), PLAIN)
