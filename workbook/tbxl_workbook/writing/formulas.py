"""A formula that knows both its text and its value, so that the two cannot disagree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from math import ceil
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range, xl_rowcol_to_cell

from tbxl import InputError
from tbxl.inputs.layout.headings import letter_of
from tbxl_udfs import find
from tbxl_udfs.adapters.calc import FORMULA_PREFIX
from tbxl_workbook.model import Target
from tbxl_workbook.writing.worksheet import NOT_AVAILABLE

Literal = float | str | None | Sequence[Sequence[float | str | None]]


_quoted = cache(quote_sheetname)


class Formula:
    """A formula that has both its text and its value."""

    def text(self, target: Target, tab: str) -> str:
        """Return the formula as written on the sheet ``tab``, without its equals sign."""
        raise NotImplementedError

    @property
    def value(self) -> Any:
        """One cell value, or a list of rows."""
        raise NotImplementedError


@dataclass
class Area(Formula):
    """A rectangle of cells on a sheet, and their values.

    ``blame`` is called with an error in these cells. It may raise a refusal that says where the
    user gave the wrong value.
    """

    tab: str
    row: int
    column: int
    cells: Sequence[Sequence[Any]]
    name: str = ""
    blame: Callable[[InputError], None] | None = None

    @property
    def bounds(self) -> tuple[int, int, int, int]:
        """The top row, left column, bottom row and right column, counted from 0."""
        last_row, last_column = self.row + len(self.cells), self.column + len(self.cells[0])
        return self.row, self.column, last_row - 1, last_column - 1

    @property
    def address(self) -> str:
        return f"{_quoted(self.tab)}!{_range(*self.bounds)}"

    def text(self, target: Target, tab: str) -> str:
        """Return the area's name if it has one, or else its address."""
        if self.name or tab != self.tab:
            return self.name or self.address
        one_cell = self.bounds[:2] == self.bounds[2:]
        return str(xl_range(*self.bounds)) if one_cell else _range(*self.bounds)

    @property
    def value(self) -> Any:
        return self.cells if len(self.cells) > 1 or len(self.cells[0]) > 1 else self.cells[0][0]

    def part(self, rows: slice | int, columns: slice | int = slice(None)) -> "Area":
        """Return some rows and columns, counted from the area's top left cell."""
        down = slice(rows, rows + 1) if isinstance(rows, int) else rows
        across = slice(columns, columns + 1) if isinstance(columns, int) else columns
        cells = [row[across] for row in self.cells[down]]
        return Area(
            self.tab, self.row + (down.start or 0), self.column + (across.start or 0), cells
        )

    def down(self, column: int) -> "Area":
        """Return one column."""
        return self.part(slice(None), column)


class Setting(Area):
    """The cell of a setting, which may be left empty."""

    def text(self, target: Target, tab: str) -> str:
        """Return a reference that gives "" for an empty cell, which LibreOffice would pass as 0."""
        return f'IF({self.name}="","",{self.name})'


class IfUsed(Area):
    """An optional column, which counts as not given while it holds only its heading."""

    def text(self, target: Target, tab: str) -> str:
        """Return a reference that gives "" while the column holds only its heading."""
        return f'IF(COUNTA({self.name})>1,{self.name},"")'

    @property
    def value(self) -> Any:
        return self.cells if any(cell is not None for (cell,) in self.cells[1:]) else ""


class Native(Formula):
    """A formula of built-in spreadsheet functions, with a Python function for its value.

    ``pattern`` has {0}, {1} and so on for the ``parts``. ``evaluate`` is called with the parts.
    """

    def __init__(self, pattern: str, evaluate: Callable[..., Any], *parts: Formula) -> None:
        self.pattern, self.evaluate, self.parts = pattern, evaluate, parts
        self._value: Any = None

    def text(self, target: Target, tab: str) -> str:
        """Return the pattern with the text of each part filled in."""
        return self.pattern.format(*[part.text(target, tab) for part in self.parts])

    @property
    def value(self) -> Any:
        # cached_property takes a lock, which is too slow for thousands of formulas.
        if self._value is None:
            self._value = self.evaluate(*self.parts)
        return self._value


class Corner(Native):
    """The first rows and columns of a named range that covers a sheet. Its value is not kept."""

    def __init__(self, name: str, tab: str, rows: Formula, columns: Formula) -> None:
        super().__init__(
            f"INDEX({name},1,1):INDEX({name},{{0}},{{1}})", lambda *_: None, rows, columns
        )
        self.name, self.tab, self.rows, self.columns = name, tab, rows, columns


@dataclass(frozen=True)
class Constant(Formula):
    """A number, text or array written in a formula. None is an omitted argument."""

    literal: Literal

    def text(self, target: Target, tab: str) -> str:
        """Return the constant in formula syntax."""
        return "" if self.literal is None else literal_text(self.literal)

    @property
    def value(self) -> Any:
        return self.literal


class Call(Formula):
    """A call of one of our cell functions. Arguments are bound as Python binds them."""

    def __init__(self, name: str, /, *first: Formula | Literal, **named: Formula | Literal) -> None:
        function = find(name)
        assert function, name
        self.function = function
        given = self.function.bound(first, named)
        names = [argument.name for argument in self.function.arguments]
        written = [given.get(name) for name in names[: 1 + max(map(names.index, given))]]
        self.arguments = [a if isinstance(a, Formula) else Constant(a) for a in written]

    def text(self, target: Target, tab: str) -> str:
        """Return the call as the target program writes it."""
        prefix = FORMULA_PREFIX if target is Target.LIBREOFFICE else ""
        texts = [argument.text(target, tab) for argument in self.arguments]
        if prefix:
            # Given a bare 0, the add-in searches the workbook to see if it was an empty cell.
            texts = ['"0"' if text == "0" else text for text in texts]
        return f"{prefix}{self.function.name}({','.join(texts)})"

    @cached_property
    def value(self) -> Any:
        """The function's result. If an argument is wrong, its ``blame`` may raise a refusal."""
        values = [argument.value for argument in self.arguments]
        try:
            return self.function.strictly(*values)
        except InputError as error:
            for declared, given in zip(self.function.arguments, self.arguments, strict=False):
                if declared.name == error.argument and isinstance(given, Area) and given.blame:
                    given.blame(error)
        return self.function(*values)


def fixed(pattern: str, value: Any, *parts: Formula) -> Formula:
    """Return a formula whose value is already known when the workbook is written."""
    return Native(pattern, lambda *_: value, *parts)


def _range(top: int, left: int, bottom: int, right: int) -> str:
    """Return the absolute address of a range, such as $A$1:$B$2."""
    first = f"${letter_of(left)}${top + 1}"
    return first if (top, left) == (bottom, right) else f"{first}:${letter_of(right)}${bottom + 1}"


def literal_text(literal: Literal) -> str:
    """Return a number, a text or rows of them in formula syntax."""
    if literal is None or isinstance(literal, str):
        return '"' + (literal or "").replace('"', '""') + '"'
    if isinstance(literal, float | int):
        return repr(literal)
    return "{" + ";".join(",".join(map(literal_text, row)) for row in literal) + "}"


def as_rows(value: Any) -> list[list[Any]]:
    """Return a formula's value as a list of rows, even if it is one cell."""
    return [list(row) for row in value] if isinstance(value, list | tuple) else [[value]]


def is_number(cell: object) -> bool:
    """Tell whether a cell holds a number. True and False do not count."""
    return isinstance(cell, float | int) and not isinstance(cell, bool)


def when_filled(inputs: Sequence[Area], headings: int, formula: Formula) -> Formula:
    """Return a formula that is blank until ``inputs`` hold more than their headings.

    ``headings`` is the number of heading cells. This keeps an empty sheet tidy.
    """

    def evaluate(then: Formula, *areas: Area) -> Any:
        filled = sum(cell is not None for area in areas for row in area.cells for cell in row)
        return then.value if filled > headings else ""

    places = ",".join(f"{{{i}}}" for i in range(1, len(inputs) + 1))
    return Native(f'IF(COUNTA({places})>{headings},{{0}},"")', evaluate, formula, *inputs)


def only_if(condition: Formula, formula: Formula) -> Formula:
    """Return a formula that is blank unless the condition is true."""
    return Native(
        'IF({0},{1},"")', lambda *_: formula.value if condition.value else "", condition, formula
    )


def when_number(cells: Formula, formula: Formula) -> Formula:
    """Return a formula that is blank unless ``cells`` hold a number."""

    def evaluate(test: Formula, then: Formula) -> Any:
        return then.value if any(is_number(c) for row in as_rows(test.value) for c in row) else ""

    return Native('IF(COUNT({0}),{1},"")', evaluate, cells, formula)


# A function that gives the formula for cell (i, j) of a source. Its last argument is the
# (row, column) on the visible sheet where that column starts.
Pick = Callable[[Area, int, int, tuple[int, int]], Formula]


def unless_error(formula: Formula, instead: str = "") -> Formula:
    """Return a formula that gives ``instead`` in place of an error.

    When tbxl is not connected, one cell then says so and the other cells are blank.
    """
    return Native(f'IFERROR({{0}},"{instead}")', lambda part: part.value, formula)


def first_of(*texts: Formula | str) -> Formula:
    """Return a formula for the first text that is not empty, or else the last."""
    parts = [Constant(each) if isinstance(each, str) else each for each in texts]
    last = len(parts) - 1
    tests = "".join(f"IF(LEN({{{i}}}),{{{i}}}," for i in range(last))
    pattern = tests + f"{{{last}}}" + ")" * last
    value = next((part.value for part in parts if part.value), parts[last].value)
    return fixed(pattern, value, *parts)


def joined(lines: Area) -> Formula:
    """Return a formula that joins a column of text into one paragraph."""
    pattern = '&" "&'.join(f"{{{i}}}" for i in range(len(lines.cells)))
    text = " ".join(word for (line,) in lines.cells for word in str(line).split(" ") if word)
    return fixed(f"TRIM({pattern})", text, *map(lines.part, range(len(lines.cells))))


def unchanged(cells: Formula) -> Formula:
    """Return a formula that tests if the count and sum of the cells' numbers are as written."""
    numbers = [cell for row in as_rows(cells.value) for cell in row if is_number(cell)]
    same = f"AND(COUNT({{0}})={len(numbers)},ABS(SUM({{0}})-{sum(numbers):.6f})<0.00001)"
    return fixed(f"IFERROR({same},FALSE)", True, cells)


def divided_rounding_up(total: Area, share: Area) -> Formula:
    """Return a formula for one cell divided by another, rounded up."""

    def evaluate(*_: Area) -> Any:
        known = is_number(total.value) and is_number(share.value) and share.value
        return ceil(round(total.value / share.value, 9)) if known else ""

    return unless_error(Native("ROUNDUP({0}/{1},0)", evaluate, total, share))


def or_empty(cell: Area) -> Formula:
    """Return a reference that gives "" for an empty cell, where a plain one would give 0."""
    place = cell.name or cell.address
    return Native(f'IF({place}="","",{place})', lambda: "" if cell.value is None else cell.value)


def or_zero(cell: Area) -> Formula:
    """Return a reference that gives 0 unless the cell holds a number."""
    return Native(
        "IF(ISNUMBER({0}),{0},0)", lambda _: cell.value if is_number(cell.value) else 0, cell
    )


def or_space(name: Formula) -> Formula:
    """Return a formula that gives a space in place of an empty text or an error.

    A chart would invent a name for a series whose name is empty.
    """
    return Native('IFERROR(IF(LEN({0}),{0}," ")," ")', lambda _: name.value or " ", name)


def same_cell(source: Area, i: int, j: int, top: tuple[int, int]) -> Formula:
    """Return a reference to cell (i, j) of the source, which is blank on an error."""
    return unless_error(source.part(i, j))


def next_in_list(source: Area, i: int, j: int, top: tuple[int, int]) -> Formula:
    """Return a formula that finds its row of the source by counting the cells above it.

    It counts the heading and the formulas, so inserting or deleting a row loses no entry.
    """
    row, column = top
    above = f"{xl_rowcol_to_cell(row - 1, column, True)}:{xl_rowcol_to_cell(row + i - 1, column)}"
    return _entry(source, f"COUNTA({above})", i, j)


def beside_grid(whole: Area, heading_row: int, i: int, j: int) -> Formula:
    """Return a formula for the result of its own grid row, wherever that row is moved."""
    return _entry(whole, f"ROW()-ROW($A${heading_row + 1})", i, j)


def _entry(source: Area, row: str, i: int, j: int) -> Formula:
    """Return a formula for cell (i, j) of the source, whose row the formula ``row`` finds."""
    return unless_error(Native(f"INDEX({{0}},{row},{j + 1})", lambda _: source.cells[i][j], source))


def plotted(cell: Area, target: Target, positive: bool) -> Formula:
    """Return a formula for a chart's point: the cell's number, or a gap if it has none.

    With ``positive``, numbers of 0 or less are gaps too, as a log axis needs.
    """
    gap, written = (NOT_AVAILABLE, "NA()") if target.is_in_excel else ("", '""')
    is_point = is_number(cell.value) and (cell.value > 0 or not positive)
    test = "N({0})>0" if positive else "ISNUMBER({0})"
    return Native(f"IF({test},{{0}},{written})", lambda _: cell.value if is_point else gap, cell)


def summed_in_class(sizes: Area, counts: Area, start: int) -> Formula:
    """Return a formula for the total count at sizes from ``start`` to under ``start + 1``."""

    def evaluate(*_: Area) -> Any:
        rows = zip(sizes.cells, counts.cells, strict=True)
        return sum(
            n
            for (size,), (n,) in rows
            if is_number(size) and is_number(n) and start <= size < start + 1
        )

    return Native(f'SUMIFS({{1}},{{0}},">={start}",{{0}},"<{start + 1}")', evaluate, sizes, counts)


def distance(one: Area, other: Area) -> Formula:
    """Return a formula for the absolute difference of two cells, or 0 unless both are numbers."""
    both = is_number(one.value) and is_number(other.value)
    pattern = "IF(COUNT({0},{1})=2,ABS({0}-{1}),0)"
    return Native(pattern, lambda *_: abs(one.value - other.value) if both else 0, one, other)
