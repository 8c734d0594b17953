"""Writes a long table of constants straight as XML, several times as fast as cell by cell."""

from collections.abc import Sequence
from typing import Any

from tbxl_workbook.writing.page import Page


def write(page: Page, columns: Sequence[list[Any]]) -> None:
    for at, column in enumerate(columns):
        page.put_down(1, at, column[1:], "")
