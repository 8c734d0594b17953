"""The blocks that only a Report of format 2 or 3 uses. Its charts have no titles or legends."""

from collections.abc import Callable
from dataclasses import replace

from tbxl.core.tables import Table
from tbxl.report import SurveyReport, paper
from tbxl.report.document import survey_plots as plots
from tbxl.report.document.plots import Forest
from tbxl.report.methods import title_of
from tbxl.wording import headings as say
from tbxl_udfs.sheet_functions.report import charts, text

# The lines of tables on the first printed page.
_FIRST_PAGE = 24
# These tables were added after format 3, so an older sheet has no space for them.
_LATER_TABLES = ("ratios", "participation")


def tables_of(report: SurveyReport) -> list[list[paper.Line]]:
    """Return the printed tables that a sheet of format 2 or 3 shows."""
    return [lines for name, lines in report.paper_tables.items() if name not in _LATER_TABLES]


def by_method(report: SurveyReport) -> Forest:
    """Return the methods under their old caption."""
    return replace(plots.by_method(report), caption=say.CHART_METHODS())


def by_group(report: SurveyReport) -> Forest:
    """Return the groups under their old caption, without the row for everyone."""
    forest = plots.all_groups(report)
    groups = [point for point in forest.points if point.label != say.ALL()]
    return replace(
        forest, caption=say.CHART_GROUPS(method=title_of(report.main_method)), points=groups
    )


def ratios(report: SurveyReport) -> Forest:
    """Return the ratios under their old caption."""
    caption = say.CHART_ADJUSTED() if plots.has_adjusted(report) else say.CHART_CRUDE()
    return replace(plots.ratios(report), caption=caption)


def _cautions(report: SurveyReport, rows: int) -> Table:
    return text.cautions(report, rows, say.WARNINGS(), report.warnings, text.SECTION)


BLOCKS: dict[str, Callable[[SurveyReport, int], Table]] = {
    "Cautions": _cautions,
    "Noted tables": lambda report, rows: text.noted(report, tables_of(report), rows, _FIRST_PAGE),
    "Method points": lambda report, rows: charts.percent_points(report, by_method(report), rows),
    "Group points": lambda report, rows: charts.percent_points(report, by_group(report), rows),
    "Ratio points": lambda report, rows: charts.ratio_points(report, ratios(report), rows),
}
