"""The one call that computes the Report, and the space on the sheet for each of its blocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tbxl_udfs.definition import to_cells
from tbxl_udfs.sheet_functions.report.people_report import Outcome, laid_out
from tbxl_workbook.model import Target
from tbxl_workbook.writing.book import Book
from tbxl_workbook.writing.formulas import Area, Call, Formula, fixed, only_if

_UNLIMITED = 1_000_000


@dataclass(frozen=True)
class Wired:
    """The arguments of TBXL_PEOPLE_REPORT that come from People and Setup."""

    people: Formula
    setup: Area
    population: Area
    has_rows: Formula
    source: Area
    # Whether a filter, or the user, has hidden some of People's rows.
    has_hidden_rows: Formula
    # The table of the sheet Surveys, if the workbook has that sheet.
    surveys: Area | None


@dataclass(frozen=True)
class Block:
    """The columns and the number of rows of one block of the Report.

    ``rows`` is the number of rows in an empty template, or the keys of the rows wanted. A filled
    workbook has the rows that its data need, and ``spare`` more if it recalculates, up to ``most``.
    """

    columns: Sequence[str]
    rows: int | Sequence[str]
    spare: int = 0
    most: int = _UNLIMITED
    # Whether it has the same number of rows in every workbook as in the empty template.
    is_fixed: bool = False
    # Setup's blocks must come last. They stay visible while the results are out of date, because
    # the user needs the question and the headings while making changes.
    is_of_setup: bool = False


class Blocks:
    """The blocks of the Report on the hidden sheet. ``blocks[name]`` is one block's cells."""

    def __init__(
        self,
        book: Book,
        wanted: Mapping[str, Block],
        wired: Wired,
        outcome: Outcome | None,
    ) -> None:
        self._wanted = wanted
        self.report = outcome.report if outcome else None
        # The number of rows that the data fill in each block. It is empty if there is no report.
        self.filled = {
            name: len(outcome.block(name, _UNLIMITED) or ())
            for name, block in wanted.items()
            if outcome and self.report and isinstance(block.rows, int) and not block.is_fixed
        }
        heights = {name: self._height(name, book) for name in wanted}
        asked: list[list[Any]] = []
        for name, block in wanted.items():
            rows = heights[name] if isinstance(block.rows, int) else "|".join(block.rows)
            asked.append([name, rows, "|".join(block.columns)])
        arguments: list[Formula] = [wired.people, wired.setup, book.cells(asked), wired.population]
        if wired.surveys:
            arguments.append(wired.surveys)
        call = Call("TBXL_PEOPLE_REPORT", *arguments)
        # The report is already computed, so the call is not evaluated a second time.
        value = to_cells(laid_out(outcome.block, asked), strict=False) if outcome else ""
        known = only_if(wired.has_rows, fixed("{0}", value, call))
        height, width = 1 + sum(heights.values()), max(len(b.columns) for b in wanted.values())
        lasting = sum(heights[name] for name in wanted if wanted[name].is_of_setup)
        whole = book.working(known, height, width, lasting)
        self.refusal: Formula = whole.part(0, 0)
        self._areas, top = {}, 1
        for name, block in wanted.items():
            bottom = top + heights[name]
            self._areas[name] = whole.part(slice(top, bottom), slice(0, len(block.columns)))
            top = bottom

    def __getitem__(self, name: str) -> Area:
        return self._areas[name]

    def column(self, name: str, heading: str) -> Area:
        """Return the column with this heading in the block ``name``."""
        return self[name].down(self._wanted[name].columns.index(heading))

    def label(self, key: str) -> Area:
        """Return the cell that holds a label, in the Report's language."""
        keys = self._wanted["Labels"].rows
        assert not isinstance(keys, int)
        return self["Labels"].part(keys.index(key), 0)

    def _height(self, name: str, book: Book) -> int:
        block = self._wanted[name]
        if not isinstance(block.rows, int):
            return len(block.rows)
        if name not in self.filled:
            return block.rows
        spare = 0 if book.target is Target.VALUES else block.spare
        return max(1, min(self.filled[name] + spare, block.most))
