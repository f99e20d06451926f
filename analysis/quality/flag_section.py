"""The flags: how much they change the prevalence, and which children have them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from analysis.growth.flags import FLAG_RULES
from analysis.quality.assess import Quality
from analysis.quality.charts import weight_against_height
from analysis.quality.flag_rules import statistic_under
from analysis.report.document import Badge, Block, Heading, Table, Text
from analysis.report.wording import UNKNOWN, count, counted, number, with_interval
from analysis.results import Results

MOST_LISTED = 100
LISTED: dict[str, tuple[str, Callable[[Any], str]]] = {
    "row": ("Row", str),
    "id": ("ID", str),
    "cluster": ("Cluster", str),
    "team": ("Team", str),
    "check_first": ("Check first", str),
    "flag": ("Flag", str),
    "age_months": ("Months", number),
    "weight": ("kg", number),
    "height": ("cm", number),
    "muac": ("MUAC", count),
    **{index: (index.upper(), partial(number, decimals=2)) for index in ("haz", "waz", "whz", "baz")},
}


def flag_rule_section(quality: Quality, results: Results) -> list[Block]:
    rows: list[list[str | Badge]] = []
    for condition in quality.conditions:
        figures = [results.get("quality", statistic_under(condition, rule)) for rule in FLAG_RULES]
        cells = [f"{with_interval(f)}, n = {count(f.n)}" if f.known else UNKNOWN for f in figures]
        rows.append([condition.name, *cells])
    columns = [label + " (used in this report)" * (rule == quality.flags) for rule, label in FLAG_RULES.items()]
    caption = (
        "Percentages with 95% confidence intervals, and the children counted. WHO flags leave out only scores that "
        "are barely possible. SMART flags leave out all that lie more than 3 from the survey's mean (the stratum's, "
        "if there are strata), and so can drop truly malnourished children. If the columns differ enough to change "
        "a decision, check the flagged children first. Compare surveys only under the same rule."
    )
    table = Table("Prevalence under each rule", ["Condition", *columns], rows, caption)
    return [Heading("How much the flags matter"), table] if rows else []


def children_section(quality: Quality) -> list[Block]:
    """Single children, so for the team only."""
    blocks: list[Block] = [Heading("Children to check"), *weight_against_height(quality.patterns)]
    total = len(quality.to_check)
    if not total:
        scored = quality.indices or "acz" in quality.to_check
        return [*blocks, Text("No child is flagged." if scored else "There are no z-scores, so none can be flagged.")]
    first = quality.to_check.head(MOST_LISTED)
    flags = zip(first["who_flags"], first["smart_flags"], strict=True)
    first = first.assign(flag=["WHO" if who else "SMART" if smart else UNKNOWN for who, smart in flags])
    names = [name for name in LISTED if name in first and first[name].notna().any()]
    if "whz" in names and "baz" in names:
        names.remove("baz")
    if "height" in names and "muac" in names and not first["check_first"].str.contains("MUAC").any():
        names.remove("muac")
    rows: list[list[str | Badge]] = [
        [UNKNOWN if pd.isna(value) else LISTED[name][1](value) for name, value in zip(names, child, strict=True)]
        for child in first[names].itertuples(index=False)
    ]
    where = f"These are the first {MOST_LISTED}; the rest are" if total > MOST_LISTED else "The list is also"
    text = (
        f"{counted(total)} to check against the paper forms or measure again, the least believable first. {where} in "
        "children_to_check.csv. A flagged child may be truly that small or thin: change a value only on evidence."
    )
    caption = (
        "Row is the row in your file. “Check first” is a best guess: the measurement that, if wrong, would leave the "
        "child's other scores most ordinary. HAZ is height-for-age, WAZ weight-for-age, WHZ weight-for-height and "
        "BAZ BMI-for-age."
    )
    words = sum(LISTED[name][1] is str for name in names)
    return [*blocks, Text(text), Table("Flagged children", [LISTED[name][0] for name in names], rows, caption, words)]
