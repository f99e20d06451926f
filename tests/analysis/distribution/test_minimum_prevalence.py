"""Monteiro's (1991) three tables: the exact values, and those that the paper prints."""

import numpy as np
import pytest
from scipy import stats

from analysis.distribution.minimum_prevalence import Mixture, minimum_prevalence
from tests.analysis.survey.made_up import analysed

POPULATIONS = [Mixture(affected, deficit) for deficit in (1, 2) for affected in (0.05, 0.25, 0.5)]
TABLES = {
    "below_2": [2.95, 5.67, 9.07, 4.66, 14.21, 26.14],
    "abc_normal_unequal": [2.16, 10.08, 19.15, 4.92, 19.85, 34.46],
    "minimum_prevalence": [3.41, 17.07, 34.13, 4.77, 23.86, 47.72],
}


def test_table_1():
    found = [100 * population.below(-2) for population in POPULATIONS]
    assert found == pytest.approx(TABLES["below_2"], abs=0.005)
    assert found == pytest.approx([3.0, 5.7, 9.1, 4.7, 14.2, 26.1], abs=0.05)


def test_table_2():
    """The paper's 2.6 and 5.7 for the first two populations are misprints."""
    found = [100 * population.mora() for population in POPULATIONS]
    assert found == pytest.approx(TABLES["abc_normal_unequal"], abs=0.005)
    assert found[2:] == pytest.approx([19.2, 5.0, 20.0, 34.5], abs=0.16)


def test_table_3():
    found = [100 * population.minimum() for population in POPULATIONS]
    assert found == pytest.approx(TABLES["minimum_prevalence"], abs=0.005)


@pytest.mark.parametrize("place", range(6))
def test_a_survey_of_each_population_gives_the_tables(place):
    """One child at each score, weighted by the population's density. Rounded scores cost up to 0.4 points."""
    affected, deficit = POPULATIONS[place]
    z = np.arange(-700, 501) / 100
    density = (1 - affected) * stats.norm.pdf(z) + affected * stats.norm.pdf(z, -deficit)
    results = analysed({"haz": z, "sampling_weight": density}, flags="none").results
    for statistic, row in TABLES.items():
        assert results.get("haz", statistic).estimate == pytest.approx(row[place], abs=0.41)


def test_the_cutoffs_sensitivity():
    """The paper prints 15.1% for the first."""
    assert [round(100 * Mixture(0.5, deficit).sensitivity(-2), 1) for deficit in (1, 2)] == [15.9, 50]


def test_it_is_never_negative():
    assert minimum_prevalence(0.7) == 0
