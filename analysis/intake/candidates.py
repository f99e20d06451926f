"""The columns that could have each role, by their names and their values."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.intake.codes import MISSING, MOST_VALUES, Coded
from analysis.intake.column import Column
from analysis.intake.dates import read_dates
from analysis.intake.layouts import MICS, mics_measurements
from analysis.intake.mapping import Kind
from analysis.intake.names import EXACT, LAST_RESORT, PARTIAL, Suggestion, is_about_adults, is_about_others, suggest
from analysis.intake.roles import AGES, DATES, MEASUREMENTS, ROLES, SCORES
from analysis.intake.table import Table
from analysis.intake.units import ENOUGH, rank_correlation, units_in_range
from analysis.intake.vocabulary import NAMES, POSITION_WORDS
from analysis.intake.words import words

BY_LAYOUT, REMEMBERED = 100, 50  # strengths above those of names
_DERIVED = {**dict.fromkeys(DATES, EXACT - 1), "position": LAST_RESORT}  # these yield to a column of the file's own
_MOST_FOR_A_ROLE = 12
_NUMBERED = re.compile(r"[a-z]{1,3}\d+[a-z]?", re.IGNORECASE)


@dataclass(frozen=True)
class Candidate:
    column: str
    strength: int


def suggestion_for(table: Table, column: str) -> Suggestion | None:
    """By the column's name and its label together."""
    label = table.labels[column]
    by_name, by_label = suggest(column), suggest(label)
    if by_name and by_name.role in ("age", "sex", *AGES, *MEASUREMENTS) and is_about_adults(label):
        return None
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
    fitting = {role: _fitting(table, kind, role, found) for role, found in tried.items()}
    for role in ("sex", "position"):
        if role in roles and not fitting[role]:
            read = filter(table.is_read, table.columns)
            fitting[role] = [Candidate(name, PARTIAL) for name in read if _spells(table, kind, role, name)]
    if "height" in roles:  # "Standing height" names a position too, and only its values tell
        fitting["height"] += [
            each
            for each in named["position"][:_MOST_FOR_A_ROLE]
            if NAMES["height"].intersection(words(each.column)) and _fits(table, kind, "height", each)
        ]
    return defaultdict(list, fitting)


def _by_name(table: Table) -> dict[str, list[Candidate]]:
    found: dict[str, list[Candidate]] = defaultdict(list)
    layout, lower = table.layout, {column.lower(): column for column in table.columns}
    for column in table.columns:
        # By the user, to an extract of a DHS or MICS file.
        is_added = not (table.wide or table.labels[column] or _NUMBERED.fullmatch(column))
        is_open = not layout.closed or is_added or (layout is MICS and column.lower().startswith("an"))
        if column in table.derived:
            role = table.derived[column].role
            found[role].append(Candidate(column, _DERIVED.get(role, REMEMBERED)))
        elif any(column in made.parts for made in table.derived.values() if made.role in ("age", *AGES)):
            continue
        elif is_open and (named := suggestion_for(table, column)):
            found[named.role].append(Candidate(column, named.strength))
    for role, names in layout.columns.items():
        own = [Candidate(lower[name], BY_LAYOUT - at) for at, name in enumerate(names) if name in lower]
        found[role] = own or found[role]
    if layout is MICS:
        for role, name in mics_measurements(lower).items():
            if name in lower and not found[role]:
                found[role] = [Candidate(lower[name], PARTIAL if table.labels[lower[name]] else BY_LAYOUT)]
    for candidates in found.values():
        candidates.sort(key=lambda candidate: -candidate.strength)
    return found


def _fitting(table: Table, kind: Kind, role: str, candidates: Sequence[Candidate]) -> list[Candidate]:
    found: list[Candidate] = []
    for each in candidates:
        if role in DATES and found and each.strength < min(PARTIAL, found[0].strength):
            break  # a last resort is not needed, and a column of times is slow to read
        if _fits(table, kind, role, each):
            found.append(each)
    return found


def _fits(table: Table, kind: Kind, role: str, candidate: Candidate) -> bool:
    """Whether the values bear the name out. The surer the name, the less they need to."""
    column = table.column(candidate.column)
    form, sure = ROLES["age_months" if role == "age" else role].form, candidate.strength >= EXACT
    if not column.filled or form == "label":
        # DHS fills a variable that a survey did not use with zeros.
        return column.filled > 0 and not (candidate.strength > REMEMBERED and set(column.values) <= {"", "0"})
    if form == "code":
        return _fits_codes(coded_column(table, kind, role, candidate.column), candidate.strength)
    if form == "date":
        return column.share(read_dates(column).valid) >= (0.2 if sure else 0.6)
    numbers = column.numerals.numbers
    if column.share(~np.isnan(numbers)) < (0.2 if sure else 0.6):
        return False
    if role in MEASUREMENTS:
        is_tick = bool(np.isin(numbers[~column.blank], (0, 1, 2)).all())
        if is_tick or column.share(numbers < 0) > 0.9:  # in Spanish, "longitud" is also a longitude
            return False
        return (sure and role in ("weight", "height", "muac")) or bool(units_in_range(column, role))
    if role in SCORES:  # "WFH" may be a percentage of the median, or a centile
        return column.filled < ENOUGH or bool((numbers < 0).any()) or column.share(numbers < 6) > 0.9
    if role == "age_months" and not sure and len(column.values) <= 4 < column.filled / 5 and not (numbers > 12).any():
        return False  # the month of the survey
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
    if coded.role == "oedema" and coded.kind == "survey":  # "Oedema checked": most children do not have it
        cases = sum(count for text, count in coded.tally.items() if meanings.get(text) == "yes")
        if cases > max(3, len(coded.column.codes) / 4):
            return False
    is_vague = coded.role == "position" and not POSITION_WORDS.intersection(words(coded.heading))
    if is_vague and {"measured", "measurement"}.intersection(words(coded.heading)):  # 1 and 2 may be yes and no
        return known > coded.column.filled / 2 and not any(map(str.isdecimal, coded.tally))
    return known > coded.column.filled / 2 or (coded.role != "outcome" and len(coded.tally) <= 3)


def _spells(table: Table, kind: Kind, role: str, name: str) -> bool:
    """Whether a column with a heading that says nothing holds both sexes, or both positions, in letters or words."""
    column, heading = table.column(name), f"{name} {table.labels[name]}"
    if not 2 < len(column.values) < 10 or any(map(str.isdecimal, column.shown)):
        return False
    if is_about_others(heading) if role == "sex" else is_about_adults(heading):
        return False
    coded = Coded(role, kind, name, column)
    if role == "position" and max(map(len, coded.tally), default=0) == 1 and not _follows_height(table, column):
        return False  # L and H may be low and high
    meanings = coded.meanings({})
    return len(meanings) == len(coded.tally) and set(ROLES[role].meanings) <= set(meanings.values())


def _follows_height(table: Table, column: Column) -> bool:
    """Whether the column's letters part the short children from the tall."""
    for name in filter(table.is_read, table.columns):
        if (named := suggest(name)) and named.role == "height":
            return abs(rank_correlation(np.where(column.known, column.codes, np.nan), table.numbers(name))) > 0.4
    return False


def coded_column(table: Table, kind: Kind, role: str, name: str) -> Coded:
    convention = table.layout.codes.get(role, {}) if table.layout.has(role, name) else {}
    return Coded(role, kind, f"{name} {table.labels[name]}", table.column(name), convention)
