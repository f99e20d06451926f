"""Known answers are the numerical examples of van Buuren (2007), sections 2.1 to 2.3."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from analysis.screening.likelihood import (
    Normal,
    binormal_auc,
    binormal_sensitivity,
    diseased_side,
    evidence,
    log_likelihood_ratio,
    probabilities,
    referral_height,
)
from analysis.screening.references import DUTCH_1997, TURNER

normals = st.builds(Normal.of, st.integers(900, 1100).map(lambda mm: mm / 10), st.sampled_from([2, 3.5, 4, 4.001, 7]))
heights = st.floats(40, 160)


def at(years):
    return DUTCH_1997.at("female", 12 * years), TURNER.at("female", 12 * years)


def test_the_girl_of_6_years_and_109_cm():
    healthy, turner = at(6)
    llr = log_likelihood_ratio(109, healthy, turner)
    assert [healthy.z(109), turner.z(109), llr] == pytest.approx([-1.94, 1.07, 1.48], abs=0.005)
    assert [healthy.density(109), turner.density(109)] == pytest.approx([0.0122, 0.0535], abs=0.00005)
    assert np.exp(llr) == pytest.approx(4.4, abs=0.05)
    assert probabilities([llr], [1 / 2500])[0] == pytest.approx(0.00176, abs=0.000005)
    assert turner.share_beyond(109, -1) == pytest.approx(0.858, abs=0.0005)
    assert healthy.share_beyond(109, -1) == pytest.approx(0.026, abs=0.0005)
    assert binormal_sensitivity(stats.norm.cdf(-1.94), healthy, turner) == pytest.approx(0.858, abs=0.0005)


@pytest.mark.parametrize(("years", "llr", "height"), [(6, 0, 111.2), (6, np.log(10), 107.7), (2, 1.48, 81.9)])
def test_the_heights_at_which_the_paper_finds_a_ratio(years, llr, height):
    assert referral_height(llr, *at(years)) == pytest.approx(height, abs=0.05)


def test_a_ratio_of_10_leaves_turner_syndrome_unlikely():
    assert probabilities([np.log(np.array(10.0))], [1 / 2500])[0] == pytest.approx(0.004, abs=0.00005)


def test_the_llr_rule_is_the_more_sensitive_at_equal_specificity():
    """Section 2.3.2, with as many girls of 2 years as of 6."""
    healthy, turner = at(np.array([2, 6]))
    by_sds = turner.share_beyond(healthy.mean - 1.75 * healthy.sd, -1)
    height = referral_height(1.26, healthy, turner)
    assert by_sds == pytest.approx([0.662, 0.903], abs=0.001)
    assert turner.share_beyond(height, -1) == pytest.approx([0.699, 0.876], abs=0.002)
    assert 1 - healthy.share_beyond(height, -1).mean() == pytest.approx(0.960, abs=0.001)
    assert turner.share_beyond(height, -1).mean() > by_sds.mean()


def test_a_very_tall_newborn_has_a_high_llr_but_gives_no_evidence():
    assert log_likelihood_ratio(68, *at(0)) > 3
    assert evidence(68, *at(0)) < 0


def test_a_child_far_shorter_than_the_diseased_still_gives_evidence():
    healthy, diseased = Normal.of(100, 5), Normal.of(85, 2)
    assert log_likelihood_ratio(70, healthy, diseased) < 0
    assert evidence(70, healthy, diseased) > 3


@given(normals, normals, heights)
def test_the_llr_is_the_difference_of_scipys_log_densities(healthy, diseased, height):
    expected = stats.norm.logpdf(height, diseased.mean, diseased.sd) - stats.norm.logpdf(
        height, healthy.mean, healthy.sd
    )
    assert log_likelihood_ratio(height, healthy, diseased) == pytest.approx(expected, abs=1e-8)


@given(normals, normals, st.floats(-10, 20))
def test_the_rule_refers_exactly_the_heights_beyond_the_tables(healthy, diseased, limit):
    grid = np.linspace(40, 160, 601)
    cut, score = referral_height(limit, healthy, diseased), evidence(grid, healthy, diseased)
    clear = np.abs(score - limit) > 1e-6
    assume(clear.any())
    assert ((score > limit) == (diseased_side(healthy, diseased) * (grid - cut) > 0))[clear].all()


@pytest.mark.parametrize("sd", [3.0, 4.0, 4.0 + 1e-12, 5.0])
@pytest.mark.parametrize("mean", [88.0, 112.0])
def test_the_referral_height_is_the_root_that_scipy_finds(mean, sd):
    def gap(y):
        return stats.norm.logpdf(y, mean, sd) - stats.norm.logpdf(y, 100, 4) - 2

    expected = optimize.brentq(gap, 100, mean)
    assert referral_height(2, Normal.of(100, 4), Normal.of(mean, sd)) == pytest.approx(expected)


def test_a_limit_that_the_llr_never_reaches_refers_nobody_and_one_it_always_passes_everybody():
    assert referral_height(19, *at(6)) == -np.inf
    assert referral_height(-5, *at(0)) == np.inf
    assert np.isnan(referral_height(3, *at(11)))


def test_several_diseases_share_the_probability_with_the_healthy():
    # By hand: 0.7·1, 0.1·4 and 0.2·0.5 add up to 1.2.
    found = probabilities([np.log([4.0]), np.log([0.5])], [0.1, 0.2])
    assert found[:, 0] == pytest.approx([0.4 / 1.2, 0.1 / 1.2])


def test_huge_ratios_do_not_overflow():
    assert probabilities([np.array([5000.0, -5000.0])], [0.001]).tolist() == [[1, 0]]


@pytest.mark.parametrize("mean", [93.0, 107.0])
def test_the_binormal_area_is_the_integral_of_the_curve(mean):
    healthy, diseased = Normal.of(100, 4), Normal.of(mean, 3)
    area, _ = integrate.quad(lambda share: float(binormal_sensitivity(share, healthy, diseased)), 0, 1)
    assert binormal_auc(healthy, diseased) == pytest.approx(area)
