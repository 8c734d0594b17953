"""Has Excel open the example workbook, calculate it in full, and draw a chart.

This is the fullest test: it covers the file itself, its macros, its array formulas and its charts.
"""

from collections.abc import Iterator
from pathlib import Path

import openpyxl

from tbxl_workbook import examples, progress, sheets
from tbxl_workbook.doctor.excel_session import Session, Workbook
from tbxl_workbook.doctor.finding import agrees
from tbxl_workbook.model import Target
from tbxl_workbook.sheets.start import CONNECTED, NOT_CHECKED

_PNG = b"\x89PNG"
_MOST_LISTED = 5
_SEND = (
    "Your own workbooks may be wrong in this Excel. Use --for values, and keep this report for "
    "whoever supports you."
)


def trials(session: Session, scratch: Path) -> Iterator[tuple[bool, str]]:
    """Test the example workbook in Excel. Yield whether each test passed, and its line."""
    progress.show("Writing the example workbook")
    path = scratch / "tbxl-example.xlsm"
    path.write_bytes(content())
    progress.show("Excel is calculating the example workbook")
    book = session.open_with_macros(path)
    book.calculate_in_full()
    compared, differences = _compare(book, path)
    yield (
        not differences,
        f"The example workbook, calculated in full: {compared - len(differences):,} of "
        f"{compared:,} filled cells keep their stored values.",
    )
    if differences:
        yield from ((False, line) for line in [*differences[:_MOST_LISTED], _SEND])

    picture = scratch / "chart.png"
    book.export_chart(picture)
    drawn = picture.is_file() and picture.read_bytes().startswith(_PNG)
    yield drawn, "Excel drew a chart of it." if drawn else "Excel could not export a chart of it."


def content() -> bytes:
    """Return the example workbook as an .xlsm file."""
    return sheets.build(examples.filled(), Target.EXCEL).content()


def _compare(book: Workbook, path: Path) -> tuple[int, list[str]]:
    """Return the number of filled cells, and a line for each that differs from its stored value."""
    compared, differences = 0, []
    for sheet in openpyxl.load_workbook(path, data_only=True).worksheets:
        calculated = book.values(sheet.title, sheet.max_row, sheet.max_column)
        for stored_row, row in zip(sheet.iter_rows(), calculated, strict=True):
            for stored, cell in zip(stored_row, row, strict=True):
                expected = "" if stored.value is None else stored.value
                if expected == "" and agrees(cell, expected):
                    continue
                compared += 1
                if not agrees(cell, CONNECTED if expected == NOT_CHECKED else expected):
                    place = f"{sheet.title}!{stored.coordinate}"
                    differences.append(
                        f"{place} is {cell!r} in Excel, and was stored as {expected!r}."
                    )
    return compared, differences
