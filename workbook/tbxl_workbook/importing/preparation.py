"""Applies what the user or the headings say of the cells, before they are read."""

import re
from collections.abc import Callable
from typing import Any

from tbxl.checks import LARGEST_SIZE
from tbxl_udfs.cells import label_text
from tbxl_udfs.parsing.spelling import dates, folded, numbers
from tbxl_udfs.recognition import says_months
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.request import Request
from tbxl_workbook.model import Origin

# In other columns 99 is an ordinary number: of children, or of a school.
CODED_ROLES = (
    "result",
    "igra",
    "nil",
    "antigen",
    "antigen_2",
    "mitogen",
    "size",
    "first",
    "second",
    "strong",
    "before",
    "after",
    "age",
    "scar",
    "sex",
)
_AGE_ROLES = ("age", "age_group", "mean_age")
_INTERVAL = re.compile(r"\[([0-9]+), ?([0-9]+|Inf)([)\]])")
_DATE_ROLES = ("birth", "test_date", "survey_year")


def apply(cells: dict[str, list[Any]], origin: Origin, request: Request) -> list[str]:
    """Change ``cells``, which are columns by role. Returns what to tell the user."""
    _check_codes(cells, request)
    remarks = []
    for role in cells:
        heading = origin.columns[role][1]
        if cleared := _clear_codes(cells, role, request):
            remarks.append(f'Taken as missing in "{heading}": {cleared:,} cells.')
        if role in _AGE_ROLES and any(map(_interval, set(cells[role]))):
            cells[role] = _changed(cells[role], lambda cell: _interval(cell) or cell)
        if role in _AGE_ROLES and says_months(heading):
            cells[role] = _changed(cells[role], _in_months)
            remarks.append(f'"{heading}" is read as months.')
    # One column of dates can settle the order for another.
    dated = [role for role in _DATE_ROLES if role in cells]
    texts = {folded(cell) for role in dated for cell in set(cells[role]) if isinstance(cell, str)}
    if order := request.dates or dates.order_shown(texts):
        for role in dated:
            cells[role] = _changed(cells[role], lambda cell: _year_first(cell, order))
    for role in dated if request.dates_1904 else []:
        cells[role] = _changed(cells[role], dates.from_1904)
    return remarks


def _check_codes(cells: dict[str, list[Any]], request: Request) -> None:
    """A code such as 9 is a real age or size in another column."""
    for code in request.missing:
        if not (numbers.is_number(code) and 0 <= float(code) <= LARGEST_SIZE):
            continue
        roles = [r for r in CODED_ROLES if float(code) in map(_code, set(cells.get(r, ())))]
        if len(roles) > 1:
            raise Refused(
                f"--missing {code} would clear cells of {', '.join(roles)}. Name the column "
                f"that it is for, as in --missing {roles[-1]}={code}."
            )


def _clear_codes(cells: dict[str, list[Any]], role: str, request: Request) -> int:
    codes = set()
    for given in request.missing:
        named, _, code = given.rpartition("=")
        if named == role or (not named and (role in CODED_ROLES or not numbers.is_number(code))):
            codes.add(_code(code))
    coded = (
        {cell for cell in set(cells[role]) if cell is not None and _code(cell) in codes}
        if codes
        else set()
    )
    cleared = sum(cell in coded for cell in cells[role]) if coded else 0
    if cleared:
        cells[role] = [None if cell in coded else cell for cell in cells[role]]
    return cleared


def _code(cell: Any) -> float | str:
    text = folded(label_text(cell))
    plain = text.removesuffix("mm").strip().replace(",", ".")
    return float(plain) if numbers.is_number(plain) else text


def _interval(cell: Any) -> str | None:
    """An age group as R and pandas write it: "[5,10)" is "5-9"."""
    if not isinstance(cell, str) or not (found := _INTERVAL.fullmatch(cell.strip())):
        return None
    start, end, bracket = found.groups()
    return f"{start}+" if end == "Inf" else f"{start}-{int(end) - (bracket == ')')}"


def _in_months(cell: Any) -> Any:
    text = label_text(cell)
    return f"{text} months" if text[-1:].isdecimal() else cell


def _year_first(cell: Any, order: str) -> Any:
    if not isinstance(cell, str):
        return cell
    reordered = dates.year_first(text := folded(cell), order)
    return cell if reordered == text else reordered


def _changed(cells: list[Any], change: Callable[[Any], Any]) -> list[Any]:
    changes = {cell: change(cell) for cell in set(cells)}
    return [changes[cell] for cell in cells]
