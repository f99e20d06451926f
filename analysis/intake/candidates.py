"""The columns that could have each role, by their names and their values."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from analysis.intake.codes import MISSING, MOST_VALUES, Coded
from analysis.intake.dates import read_dates
from analysis.intake.layouts import MICS, MICS6_MEASUREMENTS
from analysis.intake.mapping import Kind
from analysis.intake.names import EXACT, PARTIAL, Suggestion, suggest
from analysis.intake.roles import ROLES
from analysis.intake.table import Table
from analysis.intake.units import units_in_range

BY_LAYOUT = 100
_MOST_FOR_A_ROLE = 12


@dataclass(frozen=True)
class Candidate:
    column: str
    strength: int


def suggestion_for(table: Table, column: str) -> Suggestion | None:
    name, label = suggest(column), suggest(table.labels[column])
    if name and table.labels[column] and (both := suggest(f"{column} {table.labels[column]}")):
        if both.role.startswith(name.role):  # the label or a second header row adds the unit
            name = Suggestion(both.role, name.strength, both.unit)
    if name and label and (name.role, label.role) == ("weight", "sampling_weight"):
        return label
    return name if name and (name.strength >= PARTIAL or not label) else label


def find_candidates(table: Table, kind: Kind, roles: Collection[str]) -> dict[str, list[Candidate]]:
    """For each of `roles`, best first. "age" stands for an age whose unit is not stated."""
    named = {role: found[:_MOST_FOR_A_ROLE] for role, found in _by_name(table).items() if role in roles}
    table.load(each.column for found in named.values() for each in found)
    fitting = {role: [each for each in found if _fits(table, kind, role, each)] for role, found in named.items()}
    if "sex" in roles and not fitting.get("sex") and not table.wide:
        fitting["sex"] = [Candidate(column, PARTIAL) for column in table.columns if _spells_sexes(table, kind, column)]
    return defaultdict(list, fitting)


def _by_name(table: Table) -> dict[str, list[Candidate]]:
    found: dict[str, list[Candidate]] = defaultdict(list)
    layout, lower = table.layout, {column.lower(): column for column in table.columns}
    for role, names in layout.columns.items():
        found[role] = [Candidate(lower[name], BY_LAYOUT - at) for at, name in enumerate(names) if name in lower]
    for column in table.columns:
        is_measured = layout is MICS and column.lower().startswith("an")
        if (is_measured or not layout.closed or not table.wide and not table.labels[column]) and (
            named := suggestion_for(table, column)
        ):
            if not found[named.role] or found[named.role][0].strength < BY_LAYOUT - 9:
                found[named.role].append(Candidate(column, named.strength))
    if layout is MICS and all(name in lower for name in ("an8", "an11")):
        for role, name in MICS6_MEASUREMENTS.items():
            if name in lower and not found[role]:
                found[role] = [Candidate(lower[name], EXACT)]
    return {role: sorted(each, key=lambda candidate: -candidate.strength) for role, each in found.items()}


def _fits(table: Table, kind: Kind, role: str, candidate: Candidate) -> bool:
    column = table.column(candidate.column)
    form, sure = ROLES["age_months" if role == "age" else role].form, candidate.strength >= EXACT
    if not column.filled:
        return False
    if form == "label":
        return True
    if form == "date":
        return column.share(read_dates(column).valid) >= (0.2 if sure else 0.6)
    if form == "code":
        if sure and role in ("sex", "oedema") or (sure and role == "outcome" and kind != "survey"):
            return True
        if len(column.values) > MOST_VALUES:
            return False
        coded = Coded(role, kind, candidate.column, column)
        meanings = coded.meanings({})
        known = sum(count for text, count in coded.tally().items() if meanings.get(text, MISSING) != MISSING)
        return known > column.filled / 2 or (
            role != "outcome" and len(coded.tally()) <= 3 and candidate.strength >= PARTIAL
        )
    if column.share(~np.isnan(column.numerals.numbers)) < (0.2 if sure else 0.6):
        return False
    if role in ("weight", "height", "muac", "head", "triceps", "subscapular"):
        is_tick = bool(np.isin(column.numerals.numbers[~column.blank], (0, 1, 2)).all())
        return not is_tick and ((sure and role in ("weight", "height", "muac")) or bool(units_in_range(column, role)))
    return True


def _spells_sexes(table: Table, kind: Kind, name: str) -> bool:
    """Whether a column with a heading that says nothing holds both sexes, in letters or words."""
    column = table.column(name)
    if not 2 < len(column.values) < 10 or any(text.isdecimal() for text in column.shown) or " " in name or "_" in name:
        return False
    coded = Coded("sex", kind, name, column)
    meanings = coded.meanings({})
    return len(meanings) == len(coded.tally()) and {"male", "female"} <= set(meanings.values())
