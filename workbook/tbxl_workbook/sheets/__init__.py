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
    if field.role not in people.GROUP_NAMES
}
_RESULT_TABS = [form.results_on[0] for form in FORMS.values() if form.results_on]
OTHER_TABS = (start.TAB, *_RESULT_TABS, functions.TAB, WORKINGS)


def build(filled: Mapping[str, Data], target: Target, keeps_records: bool = True) -> Book:
    """The whole template, with the data that ``filled`` has for each form's key."""
    contents = dict(entry for form in FORMS.values() for entry in _tabs(form))
    contents[functions.TAB] = "Every function, with an example to copy."
    book = Book(target, [start.TAB, *contents], keeps_records)
    for sheet in _SHEETS:
        with book.drawing(sheet.FORM):
            sheet.draw(Page(book, sheet.FORM.tab), filled.get(sheet.FORM.key, Data()))
    book.deferred.append(lambda: functions.draw(Page(book, functions.TAB)))

    used = [form for key, form in DATA_FORMS.items() if key in filled and not filled[key].is_empty]
    if target is Target.VALUES and 0 < len(used) < len(DATA_FORMS):
        # A report's reader has no use for empty sheets.
        shown = dict(entry for form in used for entry in _tabs(form))
        if not keeps_records:
            shown.pop(people.FORM.tab, None)
        for tab in contents.keys() - shown.keys():
            book.worksheets[tab].hide()
        contents = shown
    start.draw(Page(book, start.TAB), list(contents.items()))
    book.worksheets[_tabs(used[0])[-1][0] if len(used) == 1 else start.TAB].activate()
    return book


def _tabs(form: Form) -> list[tuple[str, str]]:
    return [(form.tab, form.suits), *([form.results_on] if form.results_on else [])]
