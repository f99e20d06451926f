"""The `anthroweb` command. Each subcommand is a module with `configure(parser)` and `run(arguments)`."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from analysis.errors import InputError
from analysis.version import VERSION

COMMANDS = {
    "serve": "start the web app",
    "analyse": "analyse one survey",
    "compare": "compare two surveys, and correct the change for misclassification",
    "mortality": "compare feeding centres' deaths with those expected",
    "screen": "screen children's heights for a growth disorder",
    "worker": "start a worker, for a web app that uses Redis",
    "manage": "run one of Django's management commands",
}
# Our matrices are too small to gain from threads, and those of several workers would fight for the cores.
BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main(argv: Sequence[str] | None = None) -> int:
    argv = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows code page has no true minus sign
    parser = argparse.ArgumentParser(prog="anthroweb", description="Analyse child nutrition surveys.")
    parser.add_argument("--version", action="version", version=f"AnthroWeb {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose[0].upper() + purpose[1:] + ".")
        if argv[:1] == [name]:  # only the chosen command pays for its imports
            module = _load(name)
            module.configure(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    try:
        arguments.run(arguments)
    except InputError as error:
        print(f"anthroweb: {error}" + (f"\nSettle it with: {error.option}" if error.option else ""), file=sys.stderr)
        return 2
    except OSError as error:
        print(f"anthroweb: {error.strerror or error}: {error.filename or ''}".rstrip(": "), file=sys.stderr)
        return 2
    return 0


def _load(command: str) -> ModuleType:
    """Import a command's module, and with it numpy, which reads its number of threads only then."""
    for variable in BLAS_THREADS:
        os.environ.setdefault(variable, "1")
    gc.disable()  # imports make objects that live to the end, so searching them for garbage only takes time
    try:
        return import_module(f"anthroweb.cli.{command}")
    finally:
        gc.freeze()
        gc.enable()
