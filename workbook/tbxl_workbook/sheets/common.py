"""Settings and columns that several sheets share."""

from collections.abc import Mapping, Sequence
from typing import Any

from tbxl.checks import LARGEST_SIZE, MOST_PEOPLE, OLDEST
from tbxl.inputs import kinds
from tbxl_workbook.model import Field
from tbxl_workbook.writing import charts
from tbxl_workbook.writing.formulas import Area
from tbxl_workbook.writing.page import Page, Shown

LARGEST_CHARTED = 35
PEOPLE = (0, MOST_PEOPLE)
MILLIMETRES = (0, LARGEST_SIZE)

LEVEL = Field("level", "Confidence level", kinds.FRACTION, "0%", (0.5, 0.9999), default=0.95)
CUTOFF = Field("cutoff", "Cut-off (mm)", kinds.SIZE, limits=(1, LARGEST_SIZE), default=10)
MODE = Field(
    "mode",
    "Mode (mm)",
    kinds.SIZE,
    limits=(1, LARGEST_SIZE),
    hint="Leave blank to estimate it from the readings.",
)
DESIGN_EFFECT = Field(
    "design_effect",
    "Design effect",
    kinds.NUMBER,
    limits=(0.1, 1000),
    hint="For a cluster sample. Leave blank for 1.",
    width=7,
)
PREVALENCE_FIELDS = (
    Field("age_group", "Age group", kinds.AGE_GROUP, "text right", hint="Such as 5-9.", width=10),
    Field("mean_age", "Mean age", kinds.AGE, limits=(0, OLDEST), width=7),
    Field("tested", "Tested", kinds.COUNT, "count", PEOPLE, width=8),
    Field("infected", "Infected", kinds.COUNT, "count", PEOPLE, width=8),
    Field("prevalence", "Prevalence", kinds.FRACTION, "0.00%", (0, 1), width=10),
)


def with_limits(source: str, style: str, heading: str = "", width: float = 0) -> list[Shown]:
    """Return the columns of an estimate and its confidence limits, which are grey."""
    return [
        Shown(source, f"{style} strong", heading, width and width + 2),
        Shown(f"{source} lower", f"{style} quiet", "Lower limit", width),
        Shown(f"{source} upper", f"{style} quiet", "Upper limit", width),
    ]


def histogram_bars(
    page: Page,
    tables: Sequence[Area],
    series: Mapping[str, dict[str, Any]],
    at: tuple[int, int],
    size: tuple[int, int],
    smallest: int = 1,
) -> None:
    """Draw a histogram of the reactions of ``smallest`` mm and more.

    The tables have a row for each mm from 0, and a column for each series.
    """
    largest = max([LARGEST_CHARTED, *(mm for mm, line in enumerate(tables[0].cells) if any(line))])
    plots = [page.book.plot(table.part(slice(smallest, largest + 1))) for table in tables]
    columns = [plot.down(j) for plot in plots for j in range(len(plot.cells[0]))]
    sizes = page.book.cells([[mm] for mm in range(smallest, largest + 1)])
    chart = charts.Chart(page, "column", f"Reactions of {smallest} mm and more", "stacked")
    for column, (name, look) in zip(columns, series.items(), strict=True):
        chart.add(name, sizes, column, look)
    across = charts.axis("Induration (mm)", interval_unit=2)
    chart.place(at, size, across, charts.axis("People", lines=True, min=0))
