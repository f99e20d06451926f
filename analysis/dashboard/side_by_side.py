"""Surveys next to each other: as forest plots, as overlaid distributions, and as a table."""

from collections.abc import Iterator, Sequence

from analysis.dashboard.rounds import Round, label, measured_conditions
from analysis.distribution.ecdf import normal_density
from analysis.growth.indices import MAIN_INDICES
from analysis.quality.smart import quality_badge
from analysis.report.chart import SERIES, Axis, Chart, Line, Mark, Rule, tick_label, values
from analysis.report.document import Badge, Block, SideBySide, Table, Text
from analysis.report.forest import forest
from analysis.report.wording import UNKNOWN, count, with_interval
from analysis.survey.chapters.overlays import z_axis
from analysis.survey.distributions import Z_GRID

MOST_FOREST_ROWS = 20
MOST_CURVES = len(SERIES) - 1  # the last colour is the reference's


def standing(rounds: Sequence[Round]) -> tuple[list[Round], str]:
    """The surveys to set side by side, newest first, and a sentence that says which they are."""
    latest = list({survey.area or place: survey for place, survey in enumerate(rounds)}.values())
    if 1 < len(latest) < len(rounds):
        kept = {id(survey) for survey in latest}
        return [survey for survey in reversed(rounds) if id(survey) in kept], "The latest survey of each area"
    return list(reversed(rounds)), "The project's surveys"


def forest_blocks(rounds: Sequence[Round]) -> Iterator[Block]:
    chosen, which = standing(rounds)
    if len(chosen) > 1:
        yield Text(f"{which}, with 95% intervals.{_cut(chosen, MOST_FOREST_ROWS)}")
        chosen = chosen[:MOST_FOREST_ROWS]
        conditions = measured_conditions(chosen)
        rows = {c: [(survey.name, survey.figure(c)) for survey in chosen if c in survey.conditions] for c in conditions}
        yield SideBySide([forest(label(c, conditions), rows[c], "% of children") for c in conditions])


def group_blocks(survey: Round) -> Iterator[Block]:
    """The areas or other groups within one survey, worst first."""
    charts: list[Block] = []
    for condition in survey.conditions:
        figures = survey.results.each(condition.index, condition.statistic, survey.snapshot.by)
        rows = [(figure.group, figure) for figure in sorted(figures, key=lambda figure: -figure.estimate)]
        if len(rows) > 1:
            charts.append(forest(condition.name, rows, "% of children", Rule("x", survey.figure(condition).estimate)))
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


def survey_table(rounds: Sequence[Round]) -> Table:
    conditions = measured_conditions(rounds)
    rows: list[list[str | Badge]] = [
        [
            survey.name,
            f"{survey.when:%b %Y}" if survey.when else UNKNOWN,
            quality_badge(survey.results),
            count(survey.snapshot.children),
            *(with_interval(survey.figure(c)) if c in survey.conditions else UNKNOWN for c in conditions),
        ]
        for survey in reversed(rounds)
    ]
    caption = (
        "95% intervals are in brackets. Data quality is the SMART plausibility score: a prompt to look, not a verdict."
    )
    return Table(
        "",
        ["Survey", "Date", "Data quality", "Children", *(label(c, conditions) for c in conditions)],
        rows,
        caption,
        3,
    )


def _cut(chosen: Sequence[Round], most: int) -> str:
    return f" Only the newest {most} of {len(chosen)} are drawn." if len(chosen) > most else ""
