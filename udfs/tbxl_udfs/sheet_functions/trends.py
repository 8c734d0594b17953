"""The trend of each area on the Surveys sheet, and the lines of its chart."""

from dataclasses import astuple

import numpy as np

import tbxl
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, is_blank, is_refusal
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import LEVEL, Table
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.blocks import Result, block_size, padded
from tbxl_udfs.sheet_functions.surveys import NO_AREA

_SURVEYS = grid("The result of TBXL_SURVEYS.")
_NUMBERS = (
    *("Survey year", "Risk year", "ARTI", "ARTI lower", "ARTI upper"),
    *("Prevalence", "Tested", "Mean age", "Design effect"),
)
_EXAMPLE = [
    ["Area", *_NUMBERS, "Note"],
    ["Yaounde", 1984.5, 1980.25, 0.0064, 0.0048, 0.0086, 0.0535, 860, 8.5, 1, None],
    ["Yaounde", 1964.3, 1960.55, 0.0132, 0.0093, 0.0187, 0.0951, 326, 7.5, 1, None],
]
MOST_NAMED_LINES = 8

Area = dict[str, Floats]


@cell_function(SECTION, example=(_EXAMPLE,), surveys=_SURVEYS, level=LEVEL)
def TBXL_TRENDS(surveys: Cells, level: float = 0.95) -> Table:
    """Each area's latest risk and trend, from the highest risk down.

    The annual decline is TREND_SLOPE's. The fitted decline and its limits are TREND_FIT's.
    """
    rows: Table = []
    for name, area in _areas(surveys).items():
        if area is None:
            rows.append([name, *[np.nan] * 9, "Mend this area's rows in the list of surveys."])
            continue
        count = len(area["ARTI"])
        latest = [
            area[heading][-1] for heading in ("Risk year", "ARTI", "ARTI lower", "ARTI upper")
        ]
        if count > 1 and np.isnan(area["Survey year"]).any():
            rows.append([name, count, *[np.nan] * 8, "Give the year of each of its surveys."])
        elif count > 1 and np.ptp(area["Risk year"][-2:]) == 0 == np.ptp(area["Survey year"][-2:]):
            note = "Two rows share the latest year and age: pool them, or name their areas."
            rows.append([name, count, *[np.nan] * 8, note])
        else:
            rows.append([name, count, *latest, *_trend(name, area, level)])
    rows.sort(key=lambda row: (-np.nan_to_num(row[3], nan=-1), row[0]))
    header = ["Area", "Surveys", "Latest risk year", "Latest risk", "Risk lower", "Risk upper"]
    header += ["Annual decline", "Fitted decline", "Decline lower", "Decline upper", "Note"]
    return [header, *rows]


@cell_function(
    SECTION,
    example=(_EXAMPLE, 1, 3),
    surveys=_SURVEYS,
    lines=setting(kinds.NUMBER, "The number of lines that the chart has."),
    points=setting(kinds.NUMBER, "The number of points on each line."),
)
def TBXL_TREND_LINES(surveys: Cells, lines: float, points: float) -> Table:
    """Risk year and risk in two columns for each area surveyed more than once, latest first.

    The top row names the areas, unless there are more than 8, whose names would overlap.
    """
    height, width = block_size(points + 1, 2 * lines)
    columns: Table = []
    for name, area in sorted(_areas(surveys).items()):
        if area is not None and np.ptp(area["Survey year"]) > 0 and area["ARTI"].min() > 0:
            order = np.argsort(-area["Risk year"], kind="stable")
            columns += [[name, *area["Risk year"][order]], ["", *area["ARTI"][order]]]
    if len(columns) > 2 * MOST_NAMED_LINES:
        columns = [["", *column[1:]] for column in columns]
    return [list(row) for row in zip(*padded(columns, width, height), strict=True)]


def _areas(surveys: Cells) -> dict[str, Area | None]:
    """Each area's surveys in order of time, or None where one of them was refused."""
    result = Result(surveys, "surveys")
    numbers = {heading: kinds.NUMBER.read(result.column(heading)).values for heading in _NUMBERS}
    members: dict[str, list[int]] = {}
    names, notes = result.column("Area"), result.column("Note")
    for row in np.lexsort([numbers["Risk year"], numbers["Survey year"]]).tolist():
        if not is_blank(names[row]):
            members.setdefault(str(names[row]), []).append(row)
    return {
        name: None
        if any(is_refusal(notes[row]) for row in rows)
        else {heading: values[rows] for heading, values in numbers.items()}
        for name, rows in members.items()
    }


def _trend(name: str, area: Area, level: float) -> list[float | str]:
    """The decline, the fitted decline with its limits, and a note."""
    none = [np.nan] * 3
    if len(area["ARTI"]) == 1:
        return [np.nan, *none, ""]
    if np.ptp(area["Survey year"]) == 0:
        return [np.nan, *none, "One date gives no trend. The youngest group's risk is shown."]
    notes = ["Rows with no area are taken as one area."] if name == NO_AREA else []
    decline, fitted = np.nan, none
    try:
        if area["ARTI"].min() > 0:
            decline = tbxl.trend_slope(area["ARTI"], area["Risk year"])
        if np.isnan(area["Tested"]).any():
            notes.append("No limits: a number tested is lacking.")
        else:
            tested, ages, years = area["Tested"], area["Mean age"], area["Survey year"]
            infected = area["Prevalence"] * tested
            fit = tbxl.trend_fit(infected, tested, ages, years, area["Design effect"], level)
            fitted = list(astuple(fit.decline))
            if fit.lack_of_fit_p < 0.05:
                notes.append("Not a steady trend, so limits are wide.")
    except tbxl.InputError as error:
        notes.append(f"No trend: {error.wanted}")
    return [decline, *fitted, " ".join(notes)]
