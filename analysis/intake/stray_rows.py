"""Rows below the header that hold no child: empty rows, totals, notes and repeats of the header."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Mask
from analysis.intake.column import Column
from analysis.intake.names import suggest

EMPTY = "empty row"
TOTALS = "row of totals or averages"
HEADINGS = "repeat of the header"
NOTE = "row with only a note"


_TOTAL = re.compile(
    r"(?:(?:grand|gran|sub|sous|overall)[ -]?)?(?:tota(?:l|ls|ux|les|is)|sum|somme|suma|soma|mean|average|avg|moyenne"
    r"|promedio|m[eé]dia|median[ea]?|count|min(?:imum|imo)?|max(?:imum|imo)?|sd|std|[eé]cart[ -]type|ensemble)\b.{0,30}"
    r"|.{1,30} (?:sub-?)?total",
    re.IGNORECASE,
)
_RULE = re.compile(r"[\W_]*")  # nothing, or a line of dashes
_WORDS = re.compile(r"\S* *[^\W\d]{2,}[ :]|[^\W\d]{3,}$")
_SENTENCE = re.compile(r"(?:\S+ ){3}|\w+ ?: ")
_USUALLY = 0.8


def stray_rows(columns: Mapping[str, Column], filled: Mask, whole: bool) -> dict[str, Mask]:
    """`filled` marks the rows with any cell at all, and `whole` says that these are all the sheet's columns."""

    def counted(masks: Iterable[Mask]) -> NDArray[np.int16]:
        total = np.zeros(len(filled), np.int16)
        for mask in masks:
            total += mask
        return total

    cells = counted(~_having(column, _RULE.fullmatch) for column in columns.values())
    empty = (cells == 0) & (whole | ~filled)
    usual = [column for column in columns.values() if len(filled) - column.counts[0] >= _USUALLY * (~empty).sum()]
    gaps = counted(column.codes == 0 for column in usual)
    headings = counted(_having(column, partial(_is_heading, name)) for name, column in columns.items())
    repeated = headings >= np.maximum(2, cells / 2)
    summed = (_labelled_totals(columns, gaps > 0) | _unlabelled_total(columns, empty, gaps > 0)) & ~repeated
    noted = (cells == 1) & (gaps >= 2) & ~summed
    if noted.any():
        prose = (_having(column, (_WORDS if of_figures(column) else _SENTENCE).match) for column in columns.values())
        noted &= counted(prose) > 0
    return {EMPTY: empty, HEADINGS: repeated, TOTALS: summed, NOTE: noted}


def slipped_rows(columns: Iterable[Column], extras: Mapping[int, str], rows: int) -> Mask:
    """Rows with more cells than the header, unless the extra one is a remark and all the others look in place."""
    slipped, places = np.zeros(rows, bool), np.array(list(extras), np.int64)
    if len(places):
        slipped[places] = [_is_figure(extra) for extra in extras.values()]
        for column in columns:
            overlong = column.take(places)
            usual = of_figures(column.take(np.delete(np.arange(rows), places)))
            odd = np.array([_is_figure(value) != usual for value in overlong.values])
            slipped[places] |= (odd & ~overlong.blank)[overlong.codes]
    return slipped


def of_figures(column: Column) -> bool:
    """Whether most of a column's cells are numbers or dates."""
    return column.share(~column.marking(at for at, text in column.texts.items() if not _is_figure(text))) > 0.5


def _is_figure(text: str) -> bool:
    return text.lstrip("-")[:1].isdigit()


def _is_heading(name: str, text: str) -> bool:
    return len(text) == len(name) and text.lower() == name.lower()


def _having(column: Column, test: Callable[[str], object]) -> Mask:
    """The rows whose text passes the test."""
    return column.marking(at for at, text in column.texts.items() if test(text))[column.codes]


def _labelled_totals(columns: Mapping[str, Column], has_gaps: Mask) -> Mask:
    found, like_child = np.zeros(len(has_gaps), bool), ~has_gaps
    for name, column in columns.items():
        if (named := suggest(name)) and named.role == "sex":
            like_child |= _having(column, lambda text: text.isalpha() and not _TOTAL.fullmatch(text))
            like_child |= column.marking(at for at, text in enumerate(column.values) if text in ("1", "2"))[
                column.codes
            ]
    for place, column in enumerate(columns.values()):
        labels = column.marking(at for at, text in column.texts.items() if len(text) < 50 and _TOTAL.fullmatch(text))
        if not labels.any():
            continue
        if not of_figures(column):  # a village may be called Media Luna, and a boy Max
            children = np.unique(column.codes[like_child & labels[column.codes]])
            labels[[at for at in children if "total" not in column.values[at].lower().split()]] = False
        found |= labels[column.codes] & (~like_child | (place == 0))
    return found


def _unlabelled_total(columns: Mapping[str, Column], empty: Mask, has_gaps: Mask) -> Mask:
    """The last row, if it has gaps and holds the sum of the measurements above it."""
    found = np.zeros(len(empty), bool)
    places = np.flatnonzero(~empty)
    if len(places) > 4 and has_gaps[last := places[-1]]:
        for name, column in columns.items():
            if (named := suggest(name)) and named.role in ("weight", "height", "muac"):
                numbers = column.numbers
                above = numbers[:last][numbers[:last] > 0]
                found[last] |= len(above) > 3 and abs(above.sum() - numbers[last]) < 0.51
    return found
