"""The charts of the Report sheet. Their captions are cells, and so follow the language."""

from typing import Any

from tbxl_udfs.sheet_functions.report.charts import BARS, LARGEST_CHARTED, MOST_TICKS, POINT, TICK
from tbxl_workbook.model import Target
from tbxl_workbook.sheets.report_blocks import Block, Blocks
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import (
    Area,
    Constant,
    Formula,
    first_of,
    or_space,
    unless_error,
    when_number,
)
from tbxl_workbook.writing.page import Page

LABELS = ("People", "Size", "Unit", "Mirror", "Infected", "Cross", "Distribution", "No groups")
BLOCKS = {
    "Method points": Block(POINT, 6, spare=2),
    "Group points": Block(POINT, 22, spare=3, most=45),
    "Ratio points": Block(POINT, 22, spare=3, most=45),
    "Ratio ticks": Block(TICK, MOST_TICKS, is_fixed=True),
    "Distribution": Block(BARS, LARGEST_CHARTED),
    "Upper distribution": Block(BARS, LARGEST_CHARTED - 9),
}
_CHARTS = ("Method points", "Distribution", "Group points", "Ratio points")
# Of all the reactions, and of the larger ones, which has the legend.
_HISTOGRAM_ROWS = {"Distribution": 10, "Upper distribution": 13}
# The plot leaves room on its left for the labels.
_LABELS_WIDTH = 0.42
_MOST_ROWS = 36


def heights(blocks: Blocks) -> dict[str, int]:
    """The rows of each chart that the data allow, with its caption. A template has them all."""
    rows = {name: min(5 + int(0.68 * len(blocks[name].cells)), _MOST_ROWS) for name in _CHARTS}
    rows["Distribution"] = 1 + sum(_HISTOGRAM_ROWS.values())
    return {
        name: rows[name] for name in _CHARTS if name == _CHARTS[0] or blocks.filled.get(name, 1)
    }


def draw(page: Page, blocks: Blocks, name: str, at: tuple[int, int], height: int) -> None:
    """A chart under its caption."""
    row, column = at
    caption: Formula
    if name == "Distribution":
        caption = blocks.label("Distribution")
        grown = (height - 1 - sum(_HISTOGRAM_ROWS.values())) // 2
        for part, rows in _HISTOGRAM_ROWS.items():
            _histogram(page, blocks, part, (row + 1, column), rows + grown)
            row += rows + grown
    else:
        caption = blocks.column(name, "Caption").part(0)
        if name == "Group points":
            caption = first_of(caption, blocks.label("No groups"))
        _points(page, blocks, name, (row + 1, column), height - 1)
    page.cell(*at, unless_error(caption), "strong shrink")


def _points(page: Page, blocks: Blocks, name: str, at: tuple[int, int], height: int) -> None:
    """Estimates as points with whiskers, each in a row of its own."""
    book, is_ratio = page.book, name == "Ratio points"
    start, heights, sound, doubtful, upper = (
        book.plot(blocks.column(name, heading))
        for heading in ("Label at", "Height", "Sound", "Doubtful", "Upper")
    )
    whiskers = charts.error_bars(*(book.zeroed(blocks.column(name, h)) for h in ("Below", "Above")))
    chart = charts.Chart(page, "scatter", None)
    chart.keep_labels_whole()
    if is_ratio:
        _ticks(chart, blocks)
    diamond = charts.dots(styles.RED, 9)
    diamond["marker"]["type"] = "diamond"
    for values, look in ((sound, charts.dots(styles.NAVY, 7)), (doubtful, diamond)):
        # A point with no height is not drawn, in any program.
        rows = range(len(values.cells))
        own = book.cells([[when_number(values.part(i), heights.part(i))] for i in rows])
        chart.add(" ", values, book.plot(own), look | {"x_error_bars": whiskers})
    # LibreOffice scales an axis without its error bars.
    chart.add(" ", upper, heights, charts.UNSEEN)
    # A series' name is the one label that both programs keep live.
    names = blocks.column(name, "Label")
    label = {"series_name": True, "position": "left", "font": charts.font(9)}
    for i in range(len(names.cells)):
        text = book.cells([[or_space(names.part(i))]])
        chart.add(text, start.part(i), heights.part(i), charts.UNSEEN | {"data_labels": label})
    hidden = {"visible": False, "min": 0, "max": 1, "major_gridlines": {"visible": False}}
    across = hidden if is_ratio else charts.axis("", 'General"%"', lines=True, min=0)
    below = 1.6 / height
    layout = {"x": _LABELS_WIDTH, "y": 0.02, "width": 0.96 - _LABELS_WIDTH, "height": 0.98 - below}
    chart.chart.set_plotarea({"layout": layout})
    chart.place(at, (height, 1), across, hidden, legend=False)


def _ticks(chart: charts.Chart, blocks: Blocks) -> None:
    """An axis of points along the foot, whose error bars are its ticks and the line at 1."""
    book = chart.page.book
    names, *places = (blocks.column("Ratio ticks", heading) for heading in TICK)
    ticks = range(len(names.cells))
    lines = {0.02: charts.line(styles.GREY, width=0.75), 1: charts.line(styles.GREY, True, 0.75)}
    for own, (length, look) in zip(places, lines.items(), strict=True):
        foot = book.plot(book.cells([[when_number(own.part(i), Constant(0))] for i in ticks]))
        upright = {"type": "fixed", "value": length, "direction": "plus", "end_style": 0}
        bars = {"y_error_bars": upright | {"line": look["line"]}}
        chart.add(" ", book.plot(own), foot, charts.UNSEEN | bars)
    across, zero = book.zeroed(places[0]), book.cells([[0]])
    label = {"series_name": True, "position": "below", "font": charts.font(9)}
    for i in ticks:
        text = book.cells([[or_space(names.part(i))]])
        chart.add(text, across.part(i), zero, charts.UNSEEN | {"data_labels": label})


def _histogram(page: Page, blocks: Blocks, name: str, at: tuple[int, int], height: int) -> None:
    book = page.book
    classes = blocks.column(name, "Class")
    classes = book.cells([[or_space(classes.part(i))] for i in range(len(classes.cells))])
    series = {
        "People": ("People", charts.bars(styles.PALE_BLUE)),
        "Mirror": ("Mirrored infected", charts.line(styles.ORANGE, width=1)),
        "Infected": ("Mixture, infected", charts.line(styles.NAVY, width=2.25)),
        "Cross": ("Mixture, cross-reactions", charts.line(styles.NAVY, dashed=True, width=1.25)),
    }
    chart = charts.Chart(page, "column", None)
    for key, (heading, look) in series.items():
        if key == "People" or not blocks.report or blocks.label(key).value:
            label = book.cells([[or_space(blocks.label(key))]])
            chart.add(label, classes, book.plot(blocks.column(name, heading)), look)
    # LibreOffice does not take an axis's title from a cell, so there it is one for all languages.
    if book.target is Target.LIBREOFFICE:
        across = charts.axis(blocks.label("Unit").value or "mm")
        upward = charts.axis("n", lines=True, min=0)
    else:
        across = _titled(blocks.label("Size"), charts.axis(""))
        upward = _titled(blocks.label("People"), charts.axis("", lines=True, min=0))
    chart.place(at, (height, 1), across, upward, legend=name != "Distribution")


def _titled(cell: Area, axis: dict[str, Any]) -> dict[str, Any]:
    return axis | {"name": f"={cell.address}", "data": [cell.value or " "]}
