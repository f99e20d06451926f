"""`anthroweb worker`: a Celery worker, for a web app that uses Redis."""

import argparse
import os

from analysis.errors import InputError
from anthroweb.cli.manage import add_data_option, choose_settings


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--concurrency", type=int, default=1, metavar="N", help="analyses at once (default: 1)")
    add_data_option(parser)


def run(arguments: argparse.Namespace) -> None:
    if not os.environ.get("REDIS_URL"):
        raise InputError("A separate worker needs REDIS_URL. Without Redis, `anthroweb serve` runs the analyses.")
    choose_settings(arguments)
    from anthroweb.celery import app

    name = f"--hostname=worker{os.getpid()}@%h"
    app.worker_main(["worker", name, f"--concurrency={arguments.concurrency}", "--without-mingle", "--without-gossip"])
