"""What a raw cell can be besides a value: a blank, or a spreadsheet's error."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

REFUSAL = "#TBXL!"
# What a file reader puts for a formula that was saved without its value.
NO_VALUE = "#NO-VALUE!"
_ERROR_CELL = re.compile(r"#(N/A|NV|N/D|[^\s#]+[!?]|GETTING_DATA)|Err:\d+", re.IGNORECASE)
# The number of cells that `filled_length` compares at once.
_BLOCK = 512


class Percent(float):
    """A fraction that its cell shows as a percentage, whatever its column is called."""


def is_blank(cell: object) -> bool:
    """Tell whether a cell is None, NaN, or text with nothing but spaces."""
    return cell is None or (not cell.strip() if isinstance(cell, str) else cell != cell)


def filled_down(cells: Sequence[Any]) -> list[Any]:
    """Return a column with each blank replaced by the last filled cell above it."""
    return list(accumulate(cells, lambda above, cell: above if is_blank(cell) else cell))


def is_refusal(cell: object) -> bool:
    """Tell whether a cell holds an error message from a tbxl function."""
    return isinstance(cell, str) and cell.startswith(REFUSAL)


def is_error(cell: object) -> bool:
    """Tell whether a cell holds a spreadsheet's error, such as #DIV/0!, or one from tbxl."""
    return isinstance(cell, str) and (is_refusal(cell) or bool(_ERROR_CELL.fullmatch(cell)))


def is_word(cell: object) -> bool:
    """Tell whether a cell is text that starts with a letter, and is not an error."""
    return isinstance(cell, str) and cell.strip()[:1].isalpha() and not is_error(cell)


def error_remedy(cell: object) -> str:
    """Return the advice for a cell that holds an error."""
    if cell == NO_VALUE:
        return "that formula has no stored value. Open the file in a spreadsheet, and save it."
    return "that cell holds an error. Correct or clear it."


def filled_length(flat: Sequence[object]) -> int:
    """Return the length of a column without the blank cells at its end."""
    end = len(flat)
    # A whole column of a sheet is mostly blank, so skip the blanks a block at a time.
    while end > _BLOCK and flat[end - _BLOCK : end].count(flat[end - 1]) == _BLOCK:
        if not is_blank(flat[end - 1]):
            break
        end -= _BLOCK
    while end and is_blank(flat[end - 1]):
        end -= 1
    return end
