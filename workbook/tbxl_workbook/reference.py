"""The function reference, for the terminal and as a page of the manual."""

from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import groupby

import tbxl_udfs
from tbxl_udfs import CellFunction
from tbxl_udfs.definition import Returns
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS, SECTION
from tbxl_workbook.errors import Refused
from tbxl_workbook.model import Target
from tbxl_workbook.terminal import aligned, cell_text, wrapped
from tbxl_workbook.writing.formulas import Call, as_rows

# The most rows of an example's result that are shown.
_ROWS_IN_MANUAL, _ROWS_IN_TERMINAL = 2, 20
_LONGEST_FORMULA = 300

_SHAPES = {
    Returns.VALUE: "",
    Returns.COLUMN: ", *a column*",
    Returns.ROWS: ", *a table with no headings*",
    Returns.TABLE: ", *a table*",
}

_RULES = """\
# Function reference

<!-- Generated from the function definitions by scripts/generate.py. -->

- Proportions and risks are fractions: a cell that shows 8.17% holds 0.0817. A decline is positive,
  and a rise is a negative decline.
- `[Brackets]` mark an optional argument. `{1;2}` in an example is a column; use a range instead.
- A function marked *cell by cell* takes cells or ranges and answers in the same shape. A single
  cell is repeated along a range. A blank gives a blank, and a bad row a message in that row alone.
- The others take a column or a row. A header on top and blanks at the end are skipped, so
  `B:B` works. A blank reading is missing, never 0 mm.
- A refusal is text that starts `#TBXL!`. It names the argument, the row within the range, the value
  and what to give. A refusal or an error in an input is passed on.
- A table spills in Excel 365 and 2021. In older Excel and in LibreOffice, enter it with
  Ctrl+Shift+Enter; in older Excel, select its cells first. With Enter alone, you see only its
  first cell. For one number of a table, use `TABLE_VALUE`, or `INDEX` if it has no headings.
- The examples show the start of each table. `tbxl functions NAME` shows more, and explains the
  template's own functions too.
"""


def sections() -> Iterator[tuple[str, Iterator[CellFunction]]]:
    """Return the cell functions, grouped by section."""
    return groupby(tbxl_udfs.FUNCTIONS.values(), lambda function: function.section)


def listing() -> list[str]:
    """Return the lines that list every function with its usage and summary."""
    lines = []
    for section, functions in sections():
        lines += ["", section]
        for function in functions:
            lines += [f"  {function.usage}", wrapped(function.summary, " " * 6)]
    return [*lines[1:], "", "For one function's arguments and an example: tbxl functions ARTI"]


def entry(name: str) -> list[str]:
    """Return the lines that explain one function, with an example."""
    if name.upper() not in tbxl_udfs.FUNCTIONS:
        near = get_close_matches(name.upper(), tbxl_udfs.FUNCTIONS, 1)
        hint = f"Did you mean {near[0]}?" if near else "tbxl functions lists them all."
        raise Refused(f'There is no function "{name}". {hint}')
    function = tbxl_udfs.FUNCTIONS[name.upper()]
    formula, result = _example(function, _ROWS_IN_TERMINAL)
    return [
        function.usage,
        "",
        wrapped(f"{function.help} {function.details}", "  "),
        "",
        *(wrapped(f"{a.name}: {a.explained}", "  ") for a in function.arguments),
        "",
        f"  {formula}",
        *(f"  {line}" for line in result),
    ]


def page() -> str:
    """Return the function reference as Markdown."""
    functions = tbxl_udfs.FUNCTIONS.values()
    typed = [each for each in functions if each.section not in (SECTION, OF_OLD_WORKBOOKS)]
    uses = Counter(line for function in typed for line in _arguments(function))
    # If an argument's name has several meanings, list only the most common one.
    by_name = {line.partition(":")[0]: line for line, n in reversed(uses.most_common()) if n > 2}
    usual = sorted(by_name.values())
    lines = [_RULES, "Unless a function says otherwise, its arguments mean:", "", *usual, ""]
    for section, own in sections():
        lines += [f"## {section}", ""]
        if section in (SECTION, OF_OLD_WORKBOOKS):
            lines += [", ".join(f"`{function.name}`" for function in own), ""]
            continue
        for function in own:
            formula, result = _example(function, _ROWS_IN_MANUAL)
            mark = ", *cell by cell*" if function.is_elementwise else ""
            mark += _SHAPES[function.returns]
            lines += [f"### {function.name}", "", f"`{function.usage}`{mark}", ""]
            lines += [f"{function.summary} {function.details}".strip(), ""]
            lines += [*(f"    {line}" for line in (formula, *result)), ""]
            if unusual := [line for line in _arguments(function) if line not in usual]:
                lines += [*unusual, ""]
    return "\n".join(lines)


def _arguments(function: CellFunction) -> list[str]:
    return [f"- `{argument.name}`: {argument.explained}" for argument in function.arguments]


def _example(function: CellFunction, most_rows: int) -> tuple[str, list[str]]:
    """Return a function's example formula, and the lines of its result."""
    call = Call(function.name, *function.example)
    formula = f"={call.text(Target.EXCEL, '')}"
    if len(formula) > _LONGEST_FORMULA:
        formula = f"{formula[:_LONGEST_FORMULA]} ..."
    rows = [
        [cell_text(round(c, 6) if isinstance(c, float) else c) for c in row]
        for row in as_rows(call.value)
    ]
    notes = [f"Note  {row[1]}" for row in rows if row[0] == "Note"]
    rows = [row for row in rows if row[0] != "Note"]
    if len(rows) <= most_rows:
        return formula, [*aligned(rows), *notes]
    # TABLE_VALUE needs the labels of a fit's rows.
    labels = [row[0] for row in rows[most_rows:]] if rows[0][0] == "Quantity" else []
    return formula, [*aligned(rows[:most_rows]), f"... {'; '.join(labels)}".rstrip()]
