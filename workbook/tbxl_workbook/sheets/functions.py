"""The Functions sheet: each function with its help and a live example."""

from functools import cache
from math import ceil
from typing import Any

from tbxl_udfs import CellFunction
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS, SECTION
from tbxl_workbook.model import Target
from tbxl_workbook.reference import sections
from tbxl_workbook.writing.formulas import Call, as_rows, is_number
from tbxl_workbook.writing.page import ROW_HEIGHT, Page

TAB = "Functions"
_SPAN = 8
_LETTERS_A_LINE = 115
_LETTERS_A_CELL = 11
_MOST_ROWS = 5
_LONGEST_SHOWN = 200


def draw(page: Page) -> None:
    """Draw the Functions sheet."""
    page.title(
        "The functions",
        "Type them in any workbook. [Brackets] mark what is optional. The examples are live.",
    )
    page.widths(0, [16, 18, *[10] * (_SPAN - 1)])
    row = 3
    for section, functions in sections():
        for column in range(_SPAN + 1):
            page.put(row, column, "" if column else section, "heading unwrapped")
        row += 2
        for function in functions:
            if section in (SECTION, OF_OLD_WORKBOOKS):
                row = _mention(page, row, function) + 1
            else:
                row = _entry(page, row, function) + 1
    page.prints((0, 0, row, _SPAN), landscape=False)


def _mention(page: Page, row: int, function: CellFunction) -> int:
    """Draw one line for a function that only the template's formulas need. Return its row."""
    _line(page, row, 0, f"{function.name}. {function.summary}")
    return row


def _entry(page: Page, row: int, function: CellFunction) -> int:
    """Draw one function from ``row``, and return the first free row."""
    _line(page, row, 0, function.usage, "section", letters=90)
    _line(page, row + 1, 0, f"{function.help} {function.details}")
    row += 2
    for argument in function.arguments:
        page.put(row, 0, argument.name, "quiet indent wrap")
        _line(page, row, 1, argument.explained, "quiet", letters=100)
        row += 1
    call = _example(function)
    text = f"={call.text(Target.EXCEL, TAB)}"
    page.put(row, 0, "Example", "indent wrap")
    clipped = text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]} ..."
    _line(page, row, 1, clipped, "code", letters=78)

    result = as_rows(call.value)
    shown = [line[:_SPAN] for line in result[:_MOST_ROWS]]
    whole = len(shown) == len(result) and len(result[0]) <= _SPAN
    page.put(row + 1, 0, "gives" if whole else "begins", "indent")
    looks = [f"{_number_style(column)} right wrap ruled" for column in zip(*shown, strict=True)]
    for at, line in enumerate(shown, row + 1):
        longest = max((len(cell) for cell in line if isinstance(cell, str)), default=0)
        if longest > _LETTERS_A_CELL:
            page.sheet.set_row(at, (ROW_HEIGHT - 2) * min(ceil(longest / _LETTERS_A_CELL), 6) + 2)
    if isinstance(call.value, list):
        page.block(row + 1, 1, call, len(shown), looks)
    else:
        page.cell(row + 1, 1, call, looks[0])
    return row + 1 + len(shown)


@cache
def _example(function: CellFunction) -> Call:
    """Return the call of a function's example. It is calculated once for all the workbooks."""
    return Call(function.name, *function.example)


def _line(
    page: Page, row: int, column: int, text: str, style: str = "", letters: int = _LETTERS_A_LINE
) -> None:
    """Write a paragraph in one row, and set the row's height to fit it."""
    # A row does not adjust its height to fit merged cells.
    page.sheet.set_row(row, (ROW_HEIGHT - 1) * ceil(len(text) / letters) + 3)
    page.paragraph(row, column, _SPAN + 1 - column, text, style)


def _number_style(column: tuple[Any, ...]) -> str:
    """Choose the number format for a column of an example's result."""
    numbers = [float(cell) for cell in column if is_number(cell)]
    if all(2 * number % 1 == 0 for number in numbers):
        return "general"
    return "0.0000" if min(map(abs, numbers)) < 1 else "0.00"
