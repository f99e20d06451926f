"""Give each role its column, or ask."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.intake.candidates import Candidate, find_candidates
from analysis.intake.column import Column
from analysis.intake.draft import Draft
from analysis.intake.names import EXACT, PARTIAL
from analysis.intake.roles import AGES, MEASUREMENTS, ROLES, SCORES, roles_for
from analysis.intake.sampling_weights import body_weights, sampling_weights
from analysis.intake.words import quoted
from analysis.report.wording import listed

_NEVER_ASKED = ("id", "team")  # no estimate depends on them


def choose_columns(draft: Draft) -> None:
    table, columns, roles = draft.table, draft.mapping.columns, roles_for(draft.kind)
    columns.update(draft.given.columns)
    draft.unstated_age = columns.pop("age", "")
    table.load(filter(None, draft.given.columns.values()))
    for role, column in draft.remembered.columns.items():
        is_free = role in roles and role not in (*columns, *AGES) and column not in columns.values()
        if column and is_free and table.column(column).filled:
            columns[role] = column
    wanted = {role for role in roles if role not in columns} | ({"age"} if "age_months" not in columns else set())
    wanted |= {"weight"} if "sampling_weight" in wanted else set()
    found = find_candidates(table, draft.kind, wanted) if wanted else {}
    for role in AGES:  # the last file's age column, whose unit must be found afresh
        if (
            (column := draft.remembered.columns.get(role))
            and "age" in wanted
            and not any(map(found.get, ("age", *AGES)))
        ):
            found["age"] = [Candidate(column, EXACT)]

    def free(role: str) -> list[Candidate]:
        return [each for each in found.get(role, ()) if each.column not in (*columns.values(), draft.unstated_age)]

    for role in sorted(roles, key=lambda role: (role in SCORES, role in ("weight", "sampling_weight"))):
        if role in columns or draft.asks(role):
            continue
        candidates = free(role)
        if role == "weight":
            candidates = body_weights(draft, candidates)
        elif role == "sampling_weight" and not candidates and not draft.asks("weight"):
            candidates = sampling_weights(draft, free("weight"))
        elif role in SCORES and (draft.has("weight", "height") or draft.asks("weight", "height")):
            candidates = []
        elif (
            role in AGES
            and (draft.unstated_age or any(draft.given.columns.get(each) for each in AGES))
            or (role in AGES and candidates and candidates[0].strength < PARTIAL)
        ):
            candidates = []
        if not draft.asks(role):
            columns[role] = _choose(draft, role, candidates)
            if draft.asks(role):
                del columns[role]
    if not (draft.unstated_age or draft.has("age_days", "age_months") or draft.asks(*AGES)):
        if not draft.given.columns.get("age_years"):
            draft.unstated_age = _choose(draft, "age_months", free("age"))


def ask_for_needed(draft: Draft) -> None:
    def lacks(*roles: str) -> bool:
        return not (draft.has(*roles) or draft.asks(*roles))

    def ask(role: str, text: str, option: str = "") -> None:
        draft.ask_column(role, text, option)
        if role in draft.given.columns:
            draft.mapping.columns[role] = ""

    needed = {"survey": (), "mortality": ("weight", "height", "outcome"), "screening": ("sex", "height")}[draft.kind]
    if draft.kind == "survey" and lacks(*MEASUREMENTS, *SCORES):
        text = "No column of weight, height, MUAC or z-scores was found. Which columns hold the measurements?"
        ask("weight", text, "--map weight=COLUMN --map height=COLUMN")
    if draft.kind == "survey" and not lacks(*(role for role in MEASUREMENTS if role != "muac")):
        needed = ("sex",)
    for role in needed:
        if lacks(role):
            ask(role, f"No column was found for the {ROLES[role].noun}, which this analysis needs. Which is it?")
    if not lacks(*AGES) or not (lacks("birth_date") or lacks("visit_date")):
        return
    is_declined = draft.given.columns.get("age_months") == ""
    if draft.kind == "screening" or (needed == ("sex",) and not is_declined):
        text = (
            "No column was found for the age, nor for both the date of birth and the date of measurement. Which is it?"
        )
        if draft.kind == "screening":
            ask("age_months", text)
        else:
            text += " If the file has no ages, say so: only the indices that need none will be given."
            ask("age_months", text, "--map age_months=COLUMN (or --map age_months= if there is none)")


def _choose(draft: Draft, role: str, candidates: Sequence[Candidate]) -> str:
    if not candidates:
        return ""
    best, table = candidates[0], draft.table
    # A wrong measurement spoils everything, so there even a weaker name is a rival.
    floor = PARTIAL if role in ("weight", "height", "muac") else EXACT if best.strength <= EXACT + 1 else best.strength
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
