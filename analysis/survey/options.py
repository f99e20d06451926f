"""What a user can choose about a survey's analysis. Options are stored as JSON: add fields, never rename them."""

import re
from typing import Annotated

from msgspec import Meta, Struct

from analysis.errors import InputError
from analysis.growth.flags import FLAG_RULES, FlagRule
from analysis.growth.who import REFERENCE_END_MONTHS

Months = Annotated[int, Meta(ge=0, le=REFERENCE_END_MONTHS)]


class SurveyOptions(Struct, kw_only=True, frozen=True):
    by: tuple[str, ...] = ()  # the file's columns to group by
    flags: FlagRule = "who"
    ages: tuple[Months, Months] | None = None  # completed months, both included; None picks them from the data
    completed_months: bool = False  # add half a month to ages given in whole months

    def __post_init__(self) -> None:
        if self.flags not in FLAG_RULES:
            raise InputError(f"The flags are one of {', '.join(FLAG_RULES)}.", "--flags")
        if self.ages:
            check_ages(self.ages)


def check_ages(ages: tuple[int, int]) -> None:
    parse_ages("-".join(map(str, ages)))


def parse_ages(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*(\d{1,3})\s*(?:-|–|to)\s*(\d{1,3})\s*", text)
    if not found or not int(found[1]) <= int(found[2]) <= REFERENCE_END_MONTHS:
        message = f"Give the ages as a range of months between 0 and {REFERENCE_END_MONTHS}, such as 6-59."
        raise InputError(message, "--ages FROM-TO")
    return int(found[1]), int(found[2])
