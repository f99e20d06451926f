"""One child's measurements, as they were typed in."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

import pandas as pd

from analysis.children import DAYS_PER_MONTH, children_frame
from analysis.errors import InputError
from analysis.screening.wording import age, plain

OLDEST_YEARS = 25


class Measurement(NamedTuple):
    label: str
    unit: str
    least: float  # the limits catch a wrong unit; a value that is merely unlikely is scored, with a warning
    most: float


MEASUREMENTS = {
    "weight": Measurement("Weight", "kg", 0.3, 250),
    "height": Measurement("Height", "cm", 20, 250),
    "muac": Measurement("MUAC", "mm", 50, 500),
    "head": Measurement("Head circumference", "cm", 15, 80),
    "triceps": Measurement("Triceps skinfold", "mm", 1, 60),
    "subscapular": Measurement("Subscapular skinfold", "mm", 1, 60),
}


@dataclass(frozen=True, kw_only=True)
class Child:
    """What was not measured is None. Values that cannot be right raise `InputError`."""

    sex: Literal["female", "male"]
    age_months: float | None = None
    birth_date: date | None = None  # the two dates win over `age_months`, as they do in a survey
    visit_date: date | None = None
    weight: float | None = None
    height: float | None = None
    muac: float | None = None
    head: float | None = None
    triceps: float | None = None
    subscapular: float | None = None
    position: Literal["lying", "standing"] | None = None
    oedema: Literal["yes", "no"] | None = None
    admitted: bool = False  # to a feeding centre, whatever the measurements say

    def __post_init__(self) -> None:
        if not self.measured:
            raise InputError("Give at least one measurement, such as the weight or the height.")
        for name, value in self.measured.items():
            label, unit, least, most = MEASUREMENTS[name]
            if not least <= value <= most:
                raise InputError(f"{label} must be in {unit}, between {least} and {most}.")
        if self.birth_date and not self.visit_date:
            raise InputError("With a date of birth, also give the date of measurement.")
        if self._days is not None and self._days < 0:
            raise InputError("The date of measurement is before the date of birth.")
        if self.months is not None and not 0 <= self.months <= 12 * OLDEST_YEARS:
            raise InputError(f"The age must be between 0 and {OLDEST_YEARS} years.")

    @property
    def measured(self) -> dict[str, float]:
        return {name: value for name in MEASUREMENTS if (value := getattr(self, name)) is not None}

    @property
    def _days(self) -> int | None:
        return (self.visit_date - self.birth_date).days if self.birth_date and self.visit_date else None

    @property
    def months(self) -> float | None:
        return self.age_months if self._days is None else self._days / DAYS_PER_MONTH

    @cached_property
    def frame(self) -> pd.DataFrame:
        """The frame of `Children`, so that the child is scored by the very code that scores a file."""
        columns: dict[str, object] = {"sex": self.sex, "age_days": self._days, "age_months": self.age_months}
        columns |= {"position": self.position, "oedema": self.oedema, **self.measured}
        return children_frame(**{name: [value] for name, value in columns.items() if value is not None})

    @property
    def title(self) -> str:
        who = "Girl" if self.sex == "female" else "Boy"
        if self.months is None:
            return f"{who} of unknown age"
        return f"{who} of {age(self.months)}" if round(self.months, 1) else f"Newborn {who.lower()}"

    def facts(self) -> list[tuple[str, str]]:
        """What was typed in, for the reader to check."""
        dates = (("Born", self.birth_date), ("Measured on", self.visit_date))
        facts = [("Child", self.title), *((label, f"{day.day} {day:%B %Y}") for label, day in dates if day)]
        for name, value in self.measured.items():
            how = f", {self.position}" if name == "height" and self.position else ""
            facts.append((MEASUREMENTS[name].label, f"{plain(value, 3)} {MEASUREMENTS[name].unit}{how}"))
        return [*facts, ("Oedema of both feet", (self.oedema or "not checked").capitalize())]
