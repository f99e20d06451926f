"""The eight anthropometric indices."""

from typing import NamedTuple


class Index(NamedTuple):
    label: str
    needs: tuple[str, ...]  # the measurements it is made from
    who_limits: tuple[float, float] = (-5, 5)  # WHO flags the scores outside these


INDICES = {
    "haz": Index("Height-for-age", ("height",), (-6, 6)),
    "waz": Index("Weight-for-age", ("weight",), (-6, 5)),
    "whz": Index("Weight-for-height", ("weight", "height")),
    "baz": Index("BMI-for-age", ("weight", "height")),
    "acz": Index("Arm circumference-for-age", ("muac",)),
    "hcz": Index("Head circumference-for-age", ("head",)),
    "tsz": Index("Triceps skinfold-for-age", ("triceps",)),
    "ssz": Index("Subscapular skinfold-for-age", ("subscapular",)),
}
MAIN_INDICES = ("haz", "waz", "whz", "baz")  # those with prevalence tables
WEIGHT_INDICES = ("waz", "whz", "baz")  # oedema adds water to the weight, so these mean nothing beside it
