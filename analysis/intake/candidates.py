"""The columns that could have each role, by their names and their values."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from analysis.intake.codes import MISSING, MOST_VALUES, Coded
from analysis.intake.dates import read_dates
from analysis.intake.layouts import MICS, MICS6_MEASUREMENTS
from analysis.intake.mapping import Kind
from analysis.intake.names import EXACT, PARTIAL, Suggestion, is_about_others, suggest
from analysis.intake.roles import AGES, MEASUREMENTS, ROLES
from analysis.intake.table import Table
from analysis.intake.units import units_in_range

BY_LAYOUT, REMEMBERED = 100, 50  # strengths above those of names
_MOST_FOR_A_ROLE = 12


@dataclass(frozen=True)
class Candidate:
    column: str
    strength: int


def suggestion_for(table: Table, column: str) -> Suggestion | None:
    """By the column's name and its label together."""
    label = table.labels[column]
    by_name, by_label = suggest(column), suggest(label)
    if not (by_name and label):
        return by_name or by_label
    if by_label and (by_name.strength < PARTIAL or (by_name.role, by_label.role) == ("weight", "sampling_weight")):
        return by_label
    both = suggest(f"{column} {label}")  # the label may add the unit
    return (
        Suggestion(both.role, by_name.strength, both.unit) if both and both.role.startswith(by_name.role) else by_name
    )


def find_candidates(
    table: Table, kind: Kind, roles: Collection[str], remembered: Mapping[str, str]
) -> dict[str, list[Candidate]]:
    """For each of `roles`, best first. "age" stands for an age whose unit is not stated."""
    named = _by_name(table)
    for role, column in remembered.items():
        if column in table.labels and not (role in AGES and suggestion_for(table, column)):
            role = "age" if role in AGES else role  # its unit must be found afresh
            named[role] = [Candidate(column, REMEMBERED), *(each for each in named[role] if each.column != column)]
    tried = {role: named[role][:_MOST_FOR_A_ROLE] for role in roles}
    table.load(each.column for found in tried.values() for each in found)
    fitting = {role: [each for each in found if _fits(table, kind, role, each)] for role, found in tried.items()}
    if "sex" in roles and not fitting["sex"] and not table.wide:
        fitting["sex"] = [Candidate(column, PARTIAL) for column in table.columns if _spells_sexes(table, kind, column)]
    return defaultdict(list, fitting)


def _by_name(table: Table) -> dict[str, list[Candidate]]:
    found: dict[str, list[Candidate]] = defaultdict(list)
    layout, lower = table.layout, {column.lower(): column for column in table.columns}
    for column in table.columns:
        is_added = not table.wide and not table.labels[column]  # by the user, to an extract of a DHS or MICS file
        is_open = not layout.closed or is_added or (layout is MICS and column.lower().startswith("an"))
        if column in table.derived:
            role = table.derived[column].role
            found[role].append(Candidate(column, REMEMBERED if role == "height" else EXACT - 1))
        elif is_open and (named := suggestion_for(table, column)):
            found[named.role].append(Candidate(column, named.strength))
    for role, names in layout.columns.items():
        own = [Candidate(lower[name], BY_LAYOUT - at) for at, name in enumerate(names) if name in lower]
        found[role] = own or found[role]
    if layout is MICS and all(name in lower for name in ("an8", "an11")):
        for role, name in MICS6_MEASUREMENTS.items():
            if name in lower and not found[role] and not table.labels[lower[name]]:
                found[role] = [Candidate(lower[name], BY_LAYOUT)]
    for candidates in found.values():
        candidates.sort(key=lambda candidate: -candidate.strength)
    return found


def _fits(table: Table, kind: Kind, role: str, candidate: Candidate) -> bool:
    """Whether the values bear the name out. The surer the name, the less they need to."""
    column = table.column(candidate.column)
    form, sure = ROLES["age_months" if role == "age" else role].form, candidate.strength >= EXACT
    if not column.filled or form == "label":
        return column.filled > 0
    if form == "code":
        return _fits_codes(Coded(role, kind, candidate.column, column), candidate.strength)
    if form == "date":
        return column.share(read_dates(column).valid) >= (0.2 if sure else 0.6)
    numbers = column.numerals.numbers
    if column.share(~np.isnan(numbers)) < (0.2 if sure else 0.6):
        return False
    if role in MEASUREMENTS:
        is_tick = bool(np.isin(numbers[~column.blank], (0, 1, 2)).all())
        return not is_tick and ((sure and role in ("weight", "height", "muac")) or bool(units_in_range(column, role)))
    return sure or role != "age_years" or "years" in units_in_range(column, "age_months")


def _fits_codes(coded: Coded, strength: int) -> bool:
    is_optional = coded.role == "position" or (coded.role == "outcome" and coded.kind == "survey")
    if strength >= (REMEMBERED if is_optional else EXACT):
        return True
    if len(coded.column.values) > MOST_VALUES or (
        coded.role == "outcome" and coded.kind != "mortality" and strength < EXACT
    ):
        return False
    meanings = coded.meanings({})
    known = sum(count for text, count in coded.tally.items() if meanings.get(text, MISSING) != MISSING)
    return known > coded.column.filled / 2 or (coded.role != "outcome" and len(coded.tally) <= 3)


def _spells_sexes(table: Table, kind: Kind, name: str) -> bool:
    """Whether a column with a heading that says nothing holds both sexes, in letters or words."""
    column = table.column(name)
    if (
        not 2 < len(column.values) < 10
        or any(map(str.isdecimal, column.shown))
        or is_about_others(f"{name} {table.labels[name]}")
    ):
        return False
    coded = Coded("sex", kind, name, column)
    meanings = coded.meanings({})
    return len(meanings) == len(coded.tally) and {"male", "female"} <= set(meanings.values())
