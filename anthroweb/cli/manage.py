"""`anthroweb manage`: Django's management commands."""

import argparse
import os
from pathlib import Path


def add_data_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help="the folder of the database and the files")


def choose_settings(arguments: argparse.Namespace) -> None:
    if arguments.data_dir:
        os.environ["ANTHROWEB_DATA_DIR"] = str(arguments.data_dir)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anthroweb.settings")


def configure(parser: argparse.ArgumentParser) -> None:
    add_data_option(parser)
    parser.add_argument("command", nargs=argparse.REMAINDER, help='the command and its options; "help" lists them')


def run(arguments: argparse.Namespace) -> None:
    from django.core.management import execute_from_command_line

    choose_settings(arguments)
    execute_from_command_line(["anthroweb manage", *arguments.command])
