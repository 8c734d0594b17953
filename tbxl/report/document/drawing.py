"""Figures drawn with matplotlib. Series differ in shape and dashes, so they print well in grey.

Margins are worked out from the labels. matplotlib's own layout would draw each figure twice.
"""

import math
import textwrap
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from io import BytesIO
from itertools import cycle
from typing import Any

from matplotlib import font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from tbxl.core.notes import figure as as_text
from tbxl.core.text import printable, shortened
from tbxl.report.document.plots import Forest, Graph, Mark, Panel, Plot, Point, Series, Ticks
from tbxl.wording import document as wording
from tbxl.wording import headings

Translate = Callable[[str], str]

# Sizes are in inches, except the font size, which is in points.
WIDTH, _LETTER_SIZE, _LETTER_WIDTH, _LINE = 6.3, 9, 0.075, 0.2
_PANEL, _SMALL_PANEL, _GAP, _FOOT, _LEFT, _RIGHT = 2.3, 1.3, 0.55, 0.5, 0.75, 0.25
_LETTERS_A_LABEL, _LETTERS_A_TITLE, _LETTERS_A_NARROW_TITLE = 36, 85, 22
_NAVY, _PALE, _GREY, _RULE = "#1F3864", "#B4C7E7", "#595959", "#E0E0E0"
_DASHES = ("solid", "dashed", "dotted", "dashdot")
_FONT = "DejaVu Sans"
_MOST_BAR_LABELS, _MOST_PANEL_ROWS = 15, 4


def draw(plot: Plot, say: Translate, titled: bool = False) -> Figure:
    """Draw a figure in the language of ``say``. With ``titled``, put its caption above it."""

    def text(note: str) -> str:
        # Between two dollar signs, a user's label would be read as a formula.
        return printable(say(note)).replace("$", r"\$")

    title = textwrap.wrap(text(plot.caption), _LETTERS_A_TITLE) if titled else []
    top = 0.15 + _LINE * len(title)
    fonts = _fonts_for(frozenset("".join(map(text, _texts(plot)))))
    with rc_context({"font.size": _LETTER_SIZE, "font.family": fonts, "axes.linewidth": 0.6}):
        drawn = _forest(plot, text, top) if isinstance(plot, Forest) else _graph(plot, text, top)
        if title:
            drawn.suptitle("\n".join(title), y=1 - 0.08 / drawn.get_figheight(), size=_LETTER_SIZE)
    return drawn


def saved(drawn: Figure, kind: str, dpi: int) -> bytes:
    """Return a figure as a "png" or an "svg" file. The same figure gives the same bytes."""
    content = BytesIO()
    undated = {"Date": None} if kind == "svg" else None
    with rc_context({"svg.hashsalt": "tbxl"}), warnings.catch_warnings():
        # The caller can use `lacking_letters` to give one plain warning instead.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        drawn.savefig(content, format=kind, dpi=dpi, metadata=undated)
    return content.getvalue()


def lacking_letters(plots: Iterable[Plot]) -> str:
    """Return the letters of these figures' labels that no font on this computer has."""
    letters = frozenset(printable("".join(text for plot in plots for text in _texts(plot))))
    known = (_letters_of(_font_files()[name]) for name in _fonts_for(letters))
    return "".join(sorted(letters.difference(*known)))


def _texts(plot: Plot) -> list[str]:
    """Return the texts of a figure that can contain the user's own labels."""
    if isinstance(plot, Forest):
        return [plot.caption, *(point.label for point in plot.points)]
    return [plot.caption, *(panel.title for panel in plot.panels)]


@cache
def _fonts_for(letters: frozenset[str]) -> list[str]:
    """Return the usual font, and further fonts for any letters that it lacks, as in Amharic."""
    fonts: list[str] = []
    for name in (_FONT, *_font_files()):
        if not fonts or not letters.isdisjoint(_letters_of(_font_files()[name])):
            fonts.append(name)
            letters -= _letters_of(_font_files()[name])
        if not letters:
            break
    return fonts


@cache
def _font_files() -> dict[str, str]:
    """Return the file of each regular font on this computer, by the font's name."""
    fonts = (f for f in font_manager.fontManager.ttflist if f.style == "normal" and f.weight == 400)
    # The font Last Resort draws a box for every letter.
    return {font.name: font.fname for font in fonts if "Last Resort" not in font.name}


@cache
def _letters_of(path: str) -> frozenset[str]:
    """Return the characters that a font file has."""
    return frozenset(map(chr, font_manager.get_font(path).get_charmap()))


def _forest(plot: Forest, text: Translate, top: float) -> Figure:
    """Draw a forest plot, with a margin of ``top`` inches above it."""
    labels = [text(point.label) for point in plot.points]
    labels = [shortened(label, _LETTERS_A_LABEL).replace("…$", r"…\$") for label in labels]
    has_legend = not math.isnan(plot.overall) or any(point.is_doubtful for point in plot.points)
    foot = _FOOT
    if has_legend:
        foot += 1.5 * _LINE
    height = _LINE * (len(labels) + 1)
    left = max(0.25 + _LETTER_WIDTH * max(map(len, labels)), _LEFT)
    drawn = Figure((WIDTH, top + height + foot))
    axes = _add_axes(drawn, left, foot, WIDTH - left - _RIGHT, height)
    rows = [Point(each.estimate, row, "", each.is_doubtful) for row, each in enumerate(plot.points)]
    _points(axes, Series(headings.ESTIMATE(), Mark.POINTS, rows), text, across=True)
    if not math.isnan(plot.overall):
        axes.axvline(plot.overall, color=_GREY, ls="dashed", lw=0.8, label=text(headings.ALL()))
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.3, -0.7)
    axes.set_xlim(left=0)
    axes.set_xlabel(text(plot.x_label))
    axes.tick_params(axis="y", length=0)
    _number_axis(axes.xaxis, text, is_percent=True)
    if has_legend:
        _legend(drawn, [axes])
    return drawn


def _graph(plot: Graph, text: Translate, top: float) -> Figure:
    """Draw a graph's panels in a grid, with a margin of ``top`` inches above them."""
    columns = _panel_columns([text(panel.title) for panel in plot.panels])
    rows = math.ceil(len(plot.panels) / columns)
    height = _PANEL if len(plot.panels) == 1 else _SMALL_PANEL
    # A doubtful point has an entry of its own in the legend.
    entries = {
        (s.name, p.is_doubtful) for panel in plot.panels for s in panel.series for p in s.points
    }
    has_legend = len(entries) > 1
    foot = _FOOT
    if has_legend:
        legend_rows = math.ceil(len(entries) / _legend_columns(len(entries)))
        foot += _LINE * (0.5 + legend_rows)
    if any(panel.title for panel in plot.panels):
        top += _LINE
    width = (WIDTH - _LEFT - _RIGHT - _GAP * (columns - 1)) / columns
    drawn = Figure((WIDTH, top + rows * (height + _GAP) - _GAP + foot))

    every: list[Axes] = []
    for place, panel in enumerate(plot.panels):
        row, column = divmod(place, columns)
        corner = _LEFT + column * (width + _GAP), foot + (rows - 1 - row) * (height + _GAP)
        axes = _add_axes(drawn, *corner, width, height)
        _panel(axes, plot, panel, text, width)
        axes.set_xlabel(text(plot.x_label) if place >= len(plot.panels) - columns else "")
        axes.set_ylabel(text(plot.y_label) if column == 0 else "")
        every.append(axes)
    if plot.has_one_scale and not plot.is_log:
        highest = max(axes.get_ylim()[1] for axes in every)
        for axes in every:
            axes.set_ylim(top=highest)
    if has_legend:
        _legend(drawn, every)
    return drawn


def _panel_columns(titles: Sequence[str]) -> int:
    """Choose three columns, or two if that fills the rows or long titles need it."""
    are_long = max(map(len, titles)) > _LETTERS_A_NARROW_TITLE
    fits_in_two = len(titles) <= 2 * _MOST_PANEL_ROWS
    return min(len(titles), 2 if len(titles) == 4 or (are_long and fits_in_two) else 3)


def _panel(axes: Axes, plot: Graph, panel: Panel, text: Translate, width: float) -> None:
    """Draw one panel's series, title and axes."""
    dashes = cycle(_DASHES)
    for series in (series for series in panel.series if series.points):
        if series.mark is Mark.BARS:
            _bars(axes, series, text, width)
        elif series.mark is Mark.LINE:
            _line(axes, series, text, next(dashes))
        else:
            _points(axes, series, text)
    title = shortened(text(panel.title), int(width / _LETTER_WIDTH) + 4).replace("…$", r"…\$")
    # With a fixed y, matplotlib need not measure every label to place the title.
    axes.set_title(title, size=_LETTER_SIZE, y=1)
    if plot.is_log:
        ticks = Ticks.logarithmic(point.estimate for point in panel.points).values
        axes.set_yscale("log")
        axes.yaxis.set_minor_locator(NullLocator())
    _number_axis(axes.yaxis, text, plot.is_percent)
    if plot.is_log:
        axes.set_yticks(ticks)
        axes.set_ylim(ticks[0], ticks[-1])
    else:
        axes.set_ylim(bottom=0)
    if panel.series[0].mark is not Mark.BARS:
        # In a narrow panel, four years at steps of 2 would overlap.
        steps = [1, 2, 5] if width > 2 else [1, 2, 4, 5]
        axes.xaxis.set_major_locator(MaxNLocator(round(1.5 * width), steps=steps, integer=True))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: text(as_text(x, "g"))))


def _add_axes(drawn: Figure, left: float, foot: float, width: float, height: float) -> Axes:
    """Add axes to a figure. Their position and size are in inches."""
    across, down = drawn.get_size_inches()
    axes = drawn.add_axes((left / across, foot / down, width / across, height / down))
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    axes.tick_params(labelsize=_LETTER_SIZE)
    return axes


def _number_axis(axis: Axis, text: Translate, is_percent: bool) -> None:
    """Give an axis round ticks, translated numbers and grid lines."""

    def label(value: float, _: int) -> str:
        return text(wording.PERCENT(value=100 * value) if is_percent else as_text(value, ",g"))

    axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5], integer=not is_percent))
    axis.set_major_formatter(FuncFormatter(label))
    axis.grid(True, color=_RULE, linewidth=0.5)


def _bars(axes: Axes, series: Series, text: Translate, width: float) -> None:
    """Draw bars as one filled outline, which is many times quicker than a rectangle each."""
    xs = [point.x + side for point in series.points for side in (-0.42, -0.42, 0.42, 0.42)]
    ys = [height for p in series.points for height in (0, p.estimate.value, p.estimate.value, 0)]
    is_second = bool(axes.patches)
    axes.fill(xs, ys, color=_NAVY if is_second else _PALE, linewidth=0, label=text(series.name))
    labelled = series.points
    if len(labelled) > _MOST_BAR_LABELS:
        step = 5 if width > 2 else 10
        labelled = [point for point in labelled if point.x % step == 0]
    elif len(labelled) > 4 * width:
        labelled = labelled[::2]
    axes.set_xticks([point.x for point in labelled], [text(point.label) for point in labelled])


def _line(axes: Axes, series: Series, text: Translate, dashes: str) -> None:
    """Draw a line, with its confidence band if it has one."""
    xs, (values, lower, upper) = _columns(series.points)
    axes.plot(xs, values, color=_NAVY, linestyle=dashes, linewidth=1.2, label=text(series.name))
    if not all(map(math.isnan, lower)):
        axes.fill_between(xs, lower, upper, color=_PALE, alpha=0.45, linewidth=0)


def _points(axes: Axes, series: Series, text: Translate, across: bool = False) -> None:
    """Draw estimates with their intervals. A doubtful one is a hollow diamond."""
    usual_marker = "s" if series.mark is Mark.PROJECTION else "o"
    doubtful_marker = "s" if series.mark is Mark.PROJECTION else "D"
    looks: dict[bool, dict[str, Any]] = {
        False: {"marker": usual_marker, "label": text(series.name)},
        True: {
            "marker": doubtful_marker,
            "mfc": "white",
            "label": text(headings.DOUBTFUL(name=series.name)),
        },
    }
    for is_doubtful, look in looks.items():
        if own := [point for point in series.points if point.is_doubtful == is_doubtful]:
            xs, (values, lower, upper) = _columns(own)
            draw_intervals = axes.hlines if across else axes.vlines
            draw_intervals(xs, lower, upper, color=_NAVY, linewidth=1)
            places = (values, xs) if across else (xs, values)
            axes.plot(*places, ls="none", color=_NAVY, ms=4.5, clip_on=False, zorder=3, **look)


def _columns(points: Sequence[Point]) -> tuple[list[float], list[list[float]]]:
    """Return the x positions of some points, and their values, lower limits and upper limits."""
    names = "value", "lower", "upper"
    return [p.x for p in points], [[getattr(p.estimate, name) for p in points] for name in names]


def _legend_columns(entries: int) -> int:
    return 2 if entries == 4 else 3


def _legend(drawn: Figure, every: Sequence[Axes]) -> None:
    """Add one legend for all the axes, at the bottom of the figure."""
    pairs = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in every)
    entries = {label: handle for own in pairs for handle, label in own}
    columns = _legend_columns(len(entries))
    drawn.legend(entries.values(), entries, loc="lower center", ncols=columns, frameon=False)
