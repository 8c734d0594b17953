"""Find the row of headings. A person's record must never be mistaken for it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from tbxl.core.text import folded
from tbxl.inputs.recognition.contents import figure, is_date
from tbxl.inputs.recognition.names import Namer, namer_of
from tbxl.inputs.values.cells import is_blank, is_error
from tbxl.inputs.values.vocabulary import MISSING, WORDS

# Titles and empty rows may stand above the headings.
HEADINGS_WITHIN = 40
# At least this many rows under a possible row of headings are compared with it.
_ROWS_COMPARED = 100
# This many distinct values under a heading decide what kind of column it is.
_ROWS_FOR_KIND = 8
_ANSWERS = WORDS["positive"] | WORDS["negative"] | WORDS["indeterminate"]
_NO_VALUE = MISSING | WORDS["not tested"] | WORDS["not read"]

# A text scores 1 if it is above values or labels, and this much more if it is a usual heading.
_KNOWN_HEADING_SCORE = 2
# A row of headings must score this many times its number of cells that look like data.
_EVIDENCE_RATIO = 2
# Records with up to this many filled cells are often identical by chance.
_SHORT_RECORD = 2
# Once there is a possible row of headings, the search stops after more records than this.
_MOST_RECORDS_SEEN = 2


def heading_rows(rows: Sequence[Sequence[Any]], namers: Sequence[Namer] = ()) -> list[int]:
    """Return the rows that could be headings, the likeliest first.

    A heading is text that is unlike the cells under it. A number, a date, or a word that appears
    again lower down suggests that the row is a record.
    """
    namers = namers or [namer_of()]
    top = [list(row) for row in rows[: HEADINGS_WITHIN + _ROWS_COMPARED]]
    widths = [sum(not is_blank(cell) for cell in row) for row in top[: 2 * HEADINGS_WITHIN]]
    # The third widest row gives the table's width, so that one or two unusual rows do not.
    widest = sorted(filter(None, widths))[-3:]
    scores, records = {}, 0
    for at, row in enumerate(top[:HEADINGS_WITHIN]):
        if not widths[at]:
            continue
        texts = {i: cell for i, cell in enumerate(row) if _could_be_heading(cell)}
        values = sum(_is_value(cell) for cell in row)
        is_wide = 2 * widths[at] > widest[0]
        known = {i for i, cell in texts.items() if any(n.is_usual(cell) for n in namers)}
        # Below a record, only a known name can start another table.
        if not known and (records or not is_wide):
            if is_wide and values > 0:
                records += 1
            continue
        score = repeated = 0
        if len(texts) + _KNOWN_HEADING_SCORE * len(known) >= 2 * values:
            # Headings may be repeated on each page, so copies of this row are ignored. But a short
            # record can also repeat, so copies of a short row with no known heading still count.
            may_repeat = bool(known) or widths[at] > _SHORT_RECORD
            below = [other for other in top[at + 1 :] if other != row or not may_repeat]
            score, repeated = _score_headings(texts, known, below)
        if score and score >= _EVIDENCE_RATIO * (values + repeated):
            scores[at] = score - values - repeated
        elif is_wide and values + repeated > 0:
            records += 1
        if scores and records > _MOST_RECORDS_SEEN:
            break
    return sorted(scores, key=lambda at: -scores[at])


def _score_headings(
    texts: dict[int, str], known: set[int], below: list[list[Any]]
) -> tuple[int, int]:
    """Return a score for these texts as headings, and how many also appear below as values."""
    score = repeated = 0
    for at, text in texts.items():
        column = Counter(row[at] for row in below if at < len(row))
        filled = [cell for cell in column if not is_blank(cell)]
        first = filled[:_ROWS_FOR_KIND]
        if text in column or (_is_answer(text) and any(map(_is_answer, first))):
            repeated += 1
            continue
        over_values = 2 * sum(map(_is_value, first)) > len(first)
        # A label occurs at least twice on average.
        filled_cells = sum(column[cell] for cell in filled)
        over_labels = filled_cells > 0 and filled_cells >= 2 * len(filled)
        if over_values or over_labels:
            score += 1
        if at in known:
            score += _KNOWN_HEADING_SCORE
    return score, repeated


def _is_answer(cell: Any) -> bool:
    """Tell whether a cell is a word for positive, negative or indeterminate."""
    return isinstance(cell, str) and folded(cell) in _ANSWERS


def _is_value(cell: Any) -> bool:
    """Tell whether a cell is a number or a date."""
    return not is_blank(cell) and (figure(cell) is not None or is_date(cell))


def _could_be_heading(cell: Any) -> bool:
    return (
        isinstance(cell, str)
        and not (is_blank(cell) or is_error(cell) or _is_value(cell))
        and folded(cell) not in _NO_VALUE
    )
