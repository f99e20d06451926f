"""Unless a test says otherwise, expected scores are those of WHO's R packages anthro 1.1.0 and anthroplus 1.0.0."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.children import children_frame
from analysis.growth.flags import flagged
from analysis.growth.reference import Body, LmsCurve
from analysis.growth.scores import missing_score_reasons, z_scores
from analysis.growth.who import WHO


def scores(sex="male", **child):
    frame = children_frame(sex=[sex], **{name: [value] for name, value in child.items()})
    return {index: z[0] for index, z in z_scores(frame).z.items() if not np.isnan(z[0])}


def test_all_eight_indices():
    found = scores(age_days=731, weight=12, height=88.5, head=47.2, muac=154, triceps=7.2, subscapular=5.5)
    wanted = {"haz": 0.45, "waz": -0.11, "whz": -0.54, "baz": -0.58, "hcz": -0.77, "acz": 0.21, "tsz": -0.32}
    assert found == wanted | {"ssz": -0.42}


def test_weight_turns_linear_beyond_three_and_height_does_not():
    found = scores(age_days=731, weight=5, height=75)
    assert (found["waz"], found["haz"]) == (-6.49, -3.97)


def test_24_months_is_731_days_and_so_a_standing_height():
    assert scores(age_months=24, height=82)["haz"] == -1.68
    assert scores(age_days=730, height=82)["haz"] == -1.90


def test_days_win_over_months():
    assert scores(age_days=731, age_months=6, height=82)["haz"] == -1.68


@pytest.mark.parametrize(
    ("days", "position", "adjustment"),
    [
        *[(730, "standing", 0.7), (731, "standing", 0), (730, "lying", 0), (731, "lying", -0.7)],
        *[(273, "standing", 0), (274, "standing", 0.7), (2000, "lying", 0)],
    ],
)
def test_position_adjusts_height_in_every_index(days, position, adjustment):
    adjusted = scores(age_days=days, weight=10, height=80 + adjustment)
    assert scores(age_days=days, weight=10, height=80, position=position) == adjusted


@pytest.mark.parametrize(
    ("height", "position", "like_days"), [(86.9, None, 700), (87, None, 800), (90, "lying", 700), (80, "standing", 800)]
)
def test_without_an_age_position_or_height_picks_the_table(height, position, like_days):
    aged = scores(age_days=like_days, weight=11, height=height)
    assert scores(weight=11, height=height, position=position) == {"whz": aged["whz"]}


@pytest.mark.parametrize(
    ("index", "name", "inside", "outside", "rest"),
    [
        ("whz", "height", 45, 44.9, {"age_days": 1, "weight": 2.5}),
        ("whz", "height", 110, 110.1, {"age_days": 700, "weight": 17}),
        ("whz", "height", 65, 64.9, {"age_days": 800, "weight": 7}),
        ("whz", "height", 120, 120.1, {"age_days": 1800, "weight": 21}),
        ("whz", "age_months", 59.99, 60, {"height": 110, "weight": 18}),
        ("whz", "weight", 0.9, 0.89, {"age_days": 5, "height": 50}),
        ("whz", "weight", 58, 58.1, {"age_days": 1800, "height": 110}),
        ("acz", "age_days", 91, 90, {"muac": 130}),
        ("waz", "age_months", 120, 121, {"weight": 30}),
        ("haz", "age_months", 228, 229, {"height": 170}),
        ("waz", "weight", 0.1, 0, {"age_days": 5}),
    ],
)
def test_no_score_outside_the_tables(index, name, inside, outside, rest):
    assert index in scores(**{name: inside}, **rest)
    assert index not in scores(**{name: outside}, **rest)


def test_oedema_and_unknown_sex_cost_scores_and_say_so():
    frame = children_frame(
        sex=["male", None], oedema=["yes", "no"], age_months=[30, 30], weight=[12, 12], height=[90, 90]
    )
    found = z_scores(frame)
    assert [index for index, z in found.z.items() if not np.isnan(z).all()] == ["haz"]
    reasons = {reason: holds.tolist() for reason, holds in missing_score_reasons(frame, found).items() if holds.any()}
    assert reasons == {"no sex": [False, True], "oedema": [True, False]}


def test_the_files_own_score_serves_only_where_none_can_be_worked_out():
    assert scores(age_months=24, height=82, haz=3)["haz"] == -1.68
    assert scores(height=82, haz=-1.234) == {"haz": -1.23}


def test_lms_at_a_power_of_zero_is_the_logarithm():
    curve = LmsCurve(np.zeros(1), np.array([10.0]), np.array([0.1]))
    assert curve.z(np.array([12.0])) == pytest.approx(np.log(1.2) / 0.1)


@given(st.sampled_from(["haz", "waz", "baz"]), st.integers(0, 1), st.floats(0, 120), st.floats(-3, 3))
def test_a_curve_and_its_score_undo_each_other(index, sex, months, z):
    curve = WHO.curve(index, Body.at(sex, np.array([months])))
    assert curve.z(curve.at(z)) == pytest.approx(z, abs=1e-7)


@given(st.floats(0, 120))
def test_a_heavier_child_never_scores_lower(months):
    weight = np.linspace(0.5, 90, 400)
    frame = children_frame(sex=["female"] * 400, age_months=np.full(400, months), weight=weight)
    assert (np.diff(z_scores(frame).z["waz"]) >= 0).all()


@pytest.mark.parametrize(("index", "low", "high"), [("haz", -6, 6), ("waz", -6, 5), ("whz", -5, 5), ("baz", -5, 5)])
def test_who_flags_start_past_their_limits(index, low, high):
    z = np.array([low - 0.01, low, high, high + 0.01, np.nan])
    assert flagged("who", index, z, np.zeros(5, int), np.ones(5, bool)).tolist() == [True, False, False, True, False]


def test_smart_flags_are_three_units_from_the_mean_of_the_stratum():
    z, stratum = np.array([-3, 0, 3, -0.01, 3, 6.01]), np.repeat([0, 1], 3)
    assert np.flatnonzero(flagged("smart", "whz", z, stratum, np.ones(6, bool))).tolist() == [3, 5]
