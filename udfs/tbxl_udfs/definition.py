"""Declares and runs cell functions. Add-ins, sheets and docs derive from the declarations."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from tbxl import InputError
from tbxl.inputs.values.cells import REFUSAL, is_blank
from tbxl.typing import Floats
from tbxl_udfs import columns, elementwise
from tbxl_udfs.arguments import Argument, Takes
from tbxl_udfs.cells import Cells, Rows, Value, fault, refusal, to_cell

Prepare = Callable[[dict[str, Cells]], dict[str, Cells]]

# Every cell function by name, in the order of the reference.
FUNCTIONS: dict[str, "CellFunction"] = {}


class Returns(Enum):
    """The shape of a result, with the words that open the function's help."""

    VALUE = ""
    COLUMN = "Returns a column: for one number, put it inside INDEX(..., row)."
    ROWS = "Returns a table: for one number, put it inside INDEX(..., row, column)."
    TABLE = "Returns a table: for one number, put it inside TABLE_VALUE."


@dataclass(frozen=True, eq=False)
class CellFunction:
    """A function that a spreadsheet cell can call, with its arguments and its help.

    Call it with the values that a spreadsheet passes. It returns a cell value or a list of rows.
    """

    name: str
    section: str
    summary: str
    details: str
    arguments: tuple[Argument, ...]
    example: tuple[Any, ...]
    compute: Callable[..., Any]
    result_width: int = 1
    prepare: Prepare | None = None
    returns: Returns = Returns.VALUE

    @property
    def is_elementwise(self) -> bool:
        return any(argument.form is Takes.EACH for argument in self.arguments)

    @property
    def is_for_template(self) -> bool:
        """Whether only the template's formulas call it, so that a user need not see it."""
        return self.name.startswith("TBXL_")

    @property
    def help(self) -> str:
        """The text for the function wizard. It first says if the result fills several cells."""
        if self.is_for_template:
            return f"For tbxl's template only. {self.summary}"
        return f"{self.returns.value} {self.summary}".strip()

    @property
    def usage(self) -> str:
        """The name and arguments as the help shows them, with optional ones in brackets."""
        names = (f"[{a.name}]" if a.optional else a.name for a in self.arguments)
        return f"{self.name}({', '.join(names)})"

    def __call__(self, *args: object, **kwargs: object) -> Value | Rows:
        named = self.bound(args, kwargs)
        try:
            return self._run(named, strict=False)
        except InputError as error:
            return refusal(error)
        except ImportError as error:
            lacking = "needs a part of Python that is blocked or missing. Run tbxl doctor."
            return to_cell(f"{REFUSAL} {self.name} {lacking} {error}")
        except Exception as error:
            # A cell cannot show a traceback, and must not keep an old number.
            return to_cell(f"{REFUSAL} {self.name} failed inside tbxl; please report it: {error!r}")

    def strictly(self, *args: object, **kwargs: object) -> Value | Rows:
        """Call the function, but raise `InputError` instead of returning a refusal."""
        return self._run(self.bound(args, kwargs), strict=True)

    def bound(self, args: Sequence[Any], kwargs: Mapping[str, Any]) -> dict[str, Any]:
        """Return the arguments of a call by name. Raise `TypeError` if they do not fit."""
        names = [argument.name for argument in self.arguments]
        if len(args) > len(names) or not set(kwargs) <= set(names[len(args) :]):
            raise TypeError(f"The arguments do not fit {self.usage}.")
        return dict(zip(names, args, strict=False)) | dict(kwargs)

    def _run(self, named: Mapping[str, object], strict: bool) -> Value | Rows:
        """Parse the arguments, compute the result, and convert it to cell values."""
        given = {}
        for argument in self.arguments:
            cells = Cells.of(named.get(argument.name), argument.name)
            if not (argument.optional and len(cells.flat) == 1 and is_blank(cells.flat[0])):
                given[argument.name] = cells
        if self.prepare:
            given = self.prepare(given)

        fixed: dict[str, Any] = {}
        ranges = []
        for argument in self.arguments:
            if argument.name not in given:
                continue
            cells = given[argument.name]
            if argument.form is Takes.GRID:
                fixed[argument.name] = cells
            elif argument.form is Takes.SETTING or columns.is_one_value(argument, cells):
                fixed[argument.name] = _single(argument, cells)
            else:
                ranges.append(argument)

        with np.errstate(all="ignore"):
            compute = partial(self.compute, **fixed)
            if self.is_elementwise:
                cells_given = {argument.name: given[argument.name] for argument in ranges}
                return elementwise.run(compute, ranges, cells_given, self.result_width, strict)
            return to_cells(_on_columns(compute, ranges, given), strict)


def _single(argument: Argument, cells: Cells) -> Any:
    """Parse an argument that must be one cell, and must not be blank."""
    if len(cells.flat) != 1:
        raise InputError("give one cell, not a range.", argument.name)
    reading = argument.kind.read(cells.flat)
    if reading.faults or reading.blank[0]:
        raise fault(argument.name, cells.flat[0], reading.faults.get(0, argument.kind.wanted))
    return argument.kind.single(reading)


def _on_columns(
    compute: Callable[..., Any], arguments: list[Argument], given: Mapping[str, Cells]
) -> Any:
    """Align and parse the columns, and call ``compute``. Errors give the row in the range."""
    lined_up = columns.line_up(arguments, given)
    values = {}
    try:
        for argument in arguments:
            column = lined_up[argument.name]
            # An empty optional column is treated as omitted. The exception is counts, where an
            # empty column means that there are no people.
            unused = argument.optional and all(map(is_blank, column.cells))
            if not unused or argument.name == "counts":
                values[argument.name] = column.read(argument)
        return compute(**values)
    except InputError as error:
        if not error.rows or error.argument not in lined_up:
            raise
        column, row = lined_up[error.argument], error.rows[0]
        raise fault(error.argument, column.cells[row], error.wanted, row + column.skipped) from None


def to_cells(result: Any, strict: bool) -> Value | Rows:
    """Convert a result to one cell value, or to rows of equal width.

    With ``strict``, an `InputError` among the rows is raised instead of shown.
    """
    if isinstance(result, np.ndarray) and result.ndim:
        result = result.reshape(len(result), -1).tolist()
    if isinstance(result, list):
        if strict:
            for cell in chain.from_iterable(result):
                if isinstance(cell, InputError):
                    raise cell
        width = max(map(len, result))
        # Most rows of a sheet's block are padding, so blank rows skip the conversion.
        blank = [""] * width
        return [
            blank[:] if row == blank else [*map(to_cell, row), *blank[len(row) :]] for row in result
        ]
    if isinstance(result, str):
        return to_cell(result)
    if not np.isfinite(result):
        raise InputError("these values give no finite answer. Check their units.")
    return float(result)


def cell_function(
    section: str,
    example: tuple[Any, ...],
    *,
    result_width: int = 1,
    prepare: Prepare | None = None,
    has_headings: bool = True,
    **declared: Argument,
) -> Callable[[Callable[..., Any]], CellFunction]:
    """Declare a cell function.

    The first paragraph of its docstring is the summary that Insert Function shows, and the
    rest goes to the reference. ``example`` holds arguments as a spreadsheet would pass them.
    ``result_width`` is for an element-wise function that gives a row for each input cell.
    ``prepare`` may rewrite the arguments before they are read. ``has_headings`` is for a function
    that returns rows. A function with ``**more`` takes the rest of the declared arguments there.
    """

    def define(compute: Callable[..., Any]) -> CellFunction:
        arguments: list[Argument] = []
        for name, parameter in inspect.signature(compute).parameters.items():
            if parameter.kind is parameter.VAR_KEYWORD:
                rest = list(declared)[len(arguments) :]
                arguments += [replace(declared[each], name=each, optional=True) for each in rest]
                break
            optional = parameter.default is not parameter.empty
            default = parameter.default if optional else None
            arguments.append(replace(declared[name], name=name, optional=optional, default=default))
        summary, _, details = inspect.cleandoc(compute.__doc__ or "").partition("\n\n")
        function = CellFunction(
            compute.__name__,
            section,
            " ".join(summary.split()),
            " ".join(details.split()),
            tuple(arguments),
            example,
            compute,
            result_width,
            prepare,
            _shape(compute, arguments, result_width, has_headings),
        )
        FUNCTIONS[function.name] = function
        return function

    return define


def _shape(
    compute: Callable[..., Any], arguments: list[Argument], width: int, has_headings: bool
) -> Returns:
    """Return the shape of a function's result, from its declaration."""
    returned = compute.__annotations__.get("return")
    if returned == Rows:
        return Returns.TABLE if has_headings else Returns.ROWS
    if any(argument.form is Takes.EACH for argument in arguments):
        return Returns.ROWS if width > 1 else Returns.VALUE
    return Returns.COLUMN if returned == Floats else Returns.VALUE
