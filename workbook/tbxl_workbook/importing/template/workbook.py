"""Reads a filled template back, wherever its user has moved things.

Headings and labels are looked for first, since a script can move cells and leave the defined
names behind. The names are used if the user has typed over a heading.
"""

import re
from dataclasses import replace
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from tbxl import InputError
from tbxl.inputs import kinds
from tbxl.inputs.spelling import is_total
from tbxl.inputs.tables.cleaning import cleaned
from tbxl.inputs.values.cells import filled_length, is_error
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import Source, Tab
from tbxl_workbook.importing.tables import correlation
from tbxl_workbook.importing.tables.table import setting
from tbxl_workbook.importing.template import old_formats
from tbxl_workbook.importing.template import people as filled_people
from tbxl_workbook.model import FORMAT_NAME, FORMAT_VERSION, Data, Field, Form, Origin
from tbxl_workbook.sheets import FORMS, TABS, people

NOT_CARRIED_OVER = "Not carried over"
_TOP_ROWS = 60
_REFERENCE = re.compile(r"\$?'?(.+?)'?[!.]\$?([A-Z]+)\$?(\d+)(?::.*)?")


def is_template(source: Source) -> bool:
    """Tell whether a file is a tbxl template of any format."""
    forms = (*FORMS.values(), old_formats.FIRST_FORMAT)
    return FORMAT_NAME in source.names or any(_titled(source, form) for form in forms)


def read(source: Source, request: Request) -> tuple[dict[str, Data], list[str]]:
    """Read a filled template. Return each sheet's data by key, and lines for the user."""
    version = _version(source)
    if version > FORMAT_VERSION:
        raise Refused(
            f"This workbook has format {version}, and this tbxl reads up to {FORMAT_VERSION}. "
            "Upgrade tbxl."
        )
    filled, lost, remarks, known = {}, [], [], set(TABS)
    for key, form in FORMS.items():
        is_first_people = form is people.FORM and _titled(source, form) is None
        if is_first_people:
            form = old_formats.FIRST_FORMAT
        elif form is people.FORM:
            # Setup is found by its title, and People by its name.
            form, version = replace(form, fields=()), max(version, 2)
        if (tab := _titled(source, form) or _named_tab(source, form)) is not None:
            known.add(tab.name)
            reader = _SheetReader(source, tab, old_formats.as_in_format(form, version))
            filled[key] = reader.data()
            lost += reader.lost
            if is_first_people:
                filled[key], more = old_formats.from_first_format(filled[key], tab, request)
                remarks += more
            elif key == people.FORM.key:
                pasted = _pasted_tab(source, request)
                known.add(pasted.name)
                filled[key], more = filled_people.with_people(
                    filled[key], pasted, tab, request, version
                )
                remarks += more
    lost += [f'the sheet "{tab.name}"' for tab in source.tabs if tab.name not in known]
    lost.append("formatting, formulas of your own, and anything typed outside the yellow columns")
    used = ", ".join(FORMS[key].tab for key, data in filled.items() if not data.is_empty)
    return filled, [
        f"Read a filled template: {used}.",
        *remarks,
        f"{NOT_CARRIED_OVER}: {'; '.join(lost)}.",
    ]


def _version(source: Source) -> int:
    version = source.names.get(FORMAT_NAME, "")
    return int(version) if version.isdecimal() else 1


def _titled(source: Source, form: Form) -> Tab | None:
    """Find the sheet that shows this form's title."""
    titled = [
        tab
        for tab in source.tabs
        if any(form.title in row[:10] for row in tab.rows[:10]) and len(source.tabs) > 1
    ]
    # If a sheet has been copied, prefer the one that the formulas read.
    named = _named_tab(source, form)
    return named if any(tab is named for tab in titled) else next(iter(titled), None)


def _named_tab(source: Source, form: Form) -> Tab | None:
    """Find the sheet that this form's defined names refer to."""
    for field in (*form.fields, *form.settings):
        if found := _REFERENCE.fullmatch(source.names.get(f"{form.key}_{field.role}", "")):
            return next((t for t in source.tabs if t.name == found[1].replace("''", "'")), None)
    return None


def _pasted_tab(source: Source, request: Request) -> Tab:
    """Find the sheet People, where the user pastes the line list."""
    named = source.names.get("people_data", "").rpartition("!")[0].strip("$'").replace("''", "'")
    for name in (named, people.FORM.tab):
        for tab in source.tabs:
            if tab.name == name:
                return tab
    if request.copies_people:
        return replace(source.tabs[0], name=people.FORM.tab, rows=[])
    raise Refused(
        f'The workbook has lost its sheet "{people.FORM.tab}". Put it back, or run tbxl repair.'
    )


def _in_row(tab: Tab, row: int, text: str) -> int | None:
    """Return the column of the first cell in this row that equals ``text``, or None."""
    cells: list[Any] = tab.rows[row] if row < len(tab.rows) else []
    return cells.index(text) if text in cells else None


def _plain(cells: list[Any], field: Field) -> list[Any]:
    """Return a column's cells, cleaned. Text such as "12/100" is kept, since the sheet reads it."""
    is_figure = field.kind in (kinds.COUNT, kinds.FRACTION)
    printed = {
        cell for cell in cells if is_figure and isinstance(cell, str) and set(cell) & set("/(")
    }
    plain = cleaned([None if cell in printed else cell for cell in cells], field.role, field.kind)
    return [cell if cell in printed else own for cell, own in zip(cells, plain, strict=True)]


class _SheetReader:
    """A reader of one sheet's inputs. ``lost`` lists what it did not carry over."""

    def __init__(self, source: Source, tab: Tab, form: Form) -> None:
        self.names, self.tab, self.form = source.names, tab, form
        self.results_tab = next((t for t in source.tabs if t.name == form.results_on), tab)
        self.lost: list[str] = []

    def data(self) -> Data:
        """Return the sheet's table, its settings and the note on its source."""
        if self.form.corner:
            data = self._matrix()
        elif self.form.fields:
            data = self._grid()
        else:
            data = Data()
        places = {}
        for field in self.form.settings:
            tab, row, column = self._setting_cell(field)
            places[field.role] = (
                f"{tab.place}, row {row + 1}, column {xl_col_to_name(column)} ({field.heading}),"
            )
            data.settings[field.role] = setting(tab.cell(row, column), field, places[field.role])
        data.origin = (data.origin or Origin(self.tab.place)).with_settings(places)
        note = self.tab.cell(*(self._by_name("source") or (2, 0)))
        data.source = note if isinstance(note, str) and not is_error(note) else ""
        return data

    def _grid(self) -> Data:
        """Read the sheet's input columns."""
        fields = self.form.fields
        top = max(
            range(min(len(self.tab.rows), _TOP_ROWS)),
            key=lambda row: sum(_in_row(self.tab, row, f.heading) is not None for f in fields),
            default=0,
        )
        columns = {field.role: self._grid_column(top, field) for field in fields}
        cells = {role: self.tab.column(column, top + 1) for role, column in columns.items()}
        length = max(map(filled_length, cells.values()))
        if length and any(is_total(column[length - 1]) for column in cells.values()):
            self.lost.append(f'the total in row {top + 1 + length} of "{self.tab.name}"')
            length -= 1
        cells = {role: column[:length] for role, column in cells.items()}
        for column in range(min(columns.values()), max(columns.values())):
            if column not in columns.values() and filled_length(self.tab.column(column, top)):
                self.lost.append(f'column {xl_col_to_name(column)} of "{self.tab.name}"')
        places = {f.role: (columns[f.role] + 1, f.heading) for f in fields}
        origin = Origin(self.tab.place, range(top + 2, top + 2 + length), places)
        if not any(filled_length(cells[f.role]) for f in fields if not f.prefilled):
            return Data()
        used = [field for field in fields if filled_length(cells[field.role])]
        if self.form.key == people.FORM.key:
            return Data({field.role: cells[field.role] for field in used}, origin=origin)
        try:
            plain = {field.role: _plain(cells[field.role], field) for field in used}
        except InputError as error:
            raise origin.refuse(
                error.argument, error.rows[0], error.values[0], error.wanted
            ) from None
        return Data(plain, origin=origin)

    def _grid_column(self, top: int, field: Field) -> int:
        named, found = self._by_name(field.role), _in_row(self.tab, top, field.heading)
        if named and named[0] == top and (found is None or self.tab.cell(*named) == field.heading):
            return named[1]
        if found is None:
            raise self._lacks(field.heading)
        return found

    def _matrix(self) -> Data:
        """Read the sheet's correlation table."""
        corner = self.tab.find(self.form.corner) or self._by_name("table")
        if corner is None:
            raise self._lacks(self.form.corner)
        pairs = correlation.pairs_at(self.tab, *corner)
        return Data(matrix=correlation.matrix_of(pairs) if pairs else [])

    def _setting_cell(self, field: Field) -> tuple[Tab, int, int]:
        """Find a setting's cell, which is on the sheet of data or on the sheet of results."""
        on_results = self.results_tab.name in self.names.get(self._name(field.role), "")
        tab = self.results_tab if on_results else self.tab
        named, span = self._by_name(field.role), self.form.settings_span
        if named and field.heading in (tab.cell(named[0], max(named[1] - n, 0)) for n in (1, span)):
            return tab, *named
        for each in (self.tab, self.results_tab):
            if label := each.find(field.heading):
                return each, label[0], label[1] + span
        if named is None:
            raise self._lacks(field.heading)
        return tab, *named

    def _name(self, role: str) -> str:
        return f"{self.form.key}_{role}"

    def _by_name(self, role: str) -> tuple[int, int] | None:
        """Return the row and column where a role's defined name starts, or None."""
        found = _REFERENCE.fullmatch(self.names.get(self._name(role), ""))
        if not found:
            return None
        row, column = xl_cell_to_rowcol(found[2] + found[3])
        return row, column

    def _lacks(self, heading: str) -> Refused:
        """Return the refusal for a heading or label that is missing."""
        return Refused(
            f'{self.tab.place} has lost its cell "{heading}". Put it back, or copy the data into '
            "a new template from tbxl new."
        )
