"""Reads a file's line list for the command, and converts it to the cells of People and Setup."""

from collections.abc import Mapping, Sequence
from typing import Any

from tbxl import InputError
from tbxl.core.text import label_text
from tbxl.inputs import kinds, reader
from tbxl.inputs.decoding import ROLE_KINDS
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.questions import Answer
from tbxl.inputs.reader import Instructions, Reading
from tbxl.inputs.roles import ROLES
from tbxl.inputs.settings import Settings
from tbxl.inputs.shapes import as_line_list
from tbxl.inputs.spelling import dates
from tbxl.inputs.values.cell_reading import Kind, Label
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.encoded import Encoded
from tbxl.inputs.values.proportions import Proportion
from tbxl.inputs.values.zones import Zone
from tbxl_udfs.sheet_functions.report.setup import NO_COLUMN, distinct
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.questions import Asked
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import place_of
from tbxl_workbook.model import FORMAT_VERSION, Data, Origin
from tbxl_workbook.sheets import setup

_ROW_NUMBERS = "Row in the file"
_SETTINGS = [field.role for field in (*setup.SETTINGS, *setup.CODES, *setup.ANSWERS)]


def read(
    header: Header,
    chosen: Mapping[str, int | None],
    request: Request,
    cells: Data | None = None,
    version: int = FORMAT_VERSION,
) -> Reading:
    """Read a line list. Flags override the ``cells`` of a filled template of that ``version``."""
    own = cells.settings if cells else {}
    missing = {role: own.get(setup.MISSING.format(role)) for role in ROLES} | {**request.missing}
    given = {key: request.settings.get(key, own.get(key)) for key in _SETTINGS}
    by = [at for name in request.by if (at := column_named(header, name)) is not None]
    fields = (*setup.SETTINGS, *setup.ANSWERS)
    may_ask = [field.role for field in fields if field.since <= version] if version >= 3 else []
    try:
        settings = Settings.of(given | {"missing": missing})
        return reader.read(header, Instructions(chosen, settings, by, may_ask))
    except InputError as error:
        places = cells.origin.settings if cells and cells.origin else {}
        in_cells = {key: place for key, place in places.items() if key not in request.settings}
        asked = Asked.of(error, header, in_cells)
        asked.is_tried = True
        if not (cells or request.kind):
            asked.answers = list(map(_as_retest, asked.answers))
        raise asked from None


def asking_for_result(header: Header, chosen: Mapping[str, int | None], request: Request) -> Asked:
    """Return the question to ask about a line list in which no heading names the result."""
    try:
        read(header, chosen, request)
    except Asked as asked:
        return asked
    return Asked(f"{place_of(header)}: name the column of results with --column result=.", [])


def _as_retest(answer: Answer) -> Answer:
    """Give two tests in one row the roles of the sheet Retest. They then fill People as well."""
    if "later" not in answer.columns or answer.settings:
        return answer
    return Answer(
        answer.meaning, dict(zip(("first", "second"), answer.columns.values(), strict=True))
    )


def as_data(reading: Reading, is_whole: bool = False) -> Data:
    """Return the user's own cells as the data of People, with the choice for every role.

    Unless ``is_whole`` is true, only the columns in use are kept.
    """
    header, positions = reading.header, reading.positions
    role_at = {at: role for role, at in reversed(positions.items())}
    # Keep the columns that the checks used, so that the workbook's Report finds the same problems.
    shown = (each for each in reading.evidence if each.explains_blanks or not each.is_settled)
    suspects = {at for each in shown for at in each.columns}
    needed = sorted({*role_at, *reading.choices.columns, *suspects})
    is_whole &= header.source is None
    data, keys = Data(), {}
    for at in range(len(header.headings)) if is_whole else needed:
        keys[at] = key = role_at.get(at, f"column {at + 1}")
        cells = (
            header.grid.column(at, header.row + 1)
            if is_whole
            else header.columns[at].contents.cells
        )
        data.columns[key] = _as_typed(
            cells, ROLE_KINDS.get(key, kinds.LABEL), header.grid.dates_1904
        )
        data.headings[key] = header.title(at)
    if not is_whole and _has_empty_rows(data):
        # Add row numbers, so that a person with only blank cells is not read as an empty row.
        data.columns["row"] = [row + 1 for row in header.body.rows]
        data.headings["row"] = _ROW_NUMBERS
    data.headings = dict(zip(data.headings, distinct(data.headings.values()), strict=True))
    data.settings[setup.HEADINGS_ROW.role] = 1
    for role in ROLES:
        choice = data.headings[keys[positions[role]]] if role in positions else NO_COLUMN
        is_open = any(each.role == role for each in reading.open_evidence)
        data.settings[setup.CHOICE.format(role)] = None if is_open else choice
        data.settings[setup.MISSING.format(role)] = reading.missing.get(role)
    data.settings |= {key: _as_cell(reading.settings, key) for key in _SETTINGS}
    if not is_whole:
        # The cells are already filled down, and a column that the setting names may have been
        # dropped.
        data.settings["fill_down"] = None if header.filled else data.settings["fill_down"]
    rows = range(header.row + 1, len(header.grid.rows)) if is_whole else header.body.rows
    columns = {role: (at + 1, header.title(at)) for role, at in positions.items()}
    data.origin = Origin(place_of(header), _row_numbers(header, rows), columns)
    return data


def _row_numbers(header: Header, rows: Sequence[int]) -> Sequence[int]:
    """Return the number that each of these rows has in the file, counted from 1."""
    has_no_gaps = bool(rows) and rows[-1] - rows[0] == len(rows) - 1
    if has_no_gaps and header.source is None:
        return range(rows[0] + 1, rows[-1] + 2)
    return [header.file_row(row) + 1 for row in rows]


def with_table_as_printed(data: Data, reading: Reading) -> list[str]:
    """Put the file's original table in ``data``, if reshaping it as a line list gave a warning.

    The workbook then reshapes the table itself, and so gives the same warning. If the workbook
    would not get the same line list, leave ``data`` as it is and return the warnings, for the
    command to print.
    """
    source = reading.header.source
    if source is None or not source.warnings:
        return []
    own = source.header
    if as_line_list(own, {}).grid.rows != reading.header.grid.rows:
        return [f"Warning: {note}" for note in source.warnings]
    keys = [f"column {at + 1}" for at in range(len(own.headings))]
    cells = (own.grid.column(at, own.row + 1) for at in range(len(keys)))
    typed = (_as_typed(column, kinds.LABEL, False) for column in cells)
    data.columns = dict(zip(keys, typed, strict=True))
    data.headings = dict(zip(keys, distinct(own.headings), strict=True))
    data.origin = Origin(place_of(own), range(own.row + 2, len(own.grid.rows) + 1))
    return []


def _as_cell(settings: Settings, key: str) -> Any:
    """Return a setting as its cell on Setup holds it."""
    value = getattr(settings, key)
    # A blank cut-off is updated if the user later changes the skin test.
    if key == "cutoff" and value == settings.usual(key):
        return None
    return str(value) if isinstance(value, Proportion | Zone) else value


def _as_typed(cells: Sequence[Any], kind: Kind, are_from_1904: bool) -> list[Any]:
    """Return the cells as a spreadsheet would hold them, with numeric text turned into numbers."""
    column = Encoded.of(cells)
    distinct_cells = [cell for cell in column.distinct if isinstance(cell, str)]
    numbers = Kind("", scale=kind.scale).read(distinct_cells).values.tolist()
    typed: dict[Any, Any] = {
        text: None if is_blank(text) else number
        for text, number in zip(distinct_cells, numbers, strict=True)
        # The label "007" is not 7, and the date "20190531" is no number of days.
        if is_blank(text)
        or (number == number and (_is_measured(kind) or label_text(number) == text))
        if not (kind in kinds.DATED and number > 1e6)
    }
    if typed:
        column = column.converted(lambda cell: typed.get(cell, cell))
    return column.converted(dates.from_1904) if are_from_1904 and kind in kinds.DATED else column


def _is_measured(kind: Kind) -> bool:
    return not isinstance(kind, Label)


def _has_empty_rows(data: Data) -> bool:
    """Tell whether any row is blank in every column."""
    columns = list(data.columns.values())
    if any(None not in Encoded.of(column).distinct for column in columns):
        return False
    fullest = min(columns, key=lambda column: column.count(None))
    rows = [row for row, cell in enumerate(fullest) if cell is None]
    return any(all(column[row] is None for column in columns) for row in rows)


def column_named(header: Header, name: str) -> int | None:
    """Return the position of the one column that a flag names, or None for an empty name."""
    if name and len(found := header.named(name)) != 1:
        raise Refused(
            f'{place_of(header)} must have exactly one column named "{name}". Its headings are '
            f"{header.listed()}."
        )
    return found[0] if name else None
