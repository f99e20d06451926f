"""Frames of up to millions of rows as lines of text. Each distinct value of a column is written out only once."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Mask

BATCH = 20_000  # rows


def line_batches(
    columns: Sequence["pd.Series[Any]"], write: Callable[[Any], str], blank: str, special: re.Pattern[str] | None = None
) -> Iterator[list[str]]:
    """Batches of rows, with the cells of each joined by commas. `write` never meets a missing value.

    Given `special`, a column of text or whole numbers in which that pattern is nowhere found is written as it stands.
    """
    coded = [_coded(column, write, blank, special) for column in columns]
    for start in range(0, len(columns[0]), BATCH):
        cells = (texts[codes[start : start + BATCH]].tolist() for codes, texts in coded)
        yield list(map(",".join, zip(*cells, strict=True)))


def _coded(
    column: "pd.Series[Any]", write: Callable[[Any], str], blank: str, special: re.Pattern[str] | None
) -> tuple[Any, Any]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes, distinct = column.cat.codes.to_numpy(), column.cat.categories
    else:
        codes, distinct = pd.factorize(column)
        codes = codes.astype(np.min_scalar_type(-len(distinct) - 1))
    if isinstance(distinct, pd.DatetimeIndex):
        distinct = distinct.strftime("%Y-%m-%d")
    if special and distinct.inferred_type in ("string", "integer"):
        texts = list(map(str, distinct.tolist()))
        if not special.search("".join(texts)):
            return codes, np.array([*texts, blank], dtype=object)
    return codes, np.array([*map(write, distinct.tolist()), blank], dtype=object)


def joined_names(chosen: Mapping[str, Mask], size: int, joint: str) -> "pd.Categorical[str]":
    """For each row, the names whose masks hold for it in one cell, which is "" if none does."""
    bits = np.zeros(size, np.int64)
    for place, holds in enumerate(chosen.values()):
        bits[holds] |= 1 << place
    codes, sets = pd.factorize(bits)
    texts = [joint.join(name for place, name in enumerate(chosen) if found >> place & 1) for found in sets]
    return pd.Categorical.from_codes(codes, pd.Index(texts))


def plain_number(value: float) -> str:
    """Whole numbers without a point, and others to twelve figures, which hides the noise of binary arithmetic."""
    return f"{value + 0:.12g}" if isinstance(value, float) else str(int(value))
