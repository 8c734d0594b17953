"""The Start sheet: which sheets suit each kind of data, and whether tbxl is connected."""

from collections.abc import Collection, Sequence

from tbxl import __version__
from tbxl_udfs.adapters.lite_layout import BUTTON_CELL, BUTTON_TAB
from tbxl_workbook.model import Target
from tbxl_workbook.writing import styles
from tbxl_workbook.writing.formulas import Call, fixed
from tbxl_workbook.writing.page import Page

TAB = "Start"
CONNECTED = "Connected: results follow what you type."
NOT_CHECKED = "Not checked yet: these are stored results. Enable editing and macros, or press F9."
_NOT_CONNECTED = {
    # With macros on, the add-in or the workbook's own macro gives the remedy.
    Target.EXCEL: "Not connected: macros are off. Click Enable Content. If Excel has blocked them: "
    "close this file, right-click it, choose Properties, and tick Unblock.",
    Target.LIBREOFFICE: "Not connected: run tbxl install libreoffice, then open this file again.",
}
_NEEDS_LITE = (
    "This file needs Microsoft Excel and its free add-in xlwings Lite. In any other program the "
    "button does nothing."
)
_FILL = "Paste a line list whole on People. Elsewhere, type or paste values into the yellow cells."
_READ = "Read the results and their notes. A message that starts #TBXL! says what to correct."
_COPY = "For a Word report to hand in, run: tbxl analyze FILE -o report.docx"
_STEPS = {
    Target.LITE: (
        "If xlwings Lite does not open by itself, add it under Home > Add-ins. Say that you trust "
        "this workbook.",
        _FILL,
        "Press Update results, here or in its pane. Results are hidden while out of date.",
        _READ,
    ),
    Target.VALUES: (
        "This copy holds results as plain values, so it opens anywhere. Yellow cells are the data.",
        "Results do not change when you type. To recompute, save it and run tbxl analyze on it.",
        _COPY,
    ),
}
_NO_RECORDS = (
    "This copy holds results as plain values, and no one's record. It cannot be recomputed.",
    "Copy tables and charts into your report, with their confidence intervals.",
)
# Each kind of data, and the keys of the forms that suit it. The tabs of one kind share a colour.
CHOICES = {
    "A survey or a cohort, with a row for each person or visit": ("people",),
    "Results of several surveys, for their risks and trend": ("surveys",),
    "The number of people with each size of reaction": ("readings",),
    "Prevalence by age, in one place or several": ("ages", "areas"),
    "Two tests of each person: around BCG, or a retest": ("bcg", "retest"),
    "No data yet: a survey to plan": ("plan",),
}
_STATUS_ROW, _MOST_TABS = 2, 5


def draw(page: Page, tabs: Sequence[Sequence[str]], others: Collection[str]) -> None:
    """Draw the Start sheet.

    ``tabs`` has the visible sheets for each of `CHOICES`, and ``others`` has the rest.
    """
    page.title("tbxl", "Prevalence and annual risk of tuberculosis infection, from your survey.")
    page.widths(0, [3, 52, *[16] * _MOST_TABS])
    _status(page)
    row = _STATUS_ROW + (3 if page.book.target is Target.LITE else 2)
    page.put(row, 0, "What do you have?", "section")
    for choice, own, colour in zip(CHOICES, tabs, styles.TABS, strict=True):
        if own:
            row += 1
        for column, tab in enumerate(own, 2):
            page.sheet.set_row(row, 24)
            page.sheet.write_blank(row, 0, None, page.book.xlsx.add_format({"bg_color": colour}))
            page.put(row, 1, choice, "lead indent")
            page.link(row, column, tab, tab)
            page.book.worksheets[tab].set_tab_color(colour)
    page.put(row + 2, 0, "Then", "section")
    row += 3
    steps = _STEPS.get(page.book.target, (_FILL, _READ, _COPY))
    for number, step in enumerate(steps if page.book.keeps_records else _NO_RECORDS, 1):
        page.put(row, 0, number, "strong centre")
        page.put(row, 1, step, "indent")
        row += 1
    for tab in others:
        page.put(row + 1, 1, "To type a formula in a sheet of your own, see", "lead indent")
        page.link(row + 1, 2, tab, tab)
        row += 2
    page.put(row + 1, 0, f"Written by tbxl {__version__}.", "quiet")
    page.prints((0, 0, row + 1, 1 + _MOST_TABS))


def _status(page: Page) -> None:
    """Draw the line that says whether tbxl is connected or, for xlwings Lite, the button."""
    target = page.book.target
    if target is Target.LITE:
        _button(page)
    elif target is not Target.VALUES:
        fault = f'"{_NOT_CONNECTED[target]}"'
        if target is Target.EXCEL:
            fault = f"IF(ISERROR({{0}}),{fault},{{0}})"
        # NOW() reruns the check on every opening. The stored value must not claim a connection.
        pattern = f'IF(ISNUMBER(SUM({{0}})/SUM({{0}})+NOW()),"{CONNECTED}",{fault})'
        page.sheet.set_row(_STATUS_ROW, 30)
        check = fixed(pattern, NOT_CHECKED, Call("ARTI", 0.0817, 6.5))
        page.paragraph(_STATUS_ROW, 0, 2 + _MOST_TABS, check, "strong")


def _button(page: Page) -> None:
    """Draw the button Update results.

    The button is a shape that links to a cell. Lite runs the script when that cell is selected.
    """
    page.sheet.set_row(_STATUS_ROW, 36)
    look = {
        "width": 180,
        "height": 44,
        "fill": {"color": styles.NAVY},
        "font": {"name": styles.FONT, "size": 14, "bold": True, "color": "#FFFFFF"},
        "align": {"vertical": "middle", "horizontal": "center"},
    }
    link = {"url": f"internal:{BUTTON_TAB}!{BUTTON_CELL}"}
    page.sheet.insert_textbox(_STATUS_ROW, 0, "Update results", look | link)
    page.put(_STATUS_ROW + 1, 0, _NEEDS_LITE, "strong")
