"""The four headline conditions, and how severe a prevalence of each is for public health (de Onis and others, 2018)."""

from bisect import bisect_right
from dataclasses import dataclass, replace

from analysis.growth.who import STANDARDS_END_MONTHS
from analysis.report.document import Badge, Tone

LEVELS: tuple[tuple[str, Tone], ...] = (
    ("Very low", "good"),
    ("Low", "good"),
    ("Medium", "fair"),
    ("High", "poor"),
    ("Very high", "bad"),
)


@dataclass(frozen=True)
class Condition:
    name: str
    index: str
    statistic: str
    meaning: str  # ends the sentence "About 1 in 5 children is ..."
    thresholds: tuple[float, ...] = ()  # the percentages at which low, medium, high and very high start

    def severity(self, prevalence: float) -> Badge | None:
        """Judged on the prevalence as it is printed, so that a figure shown as 10.0% is never in the band below 10."""
        return Badge(*LEVELS[bisect_right(self.thresholds, round(prevalence, 1))]) if self.thresholds else None


WASTING = Condition("Wasting", "whz", "below_2", "too thin for their height", (2.5, 5, 10, 15))
UNDER_FIVE_CONDITIONS = (
    Condition("Stunting", "haz", "below_2", "too short for their age", (2.5, 10, 20, 30)),
    WASTING,
    Condition("Underweight", "waz", "below_2", "too light for their age"),
    Condition("Overweight", "whz", "above_2", "too heavy for their height", (2.5, 5, 10, 15)),
)
AMONG = {"waz": ", among those up to 10 years", "whz": ", among those under 5 years"}  # where an index ends early
# WHO's definitions from 5 to 19 years. The thresholds of severity are for children under five only.
SCHOOL_AGE_CONDITIONS = (
    Condition("Stunting", "haz", "below_2", "too short for their age"),
    Condition("Thinness", "baz", "below_2", "too thin for their height and age"),
    Condition("Underweight", "waz", "below_2", "too light for their age" + AMONG["waz"]),
    Condition("Overweight", "baz", "above_1", "too heavy for their height and age"),
)


def conditions_for(ages: tuple[int, int]) -> tuple[Condition, ...]:
    """The conditions for a range of ages in months. One that spans the fifth birthday is given no severity."""
    if ages[1] < STANDARDS_END_MONTHS:
        return UNDER_FIVE_CONDITIONS
    if ages[0] >= STANDARDS_END_MONTHS:
        return SCHOOL_AGE_CONDITIONS
    return tuple(
        replace(condition, meaning=condition.meaning + AMONG.get(condition.index, ""), thresholds=())
        for condition in UNDER_FIVE_CONDITIONS
    )
