"""The template, with one module for each sheet."""

from collections.abc import Mapping

from tbxl.inputs.settings import SMALLEST_GROUP
from tbxl_udfs.adapters.lite_layout import UPDATES
from tbxl_workbook.model import Data, Form, Target
from tbxl_workbook.sheets import (
    age_curve,
    areas,
    bcg,
    functions,
    people,
    plan,
    readings,
    retest,
    setup,
    start,
    surveys,
)
from tbxl_workbook.writing.book import WORKINGS, Book
from tbxl_workbook.writing.lite_book import LiteBook
from tbxl_workbook.writing.page import Page

_SHEETS = (people, surveys, readings, age_curve, areas, bcg, retest, plan)
FORMS: dict[str, Form] = {sheet.FORM.key: sheet.FORM for sheet in _SHEETS}
DATA_FORMS = {key: form for key, form in FORMS.items() if form.takes_data}
# The settings that the command line can give.
SETTINGS = {
    field.role: field
    for form in DATA_FORMS.values()
    for field in form.settings
    if field is not setup.HEADINGS_ROW
}
TABS = (start.TAB, *(tab for form in FORMS.values() for tab in form.tabs), functions.TAB)
TABS += (WORKINGS, UPDATES)


def build(
    filled: Mapping[str, Data],
    target: Target,
    keeps_records: bool = True,
    smallest_group: float = SMALLEST_GROUP,
    will_be_saved: bool = True,
) -> Book:
    """Build the template, with the data that ``filled`` has for each form's key.

    A book that will not be saved has all its results, but some of its sheets stay empty.
    """
    used = [form for key, form in DATA_FORMS.items() if key in filled and not filled[key].is_empty]
    # The report on one file does not need the sheets for other kinds of data.
    is_report = 0 < len(filled) < len(DATA_FORMS)
    drawn = [sheet for sheet in _SHEETS if sheet.FORM.key in filled or not is_report]
    contents = [tab for sheet in drawn for tab in sheet.FORM.tabs]
    if not is_report and target is not Target.LITE:
        contents.append(functions.TAB)
    tabs = [start.TAB, *contents]
    book = (
        LiteBook(tabs, keeps_records)
        if target is Target.LITE
        else Book(target, tabs, keeps_records)
    )
    book.filled, book.smallest_group = filled, smallest_group
    book.will_be_saved = will_be_saved
    for sheet in drawn:
        with book.drawing(sheet.FORM):
            sheet.draw(Page(book, sheet.FORM.tab), filled.get(sheet.FORM.key, Data()))
    line_lists = (form for form in FORMS.values() if form.is_line_list and not keeps_records)
    hidden = {tab for form in line_lists for tab in (form.tab, form.settings_on)}
    if target is Target.VALUES and 0 < len(used) < len(DATA_FORMS):
        hidden |= set(contents) - {tab for form in used for tab in form.tabs}
    if functions.TAB in set(contents) - hidden:
        book.deferred.append(lambda: functions.draw(Page(book, functions.TAB)))
    for tab in hidden.intersection(contents):
        book.worksheets[tab].hide()
    shown = [tab for tab in contents if tab not in hidden]
    own = ([tab for key in keys for tab in FORMS[key].tabs] for keys in start.CHOICES.values())
    suiting = [[tab for tab in each if tab in shown] for each in own]
    start.draw(Page(book, start.TAB), suiting, {functions.TAB}.intersection(shown))
    if surveys.only_earlier(filled):
        used.remove(surveys.FORM)
    # One table fills one sheet, or both People and Retest if each row has two results.
    has_one_file = len({filled[form.key].source for form in used}) == 1 and len(used) < 3
    opens_on = (used[0].results_on or used[0].tab) if has_one_file else start.TAB
    book.worksheets[opens_on].activate()
    return book
