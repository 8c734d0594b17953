"""The chart of a trend, on the Report and on Trends: points, intervals and fitted lines."""

from collections.abc import Callable

from tbxl.report.document.plots import MOST_TICKS
from tbxl_udfs.sheet_functions.trend_chart import AXES, OF_A_LINE
from tbxl_workbook.sheets import counts
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, or_space
from tbxl_workbook.writing.page import Page

# The margins in pixels: for the risks on the left, the title above, and the years below.
_LEFT, _TOP, _FOOT = 50, 36, 28


def draw(
    page: Page,
    column: Callable[[str], Area],
    lines: int,
    at: tuple[int, int],
    size: tuple[int, int],
    names_width: int,
) -> None:
    """Draw the table of `trend_chart.laid_out`. ``column`` gives its cells by their heading."""
    book, chart = page.book, charts.Chart(page, "scatter", None)
    title, *axes = map(column, AXES)
    years, years_at, risks, risks_at = (each.part(slice(MOST_TICKS)) for each in axes)
    chart.rules(years_at, 0.02, charts.line(styles.GREY, width=0.75), upright=True)
    chart.rules(risks_at, 1, charts.line(styles.RULE, width=0.5), upright=False)
    chart.ticks(years, years_at, upright=True)
    chart.ticks(risks, risks_at, upright=False)
    for line in range(lines):
        _line(chart, line, *(column(f"{name} {line + 1}") for name in OF_A_LINE))
    corner = book.cells([[0.6, 1]])
    chart.title_from(title.part(0), corner.part(0, 0), corner.part(0, 1))
    chart.keep_labels_whole()

    width, height = page.pixels(at[1], size[1]), size[0] * charts.ROW_PIXELS
    layout = {"x": _LEFT / width, "width": 1 - (_LEFT + names_width) / width}
    layout |= {"y": _TOP / height, "height": 1 - (_TOP + _FOOT) / height}
    chart.chart.set_plotarea({"layout": layout})
    chart.place(at, size, charts.HIDDEN_AXIS, charts.HIDDEN_AXIS, legend=False)


def _line(chart: charts.Chart, line: int, name: Area, *columns: Area) -> None:
    """Draw one area's points and fitted line.

    Its name is written at the right, because a legend would have unused entries.
    """
    book, colour = chart.page.book, styles.SERIES[line % len(styles.SERIES)]
    x, y, below, above, *ends = columns
    fitted_x, fitted_y, leader_x, leader_y = (book.plot(each.part(slice(2))) for each in ends)
    label = book.cells([[or_space(name.part(0))]])
    whiskers = charts.error_bars(book.zeroed(below), book.zeroed(above))
    whiskers["line"] = {"color": colour, "width": 0.75}
    points = counts.marked(line, colour, 7) | {"y_error_bars": whiskers}
    chart.add(label, book.plot(x), book.plot(y), points)
    chart.add(" ", fitted_x, fitted_y, charts.line(colour, width=1.5))
    named = charts.named(colour, 2, 1)
    named["data_labels"] |= {"position": "right", "font": charts.font(9, colour=colour)}
    dotted = {"line": {"color": colour, "width": 0.5, "dash_type": "round_dot"}}
    chart.add(label, leader_x, leader_y, charts.UNSEEN | dotted | named)
