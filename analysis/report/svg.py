"""A chart as SVG for the PDF, drawn by matplotlib."""

import io
import re
import threading
import warnings
from functools import cache
from pathlib import Path
from typing import Any

import font_source_sans_pro
import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from analysis.arrays import Floats
from analysis.report.chart import (
    BAND_OPACITY,
    BLANK,
    DIVERGING,
    GRID,
    PALETTE,
    Axis,
    Band,
    Bars,
    Chart,
    HeatMap,
    Line,
    Mark,
    Points,
    Rule,
    tick_label,
)

FONT_FOLDERS = (Path(font_source_sans_pro.__file__).parent / "files", Path(matplotlib.get_data_path()) / "fonts/ttf")
PIXELS_PER_INCH = 135
TALLEST_INCHES = 8.6  # what fits on a page
STYLE: dict[Any, Any] = {
    "font.family": ["Source Sans Pro", "DejaVu Sans"],
    "font.size": 8,
    "text.parse_math": False,  # users' labels are not TeX
    "svg.fonttype": "none",  # Typst sets the text, so it stays searchable
    "svg.hashsalt": "anthroweb",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": PALETTE["grey"],
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": GRID,
    "grid.linewidth": 0.5,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
}
_drawing = threading.Lock()  # matplotlib's settings and fonts are shared by all threads


def chart_svg(chart: Chart, inches: float) -> str:
    with _drawing, matplotlib.rc_context(STYLE), warnings.catch_warnings():
        # matplotlib only measures the text; Typst finds a font for scripts that these fonts lack.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        warnings.filterwarnings("ignore", "Data has no positive values|constrained_layout not applied")
        _register_font()
        figure = Figure((inches, min(chart.height / PIXELS_PER_INCH, TALLEST_INCHES)), layout="constrained")
        axes = figure.add_subplot()
        drawn = [(_draw(axes, mark), mark) for mark in chart.marks]
        _set_axis(axes, "x", chart.x, inches)
        _set_axis(axes, "y", chart.y, inches)
        if named := [(artist, _text(mark.name)) for artist, mark in drawn if artist and _in_legend(mark)]:
            handles, names = zip(*named, strict=True)
            columns = max(1, int(inches * 19 // (max(map(len, names)) + 7)))
            figure.legend(handles, names, loc="outside upper left", ncols=columns, frameon=False, borderpad=0)
        svg = io.StringIO()
        figure.savefig(svg, format="svg", metadata={"Date": None})
    return svg.getvalue()


@cache
def _register_font() -> None:
    font_manager.fontManager.addfont(FONT_FOLDERS[0] / "SourceSansPro-Regular.ttf")


def _text(text: str) -> str:
    """Without the control characters that XML cannot hold."""
    return re.sub("[\x00-\x1f\ufffe\uffff]+", " ", text)


def _in_legend(mark: Mark) -> bool:
    return not isinstance(mark, Rule | HeatMap) and bool(mark.name)


def _floats(values: Any) -> Floats:
    return np.array(values, dtype=np.float64)


def _set_axis(axes: Axes, name: str, axis: Axis, inches: float) -> None:
    drawn = axes.xaxis if name == "x" else axes.yaxis
    drawn.set_label_text(_text(axis.label))
    if axis.log:
        axes.set(**{f"{name}scale": "log"})
        drawn.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        drawn.set_minor_locator(NullLocator())
    if axis.ticks:
        labels = [_text(tick_label(label)) for label in axis.tick_labels]
        drawn.set_ticks(axis.ticks, labels or [f"{tick:g}".replace("-", "−") for tick in axis.ticks])
        if name == "x" and labels and (max(map(len, labels)) + 1) * len(labels) > inches * 17:
            axes.tick_params("x", labelrotation=35, labelrotation_mode="xtick")
    if axis.span:
        axes.set(**{f"{name}lim": axis.span})


def _draw(axes: Axes, mark: Mark) -> Any:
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
        axes.hlines(y, *_floats(mark.x_limits), colors=colour, linewidths=1)
    if mark.y_limits:
        axes.vlines(x, *_floats(mark.y_limits), colors=colour, linewidths=1)
    if mark.labelled:
        for label, *place in zip(mark.labels, x, y, strict=True):
            axes.annotate(_text(label), (place[0], place[1]), (0, 4), textcoords="offset points", ha="center")
    size, opacity = (2.2, 0.4) if mark.faint else (4.5, 1)
    return axes.plot(x, y, "o", color=colour, markersize=size, markeredgewidth=0, alpha=opacity)[0]


def _rule(axes: Axes, rule: Rule) -> None:
    upright = rule.axis == "x"
    (axes.axvline if upright else axes.axhline)(rule.at, color=PALETTE["grey"], linewidth=0.8, linestyle=":")
    axes.annotate(
        _text(rule.label),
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
    axes.figure.colorbar(mesh, ax=axes, label=_text(mark.name))
