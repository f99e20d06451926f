"""ROC curves, and the area under them with the errors of DeLong, DeLong and Clarke-Pearson (1988).

Throughout, a higher score points to a case: negate an index where low is bad. Children whose score is NaN are left out.
"""

from collections.abc import Mapping, Sequence
from math import nan, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from analysis.arrays import Floats, Mask
from analysis.report.chart import SERIES, Axis, Chart, Line, Mark, values

Z_95 = float(ndtri(0.975))
MOST_CORNERS = 300  # of a drawn curve
PROBIT_TICKS = (1, 5, 20, 50, 80, 95, 99)  # per cent


class RocCurve(NamedTuple):
    """From (0, 0) to (1, 1), as fractions: at each point, a score of `limit` or more is called a case."""

    limit: Floats
    false_positive: Floats  # 1 − specificity
    sensitivity: Floats


class Auc(NamedTuple):
    """The chance that a case scores above a non-case, ties counting half. What cannot be given is NaN."""

    n: int
    estimate: float
    se: float
    low: float
    high: float


class AucDifference(NamedTuple):
    n: int
    estimate: float  # the first score's area minus the second's
    se: float
    low: float
    high: float
    p: float


def roc_curve(score: Floats, case: Mask) -> RocCurve:
    """The empirical curve. It has no points unless there are both cases and non-cases."""
    known = ~np.isnan(score)
    score, case = score[known], case[known]
    if case.all() or not case.any():
        return RocCurve(np.empty(0), np.empty(0), np.empty(0))
    limits, place = np.unique(-score, return_inverse=True)
    false, true = (np.append(0, np.bincount(place, members).cumsum()) for members in (~case, case))
    return RocCurve(np.append(np.inf, -limits), false / false[-1], true / true[-1])


def auc(score: Floats, case: Mask) -> Auc:
    """The area, with a normal interval kept within 0 to 1. An error of 0, as at an area of 1, gives no interval."""
    known = ~np.isnan(score)
    estimate, se = _mean_and_error(*_placements(score[known], case[known]))
    low, high = np.clip([estimate - Z_95 * se, estimate + Z_95 * se], 0, 1).tolist() if se > 0 else (nan, nan)
    return Auc(int(known.sum()), estimate, se, low, high)


def compare_aucs(first: Floats, second: Floats, case: Mask) -> AucDifference:
    """DeLong's paired test, on the children who have both scores."""
    known = ~np.isnan(first) & ~np.isnan(second)
    one, other = _placements(first[known], case[known]), _placements(second[known], case[known])
    estimate, se = _mean_and_error(one[0] - other[0], one[1] - other[1])
    if not se > 0:
        return AucDifference(int(known.sum()), estimate, se, nan, nan, nan)
    p = 2 * float(ndtr(-abs(estimate) / se))
    return AucDifference(int(known.sum()), estimate, se, estimate - Z_95 * se, estimate + Z_95 * se, p)


def _placements(score: Floats, case: Mask) -> tuple[Floats, Floats]:
    """For each case, the share of non-cases that it outranks; for each non-case, the share of cases that outrank it."""
    if case.all() or not case.any():
        return np.empty(0), np.empty(0)
    return _share_below(score[case], score[~case]), 1 - _share_below(score[~case], score[case])


def _share_below(scores: Floats, others: Floats) -> Floats:
    ordered = np.sort(others)
    return (np.searchsorted(ordered, scores, "left") + np.searchsorted(ordered, scores, "right")) / (2 * len(others))


def _mean_and_error(cases: Floats, others: Floats) -> tuple[float, float]:
    if min(len(cases), len(others)) < 2:
        return float(cases.mean()) if len(cases) else nan, nan
    return float(cases.mean()), sqrt(cases.var(ddof=1) / len(cases) + others.var(ddof=1) / len(others))


def roc_chart(
    title: str,
    curves: Mapping[str, RocCurve],
    caption: str = "",
    *,
    probit: bool = False,
    x_label: str = "1 − specificity (%)",
    y_label: str = "Sensitivity (%)",
    marks: Sequence[Mark] = (),
) -> Chart:
    """Named curves over the diagonal of chance, in per cent. `marks` are drawn on top.

    On `probit` axes positions are normal deviates, and a score that is normal in both groups gives a straight line.
    """
    span = (-2.6, 2.6) if probit else (0.0, 100.0)
    ticks = ndtri(np.divide(PROBIT_TICKS, 100)).round(3).tolist() if probit else []
    labels = [str(tick) for tick in PROBIT_TICKS] if probit else []
    lines: list[Mark] = [Line("", [*span], [*span], "grey", dashed=True, thin=True)]
    for place, (name, curve) in enumerate(curves.items()):
        points = _corners(curve)
        x, y = ndtri(points) if probit else 100 * points
        lines.append(Line(name, values(x), values(y), SERIES[place % len(SERIES)]))
    frame = span if probit else (-1.0, 101.0)
    axes = (Axis(label, frame, ticks, labels) for label in (x_label, y_label))
    return Chart(title, next(axes), next(axes), [*lines, *marks], caption, height=380)


def _corners(curve: RocCurve) -> Floats:
    """The points where the curve turns, thinned evenly along its length where there are too many to draw."""
    points = np.array([curve.false_positive, curve.sensitivity])
    if points.shape[1] > 2:
        across, up = np.diff(points) == 0
        points = points[:, np.r_[True, ~(across[1:] & across[:-1] | up[1:] & up[:-1]), True]]
    if points.shape[1] > MOST_CORNERS:
        travelled = points.sum(axis=0)
        points = points[:, np.unique(np.searchsorted(travelled, np.linspace(0, travelled[-1], MOST_CORNERS)))]
    return points
