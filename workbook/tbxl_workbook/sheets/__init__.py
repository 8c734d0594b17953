"""The template: one module a sheet."""

from collections.abc import Mapping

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
TABS = (start.TAB, *(tab for form in FORMS.values() for tab in form.tabs), functions.TAB, WORKINGS)


def build(filled: Mapping[str, Data], target: Target, keeps_records: bool = True) -> Book:
    """The whole template, with the data that ``filled`` has for each form's key."""
    contents = {tab: suits for form in FORMS.values() for tab, suits in form.tabs.items()}
    contents[functions.TAB] = "Every function, with an example to copy."
    book = Book(target, [start.TAB, *contents], keeps_records)
    for sheet in _SHEETS:
        with book.drawing(sheet.FORM):
            sheet.draw(Page(book, sheet.FORM.tab), filled.get(sheet.FORM.key, Data()))
    book.deferred.append(lambda: functions.draw(Page(book, functions.TAB)))

    used = [form for key, form in DATA_FORMS.items() if key in filled and not filled[key].is_empty]
    if target is Target.VALUES and 0 < len(used) < len(DATA_FORMS):
        # A report's reader has no use for empty sheets.
        shown = {tab: suits for form in used for tab, suits in form.tabs.items()}
        if not keeps_records:
            shown = {tab: suits for tab, suits in shown.items() if tab not in people.RECORDS}
        for tab in contents.keys() - shown.keys():
            book.worksheets[tab].hide()
        contents = shown
    start.draw(Page(book, start.TAB), list(contents.items()))
    opens_on = (used[0].results_on or (used[0].tab,))[0] if len(used) == 1 else start.TAB
    book.worksheets[opens_on].activate()
    return book
