"""The Areas sheet: Nyboe's level factor for several areas' age curves."""

from tbxl.age.area_levels import CLASS_HEADINGS
from tbxl.inputs import kinds
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import counts
from tbxl_workbook.sheets.counts import HEADER
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    as_rows,
    is_number,
    or_space,
    unless_error,
    when_filled,
)
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

RESULTS_TAB = "Area levels"
FORM = Form(
    "areas",
    "Areas",
    "Levels of risk among areas",
    fields=(
        Field("area", "Area", kinds.LABEL, "text", width=20),
        Field(
            "age", "Exact age", kinds.AGE, "text right", hint="In years, or a group such as 5-9."
        ),
        Field("prevalence", "Prevalence", kinds.FRACTION, "0.0%", (0, 1), width=11),
    ),
    settings=(Field("reference", "Reference area", kinds.LABEL, "text", hint="Optional."),),
    results_on=RESULTS_TAB,
)

_FEWEST_AREAS, _MOST_CHARTED, _AREAS_A_BLOCK = 8, 12, 4
_FIRST_AREA = 2 + len(CLASS_HEADINGS)
_SPAN = 2 + 2 * _AREAS_A_BLOCK
# The chart is beside the levels. It starts in this column, and ends one column past the tables.
_CHART, _CHART_ROWS = 6, 19
_ROWS_ON_FIRST_PAGE = 40


def draw(page: Page, data: Data) -> None:
    """Draw the sheets Areas and Area levels."""
    inputs = Inputs(page, FORM, data, "Fill the yellow cells: one row for each area and age.")
    results = Page(page.book, RESULTS_TAB)
    inputs.settings(3, 0, results)
    page.link(4, 0, "Go to the results and settings", RESULTS_TAB)
    page.put(HEADER - 1, 0, "Your curves", "section")
    inputs.grid(HEADER, 0, room_for(data, 100))
    page.sheet.repeat_rows(HEADER)
    page.prints((0, 0, HEADER + max(data.length, _ROWS_ON_FIRST_PAGE), 7), landscape=False)
    _results(results, inputs)


def _results(page: Page, inputs: Inputs) -> None:
    """Draw each area's level, the chart, the curves and the class limits for a map."""
    page.title(
        "Level of risk, area by area",
        "If you name no reference area, the average of all is used. If risks differ only in "
        "level, the computed curves match the observed ones (Nyboe 1957).",
    )
    book, grid = page.book, inputs.named("area", "age", "prevalence")
    levels, curves = (
        when_filled(list(grid.values()), 3, Call(name, **grid, reference=inputs["reference"]))
        for name in ("TBXL_AREAS", "TBXL_AREA_CURVES")
    )
    named, aged = (len(as_rows(each.value)) - 1 for each in (levels, curves))
    areas, ages = max(_FEWEST_AREAS, named + 1), max(20, aged + 3)
    page.widths(0, [24, *[13.5] * (_SPAN - 1), 9])
    table = book.table(levels, areas, 6)
    book.report("Areas", table)
    page.notes(4, 0, _CHART, table, areas)
    shown = [
        Shown("Area", "label"),
        Shown("Ages", "count", "Ages compared"),
        Shown("k", "0.000 strong", "Level k"),
        Shown("Times the lowest", "0.00"),
        Shown("Largest gap", "0.0%", "Largest gap in curve"),
    ]
    page.headline("Areas: level of risk", table, shown)
    for record in counts.records(table):
        book.remark(f"{page.tab}, {record['Area']}", record["Note"])
    note = Shown("Note", "note indent wrap", width=26)
    names = page.take(HEADER, 0, table, areas, [*shown, note]).down(0)
    page.rule_filled_rows(names, 0, _CHART - 1)
    for row in range(areas):
        page.sheet.set_row(HEADER + 1 + row, 2 * counts.LINE_HEIGHT + 2)

    wide = book.table(curves, ages, _FIRST_AREA + 2 * areas)
    book.report("Area curves", wide)
    _chart(page, wide.part(slice(0, ages + 1)), names)
    row = HEADER + areas + 4
    printed = [(0, row - 2)]
    for first in range(0, areas, _AREAS_A_BLOCK):
        count = min(_AREAS_A_BLOCK, areas - first)
        _curves(page, wide.part(slice(0, ages + 1)), first, count, row)
        if first < max(named, 1):
            printed.append((row - 1, row + max(aged, 20)))
        row += ages + 3
    page.put(row - 1, 0, "Class limits for a map: prevalence at each level", "section")
    shown = [Shown("Age", "label"), *(Shown(heading, "0.0%") for heading in CLASS_HEADINGS)]
    limits = page.take(row, 0, wide, ages, shown)
    page.rule_filled_rows(limits.down(0), 0, len(CLASS_HEADINGS))
    printed.append((row - 1, row + max(aged, 20)))
    page.prints(*((top, 0, bottom, _SPAN) for top, bottom in printed))


def _chart(page: Page, wide: Area, names: Area) -> None:
    """Draw the observed and computed prevalence by age, for each area."""
    book, areas = page.book, min(len(names.cells), _MOST_CHARTED)
    plot = book.plot(wide.part(slice(1, None), slice(0, _FIRST_AREA + 2 * areas)))
    labels = book.cells([[or_space(names.part(index))] for index in range(areas)])
    chart = charts.Chart(
        page, "scatter", "Prevalence by age: observed (dots) and computed from k (lines)"
    )
    drawn = sum(is_number(line[0]) for line in plot.cells)
    for index in range(areas):
        colour, column = styles.SERIES[index % len(styles.SERIES)], _FIRST_AREA + 2 * index
        look = charts.line(colour, width=1.25)
        # Each name is placed at a different age, since the curves may be close together.
        labelled_point = (drawn - 1 - 3 * index) % drawn if drawn else index + 1
        name = charts.named(colour, len(plot.cells), labelled_point)
        chart.add(" ", plot.down(0), plot.down(column), counts.marked(index, colour, 5))
        chart.add(labels.part(index), plot.down(0), plot.down(column + 1), look | name)
    prevalence = charts.axis("Prevalence", charts.WHOLE_PERCENT, lines=True, min=0)
    years, size = charts.axis("Age (years)", min=0), (_CHART_ROWS, _SPAN + 1 - _CHART)
    chart.place((2, _CHART), size, years, prevalence, legend=False)


def _curves(page: Page, wide: Area, first: int, areas: int, row: int) -> None:
    """Draw a table of observed and computed prevalence, for as many areas as fit on a page."""
    title = "Observed against computed" + (", further areas" if first else "")
    page.put(row - 1, 0, title, "section")
    page.headings(row, 0, [Shown("Age", "label"), Shown("Reference", "")])
    page.sheet.set_row(row, 42)
    start = _FIRST_AREA + 2 * first
    for column in range(2 * areas):
        page.cell(row, 2 + column, unless_error(wide.part(0, start + column)), "heading right")
    body = wide.part(slice(1, None))
    ages = page.show(row + 1, 0, body.part(slice(None), slice(0, 2)), ["label", "0.0%"])
    own = body.part(slice(None), slice(start, start + 2 * areas))
    page.show(row + 1, 2, own, ["0.0% strong", "0.0%"] * areas)
    page.rule_filled_rows(ages.down(0), 0, 1 + 2 * areas)
