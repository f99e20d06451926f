"""The simulated register in ../shared, against R 4: glm, anova, lm, wilcox.test, chisq.test and shapiro.test."""

import pandas as pd
import pytest

from tests.analysis.mortality.registers import analysed


@pytest.fixture(scope="module")
def results(shared):
    register = pd.read_csv(shared / "surveys/simulated_feeding_centres.csv")
    codes = {"sex": {"f": "female", "m": "male"}, "oedema": {"y": "yes", "n": "no"}}
    return analysed(register.replace(codes)).results


def test_the_answer_key(shared, results):
    for row in pd.read_csv(shared / "expected/mortality/results.csv").to_dict("records"):
        figure = results.get(row["indicator"], row["statistic"], row["by"], row["group"])
        for name in ("n", "estimate", "se", "low", "high"):
            if pd.notna(row[name]):
                assert getattr(figure, name) == pytest.approx(row[name], abs=2e-4), row


@pytest.mark.parametrize(
    ("term", "slope", "error"),
    [("ln_weight", -10.403688778, 1.20213789), ("ln_height", 17.155317971, 2.2431637), ("oedema", 1.3950513, 0.300666)],
)
def test_the_slopes_with_two_centres_that_had_no_deaths(results, term, slope, error):
    # glm(died ~ log(kg) + log(m) + oedema + centre, binomial)
    figure = results.get("model", term)
    assert (figure.estimate, figure.se) == pytest.approx((slope, error), abs=1e-4)
    assert results.get("model", "log_likelihood").estimate == pytest.approx(-274.6560116)


@pytest.mark.parametrize(
    ("test", "n", "df", "chi_square", "p"),
    [
        ("centre", 1056, 8, 145.2902724, 1.879929195e-27),
        # These three without centres C and D, which had no deaths.
        ("separate_models", 892, 7, 9.1519470948, 0.2419302382),
        ("age_group", 892, 3, 1.087830935, 0.780012527),
        ("age_interaction", 892, 9, 12.4534783733, 0.1889342983),
        # In the five centres with ten deaths or more.
        ("centre_interaction", 684, 12, 15.0489457150, 0.2387706538),
    ],
)
def test_the_likelihood_ratio_tests(results, test, n, df, chi_square, p):
    found = [results.get("model", f"{test}_{part}") for part in ("df", "chi_square", "p")]
    assert [found[0].n, *(figure.estimate for figure in found)] == pytest.approx([n, df, chi_square, p], rel=1e-5)


def test_expected_deaths_by_the_model_without_centres(results):
    expected = [figure.estimate for figure in results.each("deaths", "expected_fitted", "centre")]
    assert expected == pytest.approx(
        [31.172865, 9.238363, 6.819591, 10.212683, 9.469334, 19.117443, 14.111095, 17.875648, 14.982978]
    )


@pytest.mark.parametrize(("centre", "limits"), [("A", (1.620659, 3.763605)), ("C", (0, 1.223793))])
def test_the_ratios_exact_interval(results, centre, limits):
    ratio = results.get("deaths", "ratio", "centre", centre)
    assert (ratio.low, ratio.high) == pytest.approx(limits, abs=1e-4)  # poisson.test


@pytest.mark.parametrize(("measure", "p"), [("oedema", 0.9581472), ("age_months", 0.3250240), ("bmi", 0.9445411)])
def test_defaulters_against_the_rest(results, measure, p):
    assert results.get(measure, "difference_p", "outcome", "unknown").estimate == pytest.approx(p, abs=1e-4)


def test_bmi_in_children_with_oedema(results):
    def bmi(statistic):
        return results.get("bmi", statistic, "oedema", "yes")

    # lm(bmi ~ survived + centre), and the same on the logarithm.
    assert bmi("adjusted_difference")[5:9] == pytest.approx((1.393130876, 0.1916223523, 1.016187971, 1.770073782))
    assert bmi("adjusted_difference_p").estimate == pytest.approx(9.821094379e-13, rel=1e-5, abs=0)
    assert bmi("detectability").estimate == pytest.approx(1.105119525)
    assert bmi("shapiro_p").estimate == pytest.approx(0.9975850376, abs=1e-5)
