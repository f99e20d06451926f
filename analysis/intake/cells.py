"""The cells that are being cleaned, and the cleaning of those that need no other column."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from analysis.arrays import Floats, Mask
from analysis.children import CODES
from analysis.intake.codes import MISSING, is_unanswered, plain_code
from analysis.intake.column import Column
from analysis.intake.layouts import Layout
from analysis.intake.mapping import Kind, Mapping
from analysis.intake.problems import Problems
from analysis.intake.quantities import converted, own_unit
from analysis.intake.roles import ROLES
from analysis.intake.words import fold, quoted, words
from analysis.report.wording import count

MISSING_CODE = "A code for a missing value"
POSSIBLE_CODE = "Perhaps a code for a missing value, but a child could have it"
_COMMON = 0.05
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")  # as Excel saves a long number
_LEADING_ZEROS = re.compile(r"^0+(?=\d+$)")
_LABELLED_CODES_FROM = 90  # "99 refused" is a code, but "0 under one month" is an age


@dataclass
class Cells:
    columns: dict[str, Column]  # by role
    kind: Kind
    mapping: Mapping
    layout: Layout
    problems: Problems
    notes: list[str] = field(default_factory=list)

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def nothing(self) -> Floats:
        return np.full(len(self.problems.row_numbers), np.nan)

    def report(self, role: str, rows: Mask, problem: str, *action: str) -> None:
        self.problems.cells(rows, self.mapping.columns[role], self.columns[role], problem, *action)

    def report_values(self, role: str, chosen: Mask, problem: str, *action: str) -> None:
        self.problems.values(chosen, self.mapping.columns[role], self.columns[role], problem, *action)

    def warn_if_common(self, role: str, rows: Mask, fault: str) -> None:
        """A fault in many cells is no slip, and must not be lost in the list of problems."""
        if (faulty := int(rows.sum())) > max(3, _COMMON * self.columns[role].filled):
            self.notes.append(f"{count(faulty)} values of {quoted(self.mapping.columns[role])} {fault}")

    def without(self, role: str, numbers: Floats, rows: Mask, problem: str) -> Floats:
        """The numbers with those of these rows made missing, and listed."""
        if (rows := rows & ~np.isnan(numbers)).any():
            self.report(role, rows, problem)
        return np.where(rows, np.nan, numbers)

    def declared_missing(self, role: str) -> Mask:
        """For each distinct value, whether the user has called it missing."""
        column = self.columns[role]
        if not (codes := {plain_code(value).replace(",", ".") for value in self.mapping.codes.get(role, ())}):
            return np.zeros(len(column.values), bool)
        return np.array([plain_code(value).replace(",", ".") in codes for value in column.values]) & ~column.blank

    def numbers(self, role: str) -> Floats:
        """In the unit of `Children`, without the cells that hold no number or a declared code."""
        if role not in self:
            return self.nothing()
        column = self.columns[role]
        written = column.numerals.numbers
        if ROLES[role].form == "number":
            numbers = np.where(column.numerals.units == "", written, np.nan)
        else:
            unit = self.mapping.units.get(role) or own_unit(role)
            numbers = converted(column, role, unit)
            typed = ~np.isin(column.numerals.units, ("", unit)) & ~np.isnan(numbers)
            self.report_values(role, typed, "Typed with a unit of its own", f"Converted to {own_unit(role)}")
            if column.share(with_unit := column.numerals.units == unit) < 0.5:
                self.report_values(role, with_unit, "Typed with its unit", "Read as a number")
        coded = self.declared_missing(role) | (written >= self.layout.missing_from.get(role, np.inf))
        if column.value_labels and ROLES[role].form != "number":
            coded |= np.isin(column.values, list(column.value_labels)) & (written >= _LABELLED_CODES_FROM)
            coded |= np.array([is_unanswered(" ".join(words(text))) for text in column.shown]) & ~column.blank
        self.report_values(role, coded, MISSING_CODE)
        unread = np.isnan(numbers) & ~column.blank & ~coded
        self.report_values(role, unread, "Not a number")
        self.warn_if_common(role, unread[column.codes], "are not numbers, and were treated as missing.")
        return np.where(coded, np.nan, numbers)[column.codes]

    def meanings(self, role: str) -> "pd.Categorical[str]":
        column, codes = self.columns[role], self.mapping.codes[role]
        meant = [codes.get(text, MISSING) for text in column.shown]
        places = np.array([CODES[role].index(meaning) if meaning != MISSING else -1 for meaning in meant], np.int8)
        self.report_values(role, (places < 0) & ~column.blank, f"Not a code for {ROLES[role].noun}")
        return pd.Categorical.from_codes(places[column.codes], pd.Index(CODES[role]))

    def labels(self, role: str) -> pd.Categorical:
        """Cluster "01" is cluster "1", and "north" is "North". The commonest spelling stands for the others."""
        column = self.columns[role] = self._filled_down(role)
        absent = column.blank | self.declared_missing(role)
        is_labelled = column.value_labels and len(set(column.shown)) == len(column.values)
        texts = list(column.shown if is_labelled else column.values)
        for at, text in column.texts.items():
            if text.endswith(".0") and texts[at][:-2].isdecimal():
                texts[at] = text[:-2]
        if role != "id":
            written = texts.copy()
            usual: dict[str, str] = {}
            for at in np.argsort(-column.counts, kind="stable").tolist():
                text = written[at]
                texts[at] = usual.setdefault(_LEADING_ZEROS.sub("", " ".join(fold(text).split())), text)
            rounded = column.marking(at for at, text in column.texts.items() if _ROUNDED.fullmatch(text))
            self.warn_if_common(role, rounded[column.codes], "have lost their last digits, so some may have merged.")
            joined = np.array([new != old for new, old in zip(texts, written, strict=True)])
            self.report_values(role, joined & ~absent, "Spelt otherwise in other rows", "Joined with those rows")
            self.report_values(role, absent & (np.arange(len(absent)) > 0), MISSING_CODE)
        for at in np.flatnonzero(absent).tolist():
            texts[at] = ""
        return (replace(column, value_labels={}) if column.value_labels else column).respelt(texts).categorical

    def _filled_down(self, role: str) -> Column:
        """A cluster written once, in a cell merged over its children's rows, belongs to them all."""
        column = self.columns[role]
        is_empty = column.codes == 0
        if (
            role == "id"
            or is_empty[0]
            or is_empty.mean() < 0.5
            or len(column.values) < 3
            or column.counts[1:].max() > 1
        ):
            return column
        starts = np.flatnonzero(~is_empty)
        lengths = np.diff(starts, append=len(is_empty))
        if np.median(lengths) < 2:  # the first few rows were filled in, and no more
            return column
        self.report(role, is_empty, "Written only in the first row of its group", "Taken from the row above")
        self.notes.append(f"{quoted(self.mapping.columns[role])} is written once for each group, and was copied down.")
        return replace(column, codes=np.repeat(column.codes[starts], lengths))
