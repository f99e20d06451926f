"""Which role a column's heading or label suggests."""

import re
from dataclasses import dataclass
from functools import lru_cache

from analysis.intake.roles import FACTORS, UNIT_WORDS
from analysis.intake.vocabulary import (
    AT_HOME,
    BARE_AGES,
    DATE_SUBJECTS,
    FILLERS,
    LAST_RESORTS,
    NAMES,
    ONLY_ALONE,
    OTHERS,
    POSITION_WORDS,
)
from analysis.intake.words import LONGEST_NAME, words

EXACT, PARTIAL, LAST_RESORT = 30, 20, 10
_ROLE_OF = {name: role for role, names in NAMES.items() for name in names}
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])")
_GROUPS = re.compile(r"[/:.-]")
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_SHORT_UNITS = {"a", "d", "y", "j", "an", "in"}  # also small words, so they are units only at the end


@dataclass(frozen=True)
class Suggestion:
    role: str
    strength: int
    unit: str = ""  # that the heading states


@lru_cache(maxsize=2**15)
def suggest(heading: str) -> Suggestion | None:
    heading = heading[:LONGEST_NAME]
    if len(heading) < 2 and heading not in "nN":
        return None
    plain = _ASIDE.sub(" ", heading)
    everything = words(_CAMEL.sub(" ", heading))
    unit = _unit(everything)
    whole = _match(words(heading), unit) or _match(everything, unit) or _match(words(plain), unit)
    # KoboToolbox and ODK put the names of the groups first: child/anthro/weight.
    last = _match(words(_CAMEL.sub(" ", _GROUPS.split(plain)[-1])), unit)
    found = max(filter(None, (whole, last)), key=lambda each: each.strength, default=None)
    if found is None:
        return None
    # A household's group may hold the children's: hh/child/weight.
    others = set(words(_CAMEL.sub(" ", " ".join(heading.split("/")[-2:])))) & OTHERS
    if "/" in heading and found is last:
        others -= set(words(heading.rpartition("/")[0])) & {"hh", "household", "group", "grp"}
    if others - AT_HOME.get(found.role, frozenset()):
        return None
    if found.role == "age" and unit in ("days", "months", "years", "m"):
        return Suggestion("age_months" if unit == "m" else f"age_{unit}", found.strength)
    return found


def is_about_others(heading: str) -> bool:
    return bool(OTHERS.intersection(words(_CAMEL.sub(" ", heading))))


def date_part(heading: str) -> Suggestion | None:
    """The date of which a column is the day, the month or the year. That part stands as the unit."""
    parts = words(_CAMEL.sub(" ", heading.rpartition("/")[2]))
    unit = _unit(parts)
    core = " ".join(word for word in parts if word not in FILLERS and word not in UNIT_WORDS)
    role = next((role for role, names in DATE_SUBJECTS.items() if core in names), None)
    return Suggestion(role, EXACT, unit) if role and unit in ("days", "months", "years") else None


def _unit(parts: list[str]) -> str:
    stated = {
        UNIT_WORDS[word] for word in parts if word in UNIT_WORDS and (word not in _SHORT_UNITS or word == parts[-1])
    }
    return stated.pop() if len(stated) == 1 else ""


def _match(parts: list[str], unit: str) -> Suggestion | None:
    if role := _ROLE_OF.get(" ".join(parts)):
        return Suggestion(role, EXACT + 1, unit)
    core = [word for word in parts if word not in FILLERS and word not in UNIT_WORDS and not word.isdecimal()]
    if role := _ROLE_OF.get(" ".join(core)):
        is_part_of_date = role.endswith("_date") and unit in FACTORS["time"] and "mm" not in parts
        return None if is_part_of_date else Suggestion(role, EXACT, unit)
    if not core and {"id", "number", "no", "numero", "code"} & set(parts) and len(parts) > 1:
        return Suggestion("id", EXACT if "id" in parts else PARTIAL)
    if len(parts) == 1 and parts[0] in BARE_AGES:
        return Suggestion(f"age_{unit}", PARTIAL)
    for role, names in LAST_RESORTS.items():
        if (name := " ".join(parts)) in names:
            return Suggestion(role, LAST_RESORT - names.index(name))
    return _within(core, unit)


def _within(core: list[str], unit: str) -> Suggestion | None:
    """The role whose name stands among other words. The longest name wins: a "sample weight" is no weight."""
    for length in (3, 2, 1):
        runs = (" ".join(core[start : start + length]) for start in range(len(core) - length + 1))
        roles = {_ROLE_OF[run] for run in runs if run in _ROLE_OF and run not in ONLY_ALONE}
        if roles <= {"height", "position"} and roles and POSITION_WORDS & set(core) and not unit:
            return Suggestion("position", PARTIAL)
        if roles:
            return Suggestion(roles.pop(), PARTIAL, unit) if len(roles) == 1 else None
    return None
