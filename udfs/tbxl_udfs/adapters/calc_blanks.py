"""Distinguishes an empty cell from a zero. Standard library only.

Calc passes 0 to an add-in for a single empty cell. It does so for every parameter type, except
those that reject literals and formula results. It does not say which cell is calling, but it does
pass the document. So when a 0 arrives, we search the document for the calls that could have sent
exactly these arguments, and check whether their cells are empty.

No formula's result is ever read, because that could start its calculation in the middle of ours.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from . import calc_formulas as formulas

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA


class _Sends(Enum):
    """What an argument sends, if it is not a known value. ``ANYTHING`` means unknown."""

    EMPTY_CELL = auto()
    RANGE = auto()
    ANYTHING = auto()


class _Call(NamedTuple):
    """One call in a formula: its sheet, the text of each argument, and what each sends."""

    sheet: Any
    texts: list[str]
    sends: tuple[Any, ...]


class Calls:
    """Every call of one function in a document, indexed by the arguments that it sends."""

    def __init__(self, document: Any, function: str, arity: int) -> None:
        self._document = document
        self._rounds = document.CalcAsShown
        # The three levels of keys are: the positions whose values are known, those values, and the
        # positions of the empty cells.
        self._index: dict[tuple[int, ...], dict[tuple[Any, ...], dict[tuple[int, ...], _Call]]] = {}
        for sheet, formula in _formulas(document, function):
            for given in formulas.calls(formula, function):
                texts = given + [""] * (arity - len(given))
                sends = self._sends(sheet, texts)
                known = tuple(i for i, s in enumerate(sends) if s is not _Sends.ANYTHING)
                values = tuple(0.0 if sends[i] is _Sends.EMPTY_CELL else sends[i] for i in known)
                blanks = tuple(i for i in known if sends[i] is _Sends.EMPTY_CELL)
                alike = self._index.setdefault(known, {}).setdefault(values, {})
                alike.setdefault(blanks, _Call(sheet, texts, sends))

    def blanks(self, received: Sequence[Any]) -> dict[tuple[int, ...], list[str]]:
        """Return each set of positions that may have been empty, with such a call's arguments.

        The result is empty if no call matches, or if a matching call has changed since it was
        indexed.
        """
        arrived = [_Sends.RANGE if isinstance(value, tuple) else value for value in received]
        found: dict[tuple[int, ...], _Call] = {}
        for known, by_values in self._index.items():
            if not known or known[-1] < len(arrived):
                found.update(by_values.get(tuple(arrived[i] for i in known), {}))
        if any(self._sends(call.sheet, call.texts) != call.sends for call in found.values()):
            return {}
        return {blanks: call.texts for blanks, call in found.items()}

    def _sends(self, sheet: Any, texts: list[str]) -> tuple[Any, ...]:
        return tuple(self._argument(sheet, text) for text in texts)

    def _argument(self, sheet: Any, text: str) -> Any:
        """Return the value that an argument with this text sends, or a `_Sends` member."""
        if not text:
            return None
        if formulas.NUMBER.fullmatch(text):
            # Longer numbers may have been rounded for display.
            return float(text) if len(text) < 12 else _Sends.ANYTHING
        if formulas.TEXT.fullmatch(text):
            return text[1:-1].replace('""', '"')
        if sheet is None:
            # The references in a name's formula move with the cell that uses it.
            return _Sends.ANYTHING
        if formulas.NAME.fullmatch(text) and not formulas.CELL.fullmatch(text):
            text = self._named(sheet, text)
        if formulas.RANGE.fullmatch(text):
            return _Sends.RANGE
        reference = formulas.CELL.fullmatch(text)
        if not reference:
            return _Sends.ANYTHING
        quoted, plain, address = reference.groups()
        if quoted or plain:
            name, sheets = plain or quoted.replace("''", "'"), self._document.getSheets()
            sheet = sheets.getByName(name) if sheets.hasByName(name) else None
        return _Sends.ANYTHING if sheet is None else self._cell(sheet.getCellRangeByName(address))

    def _named(self, sheet: Any, name: str) -> str:
        """Return the range or absolute cell reference that a name refers to, or else ""."""
        for owner in (sheet, self._document):
            if owner.NamedRanges.hasByName(name):
                content = str(owner.NamedRanges.getByName(name).getContent())
                cell = formulas.CELL.fullmatch(content)
                fixed = cell and content.startswith("$") and cell[3].count("$") == 2
                return content if fixed or formulas.RANGE.fullmatch(content) else ""
        return ""

    def _cell(self, cell: Any) -> Any:
        """Return the value that a cell sends, or a `_Sends` member."""
        content = cell.getType().value
        if content == "EMPTY":
            return _Sends.EMPTY_CELL
        if content == "FORMULA" or self._rounds:
            return _Sends.ANYTHING
        return cell.getDataArray()[0][0]


def _formulas(document: Any, function: str) -> Iterator[tuple[Any, str]]:
    """Yield the sheet and text of each formula that mentions a function.

    The sheet is None for the formula of a defined name.
    """
    mention = f"{function.upper()}("
    sheets = list(document.getSheets())
    for sheet in sheets:
        for block in sheet.queryContentCells(_FORMULA_CELLS):
            distinct = {formula for row in block.getFormulaArray() for formula in row}
            for formula in distinct:
                if mention in formula.upper():
                    yield sheet, formula
    for owner in (document, *sheets):
        contents = (name.getContent() for name in owner.NamedRanges)
        yield from ((None, content) for content in contents if mention in content.upper())
