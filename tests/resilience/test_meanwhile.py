"""What people do while a run is under way."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from scripts.installation import wait_for
from tests.resilience.client import SURVEY
from tests.resilience.gates import PUBLISHING


def check_gone(rig, analysis, run):
    rig.handled(run)
    for table in ("child", "result"):
        assert rig.sql(f"SELECT count(*) FROM surveys_{table} WHERE run_id = {run}") == [(0,)]
    assert list(rig.data.glob(f"files/projects/*/analyses/{analysis}")) == []
    assert rig.user.send("GET", f"/analyses/{analysis}")[0] == 404
    assert f"Run {run} failed" not in "".join(map(rig.output, rig.processes))


@pytest.mark.parametrize("what", ["survey", "project"])
def test_what_is_deleted_while_it_runs_leaves_nothing(either, what):
    analysis, run = either.run_and_hold()
    path = f"/analyses/{analysis}"
    either.user.fetch(path if what == "survey" else f"/projects/{either.user.get(path)['project']}", "DELETE")
    either.release(analysis)
    check_gone(either, analysis, run)


def test_deleting_waits_for_a_run_that_is_publishing_and_then_removes_it_all(scaled):
    analysis, run = scaled.run_and_hold(PUBLISHING)
    blocked = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
    with ThreadPoolExecutor() as pool:
        deleting = pool.submit(scaled.user.fetch, f"/analyses/{analysis}", "DELETE")
        try:
            wait_for(lambda: scaled.sql(f"{blocked} AND query LIKE '%surveys_analysis%'"), "the deletion to wait")
        finally:
            scaled.release(analysis, PUBLISHING)
        deleting.result()
    check_gone(scaled, analysis, run)


def test_a_survey_mapped_anew_while_it_runs_shows_only_the_new_results(either):
    user = either.user
    expected = user.results(user.analyse(SURVEY.replace(b",f,", b",male,").replace(b",m,", b",female,")))[0]
    assert expected != either.standard[0]
    analysis, first = either.run_and_hold()
    user.post(f"/analyses/{analysis}/mapping", "PUT", codes={"sex": {"f": "male", "m": "female"}})
    user.run(analysis)
    either.release(analysis)
    either.handled(first)
    assert user.get(f"/analyses/{analysis}/runs/{first}")["state"] == "cancelled"
    user.ended(analysis)
    either.check_whole(analysis, attempts=1, results=[expected, user.results(analysis)[1]])


def test_two_people_run_at_once_on_sqlite(embedded):
    held = {user: embedded.run_and_hold(user=user)[0] for user in embedded.users}
    assert [user.latest(analysis)["state"] for user, analysis in held.items()] == ["running", "running"]

    def go_on(user):
        embedded.release(held[user])
        more = [user.upload() for _ in range(3)]
        for analysis in more:
            user.run(analysis)
        for analysis in (held[user], *more):
            embedded.check_whole(analysis, attempts=1, user=user)

    with ThreadPoolExecutor() as pool:
        list(pool.map(go_on, embedded.users))
    assert "locked" not in embedded.output("web")


def test_of_many_runs_asked_for_at_once_one_is_shown(either):
    analysis = either.user.upload()
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(either.user.run, [analysis] * 4))
    assert either.user.latest(analysis)["id"] == max(runs)
    either.check_whole(analysis, attempts=1)
