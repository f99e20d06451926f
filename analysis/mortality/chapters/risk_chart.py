"""The published risk of death, drawn against the optimal ratio."""

import numpy as np

from analysis.mortality.chapters.labels import GROUPS
from analysis.mortality.published import POWER, published_risk
from analysis.report.chart import Axis, Chart, Line, Mark, values

RATIOS = (7, 16)


def risk_chart(reaching: float = RATIOS[0]) -> Chart:
    """The curves run far enough to take in the ratio `reaching`."""
    ratio = np.linspace(min(RATIOS[0], reaching), max(RATIOS[1], reaching), 91)
    metre = np.full(len(ratio), 100.0)  # at this height the ratio is the weight
    marks: list[Mark] = [
        Line(name, values(ratio), values(100 * published_risk(ratio, metre, np.asarray(oedema))), colour)
        for name, oedema, colour in ((GROUPS["yes"], True, "red"), (GROUPS["no"], False, "blue"))
    ]
    x, y = Axis(f"Weight ÷ height to the power {POWER} (kg and m)"), Axis("Risk of death (%)", (-3, 103))
    caption = "Thinner children lie to the left. At any weight and height, oedema raises the risk."
    return Chart("The published risk of death", x, y, marks, caption)
