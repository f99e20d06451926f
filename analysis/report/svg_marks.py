"""A chart's marks, drawn on matplotlib's axes."""

import re
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, LinearSegmentedColormap

from analysis.arrays import Floats
from analysis.report.chart import BAND_OPACITY, BLANK, DIVERGING, PALETTE, Band, Bars, HeatMap, Line, Mark, Points, Rule


def draw_mark(axes: Axes, mark: Mark) -> Any:
    if isinstance(mark, Rule):
        return _rule(axes, mark)
    if isinstance(mark, HeatMap):
        return _heat_map(axes, mark)
    colour = PALETTE[mark.colour]
    if isinstance(mark, Line):
        width, style = 0.7 if mark.thin else 1.4, "--" if mark.dashed else "-"
        return axes.plot(_floats(mark.x), _floats(mark.y), color=colour, linewidth=width, linestyle=style)[0]
    if isinstance(mark, Band):
        x, low, high = map(_floats, (mark.x, mark.low, mark.high))
        return axes.fill_between(x, low, high, color=colour, alpha=BAND_OPACITY, linewidth=0)
    if isinstance(mark, Bars):
        bars = axes.barh if mark.horizontal else axes.bar
        return bars(_floats(mark.at), np.nan_to_num(_floats(mark.length)), mark.width, color=colour)
    return _points(axes, mark, colour)


def _points(axes: Axes, mark: Points, colour: str) -> Any:
    x, y = _floats(mark.x), _floats(mark.y)
    if mark.x_limits:
        axes.hlines(y, _floats(mark.x_limits[0]), _floats(mark.x_limits[1]), colors=colour, linewidths=1)
    if mark.y_limits:
        axes.vlines(x, _floats(mark.y_limits[0]), _floats(mark.y_limits[1]), colors=colour, linewidths=1)
    if mark.labelled:
        for label, *place in zip(mark.labels, x, y, strict=True):
            axes.annotate(xml_text(label), (place[0], place[1]), (0, 4), textcoords="offset points", ha="center")
    size, opacity = (2.2, 0.4) if mark.faint else (4.5, 1)
    return axes.plot(x, y, "o", color=colour, markersize=size, markeredgewidth=0, alpha=opacity)[0]


def _rule(axes: Axes, rule: Rule) -> None:
    upright = rule.axis == "x"
    (axes.axvline if upright else axes.axhline)(rule.at, color=PALETTE["grey"], linewidth=0.8, linestyle=":")
    axes.annotate(
        xml_text(rule.label),
        (rule.at, 1) if upright else (1, rule.at),
        (2, 0) if upright else (0, 2),
        xycoords=axes.get_xaxis_transform() if upright else axes.get_yaxis_transform(),
        textcoords="offset points",
        horizontalalignment="left" if upright else "right",
        verticalalignment="top" if upright else "bottom",
        fontsize=7,
    )


def _heat_map(axes: Axes, mark: HeatMap) -> None:
    colours = LinearSegmentedColormap.from_list("change", DIVERGING).with_extremes(bad=BLANK)
    z = _floats(mark.z)
    norm = CenteredNorm(0, float(np.abs(np.nan_to_num(z)).max()) or 1)
    mesh = axes.pcolormesh(_floats(mark.x), _floats(mark.y), z, cmap=colours, norm=norm, rasterized=True)
    axes.figure.colorbar(mesh, cax=axes.figure.add_axes((0, 0, 1, 1)), label=xml_text(mark.name))


def xml_text(text: str) -> str:
    """Without the control characters that XML cannot hold."""
    return re.sub("[\x00-\x1f\ufffe\uffff]+", " ", text)


def _floats(values: Any) -> Floats:
    return np.array(values, dtype=np.float64)
