"""Finding what a crash left behind. The web app does this in a thread; any number of copies may do it at once."""

import logging
import time
from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from surveys.jobs.children import delete_children
from surveys.jobs.queue import enqueue
from surveys.models import Result, Run, State
from surveys.models.runs import ACTIVE
from surveys.storage import remove_discarded, remove_folder

MOST_ATTEMPTS = 3
ROUNDS_PER_LEASE = 6
GAVE_UP = (
    f"The worker stopped {MOST_ATTEMPTS} times while doing this, so it was not started again. The server may have too "
    "little memory for the file."
)
log = logging.getLogger(__name__)


def watch() -> None:
    while True:
        try:
            recover(settings.RUN_LEASE_SECONDS)
            clear_spent_runs(Run.objects.all())
            remove_discarded()
        except Exception:
            log.exception("Could not look for lost runs, and will try again")
        finally:
            connection.close()
        time.sleep(settings.RUN_LEASE_SECONDS / ROUNDS_PER_LEASE)


def recover(lease: float) -> None:
    """Take runs back from workers that have been silent for `lease` seconds, and queue what may have been lost."""
    now = timezone.now()
    long_ago = now - timedelta(seconds=lease)
    silent = Run.objects.filter(state=State.RUNNING, heard_at__lte=long_ago)
    if silent.exists():
        silent.filter(attempt__gte=MOST_ATTEMPTS).update(state=State.FAILED, error=GAVE_UP, finished_at=now)
        silent.update(state=State.WAITING, queued_at=None, progress=0, stage="")
    unqueued = Run.objects.filter(Q(queued_at=None) | Q(queued_at__lte=long_ago), state=State.WAITING)
    for run_id in unqueued.order_by("pk").values_list("pk", flat=True):
        if not enqueue(run_id):
            return


def clear_spent_runs(runs: QuerySet[Run]) -> None:
    """Remove the children, results and files of runs that failed or were replaced. Their rows stay, as history."""
    ended = runs.filter(has_output=True).exclude(state__in=ACTIVE)
    for run in ended.filter(Q(analysis__shown=None) | ~Q(analysis__shown=F("pk"))).select_related("analysis"):
        Result.objects.filter(run=run).delete()
        delete_children(run.pk)
        remove_folder(run.folder)
        Run.objects.filter(pk=run.pk).update(has_output=False)
