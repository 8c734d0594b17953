"""Builds the workbook's only sheet: a small grid and a chart for each function.

Each formula is stored with the value that the library computes for it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range

from no_install.lambdas import LAMBDAS, as_stored
from tbxl import __version__
from tbxl_udfs import FUNCTIONS
from tbxl_workbook.examples import papers
from tbxl_workbook.writing import charts, styles

TAB = "tbxl"
_CHART_COLUMN, _CHART_ROWS, _CHART_WIDTH = 7, 12, 340
_SIDES = ("lower", "upper")
_INTRODUCTION = (
    "These four functions need no Python and no macros, but Microsoft 365, Excel 2024 or Excel on "
    "the web: other programs show errors. Each has a _LIMIT function for its 95% confidence "
    "interval (CI). They give no warnings: the full tbxl does.",
    "Type over the yellow cells. To lengthen a grid, insert rows inside it, and copy down any "
    "formula beside them. Delete the rows that you do not need, since a blank is refused.",
    "To use the functions in your own workbook: open both, right-click this sheet's tab, choose "
    "Move or Copy, pick your workbook, and tick Create a copy.",
)


@dataclass(frozen=True)
class Grid:
    """A block of input numbers under headings. ``top`` is its first row of numbers, from 0."""

    top: int
    rows: list[tuple[float, ...]]

    @property
    def bottom(self) -> int:
        return self.top + len(self.rows) - 1

    def address(self, column: int) -> str:
        """Return the A1 address of a column's numbers."""
        return xl_range(self.top, column, self.bottom, column)

    def values(self, column: int) -> list[float]:
        """Return the numbers in a column."""
        return [row[column] for row in self.rows]

    def series(self, column: int, skipped: int = 0) -> list[Any]:
        """Return a column as a range for a chart, without its first ``skipped`` rows."""
        return [TAB, self.top + skipped, column, self.bottom, column]


class Page:
    """The sheet, which is written from the top down. ``row`` is the next free row."""

    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self.book, self.sheet, self.row = book, book.add_worksheet(TAB), 0

    def style(self, names: str) -> Any:
        """Return the cell format for these style names."""
        return self.book.add_format(styles.properties(names))

    def text(self, text: str, style: str, lines: int = 1) -> None:
        """Write text in one merged row across the page."""
        self.sheet.merge_range(self.row, 0, self.row, _CHART_COLUMN, text, self.style(style))
        self.sheet.set_row_pixels(self.row, max(24, 18 * lines))
        self.row += 1

    def section(self, name: str, about: str) -> None:
        """Write the heading of a function's section: its usage and a description."""
        self.row += 1
        self.text(FUNCTIONS[name].usage, "section")
        self.text(FUNCTIONS[f"{name}_LIMIT"].usage, "code")
        self.text(about, "quiet wrap", lines=2)

    def grid(self, columns: dict[str, str], rows: list[tuple[float, ...]]) -> Grid:
        """Write a grid of input numbers. ``columns`` maps each heading to its number style."""
        self.sheet.write_row(self.row, 0, columns, self.style("input_heading right"))
        grid = Grid(self.row + 1, rows)
        for column, style in enumerate(columns.values()):
            typed = self.style(f"input {style}")
            self.sheet.write_column(grid.top, column, grid.values(column), typed)
        self.row = grid.bottom + 1
        return grid

    def setting(self, label: str, value: float) -> str:
        """Write a labelled input cell, and return its address."""
        self.sheet.write_string(self.row, 0, label, self.style(""))
        self.sheet.write_number(self.row, 1, value, self.style("input"))
        self.row += 1
        return f"B{self.row}"

    def result(self, label: str, formula: str, value: float, style: str) -> str:
        """Write a labelled formula, and return its address.

        The cell is aligned left, so that a refusal can overflow into the cells beside it.
        """
        self.sheet.write_string(self.row, 0, label, self.style("strong"))
        self.formula(self.row, 1, formula, value, f"strong left {style}")
        self.row += 1
        return f"B{self.row}"

    def limits(self, name: str, addresses: str, values: Sequence[Any], style: str) -> None:
        """Write a row for each confidence limit of the function with this name."""
        for side in _SIDES:
            limit = FUNCTIONS[f"{name}_LIMIT"].strictly(side, *values)
            self.result(f"95% CI, {side}", f'={name}_LIMIT("{side}",{addresses})', limit, style)

    def formula(self, row: int, column: int, formula: str, value: Any, style: str) -> None:
        """Write a dynamic array formula. Excel would put @ before a LAMBDA in an ordinary one."""
        cell = row, column, row, column
        self.sheet.write_dynamic_array_formula(*cell, formula, self.style(style), value)

    def chart(self, grid: Grid, kind: str, series: list[Any], x: Any, y: Any) -> None:
        """Insert a chart beside the grid, and move the next free row below both."""
        chart = self.book.add_chart({"type": kind})
        for each in series:
            chart.add_series(each)
        chart.set_x_axis(x)
        chart.set_y_axis(y)
        chart.set_legend({"none": True})
        chart.set_chartarea({"border": {"color": styles.RULE}})
        chart.set_size({"width": _CHART_WIDTH, "height": _CHART_ROWS * charts.ROW_PIXELS - 6})
        self.sheet.insert_chart(grid.top - 1, _CHART_COLUMN, chart, {"object_position": 2})
        self.row = max(self.row, grid.top - 1 + _CHART_ROWS)


def content() -> bytes:
    """Return the bytes of the workbook."""
    output = BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        # A fixed date, so that the file is always the same.
        made = {"comments": f"Written by tbxl {__version__}", "created": datetime(2026, 1, 1)}
        book.set_properties(made)
        # Mark the file as calculated by a current Excel, so that a program without LAMBDA keeps the
        # stored results.
        book.calc_on_load, book.calc_id = False, 191029
        for name, formula in LAMBDAS.items():
            book.define_name(name, as_stored(formula))
        page = Page(book)
        page.sheet.hide_gridlines(2)
        page.sheet.set_column_pixels(0, 0, 120)
        page.sheet.set_column_pixels(1, _CHART_COLUMN - 2, 100)
        page.sheet.set_column_pixels(_CHART_COLUMN - 1, _CHART_COLUMN - 1, 20)
        page.sheet.set_column_pixels(_CHART_COLUMN, _CHART_COLUMN, _CHART_WIDTH + 4)
        page.text("tbxl, with nothing to install", "title")
        for paragraph in _INTRODUCTION:
            page.text(paragraph, "wrap", lines=2)
        _risk(page)
        _trend(page)
        page.sheet.set_h_pagebreaks([page.row])
        _mirror(page)
        _bcg(page)
        page.sheet.set_paper(9)
        page.sheet.fit_to_pages(1, 0)
    return output.getvalue()


def _risk(page: Page) -> None:
    """Write the section for ARTI."""
    page.section(
        "ARTI",
        "The annual risk of infection, from a prevalence and the exact mean age (children aged 6 "
        "are 6.5). Example: the Transkei in 1972, from de Ville de Goyet (1974).",
    )
    rows = [(round(1 - negative, 3), age, tested) for _, age, tested, negative in papers.TRANSKEI]
    grid = page.grid({"Prevalence": "0.0%", "Mean age": "general", "Tested": "count"}, rows)
    headings = ["Annual risk", *(f"95% CI, {side}" for side in _SIDES)]
    page.sheet.write_row(grid.top - 1, 3, headings, page.style("heading right"))
    for row, (prevalence, age, tested) in enumerate(rows, grid.top):
        addresses = f"A{row + 1},B{row + 1}"
        risk = FUNCTIONS["ARTI"].strictly(prevalence, age)
        page.formula(row, 3, f"=ARTI({addresses})", risk, "0.00%")
        for column, side in enumerate(_SIDES, 4):
            limit = FUNCTIONS["ARTI_LIMIT"].strictly(side, prevalence, age, tested)
            formula = f'=ARTI_LIMIT("{side}",{addresses},C{row + 1})'
            page.formula(row, column, formula, limit, "0.00%")
    # Bars are used because a chart plots a refusal as 0, and a point at 0 would look like a result.
    series = {"categories": grid.series(1), "values": grid.series(3), **charts.bars(styles.BLUE)}
    axes = charts.axis("Mean age"), charts.axis("Annual risk", "0%", lines=True)
    page.chart(grid, "column", [series], *axes)


def _trend(page: Page) -> None:
    """Write the section for TREND_SLOPE."""
    page.section(
        "TREND_SLOPE",
        "The annual decline in the risk. Unlike SLOPE, it is positive for a fall. A risk year is "
        "the survey's midpoint less half the mean age. Example: Korea, from Cauthen, Pio and ten "
        "Dam (1988).",
    )
    rows = [(0.0423, 1964.25), (0.0414, 1969.45), (0.0232, 1974.45), (0.0236, 1979.45)]
    grid = page.grid({"Annual risk": "0.00%", "Risk year": "0.00"}, [*rows, (0.0197, 1984.1)])
    decline = FUNCTIONS["TREND_SLOPE"].strictly(grid.values(0), grid.values(1))
    addresses = f"{grid.address(0)},{grid.address(1)}"
    page.result("Annual decline", f"=TREND_SLOPE({addresses})", decline, "0.0%")
    page.limits("TREND_SLOPE", addresses, [grid.values(0), grid.values(1)], "0.0%")
    fitted = {"trendline": {"type": "exponential", "line": {"color": styles.ORANGE}}}
    series = {"categories": grid.series(1), "values": grid.series(0), **charts.dots(styles.NAVY)}
    axes = charts.axis("Risk year", "0"), charts.axis("Annual risk", "0.0%", lines=True)
    page.chart(grid, "scatter", [series | fitted], *axes)


def _mirror(page: Page) -> None:
    """Write the section for NYBOE_INFECTED."""
    page.section(
        "NYBOE_INFECTED",
        "The mirror-image method: those at the mode, plus twice those above it. Read the mode of "
        "the infected from the chart, which leaves out 0 mm. Example: INVENTED numbers.",
    )
    sizes, counts, mode = FUNCTIONS["NYBOE_INFECTED"].example
    rows = [(size, count) for (size,), (count,) in zip(sizes, counts, strict=True)]
    grid = page.grid({"Induration (mm)": "general", "People": "count"}, rows)
    infected = FUNCTIONS["NYBOE_INFECTED"].strictly(sizes, counts, mode)
    arguments = f"{grid.address(0)},{grid.address(1)},{page.setting('Mode (mm)', mode)}"
    cell = page.result("Infected", f"=NYBOE_INFECTED({arguments})", infected, "count")
    page.limits("NYBOE_INFECTED", arguments, [sizes, counts, mode], "count")
    share = f'=IF(ISNUMBER({cell}),{cell}/SUM({grid.address(1)}),"")'
    page.result("Prevalence", share, infected / sum(grid.values(1)), "0.0%")
    series = {"categories": grid.series(0, 1), "values": grid.series(1, 1)}
    axes = charts.axis("Induration (mm)"), charts.axis("People", lines=True)
    page.chart(grid, "column", [series | charts.bars(styles.BLUE)], *axes)


def _bcg(page: Page) -> None:
    """Write the section for TEN_DAM_PREVALENCE."""
    page.section(
        "TEN_DAM_PREVALENCE",
        "The prevalence from tests before and after BCG, which enlarges the reactions of all but "
        "the infected. A row is one pair of sizes; the line marks no change. Example: INVENTED "
        "numbers.",
    )
    (_, *seconds), *table = FUNCTIONS["TEN_DAM_PREVALENCE"].example[0]
    rows = [
        (first, second, people)
        for first, *counts in table
        for second, people in zip(seconds, counts, strict=True)
        if people
    ]
    grid = page.grid({"Before (mm)": "general", "After (mm)": "general", "People": "count"}, rows)
    columns = [grid.values(column) for column in range(3)]
    addresses = ",".join(grid.address(column) for column in range(3))
    prevalence = FUNCTIONS["TEN_DAM_PREVALENCE"].strictly(*columns)
    page.result("Prevalence", f"=TEN_DAM_PREVALENCE({addresses})", prevalence, "0.0%")
    page.limits("TEN_DAM_PREVALENCE", addresses, columns, "0.0%")
    pairs = {"categories": grid.series(0), "values": grid.series(1), **charts.dots(styles.NAVY)}
    unchanged = pairs | {"values": grid.series(0), **charts.line(styles.ORANGE, width=1)}
    axes = charts.axis("Before BCG (mm)"), charts.axis("After BCG (mm)", lines=True)
    page.chart(grid, "scatter", [pairs, unchanged], *axes)
