"""Separate the rows of data under a header from totals, footnotes and repeated headings."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import chain, compress, filterfalse, takewhile
from typing import Any

from tbxl.core.text import folded, label_text
from tbxl.inputs import kinds
from tbxl.inputs.layout.grid import Grid
from tbxl.inputs.recognition.contents import figure
from tbxl.inputs.spelling import is_total
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.encoded import Encoded

_FOOTNOTE = re.compile(r"[*†‡^#(]|(notes?|notas?|nb|n\.b\.|sources?|fuentes?|fontes?)\b")
_TOTAL_OF = re.compile(r"^((sub|sous)[ -]?)?total\b|\b(sub ?)?total$")
_STATISTICS = {
    *("mean", "average", "median", "sd", "std dev", "standard deviation", "moyenne", "mediane"),
    *("ecart-type", "ecart type", "media", "mediana", "promedio", "desviacion estandar"),
    *("desvio padrao", "min", "max", "minimum", "maximum", "minimo", "maximo"),
}
# In a longer list, only the last rows and those with an unusual first cell are examined, for speed.
_LONG = 2000
_LAST_ROWS = 20
_MOST_LISTED = 10
# This is the reason that is given for skipping a row of totals.
TOTAL = "a total"

# To see whether the first row explains the headings, between these numbers of rows are compared.
_FEWEST_COMPARED, _FIRST_ROWS = 4, 20
# A total may differ from the sum of its column by this proportion, to allow for rounding.
_SUM_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Body:
    """The rows of data, counted from 0, and the reason why each other row was skipped."""

    rows: list[int]
    passed: dict[int, str]

    @classmethod
    def under(cls, grid: Grid, header_row: int, headings: list[str]) -> "Body":
        """Find the rows of data under a row of headings."""
        _fill_merged(grid, header_row + 1)
        lines, own, columns = grid.rows, grid.rows[header_row], sum(map(bool, headings))
        first = next((at for at, heading in enumerate(headings) if heading), 0)
        odd = {row: lines[row] for row in _odd_rows(grid, header_row, first)}
        empty = {row for row, line in odd.items() if all(map(is_blank, line))}
        rows = _without(range(header_row + 1, len(lines)), empty)
        totals = _totals(set(chain.from_iterable(odd.values())))
        passed = {row: TOTAL for row, line in odd.items() if not totals.isdisjoint(line)}
        passed |= _summaries({row: grid.cell(row, first) for row in odd if row not in empty})
        passed |= {row: "the headings again" for row, line in odd.items() if line == own}
        if _explains_headings([lines[row] for row in rows[:_FIRST_ROWS]]):
            passed[rows[0]] = "more headings"
        for index in range(len(rows) - 1, 0, -1):
            if rows[index] in passed:
                continue
            apart = rows[index - 1] != rows[index] - 1 or rows[index - 1] in passed
            if not _is_footnote(lines[rows[index]], apart, columns):
                break
            passed[rows[index]] = "a footnote"
        rows = _without(rows, passed)
        if len(rows) > 2 and _is_sum(grid, headings, rows):
            passed[rows.pop()] = TOTAL
        if rows and columns == 1:
            # In a single column, an empty row is a person with no reading.
            rows = [row for row in range(rows[0], rows[-1] + 1) if row not in passed]
        return cls(rows, passed)


def passed_over(passed: dict[int, str]) -> list[str]:
    """Return a remark that lists the skipped rows and the reasons, or [] if there are none.

    The rows in ``passed`` are counted from 0.
    """
    listed = [f"row {row + 1} ({why})" for row, why in sorted(passed.items())]
    more = f" and {len(listed) - _MOST_LISTED:,} more" if listed[_MOST_LISTED:] else ""
    return [f"Skipped: {', '.join(listed[:_MOST_LISTED])}{more}."] if listed else []


def _without(rows: Iterable[int], others: Collection[int]) -> list[int]:
    return list(filterfalse(others.__contains__, rows) if others else rows)


def _fill_merged(grid: Grid, first_row: int) -> None:
    """Copy a cell that is merged down several rows, such as a country's name, into each row."""
    for top, column, bottom, _ in grid.merged:
        for line in grid.rows[top + 1 : bottom + 1] if top >= first_row else []:
            if line:
                line += [None] * (column + 1 - len(line))
                line[column] = grid.cell(top, column)


def _odd_rows(grid: Grid, header_row: int, first: int) -> Iterable[int]:
    """Return the rows that might not be data. In a long list, the first column decides."""
    below = range(header_row + 1, len(grid.rows))
    if len(below) <= _LONG:
        return below
    cells = grid.column(first, below.start)
    # Identifiers are many, and end in a digit.
    distinct = Encoded.of(cells).distinct
    others = {c for c in distinct if not (isinstance(c, str) and c[-1:].isdigit())}
    signs = {grid.cell(header_row, first), *filter(is_blank, others), *_totals(others)}
    # Only a name that looks like a total needs the whole column, to see if it repeats.
    if _naming_totals(distinct):
        signs |= _naming_totals(cells)
    signs = signs.intersection(distinct)
    return {*compress(below, map(signs.__contains__, cells) if signs else ()), *below[-_LAST_ROWS:]}


def _totals(cells: set[Any]) -> set[Any]:
    """Return the cells that are a word for "total"."""
    return {c for c in cells if isinstance(c, str) and c[:1].isalpha() and is_total(c)}


def _naming_totals(labels: Iterable[Any]) -> set[str]:
    """Return the labels such as "Total, School 4".

    A label that repeats is left out, because it is the user's own name for a place.
    """
    with_word = Counter(c for c in labels if isinstance(c, str) and ("otal" in c or "OTAL" in c))
    return {c for c, times in with_word.items() if times == 1 and _TOTAL_OF.search(folded(c))}


def _summaries(labels: dict[int, Any]) -> dict[int, str]:
    """Find the subtotals, and final rows such as a mean, from the first cell of each row."""
    totals = _naming_totals(labels.values())
    found = {row: TOTAL for row, label in labels.items() if label in totals}
    last_first = ((row, folded(label_text(labels[row]))) for row in sorted(labels, reverse=True))
    foot = dict(takewhile(lambda x: x[1] in _STATISTICS or is_total(x[1]), last_first))
    # Without another statistic, "Max" or "Min" may be a person's name.
    if set(foot.values()) & _STATISTICS - {"max", "min"}:
        found |= {row: "a summary" for row in foot if foot[row] in _STATISTICS}
    return found if len(found) < len(labels) else {}


def _explains_headings(lines: list[list[Any]]) -> bool:
    """Tell whether the first line is a ruled line, or has a phrase over each numeric column."""
    if lines and len(lines[0]) > 2 and re.fullmatch(r"[-: ]+", "".join(map(label_text, lines[0]))):
        return True
    if len(lines) < _FEWEST_COMPARED:
        return False
    if not all(isinstance(cell, str) and cell.strip() for cell in lines[0]):
        return False
    numeric = [
        top
        for top, *cells in zip(*lines, strict=False)
        if 2 * sum(figure(cell) is not None for cell in cells) > len(cells)
    ]
    readable = (not kinds.SIZE.read([top]).faults or figure(top) is not None for top in numeric)
    return len(numeric) > 1 and not any(readable)


def _is_footnote(line: list[Any], apart: bool, columns: int) -> bool:
    """Tell whether a row is a footnote. ``apart`` says that a blank or skipped row is above it."""
    filled = [cell for cell in line if not is_blank(cell)]
    if not isinstance(filled[0], str):
        return False
    is_error_value = filled[0].startswith("#") and len(filled[0].split()) == 1
    if is_error_value:
        return False
    text = folded(" ".join(map(str, filled)))
    if len(filled) == 1 and columns > 1 and re.fullmatch(r"[`=_-]{3,}", text):
        return True
    words = len(re.findall(r"[^\W\d]{2,}", text))
    if _FOOTNOTE.match(text):
        return words > 0 and (len(filled) < columns or apart or words > 2)
    return words >= 3 and (len(filled) == 1 or (apart and len(filled[0].split()) > 2))


def _is_sum(grid: Grid, headings: list[str], rows: list[int]) -> bool:
    """Tell whether the last row has no label, and holds the sums of the columns."""
    last = rows[-1]
    first = next(column for column, heading in enumerate(headings) if heading)
    if not is_blank(grid.cell(last, first)):
        return False
    for column in (column for column, cell in enumerate(grid.rows[last]) if not is_blank(cell)):
        cells = grid.column(column, 0)
        *parts, total = kinds.COUNT.read([cells[row] for row in rows]).values.tolist()
        filled = [part for part in parts if part > 0]
        if len(filled) < 2 or not abs(sum(filled) - total) <= _SUM_TOLERANCE * total:
            return False
    return True
