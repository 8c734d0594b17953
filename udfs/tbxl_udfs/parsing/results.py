"""Cells that hold a person's test result: a size, or a word for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl import results
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.parsing.kind import Kind, Parsed


@dataclass(frozen=True, kw_only=True)
class ParsedResults(Parsed):
    """``outcomes`` is as in `tbxl.results.Results`."""

    outcomes: Floats


class _ResultKind(Kind):
    def read(self, flat: Sequence[Any]) -> ParsedResults:
        outcomes, rest = results.split_words(flat)
        sizes = kinds.NARROW_SIZE.read(rest)
        faults = {
            row: self.wanted if text == kinds.SIZE.wanted else text
            for row, text in sizes.faults.items()
        }
        if (row := results.odd_one_out(sizes.values, outcomes)) is not None:
            faults.setdefault(row, results.MIXED)
        values = np.where(outcomes <= 1, outcomes, sizes.values)
        return ParsedResults(values, faults, widths=sizes.widths, outcomes=outcomes)

    def typed(self, reading: Parsed) -> results.Results:
        assert isinstance(reading, ParsedResults)
        return results.Results(reading.values, reading.outcomes, reading.widths)


RESULT = _ResultKind(results.WANTED)
