"""A paper's table of several characteristics, such as age, sex and HIV, one under another."""

import re
from dataclasses import replace
from typing import Any

from tbxl.core.text import label_text
from tbxl.inputs import kinds
from tbxl.inputs.layout.headings import Header, is_usual
from tbxl.inputs.recognition.names import says_months, words_in
from tbxl.inputs.recognition.words import OTHER_UNITS, UNRELATED
from tbxl.inputs.values.cells import is_blank, is_word

_MOST_ROWS = 200
_AGE = {"age", "ages", "agegroup", "edad", "idade", "etaria", "etario"}


def by_age_alone(header: Header) -> Header:
    """Return a stacked table with only its rows for age. Return any other table unchanged.

    Each row keeps its number.
    """
    rows, width = header.body.rows, len(header.headings)
    if len(rows) > _MOST_ROWS or width < 2:
        return header
    lines = {row: [header.grid.cell(row, at) for at in range(width)] for row in rows}
    for at in range(width):
        level, name, kept = _under_age(lines, at)
        if not kept and _says_age(header.headings[at]):
            level, name, kept = at, header.headings[at], _before_sub_heading(lines, at)
        if not kept and not is_usual(header.headings[at]):
            level, name, kept = at, "", _age_groups_among_words(lines, at)
        faults = kinds.ANY_AGE_GROUP.read([lines[row][level] for row in kept]).faults
        if 2 * len(faults) < len(kept) and len(kept) < len(rows):
            headings = list(header.headings)
            headings[at] = ""
            headings[level] = "Age group (months)" if says_months(name) else "Age group"
            passed = header.body.passed | {row: "not an age" for row in rows if row not in kept}
            body = replace(header.body, rows=kept, passed=passed)
            return replace(header, headings=headings, given_body=body)
    return header


def _under_age(lines: dict[int, list[Any]], at: int) -> tuple[int, str, list[int]]:
    """Find the sub-heading for age in a column.

    Return the column of the age groups, the sub-heading, and the rows under it. A sub-heading has a
    row of its own, or is beside its first age group.
    """
    names = {row: line[at] for row, line in lines.items() if is_word(line[at])}
    of_age = {name for name in names.values() if _says_age(name)}
    if len(of_age) != 1:
        return at, "", []
    # Beside a sub-heading there may be a p-value.
    alone = {r: n for r, n in names.items() if 2 * sum(map(is_blank, lines[r])) >= len(lines[r])}
    is_alone = not of_age.isdisjoint(alone.values())
    starts, level = (alone, at) if is_alone else (names, at + 1)
    kept, name = [], ""
    for row, line in lines.items():
        name = starts.get(row, name)
        if name in of_age and not (is_alone and row in starts) and level < len(line):
            kept.append(row)
    return level, of_age.pop(), kept


def _before_sub_heading(lines: dict[int, list[Any]], at: int) -> list[int]:
    """Return the rows above the first sub-heading that has a row of its own.

    These are the rows for age, if the column's own heading says age.
    """
    for place, line in enumerate(lines.values()):
        if is_word(line[at]) and sum(map(is_blank, line)) == len(line) - 1:
            return list(lines)[:place]
    return []


def _age_groups_among_words(lines: dict[int, list[Any]], at: int) -> list[int]:
    """Return the rows with labels such as "5-9", where other rows have labels such as "Men".

    This is for a table with no sub-heading for age.
    """
    labels = {row: label_text(line[at]) for row, line in lines.items()}
    kept = [r for r, text in labels.items() if re.fullmatch(r"[<>≥]?\d+(\D+\d*\D*)?", text)]
    starts = kinds.ANY_AGE_GROUP.read([labels[row] for row in kept]).values[:, 0]
    is_one_run = len(kept) > 2 and (starts[1:] > starts[:-1]).all()
    has_groups = not all(labels[row].isdecimal() for row in kept)
    return kept if is_one_run and has_groups and any(map(is_word, labels.values())) else []


def _says_age(text: str) -> bool:
    """Tell whether text is a heading for age groups, as "Age, years" is.

    "Age 5-9" is one of the groups, and "All ages" is their total, so neither is a heading.
    """
    words = words_in(text)
    is_level = any(map(str.isdecimal, words)) or bool(words & {"all", "mean", "median"})
    return bool(words & _AGE) and not is_level and words.isdisjoint(UNRELATED - OTHER_UNITS)
