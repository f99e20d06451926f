"""The folder that holds what an installation stores: its secret key, its files and, with SQLite, its database."""

import os
import secrets
from pathlib import Path

from platformdirs import user_data_path

CHECKOUT = Path(__file__).resolve().parents[1]


def data_folder() -> Path:
    """The one given, or else `data` in a checkout, or else the system's usual place for a program's data."""
    given = os.environ.get("ANTHROWEB_DATA_DIR")
    usual = CHECKOUT / "data" if (CHECKOUT / "manage.py").exists() else user_data_path("AnthroWeb", appauthor=False)
    folder = Path(given).resolve() if given else usual
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """The key from the environment, or else this installation's own, made at the first start."""
    if given := os.environ.get("SECRET_KEY"):
        return given
    path = folder / "secret_key"
    if not path.exists() or not path.stat().st_size:
        path.touch(mode=0o600)
        with path.open("a") as file:  # of two processes that start at once, both keep the first one's line
            file.write(secrets.token_urlsafe(50) + "\n")
    return path.read_text().split()[0]
