"""The dashboard as a report. It is the same for everyone, and holds only what a public link may show."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.dashboard.rounds import Round, differences, in_order
from analysis.dashboard.side_by_side import distribution_blocks, forest_blocks, group_blocks, survey_table
from analysis.dashboard.trends import trend_blocks
from analysis.quality.smart import quality_badge
from analysis.report.audience import SHARED
from analysis.report.document import Block, Card, Cards, Chapter, Facts, Heading, Note, Report, Text


class Summary(NamedTuple):
    """The headline of any analysis."""

    section: str  # such as "Comparisons"
    name: str
    subtitle: str
    cards: list[Card]


def dashboard_report(
    title: str, subtitle: str, surveys: Sequence[tuple[Round, Summary]], others: Sequence[Summary]
) -> Report:
    big_enough = [(survey, summary) for survey, summary in surveys if survey.conditions]
    rounds = in_order([survey for survey, _ in big_enough])
    chapters = []
    if rounds:
        newest = next(summary for survey, summary in big_enough if survey.snapshot is rounds[-1].snapshot)
        warnings = [Note(text, warning=True) for text in differences(rounds)]
        chapters += [
            Chapter("latest", "Latest survey", list(_latest(rounds[-1], newest))),
            Chapter("surveys", "All surveys", [survey_table(rounds), *warnings] if len(rounds) > 1 else []),
            Chapter("trends", "Trends", list(trend_blocks(rounds))),
            Chapter("side-by-side", "Side by side", list(forest_blocks(rounds))),
            Chapter("groups", f"Latest survey by {rounds[-1].snapshot.by}", list(group_blocks(rounds[-1]))),
            Chapter("distributions", "Distributions", list(distribution_blocks(rounds))),
        ]
    for place, section in enumerate({summary.section: None for summary in others}):
        blocks = [block for summary in others if summary.section == section for block in _summary(summary)]
        chapters.append(Chapter(f"section-{place}", section, blocks))
    chapters = [chapter for chapter in chapters if chapter.blocks]
    if len(big_enough) < len(surveys):
        note = Note(f"Surveys with fewer than {SHARED.smallest_group} measured children are not shown here.")
        chapters.append(Chapter("left-out", "Not shown", [note]))
    return Report(title, subtitle, chapters)


def _latest(survey: Round, summary: Summary) -> Iterator[Block]:
    yield Heading(survey.name)
    yield Text(f"{summary.subtitle}.")
    yield Cards(summary.cards)
    facts = {
        "Area": survey.area,
        "Date": f"{survey.when.day} {survey.when:%B %Y}" if survey.when else "",
        "Data quality": quality_badge(survey.results).text,
    }
    yield Facts([(name, value) for name, value in facts.items() if value])


def _summary(summary: Summary) -> Iterator[Block]:
    if summary.cards:
        yield from (Heading(summary.name), Text(summary.subtitle), Cards(summary.cards))
