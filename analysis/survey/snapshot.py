"""The few aggregates of a survey that a dashboard shows. Stored as JSON: add fields, never rename them."""

from collections.abc import Mapping, Sequence

import numpy as np
from msgspec import Struct

from analysis.report.audience import SHARED
from analysis.report.chart import Values, values
from analysis.results import Figure, Results
from analysis.survey.chapters.breakdown import MOST_FOREST_ROWS
from analysis.survey.distributions import Z_GRID, Curves
from analysis.survey.sample import Sample
from analysis.survey.severity import conditions_for


class Headline(Struct):
    indicator: str
    statistic: str
    numbers: Values  # the numbers of a `Figure`, from `n` on
    by: str = "all"
    group: str = "all"

    def figure(self) -> Figure:
        numbers = np.array(self.numbers, dtype=np.float64).tolist()
        return Figure(self.indicator, self.statistic, self.by, self.group, *numbers)


class Snapshot(Struct):
    """It holds nothing that a viewer may not see."""

    children: int
    ages: tuple[int, int]
    flags: str
    reference: str
    last_visit: str  # an ISO date, or "" where the file has none
    figures: list[Headline]
    densities: dict[str, Values]  # by index, on Z_GRID
    by: str = ""  # the column whose groups are among the figures

    def results(self) -> Results:
        return Results(headline.figure() for headline in self.figures)


def take_snapshot(
    sample: Sample, results: Results, curves: Mapping[str, Mapping[tuple[str, str], Curves]], columns: Sequence[str]
) -> Snapshot:
    """Of the `columns` that the user grouped by, it keeps the first that has groups to plot, and not too many."""
    wanted = [(condition.index, condition.statistic) for condition in conditions_for(sample.ages)]
    wanted += [("muac", "gam"), ("quality", "smart_score"), ("quality", "smart_rows")]
    shown = {c: {f.group for key in wanted for f in results.each(*key, c) if SHARED.may_see(f.n)} for c in columns}
    by = next((column for column, groups in shown.items() if 1 < len(groups) <= MOST_FOREST_ROWS), "")
    figures = [figure for key in wanted for figure in [results.get(*key), *results.each(*key, by)]]
    figures = [figure for figure in figures if figure.known and SHARED.may_see(figure.n)]
    densities = {
        index: values(np.interp(Z_GRID, whole.z, whole.density))
        for index, groups in curves.items()
        if (whole := groups.get(("all", "all"))) and SHARED.may_see(results.get(index, "abc").n)
    }
    last_visit = sample.frame["visit_date"].max().date().isoformat() if sample.frame["visit_date"].notna().any() else ""
    headlines = [Headline(f.indicator, f.statistic, values(f[4:], 10), f.by, f.group) for f in figures]
    return Snapshot(
        len(sample), sample.ages, sample.options.flags, sample.reference.name, last_visit, headlines, densities, by
    )
