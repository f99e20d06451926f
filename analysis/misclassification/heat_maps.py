"""The corrected change over every sensitivity and specificity: how much the conclusion rests on the assumptions."""

import numpy as np

from analysis.arrays import Floats
from analysis.misclassification.assumptions import Rate
from analysis.misclassification.correction import Correction
from analysis.misclassification.formulas import true_prevalence
from analysis.report.chart import Axis, Chart, HeatMap, Line, Mark, Points, values

STEPS = 40
COLOURS = "Blue is lower, red is higher, and grey cannot produce the observed prevalence."


def heat_maps(correction: Correction, names: tuple[str, str]) -> list[Chart]:
    """The map for unchanged rates, and the one for changed rates wherever the first prevalence can be corrected."""
    before, after, _ = correction.observed
    (u0, v0), (u1, v1) = correction.assumptions.sides
    x = _grid(min(0.6, u0.low, u1.low))
    y = _grid(min(v0.low, v1.low, max(0.6, 1 - min(before.estimate, after.estimate) / 100)))
    true_after = true_prevalence(after.estimate, x, y[:, None])

    def chart(title: str, change: Floats, marks: list[Mark], caption: str, whose: str = "") -> Chart:
        cells = HeatMap("Corrected change (points)", values(100 * x), values(100 * y), [values(r, 2) for r in change])
        across, up = (
            Axis(f"{name}{whose} (%)", _span(grid)) for name, grid in (("Sensitivity", x), ("Specificity", y))
        )
        return Chart(f"Corrected change {title}", across, up, [cells, *marks], f"{caption} {COLOURS}", 380)

    assumed: list[Mark] = [_point("Your assumption", u1, v1)]
    charts = [
        chart(
            "if the rates were the same in both",
            true_after - true_prevalence(before.estimate, x, y[:, None]),
            assumed if (u0, v0) == (u1, v1) else [_point("Assumed for the first", u0, v0)],
            "With the same rates in both, the correction makes the change larger and never turns it round.",
        )
    ]
    start = correction.corrected.before
    if start.known:
        flip = flip_line(start.estimate, after.estimate, x)
        flip = np.where((flip >= y[0]) & (flip <= 1) & (x + flip > 1), flip, np.nan)
        crosses = not np.isnan(flip).all()
        line: list[Mark] = [Line("Direction flips", values(100 * x), values(100 * flip), "black", dashed=True)]
        charts.append(
            chart(
                "if the rates differed",
                true_after - start.estimate,
                [*line, *assumed] if crosses else assumed,
                f"The rates in {names[0]} stay as you assumed, and those in {names[1]} vary. "
                + (
                    "The nearer your assumption is to the dashed line, the less sure the direction is."
                    if crosses
                    else "The direction does not flip anywhere on this map."
                ),
                " in the second",
            )
        )
    return charts


def flip_line(true_before: float, observed_after: float, sensitivity: Floats) -> Floats:
    """For each later sensitivity, the later specificity at which the true prevalence would not have changed."""
    return 1 - (observed_after - true_before * sensitivity) / (100 - true_before or np.nan)


def _point(name: str, sensitivity: Rate, specificity: Rate) -> Points:
    """Ranges are drawn as bars."""
    x, y = ((values([100 * rate.low]), values([100 * rate.high])) for rate in (sensitivity, specificity))
    return Points(name, values([100 * sensitivity.middle]), values([100 * specificity.middle]), "black", x, y)


def _grid(lowest: float) -> Floats:
    """From a round number a little below the lowest rate of interest, up to 1."""
    return np.linspace(max(np.floor(round(lowest * 20, 6) - 1) / 20, 0), 1, STEPS + 1)


def _span(grid: Floats) -> tuple[float, float]:
    half = (grid[1] - grid[0]) / 2
    return round(float(100 * (grid[0] - half)), 3), round(float(100 * (1 + half)), 3)
