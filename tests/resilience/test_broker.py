"""A Redis that is down, forgets, or repeats itself."""

import json

import redis

from scripts.installation import wait_for


def queued(rig):
    """Redis's messages, by run."""
    with redis.Redis("127.0.0.1", rig.redis_port) as client:
        messages = client.lrange("celery", 0, -1)
    return {json.loads(json.loads(message)["headers"]["argsrepr"])[0]: message for message in messages}


def connected(rig):
    return (rig.data / "worker_alive").exists()


def test_an_upload_while_redis_is_down_runs_when_it_is_back(scaled):
    scaled.kill("redis")
    wait_for(lambda: not connected(scaled), "the worker to stop showing health")
    scaled.user.run(analysis := scaled.user.upload())
    run = scaled.user.latest(analysis)
    assert run["state"] == "waiting"
    assert "Your file is safe" in run["stage"]
    scaled.start_redis()
    scaled.check_whole(analysis, attempts=1)
    assert connected(scaled)


def test_a_run_under_way_finishes_without_redis(scaled):
    analysis, _ = scaled.run_and_hold()
    scaled.kill("redis")
    scaled.release(analysis)
    scaled.check_whole(analysis, attempts=1)
    wait_for(lambda: "Couldn't ack" in scaled.output("worker") or not connected(scaled), "the worker to miss Redis")
    scaled.start_redis()
    scaled.check_whole(scaled.user.analyse(), attempts=1)  # by the same worker


def test_jobs_that_redis_lost_are_queued_again(scaled):
    busy, _ = scaled.run_and_hold()
    waiting = {analysis: scaled.user.run(analysis) for analysis in (scaled.user.upload(), scaled.user.upload())}
    wait_for(lambda: queued(scaled).keys() >= set(waiting.values()), "the messages")
    scaled.empty_redis()
    for run in waiting.values():
        scaled.outlast_queue(run)
    scaled.release(busy)
    for analysis in (busy, *waiting):
        scaled.check_whole(analysis, attempts=1)


def deliver_again(rig, run, message):
    """As Redis would after the visibility timeout. Returns once a worker has passed it over."""
    before = set(rig.gates.glob(f"passed over {run} *"))
    with redis.Redis("127.0.0.1", rig.redis_port) as client:
        client.lpush("celery", message)
    wait_for(lambda: set(rig.gates.glob(f"passed over {run} *")) - before, "the second delivery")


def test_a_task_delivered_again_during_and_after_its_run_changes_nothing(scaled):
    busy, _ = scaled.run_and_hold()
    scaled.hold(analysis := scaled.user.upload())
    run = scaled.user.run(analysis)
    message = wait_for(lambda: queued(scaled).get(run), "the message")  # which the busy worker leaves alone
    scaled.start_worker("second")
    scaled.reached(analysis)
    scaled.release(busy)
    deliver_again(scaled, run, message)
    scaled.check_shows_nothing(analysis)
    scaled.release(analysis)
    done = scaled.user.ended(analysis)
    deliver_again(scaled, run, message)
    assert scaled.user.latest(analysis) == done
    scaled.check_whole(analysis, attempts=1)
