"""The Readings sheet: a frequency table by mm, with cut-off and mirror estimates."""

from dataclasses import replace

from tbxl.side_by_side import METHODS as _METHODS
from tbxl_udfs import kinds
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets.common import (
    CUTOFF,
    DESIGN_EFFECT,
    LARGEST_CHARTED,
    LEVEL,
    MODE,
    PEOPLE,
    histogram_bars,
    with_limits,
)
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, Call, when_filled, when_number
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

FORM = Form(
    "readings",
    "Readings",
    "Who is infected: the distribution of reactions",
    "The number of people at each size in mm. Gives prevalence by cut-off, mirror and mixture.",
    fields=(
        Field(
            "size",
            "Size (mm)",
            kinds.SIZE_CLASS,
            "text right",
            hint="Include those with 0 mm.",
            prefilled=True,
        ),
        Field("count", "Number of people", kinds.COUNT, "count", PEOPLE),
    ),
    settings=(
        Field("age", "Mean age", kinds.AGE, "text", hint="In years, or an age group such as 5-9."),
        CUTOFF,
        MODE,
        DESIGN_EFFECT,
        LEVEL,
    ),
)

_HEADER, _RESULTS = 11, 3
_MIXTURE = {
    "Infected mean": ("Infected: mean (mm)", "0.0"),
    "Infected SD": ("Infected: SD (mm)", "0.0"),
    "Cross-reaction share": ("Share cross-reacting", "0.0%"),
    "Cross-reaction mean": ("Cross-reactions: mean (mm)", "0.0"),
    "Cross-reaction shape": ("Cross-reactions: shape", "right"),
    "Lack of fit p-value": ("Lack of fit: p-value", "0.000"),
    "Best cut-off": ("Best cut-off (mm)", "general"),
}


def draw(page: Page, data: Data) -> None:
    if data.is_empty:
        data = replace(data, columns={"size": list(range(LARGEST_CHARTED + 1))})
    explanation = (
        "Fill the yellow cells. The mirror method counts those at the mode, and twice those "
        "above it (Nyboe 1960)."
    )
    inputs = Inputs(page, FORM, data, explanation)
    room = room_for(data, 45)
    page.put(_HEADER - 1, 0, "Your readings", "section")
    inputs.grid(_HEADER, 0, room)
    page.widths(_RESULTS - 1, [2, 26])
    inputs.settings(4, _RESULTS)

    sizes, counts = inputs.each("size", "count")
    settings = inputs.each("age", "cutoff", "mode", "design_effect", "level")
    call = when_filled([counts], 1, Call("TBXL_READINGS", sizes, counts, *settings))
    estimates = page.book.table(call, len(_METHODS), 10)
    page.book.report("Readings", estimates)
    headline = [Shown("Method", "label"), Shown("Threshold", "", "mm")]
    headline += with_limits("Prevalence", "0.0%") + with_limits("ARTI", "0.00%", "Annual risk")
    page.headline("Readings: prevalence and annual risk", estimates, headline)
    mode = _estimates(page, estimates, sizes, counts)
    page.notes(_HEADER + 7, _RESULTS, 10, estimates, lines=3, grid=sizes)

    # Classes too wide for a histogram still allow a cut-off, so they are no reason to refuse.
    shape = replace(sizes, blame=None)
    call = when_filled([counts], 1, Call("REACTION_TABLE", shape, counts, mode))
    distribution = page.book.table(call, 81, 5)
    page.book.report("Distribution", distribution)
    effect, level = inputs.each("design_effect", "level")
    call = when_filled([counts], 1, Call("MIXTURE_FIT", shape, counts, None, level, effect))
    fit = page.book.table(call, 12, 4)
    curves = page.book.table(when_filled([counts], 1, Call("MIXTURE_TABLE", shape, counts)), 82, 7)
    page.book.report("Mixture", fit)
    page.book.report("Mixture by size", curves)
    _histogram(page, distribution, curves, _HEADER + 10)
    page.put(_HEADER + 30, _RESULTS, "The mixture's components", "section")
    page.fit_table(_HEADER + 31, _RESULTS, fit, _MIXTURE)
    page.prints((0, 0, _HEADER + room, _RESULTS + 9), landscape=False)


def _estimates(page: Page, estimates: Area, sizes: Area, counts: Area) -> Area:
    """Draw the methods side by side. Returns the cell of the mode."""
    page.put(_HEADER - 1, _RESULTS, "Estimates", "section")
    page.headings(_HEADER, _RESULTS, [Shown("Method", "label")])
    page.labels(_HEADER + 1, _RESULTS, _METHODS, "ruled")
    shown = [
        Shown("Threshold", "ruled", "Cut-off or mode", 10),
        Shown("Tested", "count ruled", width=8),
    ]
    thresholds = page.take(_HEADER, _RESULTS + 1, estimates, _METHODS, shown).down(0)
    page.headings(_HEADER, _RESULTS + 3, [Shown("Infected", "", width=8)])
    page.block(
        _HEADER + len(_METHODS),
        _RESULTS + 3,
        Call("TBXL_TAKE", estimates, "Mixture", "Infected"),
        1,
        ["count ruled"],
    )
    for row in range(len(_METHODS) - 1):
        threshold = thresholds.part(row)
        count = Call("NYBOE_INFECTED" if row else "CUTOFF_INFECTED", sizes, counts, threshold)
        page.cell(threshold.row, _RESULTS + 3, when_number(threshold, count), "count ruled")
    shown = with_limits("Prevalence", "0.0% ruled", width=8)
    shown += with_limits("ARTI", "0.00% ruled", "Annual risk", 7)
    page.take(_HEADER, _RESULTS + 4, estimates, _METHODS, shown)
    return thresholds.part(1)


def _histogram(page: Page, distribution: Area, mixture: Area, row: int) -> None:
    series = {
        "People read": charts.bars(styles.PALE_BLUE),
        "Infected, by mirror": charts.line(styles.ORANGE),
        "Infected, by mixture": charts.line(styles.GREEN),
        "Cross-reactions, by mixture": charts.line(styles.GREEN, dashed=True, width=1.25),
    }
    counted = page.book.take(distribution, 82, ["Number", "Mirrored infected"])
    fitted = page.book.take(mixture, 82, ["Infected", "Cross-reactions"])
    histogram_bars(page, [counted, fitted], series, (row, _RESULTS), (19, 10))
