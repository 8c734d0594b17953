"""How the Retest and BCG sheets show an estimate that may be doubtful."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from tbxl.two_tests.retest import DOUBTFUL
from tbxl_workbook.terminal import cell_text
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.book import Printed
from tbxl_workbook.writing.formulas import Area, Formula, Native, unless_error
from tbxl_workbook.writing.page import Page


def flag(page: Page, row: int, column: int, verdict: Formula) -> Area:
    """Show the word Doubtful, or nothing."""
    return page.cell(row, column, unless_error(verdict), "warning strong right")


def mark_doubtful(page: Page, verdicts: Area, *bounds: int) -> None:
    """Show cells in red italics while their verdict is Doubtful.

    ``verdicts`` must be on the same sheet. It is one cell for all rows, or one for each row.
    """
    is_one = len(verdicts.cells) == 1
    cell = xl_rowcol_to_cell(verdicts.row, verdicts.column, row_abs=is_one, col_abs=True)
    page.when(f"={_holds_text(cell, DOUBTFUL)}", styles.DOUBTFUL, *bounds)


def add_estimates(
    chart: charts.Chart, name: str, labels: Area, estimates: Area, verdicts: Area
) -> None:
    """Add estimates to a chart, as points with error bars. A doubtful one is a triangle.

    ``estimates`` has three columns: the estimate, its lower limit and its upper limit.
    """
    book, whiskers = chart.page.book, charts.whiskers(chart.page, estimates)
    # The shape differs, since colour is lost in print and LibreOffice draws no hollow marker.
    doubted = charts.dots(styles.RED, 8)
    doubted["marker"]["type"] = "triangle"
    for label, verdict, look in (
        (name, "", charts.dots(styles.NAVY, 7)),
        (DOUBTFUL, DOUBTFUL, doubted),
    ):
        rows = range(len(estimates.cells))
        own = [[_if_verdict(verdict, verdicts.part(i), estimates.part(i, 0))] for i in rows]
        chart.add(label, labels, book.plot(book.cells(own)), look | {"y_error_bars": whiskers})


def keep_fit_for_printing(
    page: Page, title: str, labels: Mapping[str, tuple[str, str]], figures: Sequence[Sequence[Any]]
) -> None:
    """Keep estimates and their limits for the terminal. Each row has its label and its style."""
    rows = [
        [label, *(cell_text(cell, style) for cell in row)]
        for (label, style), row in zip(labels.values(), figures, strict=True)
        if row[0] != ""
    ]
    if rows:
        columns = [(heading, "") for heading in ("Quantity", "Estimate", "Lower", "Upper")]
        page.book.printed.append(Printed(title, columns, rows))


def _holds_text(cell: str, text: str) -> str:
    """Return a formula that tests whether a cell holds this text."""
    # In LibreOffice, text from an add-in's array equals no other text until LEFT has copied it.
    return f'LEFT({cell},99)="{text}"'


def _if_verdict(wanted: str, verdict: Area, estimate: Area) -> Formula:
    """Return a formula for the estimate, which is blank unless its verdict is ``wanted``."""

    def evaluate(*_: Area) -> Any:
        return estimate.value if verdict.value == wanted else ""

    return Native(f'IF({_holds_text("{0}", wanted)},{{1}},"")', evaluate, verdict, estimate)
