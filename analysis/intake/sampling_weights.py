"""Tell a child's weight from a sampling weight that is also called "weight"."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.intake.build import usual_weight_for
from analysis.intake.candidates import REMEMBERED, Candidate, suggestion_for
from analysis.intake.draft import Draft
from analysis.intake.names import EXACT
from analysis.intake.units import sampled, units_in_range
from analysis.intake.words import quoted

_ENOUGH = 15  # children, to judge by
_UNRELATED = 0.35  # rank correlation with height; body weight has about 0.9


def body_weights(draft: Draft, candidates: Sequence[Candidate]) -> list[Candidate]:
    """Those columns named as a weight that may be the child's."""
    bodies = [each for each in candidates if not _is_doubtful(draft, each)]
    if candidates and not bodies:
        text = (
            f"The values of {quoted(candidates[0].column)} do not look like children's weights: it may be a sampling "
            "weight. Which column, if any, is the child's weight?"
        )
        draft.ask_column("weight", text, "--map weight=COLUMN or --map sampling_weight=COLUMN")
    return bodies


def sampling_weights(draft: Draft, candidates: Sequence[Candidate]) -> list[Candidate]:
    """Those left-over columns named as a weight that the data show to be sampling weights."""
    doubtful = [each for each in candidates if each.strength >= EXACT and _is_doubtful(draft, each)]
    shared = [each for each in doubtful if _is_shared(draft, each.column)]
    if doubtful and not shared:
        text = f"Is {quoted(doubtful[0].column)} a sampling weight? Its values do not look like children's weights."
        draft.ask_column(
            "sampling_weight", text, "--map sampling_weight=COLUMN (or --map sampling_weight= if there is none)"
        )
    return shared


def _is_doubtful(draft: Draft, candidate: Candidate) -> bool:
    named = suggestion_for(draft.table, candidate.column)
    if candidate.strength > REMEMBERED or (named and named.unit):
        return False
    return _is_shared(draft, candidate.column) or _is_unrelated_to_size(draft, candidate.column)


def _is_shared(draft: Draft, name: str) -> bool:
    """Whether the children of a cluster or a stratum all have the same value."""
    column = draft.table.column(name)
    known = column.known
    groups = [draft.column(role).codes for role in ("cluster", "stratum") if draft.has(role)]
    for group in (*groups, np.zeros(len(known), np.int64)):
        count = len(pd.unique(group[known]))
        pairs = len(pd.unique(group[known].astype(np.int64) * len(column.values) + column.codes[known]))
        if known.sum() >= max(_ENOUGH, 3 * count) and pairs <= 1.1 * count:
            # Identical children are no sign of a sampling weight.
            return not draft.has("height") or len(draft.column("height").values) > 2 * len(column.values)
    return False


def _is_unrelated_to_size(draft: Draft, name: str) -> bool:
    """Whether it neither rises with height nor lies near the usual weight in kilograms."""
    column = draft.table.column(name)
    if not units_in_range(column, "weight"):
        return True
    if not draft.has("height") or not (units := units_in_range(draft.column("height"), "height")):
        return False
    weight, height = sampled(column, "weight", "kg"), sampled(draft.column("height"), "height", units[0])
    both = ~np.isnan(weight + height)
    weight, height = weight[both], height[both]
    if len(weight) < _ENOUGH or np.std(height) < 5 or np.ptp(weight) == 0:
        return False
    correlation = np.corrcoef(pd.Series(weight).rank(), pd.Series(height).rank())[0, 1]
    return bool(correlation < _UNRELATED and np.median(np.abs(np.log(weight / usual_weight_for(height)))) > 0.4)
