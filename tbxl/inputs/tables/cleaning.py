"""Turns a column as it was typed into plain cells, or reports its first unreadable cell."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tbxl.core.text import folded, label_text
from tbxl.inputs import kinds
from tbxl.inputs.recognition.names import says_months
from tbxl.inputs.spelling import dates
from tbxl.inputs.tables.role_columns import RoleColumns, TableSettings
from tbxl.inputs.values import codes
from tbxl.inputs.values.cell_reading import Kind, Label
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.results import OUTCOMES, ParsedResults
from tbxl.inputs.values.vocabulary import MISSING
from tbxl.typing import Floats

# How each role of a table of counts is read.
KINDS: Mapping[str, Kind] = {
    **dict.fromkeys(("country", "area", "criterion", "sex"), kinds.LABEL),
    "survey_year": kinds.PERIOD,
    "age_group": kinds.AGE_GROUP,
    "mean_age": kinds.AGE,
    **dict.fromkeys(("tested", "infected"), kinds.COUNT),
    **dict.fromkeys(("prevalence", "later", "risk", "lower", "upper"), kinds.FRACTION),
    **dict.fromkeys(("design_effect", "birth_year"), kinds.NUMBER),
}
_AGE_ROLES = ("age", "age_group", "mean_age")


def prepare(table: RoleColumns, settings: TableSettings) -> None:
    """Clear the codes for missing, and apply the unit of the ages and the order of the dates."""
    cells = table.cells
    titles = {role: table.title(role) for role in cells}
    cleared = codes.cleared(cells, titles, settings.missing)
    cells |= {role: list(column) for role, column in cleared.columns.items()}
    table.remarks += cleared.remarks
    table.remarks += [f"{setting} had no effect: {why}." for setting, why in cleared.idle.items()]
    for role in cells.keys() & _AGE_ROLES:
        cells[role] = list(kinds.with_age_units(cells[role], role, titles[role]))
        if says_months(titles[role]):
            table.remarks.append(f'"{titles[role]}" is read as months.')
    dated = {role: cells[role] for role in cells.keys() & {"survey_year"}}
    cells |= dates.settled(dated, settings.dates, table.header.grid.dates_1904)


def cleaned(cells: list[Any], role: str, kind: Kind) -> list[Any]:
    """Return numbers as numbers. Labels, age groups and periods stay as the user wrote them."""
    if kind is kinds.AGE_GROUP:
        # Whether a group must be readable depends on its row, which is decided later.
        return [_group(cell) for cell in cells]
    reading = kind.checked(cells, role)
    if isinstance(kind, Label):
        return worded(reading.values, reading.names)
    if kind is kinds.PERIOD:
        return _periods(cells)
    if reading.values.ndim > 1:
        plain = kinds.NUMBER.read(cells).values.tolist()
        return [_group(cell) if n != n else n for cell, n in zip(cells, plain, strict=True)]
    tidy = as_cells(reading.values)
    for row in [] if reading.widths is None else np.flatnonzero(reading.widths).tolist():
        tidy[row] = label_text(cells[row])
    if isinstance(reading, ParsedResults):
        words = worded(reading.outcomes, OUTCOMES)
        return [word or size for word, size in zip(words, tidy, strict=True)]
    return tidy


def as_cells(values: Floats) -> list[Any]:
    """Return numbers as cells, with a blank for NaN."""
    return [None if value != value else value for value in values.tolist()]


def worded(codes: Floats, names: Sequence[str]) -> list[Any]:
    """Return the name of each code, or a blank."""
    words = np.array([*names, None], dtype=object)
    return list(words[np.nan_to_num(codes, nan=-1).astype(np.intp)])


def survey_years(cells: Sequence[Any]) -> tuple[list[Any], Kind]:
    """Return a column of years, and the kind that reads it.

    Beside a year such as 1975.5, a whole number is a point in time. Otherwise it is a calendar
    year, and stands for its middle. That holds for 1985.0 too, which is how programs write 1985.
    """
    texts = [f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in cells]
    if any(re.fullmatch(r"\s*\d{4}[.,]\d*[1-9]\d*\s*", text) for text in texts):
        return list(cells), kinds.TIME
    whole = [re.fullmatch(r"\s*(\d{4})[.,]0+\s*", text) for text in texts]
    pairs = zip(whole, cells, strict=True)
    return [float(year[1]) if year else cell for year, cell in pairs], kinds.PERIOD


def _group(cell: Any) -> Any:
    """Return an age group as text, or None if it is missing. Keep dates and large numbers."""
    if is_blank(cell) or (isinstance(cell, str) and folded(cell) in MISSING):
        return None
    plain = isinstance(cell, str) or (isinstance(cell, float | int) and cell < 1000)
    return label_text(cell) if plain else cell


def _periods(cells: list[Any]) -> list[Any]:
    """Return years as numbers. Dates and spans stay as they were written."""
    plain, points = kinds.NUMBER.read(cells).values.tolist(), kinds.TIME.read(cells).values.tolist()
    periods: list[Any] = []
    for cell, number, point in zip(cells, plain, points, strict=True):
        if math.isnan(point):
            periods.append(None)
        else:
            periods.append(number if number == point else cell)
    return periods
