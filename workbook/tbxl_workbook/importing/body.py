"""Which rows under a header are data, and which are totals, footnotes or the header again."""

import re
from typing import Any

from tbxl_udfs import kinds
from tbxl_udfs.cells import filled_length, is_blank
from tbxl_udfs.parsing.spelling import folded, is_total
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.headings import Header

_FOOTNOTE = re.compile(r"[*†‡^#(]|(notes?|notas?|nb|n\.b\.|sources?|fuentes?|fontes?)\b")


def data_rows(header: Header) -> tuple[list[int], list[str]]:
    """The rows of data, counted from 0, and a remark on those passed over."""
    lines, own = header.tab.rows, header.tab.rows[header.row]
    below = range(header.row + 1, len(lines))
    rows = [row for row in below if not all(map(is_blank, lines[row]))]
    texts = {cell for row in rows for cell in lines[row] if isinstance(cell, str)}
    totals = {text for text in texts if text[:1].isalpha() and is_total(text)}
    passed = {row: "a total" for row in rows if totals and not totals.isdisjoint(lines[row])}
    passed |= {row: "the headings again" for row in rows if lines[row] == own}
    for index in range(len(rows) - 1, 0, -1):
        if rows[index] in passed:
            continue
        apart = rows[index - 1] != rows[index] - 1 or rows[index - 1] in passed
        if not _is_footnote(lines[rows[index]], apart, sum(map(bool, header.headings))):
            break
        passed[rows[index]] = "a footnote"
    rows = [row for row in rows if row not in passed]
    if len(rows) > 2 and _is_sum(header, rows):
        passed[rows.pop()] = "a total"
    if rows and sum(map(bool, header.headings)) == 1:
        # In a single column, an empty row is a person with no reading.
        rows = [row for row in range(rows[0], rows[-1] + 1) if row not in passed]
    listed = [f"row {row + 1} ({why})" for row, why in sorted(passed.items())]
    more = f" and {len(listed) - 10:,} more" if len(listed) > 10 else ""
    return rows, [f"Passed over: {', '.join(listed[:10])}{more}."] if listed else []


def check_widths(header: Header, rows: list[int]) -> list[str]:
    """Refuse a row of text with more values than headings, and remark on one with fewer."""
    tab, width = header.tab, len(header.headings)
    uneven = [row for row in rows if len(tab.rows[row]) != width] if tab.is_delimited else []
    for row in uneven:
        if extra := [cell for cell in tab.rows[row][width:] if not is_blank(cell)]:
            raise Refused(
                f'{tab.place}, row {row + 1}, has "{extra[0][:40]}" beyond its {width} headings. '
                "Put quotes around a value that holds the separator, or add the missing heading."
            )
    needed = filled_length(header.headings)
    short = [row for row in uneven if 0 < len(tab.rows[row]) < needed]
    if not short:
        return []
    return [
        f"Rows with fewer values than headings: {len(short):,}, such as row {short[0] + 1}. "
        "Their last cells are read as blank."
    ]


def _is_footnote(line: list[Any], apart: bool, columns: int) -> bool:
    filled = [cell for cell in line if not is_blank(cell)]
    if not isinstance(filled[0], str) or (
        filled[0].startswith("#") and len(filled[0].split()) == 1
    ):
        return False
    text = folded(" ".join(map(str, filled)))
    words = len(re.findall(r"[^\W\d]{2,}", text))
    if _FOOTNOTE.match(text):
        return words > 0 and (len(filled) < columns or apart or words > 2)
    return words >= 3 and (len(filled) == 1 or (apart and len(filled[0].split()) > 2))


def _is_sum(header: Header, rows: list[int]) -> bool:
    """Whether the last row has no label, and holds the sums of the columns."""
    tab, last = header.tab, rows[-1]
    first = next(column for column, heading in enumerate(header.headings) if heading)
    if not is_blank(tab.cell(last, first)):
        return False
    for column in (column for column, cell in enumerate(tab.rows[last]) if not is_blank(cell)):
        *parts, total = kinds.COUNT.read([tab.cell(row, column) for row in rows]).values.tolist()
        filled = [part for part in parts if part > 0]
        if len(filled) < 2 or not abs(sum(filled) - total) <= 1e-6 * total:
            return False
    return True
