"""Surveys next to each other: as forest plots, and as overlaid distributions."""

from collections.abc import Iterator, Sequence

from analysis.dashboard.rounds import Round, label, measured_conditions
from analysis.distribution.ecdf import normal_density
from analysis.growth.indices import MAIN_INDICES
from analysis.report.chart import SERIES, Axis, Chart, Line, Mark, Rule, tick_label, values
from analysis.report.document import Block, SideBySide, Text
from analysis.report.forest import forest
from analysis.results import Figure
from analysis.survey.chapters.overlays import z_axis
from analysis.survey.distributions import Z_GRID

MOST_FOREST_ROWS = 20
MOST_CURVES = len(SERIES) - 1  # the last colour is the reference's


def standing(rounds: Sequence[Round]) -> tuple[list[Round], str]:
    """The surveys to set side by side, newest first, and a sentence that says which they are."""
    latest = list({survey.area or place: survey for place, survey in enumerate(rounds)}.values())
    if 1 < len(latest) < len(rounds):
        kept = {id(survey) for survey in latest}
        others = "" if all(survey.area for survey in latest) else ", and those with no area"
        return [survey for survey in reversed(rounds) if id(survey) in kept], f"The latest survey of each area{others}"
    return list(reversed(rounds)), "The project's surveys"


def forest_blocks(rounds: Sequence[Round]) -> Iterator[Block]:
    chosen, which = standing(rounds)
    if len(chosen) > 1:
        yield Text(f"{which}, with 95% intervals.{_cut(chosen, MOST_FOREST_ROWS)}")
        chosen = chosen[:MOST_FOREST_ROWS]
        conditions = measured_conditions(chosen)
        rows = {c: [(survey.name, survey.figure(c)) for survey in chosen if c in survey.conditions] for c in conditions}
        yield SideBySide([_forest(label(c, conditions), rows[c]) for c in conditions])


def group_blocks(survey: Round) -> Iterator[Block]:
    """The areas or other groups within one survey. Every chart has the order of the first, which is worst first."""
    charts: list[Block] = []
    order: dict[str, int] = {}
    for condition in survey.conditions:
        figures = survey.results.each(condition.index, condition.statistic, survey.snapshot.by)
        for figure in sorted(figures, key=lambda figure: -figure.estimate):
            order.setdefault(figure.group, len(order))
        rows = [(figure.group, figure) for figure in sorted(figures, key=lambda figure: order[figure.group])]
        if len(rows) > 1:
            charts.append(_forest(condition.name, rows, Rule("x", survey.figure(condition).estimate)))
    if charts:
        yield Text(f"{survey.name}, with 95% intervals. The dotted line is the figure for the whole survey.")
        yield SideBySide(charts)


def distribution_blocks(rounds: Sequence[Round]) -> Iterator[Block]:
    chosen, which = standing(rounds)
    charts: list[Block] = []
    for index in MAIN_INDICES:
        marks: list[Mark] = [
            Line(tick_label(survey.name), values(Z_GRID), survey.snapshot.densities[index], colour)
            for survey, colour in zip(chosen[:MOST_CURVES], SERIES, strict=False)
            if index in survey.snapshot.densities
        ]
        if marks:
            marks += [Line("Reference", values(Z_GRID), values(normal_density(Z_GRID)), "grey", dashed=True)]
            axis = z_axis(index)
            charts.append(Chart(axis.label, axis, Axis("Density"), [*marks, Rule("x", -2, "−2")], height=300))
    if charts:
        meaning = "The further a curve lies to the left of the reference, the more children have a deficit."
        yield Text(f"{which}.{_cut(chosen, MOST_CURVES)} {meaning}")
        yield SideBySide(charts)


def _forest(title: str, rows: Sequence[tuple[str, Figure]], rule: Rule | None = None) -> Chart:
    """The axis starts at 0, so that a small gap looks small."""
    chart = forest(title, rows, "% of children", rule)
    highest = max(1, *(max(figure.estimate, figure.high) for _, figure in rows))
    chart.x.span = (-0.02 * highest, 1.05 * highest)
    return chart


def _cut(chosen: Sequence[Round], most: int) -> str:
    return f" Only the newest {most} of {len(chosen)} are drawn." if len(chosen) > most else ""
