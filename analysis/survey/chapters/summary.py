"""The summary: the headline figures, each with its interval, its severity and a sentence."""

from collections.abc import Iterator

import numpy as np

from analysis.growth.indices import INDICES
from analysis.growth.who import WHO
from analysis.report.audience import Audience
from analysis.report.document import Badge, Block, Card, Cards, Chapter, Note, Table
from analysis.report.wording import CANNOT, card_interval, count, counted, percent, with_interval
from analysis.results import Figure, Results
from analysis.survey.chapters.distribution import THREE_ANSWERS
from analysis.survey.sample import Sample
from analysis.survey.severity import Condition, conditions_for

FEW_CHILDREN = 30
MANY_LEFT_OUT = 0.1  # of the file's children
MANY_FLAGGED = 0.05  # of an index's scores
MUAC_CONDITIONS = (
    Condition("Acute malnutrition by MUAC", "muac", "gam", "under 125 mm around the arm, or swollen with oedema"),
    Condition("Severe, by MUAC", "muac", "sam", "under 115 mm around the arm, or swollen with oedema"),
)


def summary_chapter(sample: Sample, results: Results, audience: Audience) -> Chapter:
    conditions = [condition for condition in conditions_for(sample.ages) if condition.index in sample.indices]
    if "whz" not in sample.indices and results.get("muac", "gam").known:
        conditions += MUAC_CONDITIONS
    if sample.reference is not WHO:  # the thresholds of severity were set for WHO's standards
        conditions = [condition._replace(thresholds=()) for condition in conditions]
    cards = [condition_card(condition, results.get(condition.index, condition.statistic)) for condition in conditions]
    meaning = (
        "The 95% confidence interval (CI) is the range in which the figure for the whole population is likely to "
        "lie, allowing for the way the sample was drawn."
    )
    if any(card.badge for card in cards):
        meaning += " The labels from very low to very high are the WHO and UNICEF levels of public health concern."
    blocks: list[Block] = [
        Cards(cards),
        *(Note(text, warning=True) for text in _warnings(sample)),
        Note(meaning, "What this means"),
        *_three_answers(sample, results),
        *audience.notice(),
    ]
    return Chapter("summary", "Summary", blocks)


def condition_card(condition: Condition, figure: Figure) -> Card:
    if not figure.known:
        return Card(condition.name, CANNOT, text="Too few children have a usable score.")
    card = Card(condition.name, percent(figure.estimate), card_interval(figure), _sentence(condition, figure))
    if figure.n >= FEW_CHILDREN and (severity := condition.severity(figure.estimate)):
        card.badge, card.tone = severity.text, severity.tone
    return card


def _sentence(condition: Condition, figure: Figure) -> str:
    share, measured = figure.estimate, counted(figure.n)
    if share in (0, 100):
        return f"{'None' if share == 0 else 'Each'} of the {measured} assessed is {condition.meaning}."
    if share < 1:
        return f"Fewer than 1 in 100 children are {condition.meaning} ({measured} assessed)."
    return f"About {count(min(share, 99))} in 100 children are {condition.meaning} ({measured} assessed)."


def _warnings(sample: Sample) -> Iterator[str]:
    left_out = len(sample.children) - len(sample) - int(sample.children.frame["excluded"].notna().sum())
    if len(sample) < FEW_CHILDREN:
        yield f"The sample has only {counted(len(sample))}: too few to say much about a population."
    if left_out > MANY_LEFT_OUT * (left_out + len(sample)):
        yield f"{counted(left_out)} in the file are not in these figures. The Sample chapter says why."
    for index in sample.indices:
        scored, kept = (int((~np.isnan(z)).sum()) for z in (sample.z(index, "none"), sample.z(index)))
        if scored - kept > MANY_FLAGGED * scored:
            flagged = percent(100 * (scored - kept) / scored)
            yield f"{INDICES[index].label}: {flagged} of scores are flagged and left out. Check the units and ages."
    if not sample.design.clustered and len(sample) >= FEW_CHILDREN:
        yield (
            "No clusters were given, so the intervals treat each child as drawn separately. If the survey was "
            "sampled in clusters, they are too narrow."
        )


def _three_answers(sample: Sample, results: Results) -> Iterator[Block]:
    rows: list[list[str | Badge]] = [
        [INDICES[index].label, *(with_interval(results.get(index, statistic)) for statistic in THREE_ANSWERS)]
        for index in sample.indices
    ]
    caption = (
        "The cut-off counts only the children who are worst off. The other two look at the whole distribution, and "
        "also count those with a smaller deficit. The Distribution chapter shows why they differ."
    )
    if rows:
        yield Table("How many children are affected? Three answers", ["Index", *THREE_ANSWERS.values()], rows, caption)
