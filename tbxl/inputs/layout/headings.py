"""The headings of a sheet, and the rows of data under them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Any

from tbxl.core.errors import InputError
from tbxl.core.notes import Note, Severity
from tbxl.core.text import folded, label_text
from tbxl.inputs.layout.body import Body
from tbxl.inputs.layout.grid import Grid
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.contents import Contents, figure
from tbxl.inputs.recognition.header import HEADINGS_WITHIN, heading_rows
from tbxl.inputs.recognition.matching import Column
from tbxl.inputs.recognition.names import Namer, kind_of_test, namer_of, tube_less_nil, words_of
from tbxl.inputs.recognition.table_roles import EVERY_KIND
from tbxl.inputs.roles import Role
from tbxl.inputs.values.cells import filled_down, is_blank
from tbxl.inputs.values.codes import ANY_ROLE, codes_in, listed
from tbxl.inputs.values.vocabulary import WORDS

_MOST_LISTED = 80
_TOP_ROWS = 50
# In a setting that lists columns, this says that there are none.
NO_COLUMNS = "(none)"

# A row is a record if one of its cells appears again within this many rows.
_ROWS_COMPARED = 100


@dataclass(frozen=True)
class Rewriting:
    """How a line list was made from a table of another shape.

    ``rows`` has the row of ``header``'s grid that each new row came from, ``roles`` the columns
    whose roles are known, and ``notes`` what to tell the user. For a column that was made of
    several, ``origins`` has the one that gave each of its cells.
    """

    header: "Header"
    rows: Sequence[int]
    roles: Mapping[str, int | None]
    notes: Sequence[str]
    origins: Mapping[int, Sequence[int | None]]

    @property
    def warnings(self) -> list[Note]:
        """Those of the notes that the Report must show."""
        notes = (note for note in self.notes if isinstance(note, Note))
        return [note for note in notes if note.severity > Severity.REMARK]


@dataclass(frozen=True)
class Header:
    """A table on a sheet: its headings, which end in ``row``, and access to the data below."""

    grid: Grid
    row: int
    headings: list[str]
    # Its rows of data, where they are not simply those under it.
    given_body: Body | None = None
    source: Rewriting | None = None
    # The columns in which a blank means the same as the cell above.
    filled: frozenset[int] = frozenset()

    @classmethod
    def at(cls, grid: Grid, row: int) -> "Header":
        """Return the header that consists of one row of a grid."""
        return cls(grid, row, [label_text(cell) for cell in grid.rows[row]])

    def under(self, upper: "Header") -> "Header | None":
        """Combine this row with the one above into one header, or return None if they are not one.

        Merged cells, or a row of units, spread a header over two rows.
        """
        # A single text under a full row of headings is a sub-heading for the rows below it.
        lone = [low for low in self.headings if low and not _is_unit(low)]
        is_sub_heading = (
            len(lone) == 1 and sum(map(bool, self.headings)) == 1 and len(upper.headings) > 1
        )
        if (
            not any(upper.headings)
            or not any(self.headings)
            or (is_sub_heading and all(upper.headings))
        ):
            return None
        headings, spanning = [], ""
        for column in range(max(len(self.headings), len(upper.headings))):
            top, low = (label_text(self.grid.cell(row, column)) for row in (upper.row, self.row))
            if low and not re.search(r"[^\W\d]|%", low):
                return None
            # A heading merged across columns is stored only in the first of them.
            spanning = top or spanning
            both = f"{spanning} {low}".strip()
            is_of_test = _is_outcome(low) and kind_of_test(spanning)
            is_one = is_usual(both) or _is_unit(low) or is_of_test
            if not low:
                headings.append(top)
            else:
                headings.append(both if is_one else low)
        understood = sum(bool(low and (is_usual(low) or _is_unit(low))) for low in self.headings)
        if 2 * understood < sum(map(bool, self.headings)) or self._is_record():
            return None
        return Header(self.grid, self.row, headings)

    def rewritten(
        self,
        headings: list[str],
        lines: list[list[Any]],
        rows: Sequence[int],
        roles: Mapping[str, int | None],
        notes: Sequence[str],
        origins: Mapping[int, Sequence[int | None]] | None = None,
    ) -> "Header":
        """Return a new table made from this one. The other arguments are as in `Rewriting`."""
        grid = Grid([list(headings), *lines], dates_1904=self.grid.dates_1904)
        body = Body(list(range(1, len(lines) + 1)), {})
        source = Rewriting(self, [self.row, *rows], roles, notes, origins or {})
        return Header(grid, 0, headings, body, source)

    def filling_down(self, names: str | None) -> "Header":
        """Return the same table, with the blanks of these columns taken from the cells above."""
        wanted = [name for name in listed(names) if name.casefold() != NO_COLUMNS]
        for name in (name for name in wanted if len(self.named(name)) != 1):
            wanted_one = f"give the heading of one column. The headings are {self.listed()}."
            raise InputError(wanted_one, "fill_down", [name])
        filled = frozenset(self.named(name)[0] for name in wanted)
        return replace(self, given_body=self.body, filled=filled) if filled else self

    def leaving_out(self, places: Sequence[int], why: str) -> "Header":
        """Return the same table without some rows, given by their place in it."""
        passed = {self.body.rows[place]: why for place in places}
        rows = [row for row in self.body.rows if row not in passed]
        return replace(self, given_body=Body(rows, self.body.passed | passed))

    @property
    def in_file(self) -> "Header":
        """The table as its file has it."""
        return self.source.header if self.source else self

    def file_row(self, row: int) -> int:
        """Return the row of the file that a row of this grid came from."""
        return self.source.rows[row] if self.source else row

    def heading_in_file(self, column: int, place: int) -> str:
        """Return a cell's heading in the file if its column was made of several, or else ""."""
        if not self.source or column not in self.source.origins:
            return ""
        at = self.source.origins[column][self.body.rows[place] - 1]
        return "" if at is None else self.in_file.title(at)

    def names_of(self, columns: Sequence[int]) -> str:
        """Name some columns as a setting does: by heading, or by number if that would not do."""
        own = {at: self.headings[at] for at in columns}
        is_plain = {at: ";" not in own[at] and self.named(own[at]) == [at] for at in columns}
        return ";".join(own[at] if is_plain[at] else f"#{at + 1}" for at in columns)

    @cached_property
    def body(self) -> Body:
        return self.given_body or Body.under(self.grid, self.row, self.headings)

    @cached_property
    def columns(self) -> list[Column]:
        """Each heading with its cells, which are fetched only when they are wanted."""
        top = [self.grid.rows[row] for row in self.body.rows[:_TOP_ROWS]]
        labels = [*self.grid.labels, *[""] * len(self.headings)]
        paths = _as_paths(self.headings)
        columns = []
        for at, heading in enumerate(self.headings):
            first = [line[at] for line in top if at < len(line)]
            fetch = partial(_cells_of, self.grid, at, self.row + 1, self.body.rows)
            if at in self.filled:
                fetch, first = partial(filled_down, fetch()), filled_down(first)
            share = self.grid.most_filled(at) / max(len(self.body.rows), 1)
            label = labels[at] or paths.get(heading, "")
            columns.append(Column(heading, label, Contents(fetch, first, share)))
        return columns

    def without(
        self, missing: Mapping[str, Any], roles: tuple[Role, ...], chosen: Mapping[str, int | None]
    ) -> list[Column]:
        """Return the columns, each ignoring the codes for missing of any role it could have."""
        columns = []
        for at, column in enumerate(self.columns):
            own = {ANY_ROLE, *(role for role in chosen if chosen[role] == at)}
            own |= {
                r for name in (column.heading, column.label) for r in namer_of(roles).claims(name)
            }
            if "result" in own:
                own.add("igra")
            codes = frozenset(code for role in own for code in codes_in(missing.get(role)))
            columns.append(replace(column, contents=column.contents.without(codes)))
        return columns

    def column(self, column: int) -> list[Any]:
        """Return a copy of a column's cells in the rows of data."""
        return list(self.columns[column].contents.cells)

    def holds(self, column: int) -> str:
        """Return a short description of a column's cells."""
        return self.columns[column].contents.described()

    def named(self, name: str) -> list[int]:
        """Return the columns with this heading or label. If none has it, "#7" means the seventh."""
        for names, same in (
            (self.headings, str.__eq__),
            (self.headings, same_heading),
            (self.grid.labels, same_heading),
        ):
            if found := [at for at, each in enumerate(names) if name and same(each, name)]:
                return found
        number = int(name[1:]) if re.fullmatch(r"#[0-9]{1,5}", name) else 0
        return [number - 1] if 1 <= number <= len(self.headings) else []

    def title(self, column: int) -> str:
        """Return a column's heading, and its label if it has one."""
        label = self.grid.labels[column] if column < len(self.grid.labels) else ""
        heading = self.headings[column]
        return f"{heading}: {label}" if label and not same_heading(label, heading) else heading

    def listed(self) -> str:
        """Return the headings, quoted and separated by commas, for a message."""
        headings = [f'"{heading[:40]}"' for heading in self.headings if heading]
        more = f" and {len(headings) - _MOST_LISTED:,} more" if headings[_MOST_LISTED:] else ""
        return ", ".join(headings[:_MOST_LISTED]) + more

    def describe(self, column: int) -> str:
        """Return a column's quoted title for a message, with its letter if it is as in the file."""
        letter = "" if self.source else f" (column {letter_of(column)})"
        return f'"{self.title(column)[:60]}"{letter}'

    def _is_record(self) -> bool:
        """Tell whether this row is a record, because a cell such as "Positive" repeats below it."""
        below = self.grid.rows[self.row + 1 : self.row + _ROWS_COMPARED]
        cells = [
            (at, cell) for at, cell in enumerate(self.grid.rows[self.row]) if self.headings[at]
        ]
        lines = self.grid.rows[self.row - 1 : self.row + 1]
        is_repeat = any(line == lines[0] for line in below)
        if is_repeat:
            return False
        return any(line[at : at + 1] == [cell] for line in below for at, cell in cells)


def headers_of(grid: Grid, chosen_names: list[str]) -> list[Header]:
    """Return the possible headers of a sheet, the likeliest first. None of them is a record."""
    rows = [0] if grid.labels else heading_rows(grid.rows, _namers())
    if not rows:
        rows = [
            row
            for row in range(min(len(grid.rows), HEADINGS_WITHIN))
            for name in chosen_names
            if not name.startswith("#") and Header.at(grid, row).named(name)
        ][:1]
    headers: list[Header] = []
    for row in rows:
        own = Header.at(grid, row)
        if headers and not any(map(is_usual, own.headings)):
            continue
        # Two rows that make one header come before either of them alone.
        for upper in (row, row - 1):
            if 0 <= upper < len(grid.rows) - 1 and not grid.labels:
                stacked = Header.at(grid, upper + 1).under(Header.at(grid, upper))
                if stacked:
                    headers.append(stacked)
        if not _has_outcomes_below(grid, row):
            headers.append(own)
    return headers


def _has_outcomes_below(grid: Grid, row: int) -> bool:
    """Tell whether the next row heads columns of numbers with words such as "positive"."""
    below = grid.rows[row + 1] if row + 2 < len(grid.rows) else []
    heading = [at for at, cell in enumerate(below) if _is_outcome(label_text(cell))]
    is_merged = any(is_blank(grid.cell(row, at)) for at in heading)
    numbers = (figure(grid.cell(row + 2, at)) for at in heading)
    return len(heading) > 1 and is_merged and None not in numbers


def _is_outcome(text: str) -> bool:
    """Tell whether a text is a word for positive or negative, of three letters or more."""
    return len(text) > 2 and folded(text) in WORDS["positive"] | WORDS["negative"]


def _as_paths(headings: Sequence[str]) -> dict[str, str]:
    """Return ODK's headings, such as "child-age", as "child/age", where a dash joins a group.

    A dash does that if several headings share the text before it, or if one is ODK's own.
    """
    grouped = [heading for heading in headings if re.fullmatch(r"\w+(-\w+)+", heading)]
    groups = Counter(heading.partition("-")[0] for heading in grouped)
    is_odk = "meta" in groups or "SubmissionDate" in headings
    # In "TB1-Nil" a dash is a minus.
    kept = (
        h for h in grouped if is_odk or (groups[h.partition("-")[0]] > 1 and not tube_less_nil(h))
    )
    return {heading: heading.replace("-", "/") for heading in kept}


def _cells_of(grid: Grid, column: int, start: int, rows: list[int]) -> list[Any]:
    cells = grid.column(column, start)
    return cells if len(cells) == len(rows) else [cells[row - start] for row in rows]


@cache
def letter_of(column: int) -> str:
    """Return a column's letters in a spreadsheet: 0 is A, and 26 is AA."""
    before, last = divmod(column, 26)
    return (letter_of(before - 1) if before else "") + chr(ord("A") + last)


def is_usual(heading: str) -> bool:
    """Tell whether this is a usual heading of any role."""
    return any(namer.is_usual(heading) for namer in _namers())


def same_heading(one: Any, other: Any) -> bool:
    """Tell whether two cells are the same text, ignoring case and accents."""
    return isinstance(one, str) and isinstance(other, str) and folded(one) == folded(other)


def _namers() -> list[Namer]:
    return [namer_of(roles) for roles in EVERY_KIND]


def _is_unit(text: str) -> bool:
    return set(words_of(text)) <= known.UNITS | known.NUMBER_OF
