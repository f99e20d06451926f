"""The groupings that a survey is broken down by, and their names in words."""

import numpy as np
import pandas as pd

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.growth.who import REFERENCE_END_MONTHS
from analysis.sampling.grouping import Grouping
from analysis.survey.sample import Sample

AGE_STARTS = (0, 6, *range(12, REFERENCE_END_MONTHS - 11, 12))  # WHO's groups under five, then whole years
AGE_GROUPS = tuple(
    f"{start:02}-{end - 1:02}"
    for start, end in zip(AGE_STARTS, [*AGE_STARTS[1:], REFERENCE_END_MONTHS + 1], strict=True)
)
STANDARD = {"all": "All children", "sex": "Sex", "age_group": "Age group", "age_group_sex": "Age group and sex"}
SEXES = {"female": "Girls", "male": "Boys"}
MOST_GROUPS = 1_000  # in one column: more than any country has districts


def age_groups(months: Floats) -> "pd.Categorical[str]":
    codes = np.where(np.isnan(months), -1, np.searchsorted(AGE_STARTS, months, side="right") - 1)
    return pd.Categorical.from_codes(codes, pd.Index(AGE_GROUPS))


def standard_groupings(sample: Sample) -> list[Grouping]:
    """Everyone, sex, age group, and both."""
    sex = Grouping.of("sex", sample.frame["sex"])
    age = Grouping.of("age_group", age_groups(sample.frame["age_months"].to_numpy()))
    codes = np.where((sex.codes < 0) | (age.codes < 0), -1, age.codes * len(sex.groups) + sex.codes)
    names = pd.Index([f"{band} {kind}" for band in age.groups for kind in sex.groups])
    both = Grouping.of("age_group_sex", pd.Categorical.from_codes(codes, names))
    return [grouping for grouping in (Grouping.everyone(len(sample)), sex, age, both) if grouping.groups]


def by_name(column: str) -> str:
    """A column's name in results.csv, with a prefix where it would clash with a standard grouping's."""
    return f"source_{column}" if column in STANDARD else column


def column_grouping(sample: Sample, column: str) -> Grouping:
    """The groups of one of the file's own columns."""
    source = sample.children.source
    matches = [column] if column in source else [name for name in source if str(name).casefold() == column.casefold()]
    if not matches:
        raise InputError(f'The file has no column "{column}" to group by.', "--by COLUMN")
    name = str(matches[0])
    grouping = Grouping.of(by_name(name), source[name][sample.included])
    if not 0 < len(grouping.groups) <= MOST_GROUPS:
        message = f'The column "{name}" has {len(grouping.groups):,} different values. To group by it, it needs'
        raise InputError(f"{message} between 1 and {MOST_GROUPS:,}.", "--by COLUMN")
    return grouping


def chosen_groupings(sample: Sample) -> list[Grouping]:
    """The groupings that the user asked for. Sex is always there, so asking for it adds nothing."""
    sex = sample.children.columns.get("sex", "").casefold()
    columns = [column for column in sample.options.by if column.casefold() != sex]
    return list({grouping.by: grouping for grouping in (column_grouping(sample, name) for name in columns)}.values())


def by_label(by: str) -> str:
    return STANDARD.get(by, by)


def month_range(age_group: str) -> str:
    return "–".join(str(int(month)) for month in age_group.split("-"))


def group_label(by: str, group: str) -> str:
    if by == "all":
        return STANDARD["all"]
    if by == "sex":
        return SEXES[group]
    if by == "age_group":
        return f"{month_range(group)} months"
    if by == "age_group_sex":
        band, sex = group.split()
        return f"{SEXES[sex]}, {group_label('age_group', band)}"
    return group
