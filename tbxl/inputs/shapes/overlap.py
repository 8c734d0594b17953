"""Decide whether a table's rows count different people, or the same ones by age and then by sex."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from tbxl.core.text import label_text
from tbxl.inputs.values.cells import filled_down, is_blank
from tbxl.typing import Floats

# Two breakdowns of the same people may differ in total by this proportion, due to missing values.
_UNRECORDED = 0.1

# A table is divided into at most this many parts with equal totals.
_MOST_PARTS = 20


def distinct_rows(
    labels: Mapping[int, list[Any]], people: Floats
) -> tuple[list[int] | None, dict[str, list[Any]]]:
    """Return the rows to keep, or None for all; and any column of sub-headings, by its name.

    ``people`` is by (result, row). Rows are given by their place in the table.
    """
    is_heading = np.asarray(np.isnan(people).all(axis=0))
    people = np.nan_to_num(people)
    first = next(iter(labels.values()), [None] * len(is_heading))
    if is_heading.any():
        starts = np.flatnonzero(is_heading).tolist()
    elif len(labels) > 1 and len(set(filled_down(first))) < len(first):
        names = filled_down(first)
        starts = [row for row in range(len(names)) if not row or names[row] != names[row - 1]]
    else:
        starts = _equal_parts(people)
    ends = sorted({0, *starts, len(is_heading)})
    parts = [[r for r in range(*span) if not is_heading[r]] for span in pairwise(ends)]
    parts = [part for part in parts if part]
    if len(parts) > 1 and _are_same_people(parts, labels, people):
        return max(parts, key=lambda part: (people[:, part].sum(), len(part) > 1)), {}
    if not is_heading.any() or all(is_blank(first[row]) for row in starts):
        return None, {}
    above = [cell if heads else None for cell, heads in zip(first, is_heading, strict=True)]
    return None, {"Part of the table": filled_down(above)}


def _equal_parts(people: Floats) -> list[int]:
    """Return where each part starts, if the rows divide into parts with the very same totals."""
    running = people.cumsum(axis=1)
    rows = people.shape[1]
    for length in range(2, rows // 2 + 2):
        part = running[:, length - 1]
        times = round(running[:, -1].sum() / max(part.sum(), 1))
        multiples = [
            (running == k * part[:, None]).all(axis=0)
            for k in range(1, min(times, _MOST_PARTS) + 1)
        ]
        if times > 1 and all(each.any() for each in multiples) and multiples[-1][-1]:
            ends = [int(each.argmax()) + 1 for each in multiples]
            # Rows that are all alike have equal totals by design, and are not separate parts.
            if np.diff([0, *ends]).min() > 1 and np.ptp(people, axis=1).any():
                return ends[:-1]
    return []


def _are_same_people(
    parts: list[list[int]], labels: Mapping[int, list[Any]], people: Floats
) -> bool:
    """Tell whether the parts of a table count the same people, because their totals agree.

    Parts with the same labels, such as boys and girls in each district, are different people.
    """
    last: list[Any] = list(labels.values())[-1] if labels else [None] * people.shape[1]
    names = [frozenset(label_text(last[row]) for row in part) for part in parts]
    sums = np.array([people[:, part].sum(axis=1) for part in parts])
    most = sums.max(axis=0)
    are_alike = (sums >= (1 - _UNRECORDED) * most - 1).all(axis=1)
    return len(set(names)) > 1 and 2 * int(are_alike.sum()) > max(len(parts), 2)
