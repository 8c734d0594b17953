"""The report to hand in: a Word file, and a folder of figures."""

from collections.abc import Mapping

from tbxl.inputs.settings import Settings
from tbxl.report.document import of_list, of_survey, of_tables
from tbxl.report.document.parts import Contribution, Document
from tbxl.report.small_groups import of_retest
from tbxl.wording import document as say
from tbxl.wording.headings import WITHHELD
from tbxl_workbook.model import Data
from tbxl_workbook.sheets import surveys
from tbxl_workbook.sheets.common import LEVEL
from tbxl_workbook.writing.book import Book


def document_of(book: Book, filled: Mapping[str, Data], settings: Settings) -> Document:
    """Return the document for all that a workbook has results for, without its small groups."""
    report = book.survey_report
    contributions = [of_survey.contribution(report.without_small_groups())] if report else []
    if "Surveys" in book.results and not surveys.only_earlier(filled):
        data = filled[surveys.FORM.key]
        chosen = data.settings.get("chart_areas")
        contributions.append(of_list.contribution(surveys.risks(data), _level(data), chosen))
    for kind in of_tables.KINDS:
        if kind in filled and not filled[kind].is_empty:
            contributions.append(_of_sheet(kind, book, filled[kind], settings))
    sources = dict.fromkeys(data.source for data in filled.values() if not data.is_empty)
    source = say.SOURCE(source="; ".join(filter(None, sources))) if any(sources) else ""
    title = of_survey.title(report) if report else say.TITLE()
    return Document.of(contributions, title, source, settings.language)


def _of_sheet(kind: str, book: Book, data: Data, settings: Settings) -> Contribution:
    """Return the part of the document that comes from one sheet's results."""
    smallest = settings.smallest_group
    results = {name: of_retest(name, rows, smallest) for name, rows in book.results.items()}
    sentences = [say.IN_ENGLISH()] if settings.language != "en" else []
    if kind == "retest" and results.get("Paired by age") != book.results.get("Paired by age"):
        sentences.append(WITHHELD(people=smallest))
    return of_tables.contribution(kind, of_tables.SheetResults(results, _level(data)), sentences)


def _level(data: Data) -> float:
    """Return a sheet's confidence level, or the default."""
    return float(data.settings.get(LEVEL.role) or Settings.level)
