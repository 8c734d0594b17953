"""A sheet that people read: titles, paragraphs, result tables and how it prints."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from tbxl.core.notes import DOUBTFUL
from tbxl.inputs.values.cells import REFUSAL, is_blank
from tbxl_workbook.writing import styles
from tbxl_workbook.writing.book import Book, Printed
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    Formula,
    Pick,
    first_of,
    fixed,
    joined,
    next_in_list,
    same_cell,
    unless_error,
)
from tbxl_workbook.writing.sheet import Sheet

ROW_HEIGHT = 15
NOT_LIVE = (
    "Any results shown are stored ones: tbxl is not connected (see Start), or a yellow cell "
    "holds an error."
)
_PAST_PRINT = "The rows have grown past the print range. Select them, and set it again."
_NOTE_CELLS = 4
# This is XlsxWriter's code for A4 paper.
_A4 = 9
# Counting the cells above each cell is too slow for a longer list.
_LONGEST_COUNTED = 300


@dataclass(frozen=True)
class Shown:
    """A column of a result table: its heading in the function's result, and on the sheet."""

    source: str
    style: str
    heading: str = ""
    width: float = 0
    # The last column of a table may extend over several columns of the sheet.
    span: int = 1


def doubted(note: str) -> str:
    """Return a formula that tests whether the note in this cell marks a doubtful estimate."""
    return f'ISNUMBER(FIND("{DOUBTFUL.text}",{note}))'


class Page(Sheet):
    """A visible sheet. Rows and columns count from 0."""

    def __init__(self, book: Book, tab: str) -> None:
        super().__init__(book, tab)
        self.book = book
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(_A4)
        self.sheet.set_margins(0.4, 0.4, 0.6, 0.7)
        self.sheet.set_footer("&L&10&A&R&10&P / &N")
        self._widths: dict[int, float] = {}

    def widths(self, column: int, widths: Sequence[float]) -> None:
        """Set the widths of the columns from ``column`` on. A width of 0 changes nothing."""
        for at, width in enumerate(widths, column):
            if width:
                self._widths[at] = width
                self.sheet.set_column(at, at, width)

    def hide_columns(self, first: int, last: int) -> None:
        """Hide the columns from ``first`` to ``last``, inclusive."""
        self._widths |= dict.fromkeys(range(first, last + 1), 0)
        self.sheet.set_column(first, last, 0, None, {"hidden": True})

    def pixels(self, column: int, span: int) -> int:
        """Return the width in pixels of ``span`` columns, from ``column`` on."""
        widths = (self._widths.get(at, 8.43) for at in range(column, column + span))
        return sum(int(7 * width + 5) for width in widths if width)

    def title(self, title: str, explanation: str) -> None:
        """Write the sheet's title, and a line of explanation under it."""
        self.sheet.set_row(0, 26)
        self.put(0, 0, title, "title")
        self.explain(explanation)

    def explain(self, text: str | Formula, style: str = "quiet") -> None:
        """Write the line under the title.

        A warning replaces it while the results are out of date or incomplete.
        """
        if alarms := [cell for cell in (self.book.staleness, self.book.overflow) if cell]:
            usual = self.book.cells([[text]])
            self.cell(1, 0, first_of(*alarms, usual), style)
            is_alarm = '=OR(LEFT($A$2,12)="Out of date:",LEFT($A$2,11)="Incomplete:")'
            self.when(is_alarm, {"font_color": styles.RED, "bold": True}, 1, 0, 1, 0)
        elif isinstance(text, str):
            self.put(1, 0, text, style)
        else:
            self.cell(1, 0, text, style)

    def paragraph(
        self, row: int, column: int, span: int, text: str | Formula, style: str = "", lines: int = 1
    ) -> None:
        """Write wrapped text in merged cells, ``span`` columns wide and ``lines`` rows high."""
        style = f"wrap left {style}"
        last = row + lines - 1, column + span - 1
        self.sheet.merge_range(row, column, *last, "", self.book.format(style))
        if isinstance(text, str):
            self.put(row, column, text, style)
        else:
            self.cell(row, column, text, style)
            self.mark_refusals(row, column, row, column)

    def show(
        self, row: int, column: int, source: Area, looks: Sequence[str], pick: Pick = same_cell
    ) -> Area:
        """Show cells of the hidden sheet, with one style for each column."""
        for i in range(len(source.cells)):
            for j, look in enumerate(looks):
                self.cell(row + i, column + j, pick(source, i, j, (row, column + j)), look)
        return Area(self.tab, row, column, source.cells)

    def block(
        self, row: int, column: int, formula: Formula, height: int, looks: Sequence[str]
    ) -> Area:
        """Show a formula whose result is a table."""
        return self.show(row, column, self.book.working(formula, height, len(looks)), looks)

    def headings(self, row: int, column: int, shown: Sequence[Shown]) -> None:
        """Write a table's headings, and set the widths of its columns."""
        self.widths(column, [each.width for each in shown])
        for at, each in enumerate(shown, column):
            if len(each.heading or each.source) >= self._widths.get(at, 8.43):
                self.sheet.set_row(row, 2 * ROW_HEIGHT)
            side = next((s for s in ("indent", "label") if s in each.style.split()), "right")
            text = (each.heading or each.source).replace(" mm", "\N{NO-BREAK SPACE}mm")
            self.put(row, at, text, f"heading {side}")
            for beyond in range(at + 1, at + each.span):
                self.put(row, beyond, "", "heading")

    def take(
        self,
        row: int,
        column: int,
        table: Formula,
        rows: int | Sequence[str],
        shown: Sequence[Shown],
    ) -> Area:
        """Show columns of a function's table, under their headings in ``row``."""
        self.headings(row, column, shown)
        looks, sources = [each.style for each in shown], [each.source for each in shown]
        pick = next_in_list if isinstance(rows, int) and rows <= _LONGEST_COUNTED else same_cell
        return self.show(row + 1, column, self.book.take(table, rows, sources), looks, pick)

    def quantities(
        self,
        row: int,
        column: int,
        table: Formula,
        rows: Mapping[str, tuple[str, str]],
        label_span: int = 1,
    ) -> None:
        """Show the estimates of a fitted model, with their confidence limits.

        ``rows`` maps each quantity to its label and style on the sheet.
        """
        headings = [Shown("Estimate", ""), Shown("Lower limit", ""), Shown("Upper limit", "")]
        self.headings(row, column, [Shown("Quantity", "label", span=label_span)])
        self.headings(row, column + label_span, headings)
        figures = self.book.take(table, list(rows), ["Estimate", "Lower", "Upper"])
        for i, (label, style) in enumerate(rows.values()):
            for at in range(label_span):
                self.put(row + 1 + i, column + at, "" if at else label, "ruled")
            looks = [f"{style} {weight} ruled" for weight in ("strong", "quiet", "quiet")]
            self.show(row + 1 + i, column + label_span, figures.part(i), looks)

    def headline(
        self, title: str, table: Area, shown: Sequence[Shown], labels: Sequence[str] = ()
    ) -> None:
        """Keep a table's main columns for the terminal. ``labels``, if given, selects the rows."""
        rows = "|".join(labels) or len(table.cells)
        taken = Call("TBXL_TAKE", table, rows, "|".join(each.source for each in shown)).value
        columns = [(each.heading or each.source, each.style) for each in shown]
        if filled := [row for row in taken if not all(map(is_blank, row))]:
            self.book.printed.append(Printed(title, columns, filled))

    def labels(self, row: int, column: int, labels: Sequence[str], style: str = "") -> None:
        """Write labels down a column."""
        for at, label in enumerate(labels, row):
            self.put(at, column, label, style)

    def notes(
        self,
        row: int,
        column: int,
        span: int,
        table: Formula,
        rows: int | None = None,
        lines: int = 2,
        grid: Area | None = None,
    ) -> None:
        """Show the notes or the refusal of ``table``, for which the sheet has ``rows`` rows.

        ``grid`` is a column of the inputs that the table reads. If it is given, a refusal names the
        row on the sheet.
        """
        top = [self.book.cells([[fixed("ROW({0})", grid.row + 1, grid.part(0))]])] if grid else []
        notes = joined(
            self.book.working(Call("TBXL_NOTES", table, rows, _NOTE_CELLS, *top), _NOTE_CELLS, 1)
        )
        self.book.remark(self.tab, notes.value)
        self.paragraph(row, column, span, unless_error(notes, NOT_LIVE), "note", lines)
        criteria = f"={doubted(xl_rowcol_to_cell(row, column))}"
        self.when(criteria, {"font_color": styles.RED}, row, column, row, column)

    def rule_filled_rows(
        self, key: Area, first_column: int, last_column: int, side: str = "bottom"
    ) -> None:
        """Draw a faint line along each row whose ``key`` cell is filled."""
        top, _, bottom, _ = key.bounds
        criteria = f"=LEN({xl_rowcol_to_cell(top, key.column, col_abs=True)})>0"
        look = {side: 1, f"{side}_color": styles.RULE}
        self.when(criteria, look, top, first_column, bottom, last_column)

    def mark_refusals(self, *bounds: int) -> None:
        """Make the cells in ``bounds`` red and bold while they hold a refusal."""
        criteria = f'=LEFT({xl_rowcol_to_cell(*bounds[:2])},{len(REFUSAL)})="{REFUSAL}"'
        self.when(criteria, {"font_color": styles.RED, "bold": True}, *bounds)

    def colour_as_input(self, *bounds: int) -> None:
        """Colour a range as input cells, with one conditional format for all of them."""
        self.when("=TRUE", styles.INPUT_FILL, *bounds)

    def when(self, criteria: str, look: dict[str, Any], *bounds: int) -> None:
        """Add a conditional format that applies ``look`` where the formula ``criteria`` is true."""
        rule = {"type": "formula", "criteria": criteria, "format": self.book.xlsx.add_format(look)}
        self.sheet.conditional_format(*bounds, rule)

    def link(self, row: int, column: int, text: str, tab: str, to: str = "A1") -> None:
        """Write a link to the cell ``to`` on the sheet ``tab``."""
        place = f"internal:{quote_sheetname(tab)}!{to}"
        self.sheet.write_url(row, column, place, self.book.format("link"), text)

    def past_print(self, row: int, column: int, cells: Area, last_printed: int) -> None:
        """Write a warning that appears if any of ``cells`` is filled below the print range."""
        if last_printed < cells.bounds[2]:
            unprinted = cells.part(slice(last_printed + 1 - cells.row, None))
            pattern = f'IF(SUMPRODUCT(LEN({{0}}))>0,"{_PAST_PRINT}","")'
            self.cell(row, column, fixed(pattern, "", unprinted), "warning")

    def prints(
        self, *areas: tuple[int, int, int, int], landscape: bool = True, tall: int = 0
    ) -> None:
        """Print each area on pages of its own: one page wide and, if given, ``tall`` pages high."""
        if landscape:
            self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, tall)
        tab = quote_sheetname(self.tab)
        # XlsxWriter's print_area takes one range alone.
        places = ",".join(f"{tab}!{xl_range_abs(*area)}" for area in areas)

        def define() -> None:
            # LibreOffice prints a hidden sheet if it has a print area.
            if not self.sheet.hidden:
                self.book.xlsx.define_name(f"{tab}!_xlnm.Print_Area", f"={places}")

        self.book.deferred.append(define)

    def prints_no_records(self, heading_row: int, last_column: int) -> None:
        """Print only down to the headings. With no print area, Excel would print every record."""
        self.sheet.set_header("&L&10The records of this sheet are not printed.")
        self.prints((0, 0, heading_row, last_column), tall=1)
