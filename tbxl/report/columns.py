"""Reads the columns of a data frame, each as its role requires."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tbxl import arrays, vocabulary
from tbxl import checks as check
from tbxl.ages import Ages
from tbxl.errors import InputError
from tbxl.lab_values import lab_values
from tbxl.labels import Labels
from tbxl.report import codes
from tbxl.report.settings import Settings
from tbxl.results import Results
from tbxl.roles import ROLES, Holds
from tbxl.text import folded, label_text
from tbxl.typing import Floats

ANSWERS = ("no", "yes", "doubtful")
WANTED_ANSWER = 'give "yes", "no" or "doubtful"; or 1 and 0; or set the codes for a scar.'
# Dates are counted in days from here, as spreadsheets count them.
DAY_ZERO = np.datetime64("1899-12-30")

_Reader = Callable[[NDArray[Any], str], Any]
_AGE_GROUP = re.compile(r"(\d+) ?(?:-|to) ?(\d+)|< ?(\d+)")
_MONTHS = re.compile(r"month|mois|meses|(?<![a-z])(mo|mos|mth|mths)(?![a-z])")


def read(data: Any, headings: Mapping[str, Any], settings: Settings) -> dict[str, Any]:
    """Each role's column, in the form that `People` takes."""
    given = {role: _column(data, role, heading) for role, heading in headings.items()}
    check.columns(**{role: np.zeros(column.shape) for role, column in given.items()})
    columns = {}
    for role, column in given.items():
        if codes.has_codes(role, settings):
            cells = codes.decoded(column.tolist(), role, settings, headings)
            column = arrays.plain(np.array(cells, dtype=object))
        if ROLES[role].holds is Holds.AGE and _MONTHS.search(folded(str(headings[role]))):
            columns[role] = _ages_in_months(column, role)
            continue
        reader: _Reader = _READERS.get(ROLES[role].holds, _numbers)
        columns[role] = reader(column, role)
    return columns


def _column(data: Any, role: str, heading: Any) -> NDArray[Any]:
    if heading not in data:
        names = ", ".join(map(str, list(data)[:40]))
        raise InputError(f"there is no such column. The columns are {names}.", role, [heading])
    return np.atleast_1d(arrays.plain(data[heading]))


def _numbers(column: NDArray[Any], role: str) -> Floats:
    return check.floats(column, role)


def _labels(column: NDArray[Any], _: str) -> Labels:
    return Labels.of(column)


def _answers(column: NDArray[Any], role: str) -> Floats:
    """Each cell's place in `ANSWERS`."""
    meaning = dict.fromkeys(vocabulary.MISSING, np.nan)
    meaning |= {word: code for code, a in enumerate(ANSWERS) for word in vocabulary.WORDS[a]}
    labels = Labels.of(column)
    places = [meaning.get(folded(label_text(name)), -1) for name in labels.names]
    answers = check.floats([*places, np.nan])[labels.groups]
    check.require(answers != -1, role, column, WANTED_ANSWER)
    return answers


def _ages(column: NDArray[Any], role: str) -> Ages:
    """Years, or groups such as "5-9"."""
    if column.dtype.kind != "O":
        return Ages.stated(column, argument=role)
    years, widths = column.copy(), np.zeros(len(column))
    for row, cell in enumerate(column.tolist()):
        if isinstance(cell, str) and (group := _AGE_GROUP.fullmatch(folded(cell))):
            start, finish = (0, int(group[3])) if group[3] else (int(group[1]), int(group[2]) + 1)
            if finish > start:
                years[row], widths[row] = (start + finish) / 2, finish - start
    try:
        check.floats(years, role)
    except InputError as error:
        wanted = 'give years, or a group such as "5-9" or "<5".'
        raise InputError(wanted, role, error.values, error.rows) from None
    return Ages.stated(years, widths if widths.any() else None, role)


def _ages_in_months(column: NDArray[Any], role: str) -> Ages:
    """Whole months are completed ones, and gain half a month."""
    months = check.floats(column, role)
    return Ages.of(np.where(months % 1 == 0, months + 0.5, months) / 12, role)


def _days(column: NDArray[Any], role: str) -> Floats:
    if column.dtype.kind != "M":
        texts = ["NaT" if cell is None or cell != cell else str(cell)[:10] for cell in column]
        are_dates = [bool(re.fullmatch(r"NaT|\d{4}-\d\d-\d\d", text)) for text in texts]
        wanted = "give a date, such as 2019-05-31; pandas.to_datetime reads other forms."
        check.require(are_dates, role, column, wanted)
        try:
            column = np.array(texts, dtype="datetime64[D]")
        except ValueError as error:
            raise InputError(f"{error}. Mend it.", role) from None
    return check.floats((column - DAY_ZERO) / np.timedelta64(1, "D"))


_READERS: dict[Holds, _Reader] = {
    Holds.RESULT: Results.of,
    Holds.LAB_VALUE: lab_values,
    Holds.AGE: _ages,
    Holds.DATE: _days,
    Holds.LABEL: _labels,
    Holds.YES_OR_NO: _answers,
}
