"""The Numbers sheet: the Report's estimates unrounded, to calculate with or to copy."""

from tbxl.report.figures import REVERSION, RISK
from tbxl_workbook.sheets.common import with_limits
from tbxl_workbook.sheets.report_blocks import Block, Blocks
from tbxl_workbook.writing.formulas import Area
from tbxl_workbook.writing.page import Page, Shown

TAB = "Numbers"

_FLOW = [Shown("Step", "label"), Shown("People", "count"), Shown("Share", "0.0%")]
_FIGURES = [
    Shown("Label", "strong label shrink", "Group", 20),
    Shown("Method", "label shrink", width=15),
    Shown("Positive", "count", width=8),
    Shown("Tested", "count", "Analysed", 8.5),
    Shown("Mean age", "0.0", width=6),
    *with_limits("Prevalence", "0.00%", width=8),
    Shown("Design effect", "0.00", width=7),
    *with_limits(RISK, "0.00%", width=7),
    *with_limits("ARTI", "0.00%", "ARTI from mean age", 7),
    Shown("Reversion", "0.0%", "Reversion assumed", 9.5),
    *with_limits(REVERSION, "0.00%", "ARTI with reversion", 7),
    Shown("Doubtful", "warning strong indent", "Check", 13),
]
BLOCKS = {
    "Flow": Block([each.source for each in _FLOW], 11, spare=1),
    "Numbers": Block([each.source for each in _FIGURES], 130, spare=40),
}
_HEADINGS = 3
_ROWS_A_PAGE = 34


def draw(page: Page, blocks: Blocks) -> None:
    """Draw the Numbers sheet."""
    page.title(
        "The Report's numbers", "Unrounded. Read the Report's warnings before you quote one."
    )
    page.sheet.freeze_panes(_HEADINGS + 1, 0)
    table = _show(page, blocks, "Numbers", _FIGURES, 0)
    page.rule_filled_rows(table.down(0), 0, len(_FIGURES) - 1, "top")
    beside = len(_FIGURES) + 1
    page.widths(beside - 1, [2, 22])
    _show(page, blocks, "Flow", _FLOW, beside)
    page.sheet.repeat_rows(_HEADINGS)
    last = _HEADINGS + blocks.filled.get("Numbers", _ROWS_A_PAGE)
    page.past_print(_HEADINGS - 1, 0, table.down(1), last_printed=last)
    page.prints((0, 0, last, len(_FIGURES) - 1))


def _show(page: Page, blocks: Blocks, name: str, shown: list[Shown], column: int) -> Area:
    """Show one block of the Report under its headings, and return its cells."""
    page.headings(_HEADINGS, column, shown)
    return page.show(_HEADINGS + 1, column, blocks[name], [each.style for each in shown])
