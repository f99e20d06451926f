import numpy as np
import pytest

from tests.analysis.intake.sample_files import changed, listed_problems, survey, with_ages


@pytest.mark.parametrize(
    ("months", "weight", "height", "role", "wanted"),
    [
        (40, 15, 99.9, "height", 99.9),
        (7, 7, 99.9, "height", np.nan),
        (7, 15, 99.9, "height", 99.9),  # the weight bears the height out
        (40, 15, 999, "height", np.nan),
        (40, 99.9, 95, "weight", np.nan),
        (40, 99.6, 95, "weight", np.nan),
        (40, 15, 999.4, "height", np.nan),
        (40, 15, 995, "height", 995),  # once, it is 99.5 without its point
        (40, 88, 95, "weight", np.nan),
        (200, 99.9, 175, "weight", 99.9),
        (200, 181.3, 175, "weight", 181.3),
        (40, 151, 95, "weight", 151),  # a slip, not a code: its z-score is flagged
        (40, 0, 95, "weight", np.nan),
        (40, -99, 95, "weight", np.nan),
        (99, 10, 80, "age_months", np.nan),
        (99, 25, 126, "age_months", 99),
        (999, 10, 80, "age_months", np.nan),
    ],
)
def test_a_code_is_missing_only_where_no_child_could_have_it(files, months, weight, height, role, wanted):
    children = with_ages()
    for name, cell in {"age_months": months, "weight": weight, "height": height}.items():
        children = changed(children, name, row2=cell)
    cleaned = files.read(children)
    np.testing.assert_equal(cleaned.numbers(role)[0], wanted)
    assert ("Treated as missing" in set(cleaned.problems["action"])) == np.isnan(wanted)


def test_muac_in_the_other_unit_is_converted_and_listed(files):
    in_mm = files.read(changed(survey(), "muac", row2=13.2, row3=99, row4=999))
    np.testing.assert_array_equal(in_mm.numbers("muac")[:3], [132, 99, np.nan])
    assert listed_problems(in_mm) == [
        (2, "13.2", "In centimetres among millimetres"),
        (4, "999", "A code for a missing value"),
    ]
    in_cm = files.read(changed(survey() | {"muac": [12.5, 11.5] * 20}, "muac", row4=132, row5=99.9))
    np.testing.assert_array_equal(in_cm.numbers("muac")[:4], [125, 115, 132, np.nan])


def test_any_value_can_be_declared_missing(files):
    children = files.read(changed(survey(), "muac", row2=99), codes={"muac": {"99": "missing"}})
    assert np.isnan(children.numbers("muac")).nonzero()[0].tolist() == [0]


def test_spellings_of_one_cluster_or_stratum_are_joined(files):
    children = survey() | {"stratum": ["North"] * 40}
    cleaned = files.read(
        changed(changed(children, "cluster", row2="01", row3="1.0", row4="NA"), "stratum", row9="north")
    )
    assert list(cleaned.frame["cluster"].cat.categories) == ["1", "2", "3", "4"]
    assert set(cleaned.frame["stratum"]) == {"North"}
    assert cleaned.problems["row"].tolist() == [2, 4, 9]


def test_a_recurring_code_is_missing(files):
    children = files.read(changed(survey(), "muac", row2=995, row3=995))
    assert np.isnan(children.numbers("muac")).nonzero()[0].tolist() == [0, 1]


def test_codes_in_most_rows_do_not_decide_the_unit(files):
    children = files.read(survey() | {"muac": [99, 99, 99, 12.5, 13.5] * 8})
    np.testing.assert_array_equal(children.numbers("muac")[:5], [np.nan, np.nan, np.nan, 125, 135])


def test_a_value_labelled_as_no_answer_is_missing(files):
    content = files.labelled(
        changed(with_ages(), "age_months", row2=77), variable_value_labels={"age_months": {77: "Don't know"}}
    )
    assert np.isnan(files.read(content).numbers("age_months")).nonzero()[0].tolist() == [0]


def test_a_cluster_written_once_for_its_group_is_copied_down(files):
    clusters = survey()["cluster"]
    merged = [cluster if at % 10 == 0 else "" for at, cluster in enumerate(clusters)]
    children = files.read(survey() | {"cluster": merged})
    assert children.frame["cluster"].tolist() == list(map(str, clusters))
    assert len(children.problems) == 36
    assert files.read(survey() | {"cluster": [1, 2, 3] + [""] * 37}).frame["cluster"].count() == 3


def test_9999_grams_is_a_code_where_the_scales_read_in_tens(files):
    tens = [round(1000 * weight) for weight in survey()["weight"]]
    assert np.isnan(files.read(survey() | {"weight": [9999, *tens[1:]]}).numbers("weight")[0])
    assert files.read(survey() | {"weight": [9999, *(each + 3 for each in tens[1:])]}).numbers("weight")[0] == 9.999
