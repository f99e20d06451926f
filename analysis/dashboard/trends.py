"""Prevalence over time, with a line for each area."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import compress

from analysis.dashboard.rounds import Measure, Round, label, measured_conditions
from analysis.growth.who import STANDARDS_END_MONTHS
from analysis.report.chart import SERIES, Axis, Chart, Line, Mark
from analysis.report.document import Block, SideBySide, Text
from analysis.report.forest import interval_points

NO_AREA = "No area given"
MOST_TICKS = 6
NUDGE = 0.008  # of the time axis: it keeps apart the intervals of areas surveyed on the same day


def trend_blocks(rounds: Sequence[Round]) -> Iterator[Block]:
    repeated = _series(rounds)
    drawn = dict(sorted(repeated.items(), key=lambda item: item[1][-1][0], reverse=True)[: len(SERIES)])
    if not drawn:
        return
    conditions = measured_conditions([survey for dated in drawn.values() for _, survey in dated])
    unplaced = " Surveys with no area are taken to be of one place."
    text = "Each point is a survey, with its 95% interval. Lines join the rounds of one area."
    yield Text(text + (unplaced if any(not dated[0][1].area for dated in drawn.values()) else ""))
    yield SideBySide([_trend(label(c, conditions), c, dict(sorted(drawn.items()))) for c in conditions])
    if len(repeated) > len(drawn):
        yield Text(f"These are the {len(drawn)} areas surveyed most recently, of {len(repeated)}.")


def _series(rounds: Sequence[Round]) -> dict[str, list[tuple[date, Round]]]:
    """The dated rounds that can be joined, by the name of their line.

    A line between two places, two references, or under-fives and older children would show a change that never was.
    """
    alike: dict[tuple[str, str, str], list[tuple[date, Round]]] = defaultdict(list)
    for survey in rounds:
        if survey.when:
            youngest, oldest = (age >= STANDARDS_END_MONTHS for age in survey.snapshot.ages)
            ages = "five and over" if youngest else "all ages" if oldest else "under five"
            alike[survey.area or NO_AREA, ages, survey.snapshot.reference].append((survey.when, survey))
    repeated = {key: dated for key, dated in alike.items() if len({when for when, _ in dated}) > 1}
    telling = [len(set(parts)) > 1 for parts in zip(*repeated, strict=True)]
    return {", ".join(compress(key, [True, *telling[1:]])): dated for key, dated in repeated.items()}


def _trend(title: str, condition: Measure, areas: Mapping[str, Sequence[tuple[date, Round]]]) -> Chart:
    axis = _time_axis(sorted({when for dated in areas.values() for when, _ in dated}))
    days = axis.span[1] - axis.span[0] if axis.span else 0
    marks: list[Mark] = []
    top = 1.0
    for place, (area, dated) in enumerate(areas.items()):
        kept = [(when, survey) for when, survey in dated if condition in survey.conditions]
        at = [when.toordinal() + NUDGE * days * (place - (len(areas) - 1) / 2) for when, _ in kept]
        name = "" if [*areas] == [NO_AREA] else area
        points = interval_points(name, [s.figure(condition) for _, s in kept], at, SERIES[place], across=False)
        points.labels = [survey.name for _, survey in kept]
        marks += [Line("", points.x, points.y, SERIES[place]), points]
        top = max([top, *filter(None, [*points.y, *(points.y_limits[1] if points.y_limits else [])])])
    return Chart(title, axis, Axis("% of children", (0, round(1.1 * top, 1))), marks, height=280)


def _time_axis(dates: Sequence[date]) -> Axis:
    days = (dates[-1] - dates[0]).days
    ticks = [dates[0]]
    for when in dates:
        if (when - ticks[-1]).days >= days / (MOST_TICKS - 1):
            ticks.append(when)
    labels = [f"{when:%b %Y}" if days > 180 else f"{when.day} {when:%b %Y}" for when in ticks]
    span = (dates[0].toordinal() - 0.08 * days, dates[-1].toordinal() + 0.08 * days)
    return Axis("Date of survey", span, [when.toordinal() for when in ticks], labels)
