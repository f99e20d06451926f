"""Starting the web app: the database, the static files, the worker, the watch for lost runs, and waitress."""

import errno
import os
import signal
import socket
import sys
from contextlib import suppress
from threading import Thread

import waitress
from celery.app.trace import setup_worker_optimizations
from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection

from analysis.errors import InputError
from analysis.intake import MAX_BYTES
from anthroweb.celery import app
from surveys.actions.accounts import first_account_path
from surveys.demo import add_demo_project
from surveys.jobs.recovery import recover, watch
from surveys.models import Project

THREADS = 4
EMBEDDED_RUNS = 2  # at once, so that a small survey need not wait for a large one
UNUSED_STATIC = ["*.map", "redoc*"]  # of django-ninja's
EVERY_ADDRESS = ("0.0.0.0", "::")


def serve(host: str, port: int, *, demo: bool) -> None:
    if host in EVERY_ADDRESS and not settings.PUBLIC_URL:
        settings.ALLOWED_HOSTS.append("*")  # an office network, where the app has no name of its own
    settings.ALLOWED_HOSTS.append(host)
    listener = _listen(host, port)  # first, so that a second start changes nothing under the one that is running
    call_command("migrate", interactive=False, verbosity=0)
    call_command("collectstatic", interactive=False, clear=True, verbosity=0, ignore_patterns=UNUSED_STATIC)
    # Behind HTTPS there is a proxy, and only it can tell the scheme and the visitor's address.
    proxy = {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-proto x-forwarded-for"}
    server = waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        max_request_body_size=MAX_BYTES + 1_000_000,  # with room for the form around the file
        **(proxy if settings.HTTPS else {}),
    )
    if not settings.REDIS_URL:
        setup_worker_optimizations(app)
        Thread(target=app.WorkController(pool_cls="threads", concurrency=EMBEDDED_RUNS).start, daemon=True).start()
        recover(lease=0)  # the last start's worker and queue ended with it
    if demo and not (made := settings.DATA_DIR / "demo_added").exists():
        if not Project.objects.filter(simulated=True).exists():  # a backup may have brought it
            add_demo_project()
        made.touch()
    Thread(target=watch, daemon=True).start()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        _announce(host, listener.getsockname()[1])
        connection.close()
        server.run()
    sys.stdout.flush()
    os._exit(0)  # without waiting for a run in progress, which the next start takes up again


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(f"Port {port} is in use. AnthroWeb may be running already.", "--port P") from error
        raise InputError(f"Cannot listen on {host}, port {port}: {error}", "--host H --port P") from error


def _announce(host: str, port: int) -> None:
    name = "127.0.0.1" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    address = settings.PUBLIC_URL or f"http://{name}:{port}"
    lines = [f"AnthroWeb is running at {address}/ and keeps its data in {settings.DATA_DIR}"]
    if path := first_account_path():
        lines += ["", "Open this link to create the first account. It works once:", "", f"    {address}{path}"]
    print("\n".join([*lines, "", "Press Ctrl+C to stop."]), flush=True)
