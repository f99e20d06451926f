"""One survey, saved in every awkward way, gives the answer key's scores through the browser."""

from io import BytesIO

import pandas as pd
import pytest
from playwright.sync_api import expect


def scores(user):
    user.confirm()
    user.follow("Downloads")
    return pd.read_csv(BytesIO(user.download("children.csv")))


def assert_matches_key(children, shared):
    key = pd.read_csv(shared / "expected" / "awkward_no_muac" / "children.csv")
    pd.testing.assert_frame_equal(children[key.columns], key, check_dtype=False, atol=0.0101, rtol=0)


def test_every_file_that_leaves_no_doubt_needs_one_click(user, shared):
    files = [file for file in sorted((shared / "awkward").iterdir()) if not file.name.startswith("ask_")]
    assert len(files) >= 10
    user.create_project()  # one for all: what it remembers of one file must not spoil the next
    for file in files:
        user.upload(file)
        expect(user.page.locator(".unsure"), file.name).to_have_count(0)
        assert_matches_key(scores(user), shared)


def test_sex_coded_0_and_1_is_settled_on_the_mapping_page(user, shared):
    user.create_project()
    user.upload(shared / "awkward" / "ask_sex_0_1.csv")
    user.choose("0 (", "male")
    expect(user.page.locator(".unsure")).to_have_count(1)
    user.choose("1 (", "female")
    expect(user.page.locator(".unsure")).to_have_count(0)
    assert_matches_key(scores(user), shared)


@pytest.mark.parametrize(
    ("order", "born"), [("Day first: 31/12/2024", "2023-04-09"), ("Month first: 12/31/2024", "2023-09-04")]
)
def test_the_order_of_dates_is_settled_on_the_mapping_page(user, shared, order, born):
    user.create_project()
    user.upload(shared / "awkward" / "ask_date_order.csv")
    expect(user.page.locator(".unsure")).to_have_count(1)
    user.choose("Order of dates", order)
    assert scores(user)["birth_date"][0] == born


def test_a_file_with_no_sex_is_settled_by_saying_so_and_gives_only_what_needs_none(user, shared):
    user.create_project()
    user.upload(shared / "awkward" / "ask_no_sex.csv")
    user.choose("Sex", "Not in this file")
    user.confirm()
    expect(user.page.locator(".card").first).to_contain_text("MUAC")
    expect(user.page.locator(".card", has_text="Stunting")).to_have_count(0)
