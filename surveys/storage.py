"""Django's file storage, which is all the disk that the web app and its workers share."""

import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.files.storage import default_storage
from django.db import connection, transaction

from analysis.errors import InputError
from surveys.models import Discard

log = logging.getLogger(__name__)


@contextmanager
def local_path(name: str | None) -> Iterator[Path]:
    """A stored file as a path, which the readers need. Storage that is not on this machine gives a copy."""
    if not name or not default_storage.exists(name):
        raise InputError("The uploaded file is missing from the server's storage. Restore it, or upload it again.")
    try:
        path = Path(default_storage.path(name))
    except NotImplementedError:
        path = None
    if path:
        yield path
        return
    with TemporaryDirectory() as folder:
        with default_storage.open(name) as stored, (Path(folder) / "copy").open("wb") as copy:
            shutil.copyfileobj(stored, copy)
        yield Path(copy.name)


def remove_folder(folder: str) -> None:
    with suppress(FileNotFoundError):
        folders, files = default_storage.listdir(folder)
        for name in files:
            default_storage.delete(f"{folder}/{name}")
        for name in folders:
            remove_folder(f"{folder}/{name}")
        default_storage.delete(folder)


def discard(folder: str) -> None:
    """Remove a folder once the current transaction has committed."""
    Discard.objects.create(folder=folder)
    transaction.on_commit(remove_discarded)


def remove_discarded() -> None:
    discards = list(Discard.objects.all())
    for discarded in discards:
        try:
            remove_folder(discarded.folder)
        except OSError as error:  # Windows cannot delete a file that a run still has open
            log.warning("Could not remove %s, and will try again: %s", discarded.folder, error)
        else:
            discarded.delete()
    if discards and connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")  # the log still holds the deleted rows
