"""The two densities whose ratio is the likelihood ratio: Figure 1 of van Buuren (2007)."""

from collections.abc import Sequence

import numpy as np

from analysis.report.chart import Axis, Chart, Line, Mark, Points, Rule, values
from analysis.screening import wording
from analysis.screening.references import ScreeningReference

HEALTHY_COLOUR = "blue"
DISEASE_COLOURS = ("red", "purple", "orange", "green", "black", "sky")


def densities_chart(
    healthy: ScreeningReference,
    diseases: Sequence[ScreeningReference],
    sex: str,
    months: float,
    height: float | None = None,
) -> Chart:
    """The spread of heights at one age, with a child's height marked if one is given.

    The healthy reference must cover the sex and age. A disease that does not is left out.
    """
    coloured = zip([healthy, *diseases], [HEALTHY_COLOUR, *DISEASE_COLOURS], strict=False)
    curves = [(reference.name, reference.at(sex, months), colour) for reference, colour in coloured]
    curves = [curve for curve in curves if np.isfinite(curve[1].mean)]
    ends = [float(normal.mean + reach * normal.sd) for _, normal, _ in curves for reach in (-4, 4)]
    ends += [] if height is None else [height - 1, height + 1]
    x = np.linspace(min(ends), max(ends), 161)
    marks: list[Mark] = [
        Line(name, values(x), values(100 * normal.density(x)), colour, dashed=place > 0)
        for place, (name, normal, colour) in enumerate(curves)
    ]
    if height is not None:
        marks.append(Rule("x", height, f"{wording.centimetres(height)} cm"))
        marks += [Points("", [height], values([100 * normal.density(height)]), colour) for _, normal, colour in curves]
    return Chart(
        f"Heights of {wording.SEXES[sex]} at {wording.age(months)}",
        Axis("Height (cm)"),
        Axis("Children in each cm (%)"),
        marks,
        "At any height, the likelihood ratio is the disease's curve divided by the healthy one. Where they cross, "
        "the height says nothing either way.",
    )
