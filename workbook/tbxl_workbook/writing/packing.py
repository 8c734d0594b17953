"""Closes a workbook, with quicker compression for its large sheets.

XlsxWriter has no setting for this, so its ZipFile is replaced while it writes. That is one reason
why its version is capped.
"""

from typing import Any
from zipfile import ZipFile

import xlsxwriter.workbook

# At this level a long sheet packs four times as fast, and is a quarter larger.
_QUICK_LEVEL, _LARGE_BYTES = 2, 2_000_000


class _QuickZipFile(ZipFile):
    def writestr(self, name: Any, data: Any) -> None:  # type: ignore[override]
        level = _QUICK_LEVEL if len(data) > _LARGE_BYTES else None
        super().writestr(name, data, compresslevel=level)


def close(book: xlsxwriter.Workbook) -> None:
    """Write the workbook to its output."""
    xlsxwriter.workbook.ZipFile = _QuickZipFile
    try:
        book.close()
    finally:
        xlsxwriter.workbook.ZipFile = ZipFile
