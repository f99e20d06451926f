"""Rows below the header that hold no child: empty rows, totals, notes and repeats of the header."""

import re
from collections.abc import Mapping

import numpy as np

from analysis.arrays import Mask
from analysis.intake.column import Column
from analysis.intake.names import suggest
from analysis.intake.words import fold

EMPTY = "empty row"
TOTALS = "row of totals or averages"
HEADINGS = "repeat of the header"
NOTE = "row with only a note"
OVERFLOWING = "row with more cells than the header"

_TOTAL = re.compile(
    r"(?:(?:grand|gran|sub|sous|overall)[ -]?)?(?:tota(?:l|ls|ux|les|is)|sum|somme|suma|soma|mean|average|avg|moyenne"
    r"|promedio|media|median[ea]?|count|min(?:imum|imo)?|max(?:imum|imo)?|sd|std|ecart[ -]type|ensemble)\b.{0,30}"
    r"|.{1,30} (?:sub-?)?total",
    re.IGNORECASE,
)
_USUALLY = 0.8


def stray_rows(columns: Mapping[str, Column], filled: Mask, whole: bool) -> dict[str, Mask]:
    """`filled` marks the rows with any cell at all, and `whole` says that these are all the sheet's columns."""
    cells, gaps, headings = (np.zeros(len(filled), np.int16) for _ in range(3))
    labelled, in_figures, prose, sexed = (np.zeros(len(filled), bool) for _ in range(4))
    for column in columns.values():
        cells += column.codes > 0
    empty = cells == 0 if whole else (cells == 0) & ~filled
    rows = int((~empty).sum())
    for name, column in columns.items():
        if rows - (column.counts[0] - empty.sum()) >= _USUALLY * rows:
            gaps += column.codes == 0
        wordy = {at: value for at, value in enumerate(column.values) if not value[:1].isdigit() or value[-1] in "lL"}
        of_figures = column.counts[list(wordy)].sum() - column.counts[0] < 0.5 * (len(filled) - column.counts[0])
        totals = [at for at, value in wordy.items() if len(value) < 50 and _TOTAL.fullmatch(fold(value))]
        if totals:
            labelled |= (here := np.isin(column.codes, totals))
            in_figures |= here & of_figures
        if repeats := [at for at, value in wordy.items() if value.lower() == name.lower()]:
            headings += np.isin(column.codes, repeats)
        if remarks := [at for at, value in wordy.items() if value.count(" ") >= (1 if of_figures else 3)]:
            prose |= np.isin(column.codes, remarks)
        if (found := suggest(name)) and found.role == "sex":
            usual = [at for at, value in enumerate(column.values[:50]) if value in ("1", "2") or value.isalpha()]
            sexed |= np.isin(column.codes, [at for at in usual if at not in totals])
    repeated = headings >= np.maximum(2, cells / 2)
    summed = (labelled & ~sexed & (in_figures | (gaps > 0))) | _unlabelled_total(columns, empty, gaps > 0)
    noted = prose & (cells == 1) & (gaps >= 2)
    return {EMPTY: empty, HEADINGS: repeated, TOTALS: summed & ~repeated, NOTE: noted & ~summed}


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
