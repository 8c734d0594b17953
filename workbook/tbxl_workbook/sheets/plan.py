"""The Plan sheet: how many children a survey needs, and which clusters to visit."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil

from tbxl.inputs import kinds
from tbxl_udfs.sheet_functions.clusters import HEADER
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LEVEL, PEOPLE
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    Formula,
    Literal,
    Native,
    as_rows,
    divided_rounding_up,
    when_filled,
    when_number,
)
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

TAB = "Plan"


class _PlanForm(Form):
    @property
    def takes_data(self) -> bool:
        """False, because the clusters are typed or pasted. No file or flag gives them."""
        return False


FORM = _PlanForm(
    "plan",
    "Clusters",
    "Planning a survey",
    fields=(
        Field("cluster", "Cluster", kinds.LABEL, "text", width=36, since=2),
        Field("size", "Size", kinds.COUNT, "count", PEOPLE, "Its number of children.", 12, since=2),
    ),
    settings=(
        Field("risk", "Expected annual risk", kinds.FRACTION, "0.0%", (0.0001, 0.5), default=0.01),
        Field(
            "age", "Mean age", kinds.AGE, "text", hint="In years, or an age group.", default="6-9"
        ),
        replace(DESIGN_EFFECT, default=2),
        Field(
            "coverage", "Share of listed who are read", kinds.FRACTION, "0%", (0.01, 1), default=0.9
        ),
        Field(
            "cluster_size", "Listed in each cluster", kinds.COUNT, "count", (1, 1e6), default=100
        ),
        Field(
            "precision",
            "Precision",
            kinds.FRACTION,
            "0%",
            (0.01, 1),
            "20% of a 1% risk is 0.8% to 1.2%.",
            default=0.2,
        ),
        Field(
            "decline", "Annual decline to detect", kinds.FRACTION, "0.0%", (-0.5, 0.5), default=0.05
        ),
        Field("interval", "Years between rounds", kinds.NUMBER, limits=(0.1, 100), default=5),
        Field("power", "Power", kinds.FRACTION, "0%", (0.5, 0.999), default=0.8),
        LEVEL,
        Field(
            "method",
            "Method",
            kinds.WORD,
            "text",
            hint="The mirror-image method needs about twice as many.",
            default="cut-off",
            options=("cut-off", "mirror"),
            since=2,
        ),
        Field(
            "number",
            "Clusters to select",
            kinds.COUNT,
            "count",
            (1, 100_000),
            "Leave blank for as many as one survey needs.",
            since=2,
        ),
        Field(
            "start",
            "Random start",
            kinds.FRACTION,
            limits=(0, 1),
            hint="A random number from 0 to 1. Type it: RAND() would keep changing.",
            since=2,
        ),
    ),
    results_on=TAB,
)

_PRECISIONS = (0.1, 0.15, 0.2, 0.25, 0.3)
_RISKS = (0.0025, 0.005, 0.01, 0.02, 0.04)
_DECLINES = (0.02, 0.03, 0.05, 0.07, 0.1)
_INTERVALS = (3, 5, 7, 10, 15)
_NEEDED, _LAST_ROW, _SELECTED = 18, 40, 7
# Two lists of this length, side by side, fill a page.
_LISTED = 48

Size = Callable[[Formula | Literal, Formula | Literal], Call]


def draw(page: Page, data: Data) -> None:
    """Draw the sheets Clusters and Plan."""
    inputs = Inputs(page, FORM, data, "List every cluster, in order of region. Plan selects them.")
    room = room_for(data, 10_000)
    inputs.grid(4, 0, room)
    page.sheet.repeat_rows(4)
    if data.length:
        page.prints((0, 0, 4 + data.length, 4), landscape=False)

    plan = Page(page.book, TAB)
    plan.title(
        FORM.title, "Change the yellow cells. A mixture model needs more children than a cut-off."
    )
    plan.widths(0, [28, *[13] * 5, 2])
    inputs.settings(4, 0, plan)
    clusters_needed = _sample_sizes(plan, inputs)
    selected = _selection(plan, inputs, clusters_needed)
    plan.prints((0, 0, _LAST_ROW, 5), selected, landscape=False)


def _sample_sizes(page: Page, inputs: Inputs) -> Area:
    """Draw the sample sizes, and return the cell with the number of clusters for one survey."""
    shared = inputs.named("age", "design_effect", "level", "method")

    def once(risk: Formula | Literal, precision: Formula | Literal) -> Call:
        return Call("ARTI_SAMPLE_SIZE", risk=risk, precision=precision, **shared)

    def twice(interval: Formula | Literal, decline: Formula | Literal) -> Call:
        planned = inputs.named("risk", "power")
        return Call("TREND_SAMPLE_SIZE", decline=decline, interval=interval, **planned, **shared)

    def needed(row: int, aim: str, size: Call) -> tuple[Area, Area]:
        page.put(row, 0, aim, "ruled")
        read = page.cell(row, 1, size, "count strong ruled")
        to_list = page.cell(row, 2, divided_rounding_up(read, inputs["coverage"]), "count ruled")
        page.notes(row + 2, 0, 6, read, lines=1)
        return read, page.cell(
            row, 3, divided_rounding_up(to_list, inputs["cluster_size"]), "count ruled"
        )

    page.put(_NEEDED, 0, "Children needed", "section")
    headings = [Shown(heading, "") for heading in ("To read", "To list", "Clusters")]
    page.headings(_NEEDED + 1, 0, [Shown("Aim", "label"), *headings])
    one_survey, clusters = needed(
        _NEEDED + 2, "One survey, to that precision", once(*inputs.each("risk", "precision"))
    )
    each_round, _ = needed(
        _NEEDED + 3, "Each round, for that decline", twice(*inputs.each("interval", "decline"))
    )

    top = _NEEDED + 7
    page.put(top, 0, "To read, for other risks and precisions", "section")
    _headings(page, top + 1, "Precision \\ risk", _RISKS, "0.00%")
    _other_sizes(page, top + 2, _PRECISIONS, _RISKS, once, one_survey)
    page.put(top + 8, 0, "To read each round, for other declines", "section")
    _headings(page, top + 9, "Decline \\ years", _INTERVALS, "general")
    _other_sizes(page, top + 10, _DECLINES, _INTERVALS, twice, each_round)
    return clusters


def _headings(page: Page, row: int, corner: str, across: Sequence[float], style: str) -> None:
    page.put(row, 0, corner, "heading")
    for column, heading in enumerate(across, 1):
        page.put(row, column, heading, f"heading right {style}")


def _other_sizes(
    page: Page, top: int, down: Sequence[float], across: Sequence[float], size: Size, answer: Area
) -> None:
    """Draw a two-way table of sample sizes, which is blank while ``answer`` is refused."""
    for row, label in enumerate(down, top):
        page.put(row, 0, label, "0% left ruled")
        for column, heading in enumerate(across, 1):
            page.cell(row, column, when_number(answer, size(heading, label)), "count ruled")


def _selection(page: Page, inputs: Inputs, clusters_needed: Area) -> tuple[int, int, int, int]:
    """Draw the clusters to visit, and return their bounds."""
    book = page.book
    number = Native(
        "IF(LEN({0}),{0},{1})",
        lambda given, needed: needed.value if given.value in (None, "") else given.value,
        inputs["number"],
        clusters_needed,
    )
    columns = inputs.named(names="cluster", sizes="size")
    call = Call("TBXL_CLUSTERS", **columns, number=number, start=inputs["start"])
    drawn = when_filled(list(columns.values()), 2, call)
    listed = max(_LISTED, ceil(0.6 * len(as_rows(drawn.value))))
    table = book.table(drawn, 2 * listed, len(HEADER))
    shown = [
        Shown("Number", "count quiet", "No.", 6.5),
        Shown("Cluster", "indent shrink", width=24),
        Shown("Size", "count", width=8),
        Shown("Hits", "count", width=5),
        Shown("Weight", "0.00", width=8.5),
    ]
    book.report("Clusters", table)
    page.headline("Clusters to visit", table, shown)

    width = 2 * len(shown) + 1
    page.put(0, _SELECTED, "Clusters to visit", "title")
    page.link(1, _SELECTED, f"List all the clusters on the sheet {FORM.tab}", FORM.tab)
    explanation = (
        "A systematic sample, with probability proportional to size. In a cluster that is hit "
        "twice, test twice as many children. A child's weight is the cluster's weight, times its "
        "size, divided by the number tested there."
    )
    page.paragraph(2, _SELECTED, width, explanation, "quiet", lines=2)
    page.notes(4, _SELECTED, width, table, 2 * listed, grid=inputs["size"])
    rows = book.take(table, 2 * listed, [each.source for each in shown])
    page.widths(_SELECTED + len(shown), [2])
    for half, column in enumerate((_SELECTED, _SELECTED + len(shown) + 1)):
        page.headings(6, column, shown)
        part = rows.part(slice(half * listed, (half + 1) * listed))
        cells = page.show(7, column, part, [each.style for each in shown])
        page.rule_filled_rows(cells.down(0), column, column + len(shown) - 1)
    return 0, _SELECTED, 6 + listed, _SELECTED + width - 1
