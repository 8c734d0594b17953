"""Conversion of formulas to recipes, which `tbxl_udfs.recipes` runs in xlwings Lite."""

import ast
import re
from collections.abc import Iterator, Mapping
from typing import Any

from tbxl_udfs.adapters.lite_layout import UPDATES_WIDTH, WORKINGS
from tbxl_udfs.recipes import STEPS
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    Constant,
    Corner,
    Formula,
    IfUsed,
    Native,
    or_empty,
)
from tbxl_workbook.writing.sheet import HiddenSheet

_SIGNS = {ast.Eq: "=", ast.Gt: ">", ast.Div: "/"}


def has_call(formula: Formula) -> bool:
    """Tell whether a formula, or any part of it, calls one of tbxl's cell functions."""
    return isinstance(formula, Call) or any(map(has_call, getattr(formula, "parts", ())))


def _is_one_cell(area: Area) -> bool:
    return len(area.cells) == len(area.cells[0]) == 1


class Recipes:
    """A converter from one form's formulas to recipes.

    ``inputs`` maps each input's name to its cells, and to the row of ``read`` that says where it
    is. ``blocks`` are the results of earlier recipes, and ``written`` has every cell's formula.
    Cells that Excel calculates from the inputs alone are copied to the sheet ``read``.
    """

    def __init__(
        self,
        inputs: Mapping[str, tuple[Area | Corner, int]],
        blocks: list[Area],
        written: Mapping[tuple[str, int, int], Formula],
        read: HiddenSheet,
    ) -> None:
        self._read = read
        self._copies: dict[str, Area] = {}
        self._inputs, self._blocks, self._written = inputs, blocks, written

    def of(self, formula: Formula) -> Any:
        """Return the recipe of a formula, as a value that JSON can hold."""
        if isinstance(formula, Call):
            return ["call", formula.function.name, *map(self.of, formula.arguments)]
        if isinstance(formula, Constant):
            literal = formula.literal
            return literal if isinstance(literal, float | int | str | None) else ["rows", literal]
        if isinstance(formula, Area) and formula.name in self._inputs and _is_one_cell(formula):
            # A setting is copied, so that the script need not read a whole sheet for it.
            return self._copied(formula.name, [[or_empty(formula)]])
        if isinstance(formula, Area | Corner) and formula.name in self._inputs:
            given = ["input", formula.tab, self._inputs[formula.name][1]]
            is_optional = isinstance(formula, IfUsed)
            return ["IF", [">", ["COUNTA", given], 1], given, ""] if is_optional else given
        if isinstance(formula, Area):
            return self._of_cells(formula)
        assert isinstance(formula, Native)
        # The formulas that wrap a call are valid Python, once = is replaced by ==.
        text = re.sub(r"\{(\d+)\}", r"_\1", formula.pattern).replace("=", "==")
        return self._of_syntax(ast.parse(text, mode="eval").body, formula)

    def _of_cells(self, area: Area) -> Any:
        """Return the recipe of cells that are not a whole named input."""
        size = len(area.cells), len(area.cells[0])
        for whole, _ in self._inputs.values():
            if not isinstance(whole, Area):
                continue
            has_same_last_cell = whole.tab == area.tab and whole.bounds[2:] == area.bounds[2:]
            if has_same_last_cell:
                return ["from", self.of(whole), area.row - whole.row, area.column - whole.column]
        if area.tab != WORKINGS:
            assert size == (1, 1), area.address
            return self.of(self._written[area.tab, area.row, area.column])
        for block in self._blocks:
            if block.row <= area.row <= block.bounds[2]:
                return ["block", block.row, area.row - block.row, area.column, *size]
        # Excel cannot calculate while the script runs, so these must follow from inputs alone.
        assert not any(map(self._needs_results, self._formulas_in(area))), area.address
        cells = [[or_empty(area.part(i, j)) for j in range(size[1])] for i in range(size[0])]
        return self._copied(area.address, cells)

    def _copied(self, key: str, cells: list[list[Formula]]) -> Any:
        """Copy cells to the sheet that the script reads, once per ``key``. Return their recipe."""
        assert len(cells[0]) <= UPDATES_WIDTH, key
        if key not in self._copies:
            self._copies[key] = self._read.cells(cells)
        return ["cells", self._copies[key].row, 0, len(cells), len(cells[0])]

    def _formulas_in(self, area: Area) -> Iterator[Formula]:
        top, left, bottom, right = area.bounds
        places = ((area.tab, i, j) for i in range(top, bottom + 1) for j in range(left, right + 1))
        return (self._written[place] for place in places if place in self._written)

    def _needs_results(self, formula: Formula) -> bool:
        """Tell whether a formula refers to a block that the script calculates."""
        if isinstance(formula, Area) and formula.tab == WORKINGS:
            return any(each.row <= formula.row <= each.bounds[2] for each in self._blocks)
        return any(map(self._needs_results, getattr(formula, "parts", ())))

    def _of_syntax(self, node: ast.expr, formula: Native) -> Any:
        """Return the recipe of one node of a formula's parsed pattern."""
        parts: list[ast.expr]
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return self.of(formula.parts[int(name[1:])])
            case ast.Call(ast.Name(step), parts) if step in ("IF", "IFERROR", *STEPS):
                pass
            case ast.Compare(left, [sign], [right]) | ast.BinOp(left, sign, right):
                step, parts = _SIGNS[type(sign)], [left, right]
            case _:
                raise NotImplementedError(f"Lite has no step for {formula.pattern}")
        return [step, *(self._of_syntax(part, formula) for part in parts)]
