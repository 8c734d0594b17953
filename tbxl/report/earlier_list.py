"""The list of earlier surveys that the user gave, checked against the year of this survey."""

from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.core.tables import Table
from tbxl.risk.survey_list import NO_AREA, survey_risks
from tbxl.wording import earlier as say
from tbxl.wording.trends import IN_TOTAL, PASSED_OVER, POOLED_AWAY

# A survey that is less than a year before this one is probably this one.
_FEWEST_YEARS = 1
_NEED_NO_WARNING = (IN_TOTAL(), POOLED_AWAY(), PASSED_OVER.text.partition("{")[0])


def usable(given: Any, year: float, level: float) -> tuple[list[dict[str, Any]], list[Note]]:
    """Return the rows of `survey_risks` that can be compared, and warnings on those left out."""
    records = list(_risks(given, level))
    areas = list(dict.fromkeys(r["Area"] for r in records if r["Area"] not in ("", NO_AREA)))
    if len(areas) > 1:
        examples = f'such as "{areas[0][:30]}" and "{areas[1][:30]}"'
        wanted = f"the surveys are of {len(areas)} areas, {examples}. Give those of one area."
        raise InputError(wanted, "earlier")
    years = np.array([record["Survey year"] for record in records], dtype=float)
    # As in a list of surveys, a whole year means the middle of that year.
    shift = 0 if (years % 1 > 0).any() else 0.5

    kept, warnings = [], []
    for row, record in enumerate(records, 1):
        record["Survey year"] += shift
        record["Risk year"] += shift
        if reason := _why_not(record, year):
            warnings.append(say.LEFT_OUT(row=row, reason=reason))
        elif not np.isnan(record["ARTI"]):
            kept.append(record)
    if not kept:
        wanted = "give at least one earlier survey, with its year, age and result."
        raise InputError(" ".join([wanted, *warnings[:1]]), "earlier")
    return kept, warnings


def _why_not(record: dict[str, Any], year: float) -> str:
    """Return why a row cannot be compared, or "". Blank rows and pooled sexes need no reason."""
    note: str = record["Note"]
    if np.isnan(record["ARTI"]):
        # A note that was stored in a cell has lost its code, so it is recognised by its text.
        return "" if any(words in note for words in _NEED_NO_WARNING) else note
    if np.isnan(record["Survey year"]):
        return say.UNDATED()
    if record["Survey year"] > year - _FEWEST_YEARS:
        return say.NOT_EARLIER(year=int(record["Survey year"]))
    return ""


def _risks(given: Any, level: float) -> Table:
    """Return the `survey_risks` table for a data frame or a file. Return a `Table` as it is."""
    if isinstance(given, Table):
        return given
    if isinstance(given, str | PathLike):
        given = _read_file(Path(given))
    if not hasattr(given, "items"):
        raise InputError("give a data frame, or the name of a file.", "earlier")
    try:
        return survey_risks(given, level=level)
    except InputError as error:
        # The Report has no argument for the units, so the advice must not mention one.
        wanted = str(error)
        if "units=" in wanted:
            wanted = (
                f'{error.argument} could be in % or not. Say so in its heading, as in "ARTI (%)".'
            )
        raise InputError(wanted, "earlier") from None


def _read_file(path: Path) -> Any:
    import pandas

    try:
        if path.suffix.lower() in (".xlsx", ".xlsm", ".xls"):
            return pandas.read_excel(path)
        return pandas.read_csv(path, sep=None, engine="python", encoding="utf-8-sig")
    except Exception as error:
        # Each of pandas's readers has errors of its own.
        wanted = f"it cannot be read ({error}). Give a CSV or Excel file, or a data frame."
        raise InputError(wanted, "earlier", [str(path)]) from None
