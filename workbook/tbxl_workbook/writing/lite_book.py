"""The template for xlwings Lite, where a script makes the calls and formulas watch the inputs.

The script writes each result far to the right on Workings. The usual block shows it only while
the inputs' fingerprint matches the one that the script saw, so no out-of-date figure is shown.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from tbxl_udfs.adapters.lite_cells import Place
from tbxl_udfs.adapters.lite_layout import INDEX, PROBE, RECORD, RESULTS_COLUMN, UPDATES
from tbxl_workbook.model import Form, Target
from tbxl_workbook.writing import lite_fingerprint
from tbxl_workbook.writing.book import WORKINGS, Book
from tbxl_workbook.writing.formulas import Area, Corner, Formula, Native, fixed
from tbxl_workbook.writing.recipes import Recipes, has_call
from tbxl_workbook.writing.sheet import HiddenSheet

OUT_OF_DATE = "Out of date: press Update results, on Start or in the xlwings Lite pane."
_UNCHECKED = (
    "Out of date: inputs were deleted, or are too large for xlwings Lite. Undo that, or delete the "
    "columns that you do not need. tbxl repair restores deleted inputs."
)
_MISWRITTEN = "Out of date: Excel changed the results as they were written. Please report it."
_DATES_1904 = "Out of date: turn off the 1904 date system in Excel's options, and update again."
# The width of the widest block of results.
_RESULTS_WIDTH = 80


@dataclass
class _Section:
    """One form's part of the hidden sheets.

    ``state`` is the two cells of its fingerprint and its status. ``results`` has the place where
    the script writes each of the ``blocks``. ``free_rows`` has the first free row in each column of
    the results.
    """

    state: Area
    first_result: int
    free_rows: list[int]
    inputs: dict[str, tuple[Area | Corner, int]] = field(default_factory=dict)
    blocks: list[Area] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    results: list[Place] = field(default_factory=list)

    @property
    def fingerprint(self) -> Area:
        return self.state.part(0, 0)

    @property
    def status(self) -> Area:
        return self.state.part(0, 1)

    @property
    def record_row(self) -> int:
        """The row below the results, where the script records its last run."""
        return max(self.free_rows)

    def place_result(self, height: int, width: int) -> Place:
        """Reserve the free rectangle nearest the top for a result, and return it.

        Results that are packed closely take fewer requests to Excel to write.
        """
        starts = range(_RESULTS_WIDTH - width + 1)
        row, column = min((max(self.free_rows[at : at + width]), at) for at in starts)
        self.free_rows[column : column + width] = [row + height] * width
        self.results.append(Place(row, column, height, width))
        return self.results[-1]


class LiteBook(Book):
    """A workbook for xlwings Lite, in which a script makes every call of a cell function."""

    def __init__(self, tabs: list[str], keeps_records: bool = True) -> None:
        super().__init__(Target.LITE, [*tabs, UPDATES], keeps_records)
        # This is a separate sheet, because Workings is too large to send to the script.
        self._updates = HiddenSheet(self, UPDATES, "What Update results calculates, and when.")
        self._index: list[list[int]] = []
        self._next_result = 0
        # The sheet and the formula of each named range.
        self._ranges: dict[str, tuple[str, str]] = {}
        # The file has no stored fingerprints, so Excel must calculate them when it opens.
        self.xlsx.calc_on_load = True

    @contextmanager
    def drawing(self, form: Form) -> Iterator[None]:
        """Collect the form's calls while it is drawn, then write its fingerprint and recipes."""
        state, top = self._updates.cells([["", ""]]), self._next_result
        self._section = section = _Section(state, top, [top] * _RESULTS_WIDTH)
        self.staleness = section.status
        with super().drawing(form):
            yield
        self.staleness = None
        watched = [self.named[name] for name in form.input_names if not name.endswith("_source")]
        self._watch([*watched, *self.borrowed])
        self._write_recipes()
        self._next_result = section.record_row + 1

    def working(self, formula: Formula, height: int, width: int, lasting: int = 0) -> Area:
        """Put a block on Workings. If it calls tbxl, it shows the result that the script wrote."""
        if not has_call(formula):
            return super().working(formula, height, width)
        result = self._section.place_result(height, width)
        raw = _results_range(result)
        is_shown = '({0}="")'
        if lasting:
            is_shown += f"+(ROW({raw})>{result.row + height - lasting})"
        pattern = f'IF({is_shown},IF({raw}="","",{raw}),"")'
        shown = Native(pattern, lambda _: formula.value, self._section.status)
        self._section.blocks.append(block := super().working(shown, height, width))
        self._section.formulas.append(formula)
        return block

    def reachable(self, formula: Formula) -> Formula:
        """Return the formula or, if it calls tbxl, a cell that shows the script's result."""
        return self.working(formula, 1, 1) if has_call(formula) else formula

    def define_range(self, name: str, tab: str, formula: str) -> None:
        """Keep a named range, to define it later on each sheet that uses it."""
        self._ranges[name] = tab, formula

    def content(self) -> bytes:
        """Define the names, finish the file, and return its bytes."""
        self.deferred.append(self._define_local_names)
        return super().content()

    def _define_local_names(self) -> None:
        """Define each name on its own sheet, and on each sheet that uses it.

        Before a script starts, Lite makes a round trip for each range that the whole book names.
        """
        for tab, worksheet in self.worksheets.items():
            used = worksheet.words_in_formulas()
            for name, (own_tab, formula) in self._ranges.items():
                if tab == own_tab or name in used:
                    self.xlsx.define_name(f"{quote_sheetname(tab)}!{name}", f"={formula}")

    def _write_recipes(self) -> None:
        """Write the recipe of each of the form's blocks as JSON, and add the form to the index."""
        section = self._section
        recipes = Recipes(section.inputs, section.blocks, self.written, self._updates)
        steps = [
            [json.dumps([block.row, at.height, at.width, recipes.of(formula), at.row, at.column])]
            for block, formula, at in zip(
                section.blocks, section.formulas, section.results, strict=True
            )
        ]
        first_recipe = self._updates.cells(steps).row
        self._index.append(
            [section.state.row, first_recipe, len(steps), section.first_result, section.record_row]
        )
        self._updates.put(*INDEX, json.dumps(self._index))

    def _watch(self, inputs: list[Area | Corner]) -> None:
        """Write the inputs' fingerprint, and a status that compares it with the last update's."""
        section, first = self._section, self._workings.next_row
        for each in inputs:
            place = self._locate(each)
            rows, columns = (place.part(0, at).text(self.target, WORKINGS) for at in (2, 3))
            lite_fingerprint.write_sums(self._workings, each, rows, columns)
        total = f"SUM({WORKINGS}!{xl_range_abs(first, 1, self._workings.next_row - 1, 1)})"
        height = section.record_row - section.first_result
        results = _results_range(Place(section.first_result, 0, height, _RESULTS_WIDTH))
        failure, numbers, probe, seen = (
            f"{WORKINGS}!{_results_range(Place(section.record_row, at, 1, 1))}"
            for at in range(len(RECORD))
        )
        is_whole = f'AND(COUNT({WORKINGS}!{results})={numbers},EXACT({probe},"{PROBE}"))'
        status = (
            f'IF(DATE(1904,1,2)<100,"{_DATES_1904}",'
            f'IF(ISERROR({{0}}),"{_UNCHECKED}",'
            f'IF(OR(COUNT({seen})=0,ABS({{0}}-N({seen}))>0.000001),"{OUT_OF_DATE}",'
            f'IF(LEN({failure}),{failure},IF({is_whole},"","{_MISWRITTEN}")))))'
        )
        self._updates.cell(section.state.row, 0, fixed(total, 0))
        self._updates.cell(section.state.row, 1, fixed(status, "", section.fingerprint))

    def _locate(self, given: Area | Corner) -> Area:
        """Write where an input is now: its row, column, height and width, and its filled rows."""
        name = given.name
        start = [fixed(f"{each}(INDEX({name},1,1))", 1) for each in ("ROW", "COLUMN")]
        if isinstance(given, Corner):
            size = [given.rows, given.columns, given.rows]
        else:
            height, width = len(given.cells), len(given.cells[0])
            last_row = f"SUMPRODUCT(MAX((1-ISBLANK({name}))*ROW({name})))"
            filled = fixed(f"{last_row}-ROW(INDEX({name},1,1))+1", height)
            size = [fixed(f"ROWS({name})", height), fixed(f"COLUMNS({name})", width), filled]
        place = self._updates.cells([[*start, *size]])
        self._section.inputs[name] = given, place.row
        return place


def _results_range(place: Place) -> str:
    left = RESULTS_COLUMN + place.column
    return str(xl_range_abs(place.row, left, place.row + place.height - 1, left + place.width - 1))
