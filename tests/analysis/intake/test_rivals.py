"""Several columns named for one role: only a real choice is a question."""

import numpy as np
import pytest

from tests.analysis.intake.sample_files import ages_in_days, assert_same, renamed, survey, with_ages, without

CHILDREN = survey()
RANDOM = np.random.default_rng(2)
MOTHERS_AGES = RANDOM.integers(18, 45, 40)


@pytest.mark.parametrize(
    "other",
    [
        {"muac_cm": np.array(CHILDREN["muac"]) / 10},
        {"weight_g": np.round(np.array(CHILDREN["weight"]) * 1000)},
        {"gender": [2, 1] * 20},  # the words win over figures that would be read the other way round
        {"survey_date": [day.strftime("%d/%m/%Y") for day in CHILDREN["visit_date"]]},
        {"m_muac": RANDOM.integers(220, 300, 40)},
        {"arm": [1, 2, 3, 4] * 10},
        {"m_height": RANDOM.normal(158, 6, 40).round(1)},
        {"Longitud": RANDOM.normal(-75, 1, 40).round(5)},
    ],
    ids=lambda other: next(iter(other)),
)
def test_a_copy_or_someone_elses_measurement_is_no_rival(files, other):
    assert_same(files.read(other | CHILDREN), CHILDREN)


def test_an_adults_arm_is_not_taken_for_want_of_the_childs(files):
    assert not files.read(without(CHILDREN, "muac") | {"m_muac": RANDOM.integers(220, 300, 40)}).has("muac")
    assert not files.read(files.labelled(with_ages(), column_labels={"muac": "Mother's MUAC"})).has("muac")


def test_an_age_that_has_nothing_to_do_with_height_is_not_the_childs(files):
    assert files.read({"m_age": MOTHERS_AGES} | with_ages("age")).columns["age_months"] == "age"
    assert "age_months" not in files.read(CHILDREN | {"age": MOTHERS_AGES}).columns
    assert "age_days" not in files.read(with_ages(age_days=[0] * 40)).columns
    assert files.read(with_ages("age") | {"Mois": [3] * 40}).columns["age_months"] == "age"


def test_of_two_ages_that_agree_the_exact_one_is_used(files):
    whole = {"age_months": ages_in_days(CHILDREN) // 30.4375}
    assert files.read(whole | with_ages("agemons")).columns["age_months"] == "agemons"
    assert files.asks({"age_months": whole["age_months"] + 4} | with_ages("agemons")) == [("column", "age_months")]


def test_a_register_is_read_at_admission(files):
    later = np.array(CHILDREN["weight"]) + 1
    register = renamed(CHILDREN, weight="weight_in") | {"weight_out": later, "Poids cible": later}
    children = files.read({"diagnosis": ["marasmus"] * 40, "outcome": ["cured", "died"] * 20} | register, "mortality")
    assert (children.columns["weight"], children.columns["outcome"]) == ("weight_in", "outcome")
