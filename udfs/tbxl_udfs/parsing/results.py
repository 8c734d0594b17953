"""Cells that hold a person's test result: a size, a laboratory's value, or a word."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl import measures, results
from tbxl.lab_values import lab_value
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.parsing.kind import Kind, Parsed
from tbxl_udfs.parsing.spelling import Unreadable


def _lab_text(text: str) -> float:
    if (value := lab_value(text)) is None:
        raise Unreadable
    return value


LAB_VALUE = Kind(
    'give a value such as 0.35 or ">10". Leave a missing one blank.',
    _lab_text,
    missing=kinds.SIZE.missing | {"-"},
)


@dataclass(frozen=True, kw_only=True)
class ParsedResults(Parsed):
    """``outcomes`` is as in `tbxl.results.Results`."""

    outcomes: Floats


class _ResultKind(Kind):
    def read(self, flat: Sequence[Any]) -> ParsedResults:
        outcomes, rest = results.split_words(flat)
        sizes = _measurements(rest)
        faults = {
            row: self.wanted if text in (kinds.SIZE.wanted, LAB_VALUE.wanted) else text
            for row, text in sizes.faults.items()
        }
        if (row := results.odd_one_out(sizes.values, outcomes)) is not None:
            faults.setdefault(row, results.MIXED)
        values = np.where(outcomes <= 1, outcomes, sizes.values)
        return ParsedResults(values, faults, widths=sizes.widths, outcomes=outcomes)

    def typed(self, reading: Parsed) -> results.Results:
        assert isinstance(reading, ParsedResults)
        return results.Results(reading.values, reading.outcomes, reading.widths)


def _measurements(cells: Sequence[Any]) -> Parsed:
    """Sizes, unless the column is a laboratory's: ">10" is then a value, and not a wide class."""
    sizes = kinds.NARROW_SIZE.read(cells)
    if not sizes.faults and sizes.widths is None:
        return sizes
    values = LAB_VALUE.read(cells)
    is_laboratory = measures.apparent_measure(values.values) != measures.MILLIMETRES
    return values if is_laboratory and len(values.faults) <= len(sizes.faults) else sizes


RESULT = _ResultKind(results.WANTED)
