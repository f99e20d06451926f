from math import isnan

import pytest
from scipy import stats

from analysis.results import Figure
from analysis.sampling.difference import Contrast, has_few_cases, welch_degrees


def test_independent_means_agree_with_scipys_welch_test():
    a, b = [1.2, 0.4, 2.2, 1.9, 0.7], [2.5, 3.9, 1.1, 4.4, 3.0, 5.2, 2.8]
    before, after = (Figure("x", "mean", n=len(v), estimate=sum(v) / len(v), se=stats.sem(v)) for v in (a, b))
    contrast = Contrast(before, after, degrees_of_freedom=welch_degrees(before.se, 4, after.se, 6))
    expected = stats.ttest_ind(b, a, equal_var=False)
    assert contrast.p_value() == pytest.approx(expected.pvalue)
    assert (contrast.change().low, contrast.change().high) == pytest.approx(tuple(expected.confidence_interval()))


def test_two_zeros_still_have_an_interval():
    zero = Figure("x", "below_3", n=100, estimate=0, se=0, low=0, high=3.6)
    contrast = Contrast(zero, zero, near_limit=has_few_cases(zero))
    assert (contrast.change().low, contrast.change().high) == pytest.approx((-3.6, 3.6))
    assert isnan(contrast.p_value())


def test_no_variation_gives_no_interval_rather_than_certainty():
    flat = Figure("x", "mean", n=20, estimate=1, se=0, low=1, high=1)
    assert isnan(Contrast(flat, flat._replace(estimate=2)).change().low)
