"""The Areas sheet: Nyboe's level factor for several areas' age curves."""

from tbxl.area_levels import CLASS_HEADINGS
from tbxl_udfs import kinds
from tbxl_workbook.model import Data, Field, Form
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

FORM = Form(
    "areas",
    "Areas",
    "Levels of risk among areas",
    "Prevalence by age in several areas. Gives how many times higher each one's risk has been.",
    fields=(
        Field("area", "Area", kinds.LABEL, "text", width=20),
        Field(
            "age", "Exact age", kinds.AGE, "text right", hint="In years, or a group such as 5-9."
        ),
        Field("prevalence", "Prevalence", kinds.FRACTION, "0.0%", (0, 1), width=11),
    ),
    settings=(Field("reference", "Reference area", kinds.LABEL, "text shrink", hint="Optional."),),
)

_HEADER, _RESULTS = 7, 4
_FEWEST_AREAS, _MOST_CHARTED = 5, 12
_FIRST_AREA = 2 + len(CLASS_HEADINGS)


def draw(page: Page, data: Data) -> None:
    explanation = (
        "One row for each area and age. With no reference area, the average of all serves. If "
        "risks differ in level alone, computed curves follow the observed (Nyboe 1957)."
    )
    inputs = Inputs(page, FORM, data, explanation)
    inputs.settings(4, 0)
    page.put(_HEADER - 1, 0, "Your curves", "section")
    room = room_for(data, 100)
    inputs.grid(_HEADER, 0, room)

    book, grid = page.book, inputs.each("area", "age", "prevalence")
    levels, curves = (
        when_filled(grid, 3, Call(name, *grid, inputs["reference"]))
        for name in ("TBXL_AREAS", "TBXL_AREA_CURVES")
    )
    areas, ages = (
        max(_FEWEST_AREAS, len(as_rows(levels.value))),
        max(20, len(as_rows(curves.value)) + 2),
    )
    page.widths(_RESULTS - 1, [2, 20, *[10.5] * 11])
    table = book.table(levels, areas, 6)
    book.report("Areas", table)
    page.put(_HEADER - 1, _RESULTS, "Level of each area", "section")
    shown = [
        Shown("Area", "label shrink"),
        Shown("Ages", "count", "Ages compared"),
        Shown("k", "0.000 strong", "Level k"),
        Shown("Times the lowest", "0.00"),
        Shown("Largest gap", "0.0%", "Largest gap in curve"),
    ]
    page.headline("Areas: level of risk", table, shown)
    names = page.take(
        _HEADER, _RESULTS, table, areas, [*shown, Shown("Note", "note indent", span=7)]
    ).down(0)
    page.rule_filled_rows(names, _RESULTS, _RESULTS + 11)
    page.notes(3, _RESULTS, 12, table, areas)

    wide = book.table(curves, ages, _FIRST_AREA + 2 * areas)
    book.report("Area curves", wide)
    row = _HEADER + areas + 2
    _chart(page, wide.part(slice(0, ages + 1)), names, row)
    row = _curves(page, wide.part(slice(0, ages + 1)), areas, row + 21)
    page.put(row + 2, _RESULTS, "Class limits for a map: prevalence at each level", "section")
    shown = [Shown("Age", "label"), *(Shown(heading, "0.0%") for heading in CLASS_HEADINGS)]
    limits = page.take(row + 3, _RESULTS, wide, ages, shown)
    page.rule_filled_rows(limits.down(0), _RESULTS, _RESULTS + len(CLASS_HEADINGS))
    last = max(_HEADER + room, row + 3 + ages)
    page.prints((0, 0, last, _RESULTS + 1 + 2 * areas), landscape=False)


def _chart(page: Page, wide: Area, names: Area, row: int) -> None:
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
        # Each name stands at another age, since the curves may lie close.
        name = charts.named(
            colour, len(plot.cells), (drawn - 1 - 3 * index) % drawn if drawn else index + 1
        )
        chart.add(" ", plot.down(0), plot.down(column), charts.dots(colour, 5))
        chart.add(labels.part(index), plot.down(0), plot.down(column + 1), look | name)
    prevalence = charts.axis("Prevalence", charts.WHOLE_PERCENT, lines=True, min=0)
    chart.place(
        (row, _RESULTS), (19, 11), charts.axis("Age (years)", min=0), prevalence, legend=False
    )


def _curves(page: Page, wide: Area, areas: int, row: int) -> int:
    """Draw observed against computed, and return the last row."""
    page.put(row - 1, _RESULTS, "Observed against computed", "section")
    page.headings(row, _RESULTS, [Shown("Age", "label"), Shown("Reference", "")])
    page.sheet.set_row(row, 42)
    page.widths(_RESULTS + 2, [13.5] * 2 * areas)
    for column in range(2 * areas):
        heading = unless_error(wide.part(0, _FIRST_AREA + column))
        page.cell(row, _RESULTS + 2 + column, heading, "heading right")
    body = wide.part(slice(1, None))
    ages = page.show(row + 1, _RESULTS, body.part(slice(None), slice(0, 2)), ["label", "0.0%"])
    own = body.part(slice(None), slice(_FIRST_AREA, _FIRST_AREA + 2 * areas))
    page.show(row + 1, _RESULTS + 2, own, ["0.0% strong", "0.0%"] * areas)
    page.rule_filled_rows(ages.down(0), _RESULTS, _RESULTS + 1 + 2 * areas)
    return row + len(body.cells)
