"""`anthroweb serve`: the web app, with a worker inside it unless there is Redis."""

import argparse

from anthroweb.cli.manage import add_data_option, choose_settings, database_errors_in_words


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", metavar="H", help="0.0.0.0 lets other computers in")
    parser.add_argument("--port", type=int, default=8000, choices=range(65536), metavar="P", help="default: 8000")
    add_data_option(parser)
    parser.add_argument("--demo", action="store_true", help="add a project of simulated data, once")


def run(arguments: argparse.Namespace) -> None:
    import django

    choose_settings(arguments)
    django.setup()
    from anthroweb.server import serve

    with database_errors_in_words():
        serve(arguments.host, arguments.port, demo=arguments.demo)
