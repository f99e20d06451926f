"""WHO's names for the ranges of each z-score. A score on a limit belongs to the better grade."""

from analysis.growth.who import STANDARDS_END_MONTHS
from analysis.report.document import Badge

Grades = dict[int, Badge]  # by limit, the more extreme first: below it if it is negative, else above it

USUAL = Badge("Usual range", "good")
PLAIN: Grades = {
    -3: Badge("Very low", "bad"),
    -2: Badge("Low", "poor"),
    3: Badge("Very high", "poor"),
    2: Badge("High", "fair"),
}
BUILD: Grades = {
    -3: Badge("Severely wasted", "bad"),
    -2: Badge("Wasted", "poor"),
    3: Badge("Obese", "bad"),
    2: Badge("Overweight", "poor"),
    1: Badge("Risk of overweight", "fair"),
}
SCHOOL_AGE_BUILD: Grades = {
    -3: Badge("Severely thin", "bad"),
    -2: Badge("Thin", "poor"),
    2: Badge("Obese", "bad"),
    1: Badge("Overweight", "poor"),
}
GRADES: dict[str, Grades] = {
    "haz": {-3: Badge("Severely stunted", "bad"), -2: Badge("Stunted", "poor"), 3: Badge("Very tall", "fair")},
    "waz": {-3: Badge("Severely underweight", "bad"), -2: Badge("Underweight", "poor"), 2: PLAIN[2]},
    "whz": BUILD,
    "baz": BUILD,
}


def grade(index: str, z: float, months: float | None) -> Badge:
    school_age = index == "baz" and (months or 0) >= STANDARDS_END_MONTHS
    grades = SCHOOL_AGE_BUILD if school_age else GRADES.get(index, PLAIN)
    return next((badge for limit, badge in grades.items() if (z < limit if limit < 0 else z > limit)), USUAL)
