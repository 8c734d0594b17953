"""The trend of each area on the Surveys sheet, and the lines of its chart."""

from dataclasses import replace
from typing import Any

import numpy as np

from tbxl.core.notes import is_doubt
from tbxl.core.text import label_text
from tbxl.inputs import kinds
from tbxl.report.document.of_list import MOST_AREAS, picked, trend_graph, with_lines, with_points
from tbxl.risk.area_trends import NUMBERS, area_trends
from tbxl.risk.trend_sentences import NUMBERS as SUMMARISED
from tbxl.risk.trend_sentences import trend_summary
from tbxl.wording.headings import TREND_TITLE
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import LEVEL, note_rows
from tbxl_udfs.sheet_functions import SECTION, trend_chart
from tbxl_udfs.sheet_functions.blocks import Result, padded

SURVEYS = grid("The result of TBXL_SURVEY_LIST or TBXL_SURVEYS.")
TRENDS = grid("The result of TBXL_TRENDS.")
AREAS = setting(kinds.LABEL, "The names of areas, or parts of them, with ; between.")
_NUMBERS = (
    *("Survey year", "Risk year", "ARTI", "ARTI lower", "ARTI upper"),
    *("Prevalence", "Tested", "Mean age", "Design effect"),
)
EXAMPLE = [
    ["Area", *_NUMBERS, "Note"],
    ["Yaounde", 1984.5, 1980.25, 0.0064, 0.0048, 0.0086, 0.0535, 860, 8.5, 1, None],
    ["Yaounde", 1964.3, 1960.55, 0.0132, 0.0093, 0.0187, 0.0951, 326, 7.5, 1, None],
]
EXAMPLE_TRENDS = [
    ["Area", *SUMMARISED, "Note"],
    ["Yaounde", 2, 0.0064, 0.036, 0.013, 0.058, None],
    ["Bahrain", 2, 0.002, 0.118, 0.093, 0.143, None],
]


@cell_function(SECTION, example=(EXAMPLE,), surveys=SURVEYS, level=LEVEL)
def TBXL_TRENDS(surveys: Cells, level: float = 0.95) -> Rows:
    """Each area's latest risk and trend, from the highest risk down.

    The annual decline is TREND_SLOPE's. The fitted decline and its limits are TREND_FIT's.
    """
    return area_trends(_for_trends(surveys), level).to_rows()


def _for_trends(surveys: Cells) -> dict[str, Any]:
    """Return the columns that `area_trends` reads. A table of format 1 lacks some."""
    result = Result(surveys, "surveys")
    columns = number_columns(result, [name for name in NUMBERS.values() if name in result.header])
    if "Effective size" not in columns:
        counted = number_columns(result, ["Tested", "Design effect"])
        columns["Effective size"] = counted["Tested"] / counted["Design effect"]
        columns["Design effect assumed"] = np.nan
    criteria = result.column("Criterion") if "Criterion" in result.header else ""
    labels = {"Area": result.column("Area"), "Criterion": criteria}
    return columns | labels


def doubtful_areas(trends: Cells) -> set[str]:
    """Return the names of the areas whose trend is marked as doubtful."""
    judged = Result(trends, "trends")
    pairs = zip(judged.column("Area"), judged.column("Note"), strict=True)
    return {label_text(name) for name, note in pairs if is_doubt(note)}


@cell_function(SECTION, example=(EXAMPLE_TRENDS,), trends=TRENDS)
def TBXL_TREND_SUMMARY(trends: Cells) -> Rows:
    """The range of the areas' risks, and how many fell or rose, as three lines of text."""
    result = Result(trends, "trends")
    labels = {heading: result.column(heading) for heading in ("Area", "Note")}
    return padded(
        [[line] for line in trend_summary(number_columns(result, SUMMARISED) | labels)], 3, 1
    )


@cell_function(
    SECTION,
    example=(EXAMPLE, EXAMPLE_TRENDS),
    surveys=SURVEYS,
    trends=TRENDS,
    areas=AREAS,
    level=LEVEL,
)
def TBXL_TREND_PLOT(
    surveys: Cells, trends: Cells, areas: str | None = None, level: float = 0.95
) -> Rows:
    """The points, intervals and fitted lines of up to 8 areas, as positions on a chart.

    Without a choice of areas, those that were followed longest are drawn.
    """
    listed = _for_trends(surveys)
    drawn, notes = picked(with_lines(listed), areas)
    drawn = drawn or picked(with_points(listed), None)[0]
    graph = trend_graph(drawn, doubtful_areas(trends), level)
    graph = graph and replace(graph, caption=TREND_TITLE(level=100 * level))
    table = trend_chart.laid_out(graph, MOST_AREAS)
    numbered = ([number, *row] for number, row in enumerate(table.rows, 1))
    return [["Point", *table.columns], *numbered, *note_rows(notes)]


def number_columns(result: Result, headings: Any) -> dict[str, Any]:
    """Return the columns with these headings, parsed as numbers."""
    return {heading: kinds.NUMBER.read(result.column(heading)).values for heading in headings}
