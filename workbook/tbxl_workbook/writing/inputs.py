"""The cells that a user fills: settings, grids and correlation tables."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from xlsxwriter.utility import xl_range_abs

from tbxl import InputError
from tbxl.core.errors import shown
from tbxl_workbook import progress
from tbxl_workbook.errors import Refused
from tbxl_workbook.model import EXAMPLE, MOST_ROWS, SHEET_ROWS, Data, Field, Form, Target
from tbxl_workbook.writing.formulas import (
    Area,
    Formula,
    IfUsed,
    Native,
    Setting,
    literal_text,
    unchanged,
)
from tbxl_workbook.writing.page import ROW_HEIGHT, Page

SOURCE_ROW = 2
# Cells are coloured one by one only this far, since an empty cell costs as much as a full one.
_COLOURED_ROWS = 200
# More frozen rows would leave no space for the data on a laptop's screen.
_MOST_FROZEN_ROWS = 7
# This many rows at each end of the example are checked for changes.
_MARKED_ROWS = 40
_REMAINS = (
    "Rows of the example are still here. If the first rows are your own data, clear the rest."
)
_BELOW = (
    "Incomplete: rows below the grid of {} are not counted. Clear them, insert rows in the grid, "
    "and paste again."
)


class Inputs:
    """The input cells of one sheet. Once drawn, ``inputs[role]`` is that column or setting."""

    def __init__(self, page: Page, form: Form, data: Data, explanation: str) -> None:
        self.page, self.form, self.data = page, form, data
        self._areas: dict[str, Area] = {}
        page.title(form.title, explanation)
        page.put(SOURCE_ROW, 0, data.source, "source")
        self._name("source", Area(page.tab, SOURCE_ROW, 0, [[data.source]]))
        self.source = self["source"]

    def __getitem__(self, role: str) -> Area:
        return self._areas[role]

    def each(self, *roles: str) -> list[Area]:
        """Return the inputs that have these roles, in order."""
        return [self[role] for role in roles]

    def named(self, *roles: str, **renamed: str) -> dict[str, Area]:
        """Return inputs as the keyword arguments of a `Call`.

        Each of ``roles`` is also its argument's name. ``renamed`` maps other arguments to roles.
        """
        return {name: self[role] for name, role in ({r: r for r in roles} | renamed).items()}

    def mark_example(self, top: Formula, bottom: Formula) -> None:
        """Write a source line that names the example only while its ``top`` rows are unchanged.

        If only its ``bottom`` rows are unchanged, the line warns that they remain under the user's
        data.
        """
        text = self.data.source
        if not text.startswith(EXAMPLE) or self.page.book.target is Target.VALUES:
            return
        remains = f'IF({{1}},"{_REMAINS}","")'
        pattern = f"IF({{0}},{literal_text(text)},{remains})"
        formula = Native(pattern, lambda *_: text, unchanged(top), unchanged(bottom))
        self.page.cell(SOURCE_ROW, 0, formula, "source", watch=False)

    def if_used(self, role: str) -> Area:
        """Return an optional column, which counts as not given while it is empty."""
        return IfUsed(**vars(self[role]))

    def settings(self, row: int, column: int, page: Page | None = None) -> None:
        """Draw a row for each setting: its label, its cell and a hint.

        Give ``page`` to draw them on another sheet, such as that of the results.
        """
        page, span = page or self.page, self.form.settings_span
        for at, field in enumerate(self.form.settings, row):
            value = self.data.settings.get(field.role, field.default)
            page.put(at, column, field.heading)
            page.put(at, column + span, value, f"input {field.style} right")
            page.put(at, column + span + 1, field.hint, "quiet indent")
            area = Setting(page.tab, at, column + span, [[value]])
            self._validate(field, area)
            self._name(field.role, replace(area, blame=partial(self._refuse_setting, field)))

    def grid(self, row: int, column: int, room: int, fields: Sequence[Field] = ()) -> None:
        """Draw a grid, with its headings in ``row`` and ``room`` rows below them.

        Each named range includes its heading, so a row inserted at the top falls inside it.
        """
        fields = fields or self.form.fields
        page = self.page
        page.sheet.set_row(row, 2 * ROW_HEIGHT)
        if row < _MOST_FROZEN_ROWS:
            page.sheet.freeze_panes(row + 1, 0)
        page.widths(column, [field.width for field in fields])
        for at, field in enumerate(fields, column):
            side = {"text": "left", "text indent": "indent"}.get(field.style, "right")
            page.put(row, at, field.heading, f"input_heading {side}")
            cells = column_cells(field, self.data, room)
            area = Area(page.tab, row, at, cells, blame=partial(self._refuse_cell, field))
            self._name(field.role, area)
            page.book.deferred.append(partial(self._fill, field, area))
            self._validate(field, area.part(slice(1, 2)), room)
        last_row = row + room
        if self.data.source.startswith(EXAMPLE) and fields[0] is self.form.fields[0]:
            columns = [self[field.role].cells[1 : 1 + self.data.length] for field in fields]
            rows = [[cell for (cell,) in line] for line in zip(*columns, strict=True)]
            filled = Area(page.tab, row + 1, column, rows)
            # In a short table both ends are the whole table, so any change makes it the user's.
            ends = slice(0, _MARKED_ROWS), slice(max(len(rows) - _MARKED_ROWS, 0), None)
            self.mark_example(*map(filled.part, ends))
        if self.form.is_line_list and not page.book.keeps_records:
            page.put(SOURCE_ROW + 1, column, "The records are left out of this copy.", "note")
        if page.book.target is not Target.VALUES and last_row + 1 < SHEET_ROWS:
            below = xl_range_abs(last_row + 1, column, SHEET_ROWS - 1, column + len(fields) - 1)
            warning = Native(f'IF(COUNTA({below})>0,"{_BELOW.format(page.tab)}","")', lambda: "")
            page.book.overflow = page.cell(SOURCE_ROW + 1, column, warning, "warning strong")

    def matrix(self, row: int, column: int, cells: list[list[Any]]) -> None:
        """Draw a correlation table, with its sizes in the first row and column."""
        page = self.page
        page.widths(column, [9, *[3.6] * (len(cells[0]) - 1)])
        for i, line in enumerate(cells):
            for j, value in enumerate(line):
                if i == 0 or j == 0:
                    style = "input_heading"
                elif line[0] is not None and line[0] == cells[0][j]:
                    style = "input diagonal shrink"
                else:
                    style = "input shrink"
                page.put(row + i, column + j, value, f"{style} centre")
        area = Area(page.tab, row, column, cells)
        self._name("table", area)
        body = area.part(slice(1, None), slice(1, None))
        self.mark_example(body, body)
        rule = {"validate": "decimal", "criteria": ">=", "value": 0}
        page.sheet.data_validation(
            *body.bounds, rule | {"error_message": "Give a number of people."}
        )

    def _name(self, role: str, area: Area) -> None:
        """Give an input its defined name, and keep it under its role."""
        self._areas[role] = self.page.book.define(replace(area, name=f"{self.form.key}_{role}"))

    def _fill(self, field: Field, area: Area) -> None:
        """Write the values of one column of a grid, and colour its cells as inputs."""
        page, style = self.page, f"input {field.style}"
        progress.show(f"Writing {page.tab}: {field.heading}")
        withheld = self.form.is_line_list and not page.book.keeps_records
        cells = [] if withheld else self.data.columns.get(field.role, [])
        for index in range(min(len(area.cells) - 1, _COLOURED_ROWS)):
            page.put(
                area.row + 1 + index,
                area.column,
                cells[index] if index < len(cells) else None,
                style,
            )
        if len(area.cells) - 1 > _COLOURED_ROWS:
            page.sheet.set_column(
                area.column, area.column, field.width, page.book.format(f"typed {field.style}")
            )
            page.put_down(area.row + 1 + _COLOURED_ROWS, area.column, cells[_COLOURED_ROWS:], style)
            page.colour_as_input(*area.part(slice(_COLOURED_ROWS + 1, None)).bounds)

    def _validate(self, field: Field, first: Area, rows: int = 1) -> None:
        """Add a field's data validation to ``rows`` cells, from ``first`` down."""
        rule: dict[str, Any] = {"validate": "any"}
        if field.options:
            rule = {"validate": "list", "source": list(field.options)}
        elif field.limits:
            low, high = field.limits
            rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
            span = f"{low:.0%} to {high:.0%}" if "%" in field.style else f"{low:,g} to {high:,.0f}"
            rule["error_message"] = f"{field.heading}: give a number from {span}."
        if field.hint and rows > 1:
            rule["input_message"] = field.hint
        if len(rule) > 1:
            self.page.book.worksheets[first.tab].data_validation(
                first.row, first.column, first.row + rows - 1, first.column, rule
            )

    def _refuse_cell(self, field: Field, error: InputError) -> None:
        """Raise a refusal that names the wrong cell in the user's file, if it is known."""
        origin = self.data.origin
        if origin and error.rows and 0 < error.rows[0] <= len(origin.rows):
            raise origin.refuse(field.role, error.rows[0] - 1, error.values[0], error.wanted)

    def _refuse_setting(self, field: Field, error: InputError) -> None:
        """Raise a refusal that says where the user gave a wrong setting, if it is known."""
        origin = self.data.origin
        if origin and field.role in origin.settings and error.values:
            place = origin.settings[field.role]
            raise Refused(f"{place} is {shown(error.values[0])}: {error.wanted}")


def column_cells(field: Field, data: Data, room: int) -> list[list[Any]]:
    """Return a column of a grid: its heading, then its values padded to ``room`` rows."""
    values = data.columns.get(field.role, [])
    return [[field.heading], *([value] for value in values), *[[None]] * (room - len(values))]


def room_for(data: Data, least: int, spare: int = 0) -> int:
    """Return the number of rows for a grid: the filled rows, and some empty ones."""
    if spare and data.length:
        # A line list that is filled already rarely grows, and each row costs time.
        return min(data.length + spare, MOST_ROWS)
    return min(max(least, data.length + least // 4), MOST_ROWS)
