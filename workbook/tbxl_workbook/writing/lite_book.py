"""The template for xlwings Lite, where a script makes the calls and formulas watch her inputs.

The script writes each result far to the right on Workings. The usual block shows it only while
a fingerprint of the inputs is the one that the script saw, so a stale figure is never on view.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import ceil

from xlsxwriter.utility import xl_range_abs

from tbxl_udfs.adapters.lite import INDEX, PROBE, RESULTS_COLUMN, STATE, UPDATES
from tbxl_workbook.model import Form, Target
from tbxl_workbook.writing.book import WORKINGS, Book
from tbxl_workbook.writing.formulas import Area, Corner, Formula, Native, fixed
from tbxl_workbook.writing.recipes import Recipes, has_call
from tbxl_workbook.writing.sheet import HiddenSheet

OUT_OF_DATE = "Out of date: press Update results, on Start or in the xlwings Lite pane."
_UNCHECKED = (
    "Out of date: inputs were deleted, or are too many to watch. Undo that, or delete the "
    "columns that you do not need."
)
_MISWRITTEN = "Out of date: Excel changed the results as they were written. Please report it."
_DATES_1904 = "Out of date: turn off the 1904 date system in Excel's options, and update again."
# Excel joins up to 32,767 characters, so cells are watched in chunks. These hold 16 million.
_CELLS_A_CHUNK, _CHUNKS_OF_A_SHEET = 500, 512
# An empty column, whose rows number the characters of a text.
_NUMBERING = "$ZZ:$ZZ"


@dataclass
class _Section:
    """One form's part of the hidden sheets. ``state`` has a cell for each of `STATE`."""

    state: Area
    inputs: dict[str, tuple[Area | Corner, int]] = field(default_factory=dict)
    blocks: list[Area] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)

    def __getitem__(self, name: str) -> Area:
        return self.state.part(0, STATE.index(name))


class LiteBook(Book):
    def __init__(self, tabs: list[str], keeps_records: bool = True) -> None:
        super().__init__(Target.LITE, [*tabs, UPDATES], keeps_records)
        # Apart from Workings, which is too large to send to the script.
        self._updates = HiddenSheet(self, UPDATES, "What Update results calculates, and when.")
        self._index: list[list[int]] = []
        # It has no stored fingerprints.
        self.xlsx.calc_on_load = True

    @contextmanager
    def drawing(self, form: Form) -> Iterator[None]:
        self._section = section = _Section(self._updates.cells([[""] * len(STATE)]))
        self.staleness, first_result = section["status"], self._workings.next_row
        with super().drawing(form):
            yield
        self.staleness = None
        watched = [self.named[name] for name in form.input_names if not name.endswith("_source")]
        self._watch([*watched, *self.borrowed], first_result)
        recipes = Recipes(section.inputs, section.blocks, self.written, self._updates)
        steps = [
            [json.dumps([block.row, len(block.cells), len(block.cells[0]), recipes.of(formula)])]
            for block, formula in zip(section.blocks, section.formulas, strict=True)
        ]
        self._index.append([section.state.row, self._updates.cells(steps).row, len(steps)])
        self._updates.put(*INDEX, json.dumps(self._index))

    def working(self, formula: Formula, height: int, width: int, lasting: int = 0) -> Area:
        if not has_call(formula):
            return super().working(formula, height, width)
        top = self._workings.next_row
        raw = xl_range_abs(top, RESULTS_COLUMN, top + height - 1, RESULTS_COLUMN + width - 1)
        is_shown = '({0}="")' + f"+(ROW({raw})>{top + height - lasting})" * bool(lasting)
        pattern = f'IF({is_shown},IF({raw}="","",{raw}),"")'
        shown = Native(pattern, lambda _: formula.value, self._section["status"])
        self._section.blocks.append(block := super().working(shown, height, width))
        self._section.formulas.append(formula)
        return block

    def reachable(self, formula: Formula) -> Formula:
        return self.working(formula, 1, 1) if has_call(formula) else formula

    def _watch(self, inputs: list[Area | Corner], first_result: int) -> None:
        section, first = self._section, self._workings.next_row
        for each in inputs:
            self._fingerprint(each)
        total = f"SUM({WORKINGS}!{xl_range_abs(first, 1, self._workings.next_row - 1, 1)})"
        results = xl_range_abs(first_result, RESULTS_COLUMN, first, 2 * RESULTS_COLUMN)
        status = (
            f'IF(DATE(1904,1,2)<100,"{_DATES_1904}",'
            f'IF(ISERROR({{0}}),"{_UNCHECKED}",'
            f'IF(OR(COUNT({{1}})=0,ABS({{0}}-N({{1}}))>0.000001),"{OUT_OF_DATE}",'
            "IF(LEN({2}),{2},"
            f'IF(AND(COUNT({WORKINGS}!{results})={{3}},EXACT({{4}},"{PROBE}")),"","{_MISWRITTEN}")))))'
        )
        cells = map(section.__getitem__, ("fingerprint", "seen", "failure", "numbers", "probe"))
        for name, formula in (
            ("fingerprint", fixed(total, 0)),
            ("status", fixed(status, "", *cells)),
        ):
            self._updates.cell(section.state.row, section[name].column, formula)

    def _fingerprint(self, given: Area | Corner) -> None:
        """Where an input stands, and for each chunk of it a sum that any changed letter changes."""
        name = given.name
        if isinstance(given, Corner):
            size, chunks = [given.rows, given.columns], _CHUNKS_OF_A_SHEET
        else:
            height, width = len(given.cells), len(given.cells[0])
            size = [fixed(f"ROWS({name})", height), fixed(f"COLUMNS({name})", width)]
            chunks = ceil(height * width / _CELLS_A_CHUNK)
        start = [fixed(f"{each}(INDEX({name},1,1))", 1) for each in ("ROW", "COLUMN")]
        place = self._updates.cells([[*start, *size]])
        self._section.inputs[name] = given, place.row
        rows, columns = (place.part(0, at).text(self.target, WORKINGS) for at in (2, 3))
        each = f"ROUNDUP({rows}/{chunks},0)"
        for chunk in range(chunks):
            row, top = self._workings.next_row, f"{chunk}*{each}"
            cells = f"INDEX({name},{top}+1,1):INDEX({name},MIN({top}+{each},{rows}),{columns})"
            text = f'IF({top}<{rows},_xlfn.TEXTJOIN("|",FALSE,IFERROR({cells}&"","#")),"")'
            joined = self._workings.array(row, fixed(text, ""), 1, 1)
            places = f"ROW(INDEX({_NUMBERING},1):INDEX({_NUMBERING},LEN({{0}})+1))"
            letters = f'IFERROR(_xlfn.UNICODE(MID({{0}}&"|",{places},1)),1)'
            weighted = f"SUM({letters}*SIN({places}+{row}*SQRT(2)))"
            self._workings.array(row, fixed(weighted, 0, joined), 1, 1, column=1)
            self._workings.next_row += 1
