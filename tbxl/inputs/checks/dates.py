"""Check for dates whose day and month were swapped by a spreadsheet with other settings.

Opened under US settings, 03/04/2019 becomes the 4th of March, while 14/04/2019 stays text.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from tbxl.core.text import folded
from tbxl.inputs.checks.evidence import Evidence, Examined
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.spelling import dates
from tbxl.wording import reading as say

ROLES = ("test_date", "birth")
_LAST_MONTH = 12
# Of real dates, 4 in 10 have a day of 12 or less. This many in a row are unlikely by chance.
_FEWEST = 3

# Only this many cells are examined for dates in two forms.
_CELLS_TRIED = 200


def swapped_dates(read: Examined) -> Iterator[Evidence]:
    """Find real dates whose days are all 12 or less, among dates that were left as text."""
    for role in (role for role in ROLES if role in read.cells):
        swaps = swaps_in(read.cells[role], read.header.grid.dates_1904)
        if len(swaps) < _FEWEST:
            continue
        place = next(place for place, cell in enumerate(read.cells[role]) if cell in swaps)
        meant = swaps[read.cells[role][place]]
        question = Question(
            "some dates are text, and all the others have a day of 12 or less. A spreadsheet may "
            f"have swapped their day and month. Should this one be {meant.day} {meant:%B}?",
            rows=[read.row(place)],
            code="swapped dates",
            answers=[
                Answer("it should", settings={"swapped_dates": "yes"}),
                Answer("it is right as it is", settings={"swapped_dates": "no"}),
            ],
            is_clear=True,
            column=read.positions[role],
        )
        warning = say.SWAPPED_DATES(heading=read.name(read.positions[role]))
        yield Evidence(warning, (), "", question, read.settings.swapped_dates is not None)


def swaps_in(cells: Sequence[Any], are_from_1904: bool) -> dict[Any, date]:
    """Return each real date with its day and month changed back, if the column is half swapped."""
    types = set(map(type, cells))
    if str not in types or (types <= {str, type(None)} and not _has_iso_dates(cells)):
        return {}
    real: dict[Any, date] = {}
    texts = []
    for cell in set(cells):
        if day := dates.unambiguous_day(dates.from_1904(cell) if are_from_1904 else cell):
            real[cell] = day
        elif isinstance(cell, str):
            texts.append(folded(cell))
    if not dates.order_shown(texts) or any(day.day > _LAST_MONTH for day in real.values()):
        return {}
    return {cell: date(d.year, d.day, d.month) for cell, d in real.items() if d.day != d.month}


def _has_iso_dates(cells: Sequence[Any]) -> bool:
    """Tell whether text dates have two forms, as in the export of a partly swapped sheet."""
    texts = [cell for cell in cells[:_CELLS_TRIED] if isinstance(cell, str) and cell]
    starts_with_year = {text[:4].isdecimal() for text in texts}
    return len(starts_with_year) > 1
