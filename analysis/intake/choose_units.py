"""Settle the unit of each measurement, of the age and the order of the dates, or ask."""

import numpy as np

from analysis.arrays import Floats
from analysis.children import DAYS_PER_MONTH
from analysis.intake.candidates import suggestion_for
from analysis.intake.date_order import settle_order
from analysis.intake.dates import read_dates
from analysis.intake.draft import Draft
from analysis.intake.mapping import Question
from analysis.intake.quantities import converted
from analysis.intake.roles import AGES, DATES, ROLES, UNIT_NAMES
from analysis.intake.units import AGE_UNITS, fitting_units, units_in_range
from analysis.intake.words import quoted

_OLDEST_IN_YEARS = 20


def choose_units(draft: Draft) -> None:
    columns = {role: draft.column(role) for role in ROLES if ROLES[role].units and draft.has(role)}
    choices = {role: _choices(draft, role) for role in columns}
    linked = {role: columns[role] for role in ("weight", "height") if role in columns}
    age_role = next((role for role in ("age_months", "age_days", "age_years") if draft.has(role)), "")
    if draft.unstated_age:
        linked["age_months"] = draft.table.column(draft.unstated_age)
        choices["age_months"] = _age_choices(draft, alone=len(linked) == 1)
    elif age_role and not (draft.has("age_years") and age_role != "age_years"):
        linked["age_months"] = draft.column(age_role)
        choices["age_months"] = [draft.given.units.get("age", age_role.removeprefix("age_"))]
    if any(len(choices[role]) > 1 for role in linked):
        choices |= fitting_units(linked, choices, _dated_months(draft))
    for role in columns:
        _settle(draft, role, choices[role])
    if draft.unstated_age:
        _settle_age(draft, draft.unstated_age, choices["age_months"])
    elif age_role and "age" in draft.given.units:
        name, draft.mapping.columns[age_role] = draft.mapping.columns[age_role], ""
        _settle_age(draft, name, [draft.given.units["age"]])


def choose_date_order(draft: Draft) -> None:
    draft.mapping.dates = draft.given.dates or draft.table.date_order
    columns = {role: draft.column(role) for role in DATES if draft.has(role)}
    if draft.mapping.dates or not columns:
        return
    months = None
    for role in ("age_months", "age_days"):
        if draft.has(role):
            months = converted(draft.column(role), "age_months", role.removeprefix("age_"))[draft.column(role).codes]
    found = settle_order(columns, months)
    if not isinstance(found, Question):
        draft.mapping.dates = found
    elif len(columns) == len(DATES):  # one date alone gives no age
        if draft.remembered.dates and "either way" in found.text:
            draft.mapping.dates = draft.remembered.dates
            draft.notes.append("The dates can be read either way. Their order is taken from the last file: check it.")
        else:
            draft.questions.append(found)


def _choices(draft: Draft, role: str) -> list[str]:
    name, layout = draft.mapping.columns[role], draft.table.layout
    if role in draft.given.units:
        return [draft.given.units[role]]
    column = draft.column(role)
    numbers = column.numerals.numbers
    if layout.has(role, name) and role in layout.units and not (numbers % 1 > 0).any():
        return [layout.units[role]]
    typed = [unit for unit in ROLES[role].units if column.share(column.numerals.units == unit) > 0.5]
    possible = units_in_range(column, role)
    named = suggestion_for(draft.table, name)
    if stated := next((unit for unit in (*typed, named and named.unit) if unit in possible), None):
        return [stated]
    return possible


def _age_choices(draft: Draft, alone: bool) -> list[str]:
    if "age" in draft.given.units:
        return [draft.given.units["age"]]
    column = draft.table.column(draft.unstated_age)
    for typed, unit in (("months", "months"), ("m", "months"), ("days", "days"), ("years", "years")):
        if column.share(column.numerals.units == typed) > 0.5:
            return [unit]
    possible = units_in_range(column, "age_months")
    if alone and not all(map(draft.has, DATES)) and "months" in possible:
        # With no weight or height to go by, ages that run well past 19 are months.
        return ["months"] if column.share(column.numerals.numbers > _OLDEST_IN_YEARS) > 0.1 else ["months", "years"]
    return possible


def _dated_months(draft: Draft) -> Floats | None:
    """Either order of day and month is near enough to tell units apart."""
    if not all(map(draft.has, DATES)):
        return None
    dates = {role: read_dates(draft.column(role)) for role in DATES}
    birth, visit = (np.fmin(dates[role].dmy, dates[role].mdy)[draft.column(role).codes] for role in DATES)
    return (visit - birth) / DAYS_PER_MONTH


def _settle(draft: Draft, role: str, units: list[str]) -> None:
    name = draft.mapping.columns[role]
    if len(units) > 1 and draft.remembers(role) and (last := draft.remembered.units.get(role)) in units:
        draft.notes.append(f"{quoted(name)} is taken to be in {UNIT_NAMES[last]}, as in the last file: check it.")
        units = [last]
    if len(units) == 1:
        draft.mapping.units[role] = units[0]
        return
    seen = (
        f"could be in {' or '.join(UNIT_NAMES[unit] for unit in units)}"
        if units
        else f"do not look like a child's {ROLES[role].noun} in any usual unit"
    )
    text, option = (
        f"The values of {quoted(name)} {seen}. Which unit are they in?",
        f"--unit {role}={'|'.join(units or ROLES[role].units)}",
    )
    draft.questions.append(Question(about="unit", role=role, text=text, option=option))


def _settle_age(draft: Draft, name: str, units: list[str]) -> None:
    if len(units) > 1:
        units = [unit for unit in units if draft.remembered.columns.get(f"age_{unit}") == name] or units
    if len(units) != 1:
        units = units or list(AGE_UNITS)
        text = f"Is the age in {quoted(name)} in {' or '.join(units)}? Choose it as the column for that unit."
        draft.ask_column("age_months", text, " or ".join(f"--map age_{unit}=COLUMN" for unit in units))
    elif draft.mapping.columns.get(role := f"age_{units[0]}", "") == "" and role in AGES:
        draft.mapping.columns[role] = name
