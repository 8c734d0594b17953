"""The charts of the Report sheet. Their titles and legends are cells, and follow the language."""

from functools import partial
from typing import Any

from tbxl.report.document.plots import MOST_TICKS
from tbxl.report.document.survey_plots import LARGEST_CHARTED
from tbxl_udfs.sheet_functions.report.charts import (
    BARS,
    KEYS,
    POINT,
    SERIES,
    TICK,
    TREND_LINES,
    key_ends,
)
from tbxl_udfs.sheet_functions.trend_chart import columns_for
from tbxl_workbook.model import Target
from tbxl_workbook.sheets import trend_chart
from tbxl_workbook.sheets.report_blocks import Block, Blocks
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, or_space, when_number
from tbxl_workbook.writing.page import Page

LABELS = ("People", "Size", "Mirror", "Infected", "Cross", "Estimate", "Doubtful")
FIRST = "Method chart"
BLOCKS = {
    FIRST: Block(POINT, 6, spare=2),
    "Group chart": Block(POINT, 25, spare=3, most=45),
    "Ratio chart": Block(POINT, 25, spare=3, most=45),
    "Ratio ticks": Block(TICK, MOST_TICKS, is_fixed=True),
    "Distribution": Block(BARS, LARGEST_CHARTED),
    "Upper distribution": Block(BARS, LARGEST_CHARTED - 9),
    "Trend chart": Block(columns_for(TREND_LINES), 10, spare=3),
}
_FIXED_HEIGHTS = {"Distribution": 14, "Upper distribution": 14, "Trend chart": 14}
# These are in their order on the sheet. The charts that are blank for some data come last.
_LATER = ("Group chart", "Distribution", "Upper distribution", "Ratio chart", "Trend chart")
# This proportion of the chart's width is left free for the labels.
_LABELS_WIDTH = 0.42
# The heights in rows of a title, an axis and a legend.
_TITLE_ROWS, _AXIS_ROWS, _LEGEND_ROWS = 1.7, 1.3, 1.4
_MOST_ROWS = 37
# The width in pixels for the names of a trend's lines.
_NAMES_WIDTH = 130
# The options for each of a histogram's `SERIES`, by the key of its label.
_LOOKS = {
    "People": charts.bars(styles.PALE_BLUE),
    "Mirror": charts.line(styles.ORANGE, width=1),
    "Infected": charts.line(styles.NAVY, width=2.25),
    "Cross": charts.line(styles.NAVY, dashed=True, width=1.25),
}
# This format hides the labels of an axis that has no bars.
_PEOPLE_FORMAT = '[<0.01]"";General'


def heights(blocks: Blocks) -> dict[str, int]:
    """Return the height in rows of each chart after the first.

    A chart that the data do not allow is left out. An empty template has all the charts.
    """
    rows = {name: min(6 + int(0.68 * len(blocks[name].cells)), _MOST_ROWS) for name in _LATER}
    # The chart of groups always has the row for everyone.
    fewest = {"Group chart": 2}
    return {
        name: (rows | _FIXED_HEIGHTS)[name]
        for name in _LATER
        if not blocks.report or blocks.filled[name] >= fewest.get(name, 1)
    }


def draw(page: Page, blocks: Blocks, name: str, at: tuple[int, int], size: tuple[int, int]) -> None:
    """Draw a chart at (row, column), with a ``size`` of (rows, columns)."""
    if name == "Trend chart":
        trend_chart.draw(page, partial(blocks.column, name), TREND_LINES, at, size, _NAMES_WIDTH)
    elif BLOCKS[name].columns is BARS:
        _histogram(page, blocks, name, at, size)
    else:
        _points(page, blocks, name, at, size)


def _points(
    page: Page, blocks: Blocks, name: str, at: tuple[int, int], size: tuple[int, int]
) -> None:
    """Draw estimates as points with confidence intervals, each in a row of its own."""
    book, is_ratio = page.book, name == "Ratio chart"
    start, heights, sound, doubtful, upper = (
        book.plot(blocks.column(name, heading))
        for heading in ("Label at", "Height", "Sound", "Doubtful", "Upper")
    )
    whiskers = charts.error_bars(*(book.zeroed(blocks.column(name, h)) for h in ("Below", "Above")))
    chart = charts.Chart(page, "scatter", None)
    diamond = charts.dots(styles.RED, 9)
    diamond["marker"]["type"] = "diamond"
    for key, values, look in (
        ("Estimate", sound, charts.dots(styles.NAVY, 7)),
        ("Doubtful", doubtful, diamond),
    ):
        # A point with no height is not drawn, in any program.
        rows = range(len(values.cells))
        own = book.cells([[when_number(values.part(i), heights.part(i))] for i in rows])
        label = book.cells([[or_space(blocks.label(key))]])
        chart.add(label, values, book.plot(own), look | {"x_error_bars": whiskers})
    # LibreOffice scales an axis without its error bars.
    chart.add(" ", upper, heights, charts.UNSEEN, listed=False)
    if is_ratio:
        _ratio_axis(chart, blocks)
    # The name of a series is the only kind of label that both Excel and LibreOffice update.
    names = blocks.column(name, "Label")
    for i in range(len(names.cells)):
        chart.label(names.part(i), start.part(i), heights.part(i), "left")
    corner = book.cells([[0, 1]])
    chart.title_from(blocks.column(name, "Caption").part(0), corner.part(0, 0), corner.part(0, 1))
    chart.keep_labels_whole()

    percent = charts.axis("", 'General"%"', lines=True, min=0)
    above, below = _TITLE_ROWS / size[0], (_AXIS_ROWS + (0 if is_ratio else _LEGEND_ROWS)) / size[0]
    layout = {"x": _LABELS_WIDTH, "width": 0.96 - _LABELS_WIDTH}
    chart.chart.set_plotarea({"layout": layout | {"y": above, "height": 1 - above - below}})
    across = charts.HIDDEN_AXIS if is_ratio else percent
    chart.place(at, size, across, charts.HIDDEN_AXIS, legend=not is_ratio)


def _ratio_axis(chart: charts.Chart, blocks: Blocks) -> None:
    """Draw the ticks of the ratios, and the line at 1."""
    names, places, no_difference = (blocks.column("Ratio ticks", heading) for heading in TICK)
    chart.rules(places, 0.02, charts.line(styles.GREY, width=0.75), upright=True)
    chart.rules(no_difference, 1, charts.line(styles.GREY, True, 0.75), upright=True)
    chart.ticks(names, places, upright=True)


def _histogram(
    page: Page, blocks: Blocks, name: str, at: tuple[int, int], size: tuple[int, int]
) -> None:
    """Draw a histogram of the reactions, with the methods' curves over it."""
    book = page.book
    classes = blocks.column(name, "Class")
    classes = book.cells([[or_space(classes.part(i))] for i in range(len(classes.cells))])
    chart = charts.Chart(page, "column", None)
    for (label_key, look), heading, key in zip(_LOOKS.items(), SERIES, KEYS, strict=True):
        if blocks.report and not blocks.label(label_key).value:
            continue
        label = book.cells([[or_space(blocks.label(label_key))]])
        chart.add(label, classes, book.plot(blocks.column(name, heading)), look)
        if not blocks.report:
            _key(chart, label, classes, blocks.column(name, key), look)
    title, height = (blocks.column(name, heading) for heading in ("Title", "Title at"))
    if blocks.report and book.target is not Target.LIBREOFFICE:
        # The title and the legend are then outside the plot, and need no space above the bars.
        height = blocks.column(name, "People")
    chart.title_from(title.part(0), classes, book.plot(height))
    chart.keep_labels_whole()

    across, upward = charts.axis(""), charts.axis("", _PEOPLE_FORMAT, bool(blocks.report), min=0)
    if not blocks.report:
        # Results in words have no histogram, and the template must then not print bare axes.
        across, upward = (axis | {"line": {"none": True}} for axis in (across, upward))
    # LibreOffice does not take an axis's title from a cell. The title and legend explain the axes.
    if book.target is not Target.LIBREOFFICE:
        across = _titled(blocks.label("Size"), across)
        upward = _titled(blocks.label("People"), upward)
    else:
        # LibreOffice also slants crowded labels, unless they are given an angle.
        across["num_font"]["rotation"] = -1
    chart.place(at, size, across, upward, legend=bool(blocks.report))


def _key(
    chart: charts.Chart, label: Area, classes: Area, heights: Area, look: dict[str, Any]
) -> None:
    """Draw one entry of the template's own legend: a short line with its name."""
    rows = len(classes.cells)
    named = charts.named("#404040", rows, key_ends(rows)[1])
    named["data_labels"] |= {"position": "right", "font": charts.font(9)}
    sample = charts.line(look["fill"]["color"], width=6) if "fill" in look else look
    chart.add(label, classes, chart.page.book.plot(heights), sample | named)


def _titled(cell: Area, axis: dict[str, Any]) -> dict[str, Any]:
    """Return the options of an axis, with its title taken from a cell."""
    return axis | {"name": f"={cell.address}", "data": [cell.value or " "]}
