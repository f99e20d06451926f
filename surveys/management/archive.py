"""A backup's layout: one zip file of tables and stored files, the same for SQLite and PostgreSQL."""

from datetime import datetime

from django.apps.registry import Apps
from django.db.models import Field, Model
from msgspec import Struct

MANIFEST = "anthroweb-backup.json"
APPS = ("auth", "surveys")
PASSING = ("surveys.Discard", "surveys.SignInAttempt")  # they mean nothing to another installation


class Manifest(Struct, kw_only=True):
    """Later versions read it: add fields with defaults, and never rename one."""

    version: str
    made_at: datetime
    migrations: list[tuple[str, str]]  # the last of each app, which give the tables their shape
    columns: dict[str, list[str]]  # by model. Each line of its table is a JSON array in this order
    files: list[str]
    missing: list[str]  # files that the installation itself had lost


def kept_models(apps: Apps) -> dict[str, type[Model]]:
    own = apps.get_app_config("surveys").get_models(include_auto_created=True)
    return {m._meta.label: m for m in (apps.get_model("auth.User"), *own) if m._meta.label not in PASSING}


def fields_of(model: type[Model]) -> "dict[str, Field[object, object]]":
    return {field.attname: field for field in model._meta.concrete_fields}


def table_entry(label: str) -> str:
    return f"tables/{label}.jsonl"


def file_entry(name: str) -> str:
    return f"files/{name}"
