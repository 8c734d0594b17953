"""Counts as a paper prints them: "12", "12 (4.0)", "12/300" or "12/300 (4.0%)"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl.core.text import folded
from tbxl.inputs import kinds
from tbxl.inputs.values.encoded import Encoded
from tbxl.typing import Floats

# A footnote mark after a number in a paper's table, as in "400*" or "5.0 (3.1-7.6)a".
FOOTNOTE_MARK = re.compile(r"(?<=[\d)%+]) ?([a-h](,[a-h])*|[*†‡§¶#ᵃᵇᶜᵈᵉᶠᵍʰ]+)\s*$")
_COUNT = r"([0-9][0-9 ,.]*?)"
# A count, with an optional denominator, and an optional percentage and confidence interval.
WITH_TOTAL = re.compile(
    rf"{_COUNT}(?: ?/ ?{_COUNT})? ?(?:\( ?([0-9]*[.,·]?[0-9]+) ?%? ?(?:[;,] .*)?\))?"
)


@dataclass(frozen=True)
class PrintedCounts:
    """A column's counts, and the total and the percentage of each, or NaN."""

    counts: Floats
    totals: Floats
    percents: Floats

    @classmethod
    def of(cls, cells: Sequence[Any]) -> "PrintedCounts | None":
        """Read a column, or return None unless all that it holds are numbers of people."""
        parts = {cell: _parts(cell) for cell in set(cells)}
        own, totals, percents = zip(*map(parts.__getitem__, cells), strict=True)
        read = kinds.COUNT.read(own)
        counts = read.values[~read.blank]
        if read.faults or not len(counts) or (counts % 1).any() or counts.min() < 0:
            return None
        return cls(read.values, kinds.COUNT.read(totals).values, cls.percents_in(percents))

    @staticmethod
    def percents_in(cells: Sequence[Any]) -> Floats:
        """Read the percentage with which each cell starts, or NaN."""
        texts = Encoded.of(list(map(str, cells)))
        return np.array(texts.converted(_leading_number))


def without_percentages(cells: Sequence[Any]) -> Sequence[Any]:
    """Return cells such as "180 (90.0)" as their counts. Other cells stay as they are."""
    parts = {cell: _parts(cell) for cell in set(cells) if isinstance(cell, str) and "(" in cell}
    counts = {cell: count for cell, (count, total, _) in parts.items() if total is None}
    return list(map(counts.get, cells, cells)) if counts else cells


def _leading_number(text: str) -> float:
    """Read the number with which a text starts, or NaN."""
    start = re.match(r"\s*\d*[.,·]?\d+", text)
    return float(re.sub("[,·]", ".", start[0])) if start else np.nan


def _parts(cell: Any) -> tuple[Any, ...]:
    """Split a cell into its count, total and percentage. A part that is absent is None."""
    text = folded(FOOTNOTE_MARK.sub("", cell)) if isinstance(cell, str) else ""
    if found := WITH_TOTAL.fullmatch(text):
        return found.groups()
    return cell, None, None
