"""Results as text for the terminal."""

import textwrap
from collections.abc import Sequence
from typing import Any

from tbxl.core import tables
from tbxl_workbook.writing.book import Book
from tbxl_workbook.writing.formulas import is_number

_FORMATS = {
    "count": ",.0f",
    "year": ".1f",
    "0.0": ".1f",
    "0.00": ".2f",
    "0.000": ".3f",
    "0.0%": ".1%",
    "0.00%": ".2%",
    "0.000%": ".3%",
}
_MOST_ROWS = 100
WIDTH = 100


def cell_text(cell: Any, style: str = "") -> str:
    """Return a cell as text, with a number formatted in the given style."""
    if not is_number(cell):
        return str(cell)
    return format(cell, next((_FORMATS[s] for s in style.split() if s in _FORMATS), ".6g"))


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return rows as lines, with the first column aligned left and the others right."""
    return tables.aligned(rows, [column == 0 for column in range(len(rows[0]))])


def summary(book: Book) -> list[str]:
    """Return the lines that show a workbook's main results and its remarks."""
    lines: list[str] = []
    for printed in book.printed:
        rows, styles = printed.rows, [style for _, style in printed.columns]
        table = [[heading for heading, _ in printed.columns]]
        table += [list(map(cell_text, row, styles)) for row in rows[:_MOST_ROWS]]
        lines += [
            "",
            *(printed.lines or [wrapped(printed.title)]),
            *(aligned(table) if rows else []),
        ]
        if len(rows) > _MOST_ROWS:
            lines.append(
                f"... and {len(rows) - _MOST_ROWS:,} more rows, in the workbook (-o) and in the "
                "output of --json."
            )
    notes = remarks(book)
    return [*lines, "", *notes] if notes else lines


def remarks(book: Book) -> list[str]:
    """Return a workbook's remarks, each after the name of its sheet."""
    return [wrapped(f"{tab}: {text}") for tab, text in book.remarks]


def wrapped(text: str, indent: str = "") -> str:
    """Wrap text to `WIDTH` characters. Without ``indent``, later lines get two spaces."""
    return textwrap.fill(
        text, WIDTH, initial_indent=indent, subsequent_indent=indent or "  ", break_on_hyphens=False
    )
