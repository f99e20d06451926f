"""A worker's sign of health: a file that it touches for as long as it is busy or connected to the broker.

Celery's own ping travels through Redis, by a route that is lost if Redis is emptied.
"""

from typing import Any

from celery import bootsteps
from django.conf import settings

SECONDS_BETWEEN_TOUCHES = 10


class Pulse(bootsteps.StartStopStep):  # type: ignore[misc]
    """Celery stops it when the connection is lost, and starts it again with the next."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, consumer: Any) -> None:
        settings.PULSE_FILE.touch()
        self.timer = consumer.timer.call_repeatedly(SECONDS_BETWEEN_TOUCHES, settings.PULSE_FILE.touch)

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()
            settings.PULSE_FILE.unlink(missing_ok=True)
