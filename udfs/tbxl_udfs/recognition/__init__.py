"""Which column of somebody's own table is which, by its name and by what it holds."""

from collections.abc import Mapping, Sequence
from typing import Any

from tbxl_udfs.recognition.contents import Contents
from tbxl_udfs.recognition.header import heading_rows
from tbxl_udfs.recognition.line_list import suggest_for
from tbxl_udfs.recognition.matching import Suggestion, columns_of
from tbxl_udfs.recognition.names import says_months

__all__ = ["Suggestion", "describe", "find_headings", "says_months", "suggest"]


def find_headings(rows: Sequence[Sequence[Any]]) -> int | None:
    """The row of the headings, counted from 0, or None if every row looks like a record.

    >>> find_headings([["Survey of 2019"], ["child", "q7"], [1, 0], [2, 14], [3, 0]])
    1
    >>> find_headings([[1, "Negative"], [2, "Positive"], [3, "Negative"]]) is None
    True
    """
    return next(iter(heading_rows(rows)), None)


def suggest(
    headings: Sequence[Any],
    columns: Sequence[Sequence[Any]],
    labels: Sequence[str] | None = None,
    chosen: Mapping[str, int | None] | None = None,
) -> dict[str, Suggestion]:
    """A suggestion for every role of a line list.

    ``columns`` are the cells under the headings, and ``labels`` what Stata or SPSS says of each.
    ``chosen`` has the roles that the user has set: a column counted from 0, or None for none.

    >>> found = suggest(["hiv_result", "QFTP_result"], [["neg", "pos"], ["pos", "neg"]])
    >>> found["result"].column, found["result"].reason
    (1, 'by its name and its cells')
    """
    return suggest_for(columns_of(headings, columns, labels), chosen or {})


def describe(column: Sequence[Any]) -> str:
    """A few words on what a column holds, which quote nobody's record.

    >>> describe([0, 0, 12, 34, 0, 3, 0, None])
    'whole numbers from 0 to 34, 12% empty'
    """
    return Contents(column, sampled=False).described()
