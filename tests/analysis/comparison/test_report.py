import msgspec
import numpy as np
import pytest

from analysis.comparison.analyse import compare
from analysis.comparison.options import ComparisonOptions
from analysis.misclassification.assumptions import Assumptions, Rate
from analysis.report.audience import SHARED, TEAM
from analysis.report.document import Note, Report, walk
from analysis.survey.options import SurveyOptions
from tests.analysis.comparison.samples import measured_sample, sample_of

ASSUMED = ComparisonOptions(assumptions=Assumptions(Rate(0.8, 0.9), Rate.of(0.85)))


def warnings(before, after, options=None):
    report = compare(before, after, options or ComparisonOptions()).report(TEAM)
    return {b.title: b.text for b in walk(report.chapters[0].blocks) if isinstance(b, Note) and b.warning}


def aged(youngest, oldest, seed):
    rng = np.random.default_rng(seed)
    return sample_of(haz=rng.normal(-1, 1, 600), age_months=rng.uniform(youngest, oldest, 600))


def test_alike_surveys_raise_no_warning():
    assert warnings(measured_sample(seed=1), measured_sample(seed=2)) == {}


@pytest.mark.parametrize(
    ("options", "title"),
    [(SurveyOptions(flags="smart"), "flags"), (SurveyOptions(ages=(6, 23)), "age range")],
)
def test_different_settings_are_named(options, title):
    assert [*warnings(measured_sample(seed=1), measured_sample(options, seed=2))] == [f"The surveys differ: {title}"]


def test_a_files_own_scores_are_not_taken_for_the_same_reference():
    assert "own z-scores" in warnings(measured_sample(), aged(6, 60, 1))["The surveys differ: growth reference"]


def test_infants_in_one_survey_only_are_noticed_under_the_same_settings():
    assert "0 to 5 months" in warnings(aged(0, 60, 1), aged(6, 60, 2))["The ages measured differ"]


def test_few_clusters_and_a_repeated_file_are_noticed():
    sample = measured_sample(clusters=6)
    assert {"Few clusters", "The same children twice"} <= warnings(sample, sample).keys()


def test_an_impossible_correction_is_explained_beside_a_possible_one():
    before, after = measured_sample(seed=1), measured_sample(haz=-1.1, seed=2)
    cards = {card.label: card for card in compare(before, after, ASSUMED).report(TEAM).headline()}
    assert "understates" in cards["Stunting, corrected"].text
    assert cards["Wasting, corrected"].badge == "Impossible"
    assert "specificity of at least" in warnings(before, after, ASSUMED)["Wasting: no correction"]


def test_the_report_can_be_stored_and_shared_whole():
    findings = compare(measured_sample(seed=1), measured_sample(seed=2), ASSUMED, seed=77)
    report = findings.report(SHARED)
    assert msgspec.json.decode(msgspec.json.encode(report), type=Report) == report
    assert ("Seed", "77") in report.chapters[-1].blocks[-1].items
    assert all(figure.n >= 10 for figure in findings.results)
    assert msgspec.json.decode(msgspec.json.encode(ASSUMED), type=ComparisonOptions) == ASSUMED
