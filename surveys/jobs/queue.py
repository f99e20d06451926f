"""Handing a run's id to the broker."""

import logging

from celery import current_app
from django.db.models.functions import Now
from kombu.exceptions import KombuError
from redis import RedisError

from surveys.models import Run

TASK = "surveys.execute_run"
log = logging.getLogger(__name__)


def enqueue(run_id: int) -> bool:
    """A broker that is down loses nothing: the run keeps waiting, and recovery queues it later."""
    try:
        current_app.send_task(TASK, [run_id])
    except (KombuError, RedisError, OSError) as error:
        log.warning("Run %s waits for the broker: %s", run_id, error)
        return False
    Run.objects.filter(pk=run_id).update(queued_at=Now())
    return True
