"""Turn a table into clean children."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Floats, Mask
from analysis.children import Children, children_frame, months_to_days
from analysis.errors import InputError
from analysis.intake.ages import clean_ages
from analysis.intake.cells import Cells
from analysis.intake.codes import plain_code
from analysis.intake.column import Column
from analysis.intake.layouts import DHS_CHILDREN, DHS_MEMBERS, DHS_SLEPT_HERE, DHS_WEIGHT_SCALE, ENA, ENA_CLOTHES
from analysis.intake.mapping import Kind, Mapping
from analysis.intake.measurements import clean_measurements, clean_score
from analysis.intake.notes import table_notes
from analysis.intake.opening import open_table
from analysis.intake.problems import Problems
from analysis.intake.proposal import settle
from analysis.intake.roles import AGES, MEASUREMENTS, ROLES, SCORES
from analysis.intake.stray_rows import EMPTY
from analysis.intake.table import Table
from analysis.report.wording import counted

_STANDING_FROM_DAYS = 731
_YES = ("1", "y", "yes", "o", "oui", "s", "si", "sim")


def read_children(
    path: Path | str,
    kind: Kind = "survey",
    given: Mapping | None = None,
    *,
    name: str | None = None,
    keep: Sequence[str] = (),
) -> Children:
    """Open, understand and clean a file. Whatever the data and `given` leave in doubt is an InputError."""
    given = given or Mapping()
    return clean(open_table(path, name=name, sheet=given.sheet), kind, given, keep=keep)


def clean(table: Table, kind: Kind, mapping: Mapping, *, keep: Sequence[str] = ()) -> Children:
    """`keep` names the columns that `Children.source` must have even if the file is wide."""
    draft = settle(table, kind, mapping)
    if draft.questions:
        message = "\n".join(question.text for question in draft.questions)
        raise InputError(message, "  ".join(question.option for question in draft.questions))
    table, mapping = draft.table, draft.mapping
    names = {role: name for role, name in mapping.columns.items() if name}
    kept = {name: table.find(name, "--by COLUMN") for name in keep}
    table.load(kept.values())
    is_child = _children_among(table, names)

    def column(name: str) -> Column:
        return table.column(name) if is_child.all() else table.column(name).take(is_child)

    problems = Problems(table.row_numbers[is_child])
    cells = Cells({role: column(name) for role, name in names.items()}, kind, mapping, table.layout, problems)
    if (slipped := table.overflowing[is_child]).any():
        problem = "More cells than the header has, so they may have slipped into the wrong columns"
        problems.rows(problems.row_numbers[slipped], problem, "Left out")
    for reason, numbers in table.passed_over.items():
        if reason != EMPTY:
            problems.rows(numbers, f"A {reason}", "Passed over")
    values = _values(cells)
    excluded = {"More cells than the header has": slipped}
    if table.layout is DHS_MEMBERS and (name := table.named(DHS_SLEPT_HERE)):
        excluded["Did not sleep in the household last night, so DHS does not count them"] = ~_says_yes(column(name))
    if table.layout is ENA:
        _follow_ena(cells, values, (name := table.named(ENA_CLOTHES)) and column(name) or None)
    reasons = np.select(list(excluded.values()), range(len(excluded)), -1)
    values["excluded"] = pd.Categorical.from_codes(reasons, pd.Index(excluded)).remove_unused_categories()

    wanted = {*names.values(), *kept.values()}
    source = {name: column(name).categorical() for name in table.columns if name in wanted or not table.wide}
    source |= {name: source[found] for name, found in kept.items()}
    passed_over = {reason: len(numbers) for reason, numbers in table.passed_over.items()}
    if not is_child.all():
        passed_over["not a child who was to be measured"] = int((~is_child).sum())
    notes = [*table_notes(table), *cells.notes]
    frame = children_frame(row=problems.row_numbers, **values)
    return Children(frame, pd.DataFrame(source, copy=False), problems.frame(), passed_over, names, notes, table.name)


def _children_among(table: Table, names: dict[str, str]) -> Mask:
    """A DHS file also lists the adults, or the children who have died."""
    if table.layout not in (DHS_MEMBERS, DHS_CHILDREN):
        return np.ones(table.rows, bool)
    columns = [table.column(name) for role, name in names.items() if role in (*AGES, *MEASUREMENTS, *SCORES)]
    is_child: Mask = np.logical_or.reduce([~column.blank[column.codes] for column in columns])
    if not is_child.any():
        raise InputError("No child in this file has an age or a measurement.")
    return is_child


def _values(cells: Cells) -> dict[str, Any]:
    numbers = {role: cells.numbers(role) for role in MEASUREMENTS}
    ages = clean_ages(cells, numbers["height"])
    values: dict[str, Any] = clean_measurements(cells, numbers, ages.in_months)
    values |= {"age_days": ages.days, "age_months": ages.months}
    values |= {"birth_date": _moments(ages.birth), "visit_date": _moments(ages.visit)}
    for role in cells.columns:
        if ROLES[role].form == "code":
            values[role] = cells.meanings(role)
        elif ROLES[role].form == "label":
            values[role] = cells.labels(role)
        elif role in SCORES:
            values[role] = clean_score(cells, role)
        elif role == "sampling_weight":
            weights = cells.numbers(role) / (
                DHS_WEIGHT_SCALE if cells.layout.units and cells.layout.has(role, cells.mapping.columns[role]) else 1
            )
            values[role] = cells.without(role, weights, weights <= 0, "A sampling weight of 0 or less")
    return values


def _moments(days: Floats) -> Any:
    return np.where(np.isnan(days), np.iinfo(np.int64).min, np.nan_to_num(days).astype(np.int64) * 86_400).view("M8[s]")


def _says_yes(column: Column) -> Mask:
    return np.array([plain_code(value) in _YES for value in column.values])[column.codes]


def _follow_ena(cells: Cells, values: dict[str, Any], clothes: Column | None) -> None:
    if "position" in cells:
        days = np.where(np.isnan(values["age_days"]), months_to_days(values["age_months"]), values["age_days"])
        column = cells.columns["position"]
        by_protocol = column.blank[column.codes] & ~np.isnan(days)
        codes = np.where(by_protocol, days >= _STANDING_FROM_DAYS, values["position"].codes)
        values["position"] = pd.Categorical.from_codes(codes, dtype=values["position"].dtype)
        cells.notes.append("As in ENA, a blank MEASURE means lying under 24 months, and standing from then on.")
    if clothes is not None and (dressed := _says_yes(clothes)).any():
        cells.problems.cells(
            dressed, ENA_CLOTHES.upper(), clothes, "Weighed in clothes", "The weight was used as it is"
        )
        cells.notes.append(
            f"{counted(dressed.sum(), 'child was', 'children were')} weighed in clothes. Nothing was taken off their "
            "weights, so wasting and underweight may be understated."
        )
