"""The Start sheet: what to do, which sheet suits which data, and whether tbxl is connected."""

from collections.abc import Sequence

from tbxl import __version__
from tbxl_workbook.model import Target
from tbxl_workbook.writing.formulas import Call, Native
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
_LIVE_STEPS = (
    "Check below that the functions are connected.",
    "Choose the sheet that suits your data.",
    "Paste a line list whole on People. Elsewhere, type or paste values into the yellow cells.",
    "Read the results and the notes beside them. A message that starts #TBXL! says what to mend.",
    "Copy tables and charts into your report, with their limits.",
)
_VALUE_STEPS = (
    "This copy holds results as plain values, so it opens anywhere.",
    "Choose a sheet below. Yellow cells are the data.",
    "Results do not change when you type. To recompute, save and run tbxl analyze on this file.",
    "Read the notes beside the results.",
    "Copy tables and charts into your report, with their limits.",
)


def draw(page: Page, contents: Sequence[tuple[str, str]]) -> None:
    """``contents`` holds each visible sheet's tab, and what it is for."""
    target = page.book.target
    page.title("tbxl", "Prevalence and annual risk of tuberculosis infection, from your survey.")
    page.widths(0, [14, 100])
    page.put(3, 0, "What to do", "section")
    for number, step in enumerate(_VALUE_STEPS if target is Target.VALUES else _LIVE_STEPS, 1):
        page.put(3 + number, 0, number, "strong centre")
        page.put(3 + number, 1, step)

    page.put(10, 0, "Are the functions connected?", "section")
    if target is Target.VALUES:
        page.put(11, 1, "This copy does not need them.")
    else:
        # NOW() makes it run on every opening. What is stored must not claim a connection.
        if target is Target.EXCEL:
            fault = f'IF(ISERROR({{0}}),"{_NOT_CONNECTED[target]}",{{0}})'
        else:
            fault = f'"{_NOT_CONNECTED[target]}"'
        pattern = f'IF(ISNUMBER(SUM({{0}})/SUM({{0}})+NOW()),"{CONNECTED}",{fault})'
        check = Native(pattern, lambda _: NOT_CHECKED, Call("ARTI", 0.0817, 6.5))
        page.sheet.set_row(11, 30)
        page.cell(11, 1, check, "strong wrap")

    page.put(13, 0, "Which sheet?", "section")
    for row, (tab, suits) in enumerate(contents, 14):
        page.link(row, 0, tab, tab)
        page.put(row, 1, suits)
    last = 15 + len(contents)
    page.put(last, 0, f"Written by tbxl {__version__}.", "quiet")
    page.prints((0, 0, last, 1))
