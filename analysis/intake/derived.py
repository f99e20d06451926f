"""Columns that a form has split in two or three, put together again."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.intake.column import Column
from analysis.intake.names import date_part, suggest

_PARTS = ("years", "months", "days")


@dataclass(frozen=True)
class Derived:
    role: str
    column: Column


def derive_columns(columns: Mapping[str, Column]) -> dict[str, Derived]:
    return {name: made for name, made in (*_heights(columns), *_dates(columns)) if name not in columns}


def _heights(columns: Mapping[str, Column]) -> Iterator[tuple[str, Derived]]:
    """A length for those who lay down and a height for those who stood, where no child has both."""
    named = {name: found for name in columns if (found := suggest(name)) and found.role == "height"}
    names = [name for name in named if columns[name].filled]
    if len(names) == 2 and len({named[name].unit for name in names} - {""}) < 2:
        first, second = (columns[name] for name in names)
        if not (first.known & second.known).any():
            codes = np.where(first.known, first.codes, second.codes.astype(np.int64) + len(first.values))
            both = Column([], codes).respelt([*first.values, *second.values])
            yield " or ".join(names), Derived("height", both.take(np.arange(len(codes))))


def _dates(columns: Mapping[str, Column]) -> Iterator[tuple[str, Derived]]:
    """The day, the month and the year in a column each."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for name in columns:
        if part := date_part(name):
            found[part.role][part.unit] = name
    for role, names in found.items():
        if len(names) == len(_PARTS):
            parts = [names[part] for part in _PARTS]
            yield " + ".join(parts), Derived(role, _joined([columns[name] for name in parts]))


def _joined(parts: Sequence[Column]) -> Column:
    sizes = [len(part.values) for part in parts]
    codes, distinct = pd.factorize(np.ravel_multi_index([part.codes for part in parts], sizes))
    texts = []
    for places in zip(*np.unravel_index(distinct, sizes), strict=True):
        year, month, day = (part.values[at].removesuffix(".0") for part, at in zip(parts, places, strict=True))
        texts.append(f"{'20' * (len(year) == 2)}{year}-{month}-{day}" if year or month or day else "")
    return Column([], codes).respelt(texts)
