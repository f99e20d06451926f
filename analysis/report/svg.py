"""A chart as SVG for the PDF: its axes, legend and margins, drawn by matplotlib."""

import io
import threading
import warnings
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import font_source_sans_pro  # type: ignore[import-untyped]
import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from analysis.report.chart import GRID, PALETTE, Axis, Chart, HeatMap, Rule, tick_label
from analysis.report.svg_marks import draw_mark, xml_text

FONT_FOLDERS = (Path(font_source_sans_pro.__file__).parent / "files", Path(matplotlib.get_data_path()) / "fonts/ttf")
PIXELS_PER_INCH = 135
TALLEST_INCHES = 8.6  # what fits on a page
LINE = 12  # points, for a line of text
LEGEND_KEY = 27  # points, for a key and the gaps around it
LONGEST_NAME = 70  # characters, in a legend
STYLE: dict[Any, Any] = {
    "font.family": "Source Sans Pro",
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
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.columnspacing": 1.2,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
}
_drawing = threading.Lock()  # matplotlib's settings and fonts are shared by all threads


def chart_svg(chart: Chart, inches: float) -> str:
    with _drawing, matplotlib.rc_context(STYLE), warnings.catch_warnings():
        # matplotlib only measures the text; Typst finds a font for scripts that these fonts lack.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        warnings.filterwarnings("ignore", "Data has no positive values")
        _font()
        figure = Figure((inches, min(chart.height / PIXELS_PER_INCH, TALLEST_INCHES)))
        axes = figure.add_axes((0, 0, 1, 1))
        drawn = [(draw_mark(axes, mark), mark) for mark in chart.marks]
        named = [(artist, mark.name) for artist, mark in drawn if not isinstance(mark, Rule | HeatMap) and mark.name]
        _lay_out(figure, axes, chart, _legend(figure, named))
        svg = io.StringIO()
        figure.savefig(svg, format="svg", metadata={"Date": None})
    return svg.getvalue()


@cache
def _font() -> font_manager.FontProperties:
    font_manager.fontManager.addfont(FONT_FOLDERS[0] / "SourceSansPro-Regular.ttf")
    return font_manager.FontProperties(size=STYLE["font.size"])


@lru_cache(maxsize=4096)
def _width(text: str) -> float:
    """In points."""
    return text_to_path.get_text_width_height_descent(text, _font(), ismath=False)[0] if text.strip() else 0


def _legend(figure: Figure, named: list[tuple[Any, str]]) -> int:
    """Draw it above the plot in as few rows as fit, and return their number."""
    if not named:
        return 0
    names = [xml_text(name[:LONGEST_NAME]) for _, name in named]
    widths = np.array([_width(name) + LEGEND_KEY for name in names])
    room = 72 * figure.get_figwidth() + 8
    fitting = (n for n in range(len(names), 1, -1) if sum(map(max, np.array_split(widths, n))) <= room)
    rows = -(-len(names) // next(fitting, 1))
    figure.legend([artist for artist, _ in named], names, loc="upper left", ncols=-(-len(names) // rows))
    return rows


def _lay_out(figure: Figure, axes: Axes, chart: Chart, legend_rows: int) -> None:
    """Margins are worked out here, in points: matplotlib's own layout would draw every chart twice."""
    width, height = 72 * figure.get_size_inches()
    right = 50 if len(figure.axes) > 1 else 8
    left = max(map(_width, _set_axis(axes, "y", chart.y, height / 26)), default=0) + 6
    labels = _set_axis(axes, "x", chart.x, (width - left) / 36)
    longest, bottom = max(map(_width, labels), default=0), LINE + 3.0
    if chart.x.tick_labels and (longest + 2) * len(labels) > width - left - right - LINE:
        axes.tick_params("x", labelrotation=35, labelrotation_mode="xtick")
        bottom, left = bottom + 0.57 * longest, max(left, 0.82 * _width(labels[0]) - LINE)
    left, bottom = min(left + LINE * bool(chart.y.label), width / 2), bottom + LINE * bool(chart.x.label)
    top = LINE * legend_rows + 6
    height = max(height, top + bottom + 40)
    figure.set_figheight(height / 72)
    x, y, tall = left / width, bottom / height, 1 - (top + bottom) / height
    axes.set_position((x, y, 1 - x - right / width, tall))
    axes.xaxis.set_label_coords(x + (1 - x - right / width) / 2, (LINE - 2) / height, figure.transFigure)
    axes.yaxis.set_label_coords((LINE - 3) / width, y + tall / 2, figure.transFigure)
    for scale in figure.axes[1:]:  # of a heat map
        scale.set_position((1 - (right - 6) / width, y, 7 / width, tall))


def _set_axis(axes: Axes, name: str, axis: Axis, most_ticks: float) -> list[str]:
    """Returns the labels of the ticks."""
    drawn = axes.xaxis if name == "x" else axes.yaxis
    drawn.set_label_text(xml_text(axis.label))
    if axis.log:
        axes.set(**{f"{name}scale": "log"})
        drawn.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        drawn.set_minor_locator(NullLocator())
    else:
        drawn.set_major_locator(MaxNLocator(int(np.clip(most_ticks, 6, 8)), steps=[1, 2, 5, 10]))
    if axis.ticks:
        labels = [xml_text(tick_label(label)) for label in axis.tick_labels]
        drawn.set_ticks(axis.ticks, labels or [f"{tick:g}".replace("-", "−") for tick in axis.ticks])
    if axis.span:
        axes.set(**{f"{name}lim": axis.span})
    return drawn.get_major_formatter().format_ticks(list(drawn.get_majorticklocs()))
