"""Two accounts and a stranger: invite, view, publish and revoke."""

from playwright.sync_api import expect

from analysis.simulation import simulate_survey

MARKUP = "<a href=x>a</a>%{x}"


def test_invite_view_publish_and_revoke(user, visit, tmp_path):
    simulate_survey(10, 12).to_csv(tmp_path / "baseline.csv", index=False)
    user.create_project()
    user.upload(tmp_path / "baseline.csv")
    user.confirm()
    stunting = user.page.locator(".card .value").first.inner_text().split()[0]
    user.follow("Sharing")
    user.press("Make an invitation")

    colleague = visit()
    colleague.page.goto(user.page.get_by_label("Invitation link").input_value())
    colleague.create_account("Colleague")
    expect(colleague.page.locator(".card").first).to_contain_text(stunting)
    colleague.follow("Baseline")
    expect(colleague.page.get_by_role("link", name="Prevalence")).to_be_visible()
    for name in ("Children", "Upload", "Change options", "Sharing"):
        expect(colleague.page.get_by_role("link", name=name)).to_have_count(0)

    user.press("Publish the dashboard")
    link = user.page.get_by_label("Public link").input_value()
    stranger = visit()
    stranger.page.goto(link)
    expect(stranger.page.locator(".card").first).to_contain_text(stunting)
    assert stranger.drawn_charts() > 0
    assert stranger.download("Download PDF").startswith(b"%PDF")

    user.press("Revoke")
    assert stranger.page.request.get(link).status == 404
    user.page.once("dialog", lambda dialog: dialog.accept())
    user.page.locator("li", has_text="Colleague").get_by_role("button", name="Remove").click()
    expect(user.page.get_by_text("The member has been removed")).to_be_visible()
    assert colleague.page.request.get(colleague.page.url).status == 404


def test_plotly_shows_a_name_as_it_was_typed(user, tmp_path):
    simulate_survey(6, 10).to_csv(tmp_path / "round.csv", index=False)
    user.create_project()
    user.upload(tmp_path / "round.csv")
    user.page.get_by_label("Name", exact=True).fill(MARKUP)
    user.confirm()
    user.follow("Dashboard")
    assert user.drawn_charts() > 0
    expect(user.page.locator(".legendtext").first).to_have_text(MARKUP)
    expect(user.page.locator(".chart svg a")).to_have_count(0)
