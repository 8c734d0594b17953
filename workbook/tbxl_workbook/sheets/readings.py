"""The Readings sheet, a frequency table by mm, and its estimates on a sheet of their own."""

from dataclasses import replace
from math import ceil

from tbxl.inputs import kinds
from tbxl.readings.side_by_side import COLUMNS, METHODS, MIRROR, WITH_NON_REACTORS
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import two_tests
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
from tbxl_workbook.writing.formulas import Area, Call, or_empty, when_filled, when_number
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

_RESULTS_TAB = "Readings results"
FORM = Form(
    "readings",
    "Readings",
    "Who is infected: the distribution of reactions",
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
        Field(
            "patients_mean",
            "Patients' mean (mm)",
            kinds.SIZE,
            limits=(10, 25),
            hint="The mean reaction of tuberculosis patients, if known. It sets the mode, and "
            "guides the mixture model.",
            since=2,
        ),
        Field(
            "patients_sd",
            "Patients' SD (mm)",
            kinds.SIZE,
            limits=(1.5, 6),
            hint="The standard deviation of the patients' reactions.",
            since=2,
        ),
        Field(
            "non_reacting",
            "Infected who do not react",
            kinds.FRACTION,
            "0.0%",
            (0, 0.99),
            hint="No survey can show this proportion. Type one to see its effect.",
            since=2,
        ),
    ),
    results_on=_RESULTS_TAB,
)

_HEADER, _ROWS_A_PAGE = 6, 50
# The rows of the results, and the column of the charts.
_ESTIMATES, _NOTES, _SETTINGS, _COMPONENTS, _CHARTS = 5, 12, 20, 30, 12
_CHART_ROWS = 13
# From this size in mm, the cross-reactions no longer far outnumber the infected.
_LARGE_FROM = 10
# A cut-off counts reactors, and the other methods estimate the infected.
_TITLES = (
    "Positive: cut-off",
    *(f"Infected: {by}" for by in ("mirror", "mode − 1 mm", "mode + 1 mm", "mixture")),
)
_MIXTURE = {
    "Infected mean": ("Infected: mean (mm)", "0.0"),
    "Infected SD": ("Infected: SD (mm)", "0.0"),
    "Cross-reaction share": ("Proportion cross-reacting", "0.0%"),
    "Cross-reaction mean": ("Cross-reactions: mean (mm)", "0.0"),
    "Cross-reaction shape": ("Cross-reactions: shape", "right"),
    "Lack of fit p-value": ("Lack of fit: p-value", "0.000"),
    "Best cut-off": ("Best cut-off (mm)", "general"),
}


def draw(page: Page, data: Data) -> None:
    """Draw the sheets Readings and Readings results."""
    if data.is_empty:
        data = replace(data, columns={"size": list(range(LARGEST_CHARTED + 1))})
    inputs = Inputs(page, FORM, data, "Fill the yellow cells. Include the people with 0 mm.")
    room = room_for(data, 45)
    inputs.grid(_HEADER, 0, room)
    page.widths(0, [24, 12, 12, 44])
    page.link(_HEADER - 1, 0, "All the results, and their settings", _RESULTS_TAB)
    page.sheet.repeat_rows(_HEADER)
    page.prints((0, 0, _HEADER + room, 3), landscape=False, tall=ceil(room / _ROWS_A_PAGE))

    results = Page(page.book, _RESULTS_TAB)
    results.title(
        "The proportion positive, and the prevalence of infection",
        "The mirror-image method counts those at the mode, and twice those above it (Nyboe 1960).",
    )
    results.cell(2, 0, or_empty(inputs.source), "source")
    results.put(_SETTINGS - 1, 0, "Settings", "section")
    inputs.settings(_SETTINGS, 0, results)
    mode, verdict = _estimates(results, inputs)
    _distribution(results, inputs, mode)
    last_row = _COMPONENTS + len(_MIXTURE)
    results.prints((0, 0, max(last_row, 1 + 3 * _CHART_ROWS), _CHARTS), tall=1)

    count = Call("NYBOE_INFECTED", **inputs.named(sizes="size", counts="count"), mode=mode)
    page.put(_HEADER - 2, 0, "Infected, mirror-image")
    page.cell(_HEADER - 2, 1, when_number(mode, count), "count strong")
    two_tests.flag(page, _HEADER - 2, 2, verdict)


def _estimates(page: Page, inputs: Inputs) -> tuple[Area, Area]:
    """Draw the methods side by side.

    Return the cells of the mirror-image method's mode and verdict.
    """
    book, roles = page.book, [setting.role for setting in FORM.settings]
    call = Call("TBXL_READINGS_CHECKED", **inputs.named(*roles, sizes="size", counts="count"))
    table = book.table(when_filled([inputs["count"]], 1, call), len(METHODS), len(COLUMNS))
    book.report("Readings", table)
    headline = [Shown("Method", "label"), Shown("Threshold", "", "mm")]
    headline += with_limits("Prevalence", "0.0%", "Proportion")
    headline += with_limits("ARTI", "0.00%", "Annual risk")
    if inputs["non_reacting"].value is not None:
        headline.append(Shown(WITH_NON_REACTORS, "0.0%"))
    page.headline(
        "Readings: a cut-off counts the positives, and the other methods estimate the infected",
        table,
        [*headline, Shown("Verdict", "", " ")],
    )

    page.put(_ESTIMATES - 1, 0, "Estimates", "section")
    page.put(_ESTIMATES - 1, 9, "People read", "quiet right")
    page.block(_ESTIMATES - 1, 10, Call("TBXL_TAKE", table, METHODS[0], "Tested"), 1, ["count"])
    page.headings(_ESTIMATES, 0, [Shown("Method", "label", width=23)])
    page.labels(_ESTIMATES + 1, 0, _TITLES, "ruled")
    shown = [
        Shown("Threshold", "ruled", "Cut-off or mode", 8),
        Shown("Infected", "count ruled", "People", 8),
        *with_limits("Prevalence", "0.0% ruled", "Proportion", 8),
        *with_limits("ARTI", "0.00% ruled", "Annual risk", 6.5),
        Shown(WITH_NON_REACTORS, "0.0% ruled", width=9),
        Shown("Verdict", "warning strong right ruled", " ", 8),
    ]
    rows = page.take(_ESTIMATES, 1, table, METHODS, shown)
    sources = [each.source for each in shown]
    verdicts, first = rows.down(sources.index("Verdict")), sources.index("Prevalence")
    two_tests.mark_doubtful(page, verdicts, *rows.bounds)
    page.notes(_NOTES, 0, _CHARTS - 1, table, lines=_SETTINGS - _NOTES - 2, grid=inputs["size"])

    page.widths(_CHARTS - 1, [2, 64])
    _points(page, rows.part(slice(None), slice(first, first + 3)), verdicts)
    mirror = METHODS.index(MIRROR)
    return rows.part(mirror, sources.index("Threshold")), verdicts.part(mirror)


def _points(page: Page, prevalences: Area, verdicts: Area) -> None:
    """Draw a chart of each method's proportion, with its confidence interval."""
    names = page.book.cells([[name.partition(": ")[2]] for name in _TITLES])
    chart = charts.Chart(page, "column", "Prevalence by each method, with CI")
    chart.extend_axis(names, prevalences.down(2))
    two_tests.add_estimates(chart, "Estimate", names, prevalences, verdicts)
    up = charts.axis("Proportion of those read", charts.PERCENT, lines=True, min=0)
    chart.place((2 + 2 * _CHART_ROWS, _CHARTS), (_CHART_ROWS, 1), charts.axis(""), up)


def _distribution(page: Page, inputs: Inputs, mode: Area) -> None:
    """Draw the mixture model's components, and the histograms."""
    book, counts = page.book, inputs["count"]
    # Classes too wide for a histogram still allow a cut-off, so they are no reason to refuse.
    readings = {"sizes": replace(inputs["size"], blame=None), "counts": counts}
    patients = inputs.named("patients_mean", "patients_sd")

    def table(name: str, rows: int, columns: int, **settings: Area) -> Area:
        return book.table(
            when_filled([counts], 1, Call(name, **readings, **settings)), rows, columns
        )

    distribution = table("REACTION_TABLE", 81, 5, mode=mode)
    fit = table("MIXTURE_FIT", 12, 4, **inputs.named("level", "design_effect"), **patients)
    curves = table("MIXTURE_TABLE", 82, 7, **patients)
    book.report("Distribution", distribution)
    book.report("Mixture", fit)
    book.report("Mixture by size", curves)
    page.put(_COMPONENTS - 1, 0, "Components of the mixture model", "section")
    page.quantities(_COMPONENTS, 0, fit, _MIXTURE, label_span=3)

    series = {
        "People read": charts.bars(styles.PALE_BLUE),
        "Infected, mirror-image": charts.line(styles.ORANGE, width=1),
        "Infected, mixture model": charts.line(styles.NAVY, width=2.25),
        "Cross-reactions": charts.line(styles.NAVY, dashed=True, width=1.25),
    }
    counted = book.take(distribution, 82, ["Number", "Mirrored infected"])
    fitted = book.take(curves, 82, ["Infected", "Cross-reactions"])
    for place, smallest in enumerate((1, _LARGE_FROM)):
        at = 2 + place * _CHART_ROWS, _CHARTS
        histogram_bars(page, [counted, fitted], series, at, (_CHART_ROWS, 1), smallest)
