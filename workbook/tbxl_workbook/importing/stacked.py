"""A paper's table of several characteristics, such as age, sex and HIV, one under another."""

from dataclasses import replace
from typing import Any

from tbxl.inputs import kinds
from tbxl.inputs.cells import is_blank
from tbxl.inputs.headings import Header
from tbxl.inputs.recognition.contents import figure
from tbxl.inputs.recognition.names import says_months, words_in
from tbxl.text import label_text

_MOST_ROWS = 200
_AGE = {"age", "ages", "agegroup", "edad", "idade", "etaria", "etario"}


def by_age_alone(header: Header) -> Header:
    """The same table with its rows for age alone, if it is stacked. Each row keeps its number.

    A sub-heading has a row of its own; or it stands in the first column, beside its first level.
    """
    rows = header.body.rows
    if len(rows) > _MOST_ROWS or len(header.headings) < 2:
        return header
    lines = {row: [header.grid.cell(row, at) for at in range(len(header.headings))] for row in rows}
    starts = [row for row, line in lines.items() if _is_name(line[0])]
    # Beside a sub-heading there may be a p-value.
    alone = [
        r for r in starts if 2 * sum(not is_blank(c) for c in lines[r][1:]) < len(lines[r]) - 1
    ]
    level = 0 if any(_says_age(lines[row][0]) for row in alone) else 1
    names = {row: label_text(lines[row][0]) for row in (starts if level else alone)}
    of_age = {name for name in names.values() if _says_age(name)}
    if len(of_age) != 1:
        return header
    kept, passed, name = [], dict(header.body.passed), ""
    for row in rows:
        name = names.get(row, name)
        if row in names and not level:
            passed[row] = "a sub-heading"
        elif name in of_age and not is_blank(lines[row][level]):
            kept.append(row)
        else:
            passed[row] = f'under "{name[:30]}"' if name else "above the ages"
    labels = [lines[row][level] for row in kept]
    if not kept or 2 * len(kinds.ANY_AGE_GROUP.read(labels).faults) > len(kept):
        return header
    headings = [*[""] * level, *header.headings[level:]]
    headings[level] = "Age group (months)" if says_months(of_age.pop()) else "Age group"
    return replace(
        header, headings=headings, given_body=replace(header.body, rows=kept, passed=passed)
    )


def _is_name(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip()[:1].isalpha() and figure(cell) is None


def _says_age(cell: Any) -> bool:
    """ "Age, years" heads ages. "Age 5-9" is one of them, and "All ages" their total."""
    words = words_in(cell)
    return (
        bool(words & _AGE)
        and not any(map(str.isdecimal, words))
        and words.isdisjoint({"all", "mean", "median"})
    )
