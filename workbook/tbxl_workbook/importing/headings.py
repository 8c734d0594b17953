"""The headings of a sheet, and the rows of data under them."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from tbxl_udfs.cells import label_text
from tbxl_udfs.parsing.spelling import folded
from tbxl_udfs.recognition import describe
from tbxl_udfs.recognition import words as known
from tbxl_udfs.recognition.contents import sampled_rows
from tbxl_udfs.recognition.header import HEADINGS_WITHIN, heading_rows
from tbxl_udfs.recognition.matching import Column, columns_of
from tbxl_udfs.recognition.names import Namer, namer_of, words_of
from tbxl_workbook.importing.body import Body
from tbxl_workbook.importing.source import Tab
from tbxl_workbook.importing.table_roles import EVERY_KIND

_MOST_LISTED = 80


@dataclass(frozen=True)
class Header:
    """The headings that end in ``row`` of a sheet."""

    tab: Tab
    row: int
    headings: list[str]

    @classmethod
    def at(cls, tab: Tab, row: int) -> "Header":
        return cls(tab, row, [label_text(cell) for cell in tab.rows[row]])

    def under(self, upper: "Header") -> "Header | None":
        """This row and the one above as one header, as merged cells or a row of units make it."""
        if not any(upper.headings) or not any(self.headings):
            return None
        headings, spanning = [], ""
        for column in range(max(len(self.headings), len(upper.headings))):
            top, low = (label_text(self.tab.cell(row, column)) for row in (upper.row, self.row))
            if low and not re.search(r"[^\W\d]|%", low):
                return None
            # A heading merged across columns stands in the first of them alone.
            spanning = top or spanning
            both = f"{spanning} {low}".strip()
            headings.append(top if not low else both if is_usual(both) or _is_unit(low) else low)
        understood = sum(bool(low and (is_usual(low) or _is_unit(low))) for low in self.headings)
        if 2 * understood < sum(map(bool, self.headings)) or self._comes_again():
            return None
        return Header(self.tab, self.row, headings)

    @cached_property
    def body(self) -> Body:
        return Body.under(self.tab, self.row, self.headings)

    @cached_property
    def columns(self) -> list[Column]:
        """Each heading with a sample of its cells."""
        rows, width = self.body.rows, len(self.headings)
        sample = [self.tab.rows[rows[at]] for at in sampled_rows(len(rows))]
        padded = (line if len(line) >= width else [*line, *[None] * width] for line in sample)
        return columns_of(self.headings, list(zip(*padded, strict=False)), self.tab.labels)

    def column(self, column: int) -> list[Any]:
        """A column's cells in the rows of data."""
        start, rows = self.row + 1, self.body.rows
        cells = self.tab.column(column, start)
        return cells if len(cells) == len(rows) else [cells[row - start] for row in rows]

    def holds(self, column: int) -> str:
        return describe(self.column(column))

    def named(self, name: str) -> list[int]:
        """The columns with this heading or label. Failing those, "#7" is the seventh."""
        for names, same in (
            (self.headings, str.__eq__),
            (self.headings, same_heading),
            (self.tab.labels, same_heading),
        ):
            if found := [at for at, each in enumerate(names) if name and same(each, name)]:
                return found
        number = int(name[1:]) if re.fullmatch(r"#[0-9]{1,5}", name) else 0
        return [number - 1] if 1 <= number <= len(self.headings) else []

    def title(self, column: int) -> str:
        """A column's heading, and its label if it has one."""
        label = self.tab.labels[column] if column < len(self.tab.labels) else ""
        heading = self.headings[column]
        return f"{heading}: {label}" if label and not same_heading(label, heading) else heading

    def listed(self) -> str:
        headings = [f'"{heading[:40]}"' for heading in self.headings if heading]
        more = f" and {len(headings) - _MOST_LISTED:,} more" if headings[_MOST_LISTED:] else ""
        return ", ".join(headings[:_MOST_LISTED]) + more

    def describe(self, column: int) -> str:
        return f'"{self.title(column)}" (column {xl_col_to_name(column)})'

    def _comes_again(self) -> bool:
        """Whether this is a record, whose "No" or "Positive" other people share."""
        below = self.tab.rows[self.row + 1 : self.row + 100]
        cells = [(at, cell) for at, cell in enumerate(self.tab.rows[self.row]) if self.headings[at]]
        lines = self.tab.rows[self.row - 1 : self.row + 1]
        is_repeat = any(line == lines[0] for line in below)
        return not is_repeat and any(
            line[at : at + 1] == [cell] for line in below for at, cell in cells
        )


def headers_of(tab: Tab, chosen_names: list[str]) -> list[Header]:
    """What could be the sheet's headings, the likeliest first. None of them is a record."""
    rows = [0] if tab.labels else heading_rows(tab.rows, _namers())
    if not rows:
        rows = [
            row
            for row in range(min(len(tab.rows), HEADINGS_WITHIN))
            for name in chosen_names
            if not name.startswith("#") and Header.at(tab, row).named(name)
        ][:1]
    headers: list[Header] = []
    for row in rows:
        own = Header.at(tab, row)
        if headers and not any(map(is_usual, own.headings)):
            continue
        # Two rows that make one header come before either of them alone.
        for upper in (row, row - 1):
            if 0 <= upper < len(tab.rows) - 1 and not tab.labels:
                stacked = Header.at(tab, upper + 1).under(Header.at(tab, upper))
                headers += [stacked] if stacked else []
        headers.append(own)
    return headers


def is_usual(heading: str) -> bool:
    """Whether this is a usual heading of any role."""
    return any(namer.is_usual(heading) for namer in _namers())


def same_heading(one: Any, other: Any) -> bool:
    return isinstance(one, str) and isinstance(other, str) and folded(one) == folded(other)


def _namers() -> list[Namer]:
    return [namer_of(roles) for roles in EVERY_KIND]


def _is_unit(text: str) -> bool:
    return set(words_of(text)) <= known.UNITS | known.NUMBER_OF
