"""Reading a request. Views check access first, so a stranger learns nothing from how a body is refused."""

import re
from typing import Any, TypeVar

import msgspec
from django.forms import Form
from django.http import HttpRequest
from ninja.errors import HttpError

from analysis.errors import InputError

Shape = TypeVar("Shape")
NUL = re.compile(rb"(?<!\\)(\\\\)*\\u0000")  # PostgreSQL can store it neither as text nor as JSON


def json_body(request: HttpRequest, shape: type[Shape]) -> Shape:
    try:
        given = msgspec.json.decode(request.body or b"{}")
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise HttpError(400, f"The body must be JSON in UTF-8: {error}.") from error
    if NUL.search(request.body):
        raise InputError("Text cannot hold the null character.")
    return checked(given, shape)


def checked(given: Any, shape: type[Shape], within: str = "") -> Shape:
    """A misspelt name is refused, since passing over it would give figures that were not asked for."""
    try:
        made = msgspec.convert(given, shape)
        _refuse_unknown(given, msgspec.to_builtins(made), within)
    except (msgspec.ValidationError, RecursionError) as error:
        raise InputError(str(error).replace("`$.", f"`{within}")) from error
    return made


def _refuse_unknown(given: Any, known: Any, within: str) -> None:
    if isinstance(given, dict):
        for name, value in given.items():
            if name not in known:
                raise InputError(f"There is no field `{within}{name}`.")
            _refuse_unknown(value, known[name], f"{within}{name}.")
    elif isinstance(given, list):
        for value, known_value in zip(given, known, strict=True):
            _refuse_unknown(value, known_value, within)


def cleaned(form: Form) -> dict[str, Any]:
    """For what a page's form already knows how to check."""
    if not form.is_valid():
        raise InputError(" ".join(f"`{name}`: {' '.join(map(str, errors))}" for name, errors in form.errors.items()))
    return form.cleaned_data
