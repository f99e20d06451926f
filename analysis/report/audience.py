"""Who will read a report, and so how much it may show."""

from collections import defaultdict
from dataclasses import dataclass
from math import isnan

from analysis.report.document import Chapter, Note, Report
from analysis.results import Results


@dataclass(frozen=True)
class Audience:
    sees_children: bool  # rows, lists and plots of single children, and values quoted from the file
    smallest_group: int

    def may_see(self, children: float) -> bool:
        return self.sees_children or children >= self.smallest_group

    def results(self, results: Results) -> Results:
        """Leave out the figures on too few children. One with no `n` is judged by the largest `n` of its group."""
        if self.sees_children:
            return results
        largest: dict[tuple[str, str], float] = defaultdict(float)
        for figure in results:
            if figure.n > largest[figure.by, figure.group]:
                largest[figure.by, figure.group] = figure.n
        return Results(f for f in results if self.may_see(largest[f.by, f.group] if isnan(f.n) else f.n))

    def notice(self) -> list[Note]:
        """The line that tells readers what was left out for them."""
        text = f"This is the shared version. It leaves out single children and groups of under {self.smallest_group}."
        return [] if self.sees_children else [Note(text)]

    def too_small(self, title: str, subtitle: str) -> Report:
        """The report on a dataset that is itself too small a group."""
        text = f"There are fewer than {self.smallest_group} children here, so no figures are shared."
        return Report(title, subtitle, [Chapter("summary", "Summary", [Note(text)])])


TEAM = Audience(sees_children=True, smallest_group=0)  # owners, editors and the command line
SHARED = Audience(sees_children=False, smallest_group=10)  # viewers and public links
