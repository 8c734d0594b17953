"""Rewrite rows that hold several people side by side, as a household form exports them."""

import re
from collections.abc import Container

import numpy as np

from tbxl.inputs import kinds
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.recognition.names import namer_of
from tbxl.inputs.values.cells import is_blank

# The first number in a heading, with its brackets: "child[2]/age", "age_2" or "child2_age".
_NUMBER = re.compile(r"[\[(#]?(\d{1,2})[\])]?(?!\d)")
# Blocks are different people if this proportion of their pairs could not be one person.
_UNLIKE = 0.2
# In years: how far one person's age at two visits may stray from the usual gap.
_AGE_SLACK = 2


def from_blocks(header: Header) -> Header | None:
    """Stack repeated blocks of columns, if their ages or sexes show them to be different people."""
    stems = numbered_columns(header)
    roles = {stem: namer_of().claims(stem).keys() for stem in stems}
    has_result = any(claims & {"result", "antigen"} for claims in roles.values())
    if not has_result or not any(_differ(header, stems[s], roles[s]) for s in stems):
        return None
    in_blocks = {at for columns in stems.values() for at in columns.values()}
    shared = [at for at, name in enumerate(header.headings) if name and at not in in_blocks]
    numbers = sorted({number for columns in stems.values() for number in columns})
    cells = {at: header.columns[at].contents.cells for at in (*shared, *in_blocks)}
    lines, rows = [], []
    for place, row in enumerate(header.body.rows):
        for number in numbers:
            own = [cells[s[number]][place] if number in s else None for s in stems.values()]
            if not all(map(is_blank, own)):
                lines.append([*(cells[at][place] for at in shared), *own])
                rows.append(row)
    remark = f"Each row holds up to {len(numbers)} people, who are each read as a separate row."
    headings = [*(header.headings[at] for at in shared), *stems]
    # An ID beside the blocks is that of the household.
    return header.rewritten(headings, lines, rows, {"person": None}, [remark])


def numbered_columns(header: Header) -> dict[str, dict[int, int]]:
    """Group the headings that differ only by a number, as ``{stem: {number: column}}``."""
    stems: dict[str, dict[int, int]] = {}
    for at, heading in enumerate(header.headings):
        if found := _NUMBER.search(heading):
            stem = heading[: found.start()].rstrip("_ .-") + heading[found.end() :]
            stems.setdefault(stem.strip("_ .-"), {})[int(found[1])] = at
    return {stem: columns for stem, columns in stems.items() if len(columns) > 1}


def _differ(header: Header, columns: dict[int, int], roles: Container[str]) -> bool:
    """Tell whether the first two of a stem's columns are the ages or sexes of different people."""
    if "age" not in roles and "sex" not in roles:
        return False
    one, other = (header.columns[columns[number]].contents.cells for number in sorted(columns)[:2])
    kind = kinds.AGE if "age" in roles else kinds.LABEL
    first, second = kind.read([*one, *other]).values.reshape(2, -1)
    gaps = (second - first)[~np.isnan(first + second)]
    if not len(gaps):
        return False
    if "age" in roles:
        return bool(np.mean((gaps < 0) | (np.abs(gaps - np.median(gaps)) > _AGE_SLACK)) > _UNLIKE)
    return bool(np.mean(gaps != 0) > _UNLIKE)
