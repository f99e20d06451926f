"""The one Celery task."""

from celery import shared_task
from django.db import connection

from surveys.jobs.execution import execute
from surveys.jobs.queue import TASK


@shared_task(name=TASK)  # type: ignore[untyped-decorator]
def execute_run(run_id: int) -> None:
    try:
        execute(run_id)
    finally:
        connection.close()  # a worker may idle for longer than the database keeps a connection
