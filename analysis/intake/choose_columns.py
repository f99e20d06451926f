"""Give each role its column, or ask."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.intake.ages import is_remainder
from analysis.intake.candidates import REMEMBERED, Candidate, find_candidates
from analysis.intake.column import Column
from analysis.intake.draft import Draft
from analysis.intake.names import EXACT, PARTIAL
from analysis.intake.roles import AGES, ROLES, SCORES, roles_for
from analysis.intake.sampling_weights import body_weights, sampling_weights
from analysis.intake.words import quoted
from analysis.report.wording import listed

_NEVER_ASKED = ("id", "team")  # no estimate depends on them


def choose_columns(draft: Draft) -> None:
    columns, roles = draft.mapping.columns, roles_for(draft.kind)
    columns.update(draft.given.columns)
    draft.unstated_age = columns.pop("age", "")
    draft.table.load(filter(None, draft.given.columns.values()))
    wanted = [role for role in roles if role not in columns]
    searched = {
        *wanted,
        *(["age"] if "age_months" in wanted else []),
        *(["weight"] if "sampling_weight" in wanted else []),
    }
    found = find_candidates(draft.table, draft.kind, searched, draft.remembered.columns)
    is_age_given = any(draft.given.columns.get(role) for role in ("age", *AGES))

    def free(role: str) -> list[Candidate]:
        return [each for each in found[role] if each.column not in (*columns.values(), draft.unstated_age)]

    # A weight is judged by the height and the cluster, and z-scores are a last resort.
    for role in sorted(wanted, key=lambda role: (role in SCORES, role in ("weight", "sampling_weight"))):
        candidates = free(role)
        if role == "weight":
            candidates = body_weights(draft, candidates)
        elif role == "sampling_weight" and not candidates:
            if draft.asks("weight") and free("weight"):
                continue  # it waits for that answer
            candidates = sampling_weights(draft, free("weight"))
        elif (role in SCORES and _is_measured(draft)) or (
            role in AGES and is_age_given and not _completes_age(draft, role, candidates)
        ):
            candidates = []
        chosen = "" if draft.asks(role) else _choose(draft, role, candidates)
        if not draft.asks(role):
            columns[role] = chosen
    if is_age_given or draft.asks(*AGES) or draft.has("age_days"):
        return
    if not draft.has("age_months"):
        draft.unstated_age = _choose(draft, "age_months", free("age"))
    elif not draft.has("age_years") and "age_years" in wanted:
        years = (
            each.column for each in free("age") if _are_years_and_months(draft, each.column, columns["age_months"])
        )
        columns["age_years"] = next(years, "")


def _is_measured(draft: Draft) -> bool:
    return draft.has("weight", "height") or draft.asks("weight", "height")


def _completes_age(draft: Draft, role: str, candidates: Sequence[Candidate]) -> bool:
    """Whether the column holds the years that go with the months that the user chose."""
    months = draft.given.columns.get("age_months")
    return bool(
        role == "age_years" and months and candidates and _are_years_and_months(draft, candidates[0].column, months)
    )


def _are_years_and_months(draft: Draft, years: str, months: str) -> bool:
    whole, rest = draft.table.numbers(years), draft.table.numbers(months)
    are_years = not (whole % 1 > 0).any() and (whole < 20).sum() > (whole >= 20).sum()
    return bool(are_years and is_remainder(rest, 12, whole) and (np.abs(whole - rest) >= 1).mean() > 0.5)


def _choose(draft: Draft, role: str, candidates: Sequence[Candidate]) -> str:
    if not candidates:
        return ""
    best, table = candidates[0], draft.table
    # A wrong measurement spoils everything, so there even a weaker name is a rival.
    floor = PARTIAL if role in ("weight", "height", "muac") else EXACT
    floor = best.strength if best.strength >= REMEMBERED else floor
    rivals = [each.column for each in candidates[1:] if each.strength >= min(floor, best.strength)]
    rivals = [name for name in rivals if not _same(table.column(best.column), table.column(name), role)]
    if not rivals or role in _NEVER_ASKED:
        return best.column
    names = listed([quoted(name) for name in (best.column, *rivals)])
    draft.ask_column(role, f"{names} could each be the {ROLES[role].noun}. Which is it?")
    return ""


def _same(first: Column, second: Column, role: str) -> bool:
    """Whether it makes no difference which is used."""
    if ROLES[role].form == "label":
        pairs = len(pd.unique(first.codes.astype(np.int64) * len(second.values) + second.codes))
        return pairs == np.count_nonzero(first.counts) == np.count_nonzero(second.counts)
    return bool((pd.Index(first.values).get_indexer(pd.Index(second.values))[second.codes] == first.codes).all())
