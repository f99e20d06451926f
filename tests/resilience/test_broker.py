"""A Redis that is down, forgets, or repeats itself."""

import redis

from scripts.installation import wait_for


def queued(rig):
    with redis.Redis("127.0.0.1", rig.redis_port) as client:
        return client.llen("celery")


def test_an_upload_while_redis_is_down_runs_when_it_is_back(scaled):
    scaled.kill("redis")
    wait_for(lambda: not (scaled.data / "worker_alive").exists(), "the worker to stop showing health")
    scaled.user.run(analysis := scaled.user.upload())
    run = scaled.user.latest(analysis)
    assert run["state"] == "waiting"
    assert "Your file is safe" in run["stage"]
    scaled.start_redis()
    scaled.check_whole(analysis, attempts=1)
    assert (scaled.data / "worker_alive").exists()


def test_a_run_under_way_finishes_without_redis(scaled):
    analysis, _ = scaled.run_and_hold()
    scaled.kill("redis")
    scaled.release(analysis)
    scaled.check_whole(analysis, attempts=1)
    wait_for(lambda: "Couldn't ack" in scaled.output("worker"), "the acknowledgement to be lost")
    scaled.start_redis()
    scaled.check_whole(scaled.user.analyse(), attempts=1)  # by the same worker


def test_jobs_that_redis_lost_are_queued_again(scaled):
    busy, _ = scaled.run_and_hold()
    waiting = {analysis: scaled.user.run(analysis) for analysis in (scaled.user.upload(), scaled.user.upload())}
    assert queued(scaled) > 0
    scaled.empty_redis()
    assert queued(scaled) == 0
    for run in waiting.values():
        scaled.outlast_queue(run)
    scaled.release(busy)
    for analysis in (busy, *waiting):
        scaled.check_whole(analysis, attempts=1)


def test_a_task_delivered_again_during_and_after_its_run_changes_nothing(scaled):
    busy, _ = scaled.run_and_hold()
    scaled.hold(analysis := scaled.user.upload())
    run = scaled.user.run(analysis)
    with redis.Redis("127.0.0.1", scaled.redis_port) as client:
        message = client.lindex("celery", 0)  # as Redis would hand it out again after the visibility timeout
        scaled.start_worker("second")
        scaled.reached(analysis)
        scaled.release(busy)
        client.lpush("celery", message)
        scaled.handled(run, deliveries=1)
        scaled.check_shows_nothing(analysis)
        scaled.release(analysis)
        scaled.handled(run, deliveries=2)
        done = scaled.user.latest(analysis)
        client.lpush("celery", message)
    scaled.handled(run, deliveries=3)
    assert scaled.user.latest(analysis) == done
    scaled.check_whole(analysis, attempts=1)
    scaled.stop("second")
