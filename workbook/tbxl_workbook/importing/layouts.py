"""The kinds of table that tbxl recognises by their columns, and the sheet that each one fills."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from tbxl import InputError
from tbxl import checks as check
from tbxl.pairs import Pairs
from tbxl.results import split_words
from tbxl_udfs import FUNCTIONS, kinds
from tbxl_udfs.cells import label_text
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import cleaning, line_list
from tbxl_workbook.importing.correlation import matrix_of
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table
from tbxl_workbook.model import Data, Form
from tbxl_workbook.sheets import age_curve, areas, bcg, people, readings, retest, surveys
from tbxl_workbook.sheets.common import PREVALENCE_FIELDS
from tbxl_workbook.writing.formulas import as_rows


@dataclass(frozen=True)
class Layout:
    """``needs`` lists choices, each written "a|b+c": a, or both b and c."""

    form: Form
    description: str
    roles: tuple[str, ...]
    needs: tuple[str, ...]
    convert: Callable[[Table, Form, Request], Data]
    # Kinds that share their columns are told apart by their rows.
    suits: Callable[[Table, Request], bool] = lambda *_: True

    def lacks(self, found: Collection[str]) -> list[str]:
        return [
            need.replace("|", " or ").replace("+", " and ")
            for need in self.needs
            if not any(set(option.split("+")) <= set(found) for option in need.split("|"))
        ]


def _with_ages(table: Table, form: Form, request: Request) -> Data:
    """A column called just "age" holds mean ages if any has decimals, and otherwise age groups."""
    if "age" in table.cells:
        exact = (np.nan_to_num(kinds.NUMBER.read(table.cells["age"]).values) % 1).any()
        role = "mean_age" if exact else "age_group"
        if role in table.cells:
            role = "age_group" if exact else "mean_age"
        if role in table.cells:
            table.drop("age")
        else:
            meaning = "the exact mean age" if role == "mean_age" else "age at last birthday"
            table.remarks.append(f'"{table.heading("age")}" is read as {meaning}.')
            table.rename("age", role)
    return cleaning.by_fields(table, form, request)


def _age_table(table: Table, form: Form, request: Request) -> Data:
    if "later" in table.cells and "interval" not in request.settings:
        raise Refused(
            f'{table.header.tab.place} has a second survey in "{table.heading("later")}". Give the '
            "years between the two, as in --interval 5."
        )
    return _with_ages(table, form, request)


def _retest(table: Table, form: Form, request: Request) -> Data:
    if "age_group" in table.cells and "age" not in table.cells:
        table.rename("age_group", "age")
    if "years" not in request.settings:
        table.remarks.append(
            "The tests are taken as 1 year apart. Give the interval with --years. For two "
            "readings of one test, use the function READER_AGREEMENT instead."
        )
    return cleaning.by_fields(table, form, request)


def _bcg_pairs(table: Table, form: Form, request: Request) -> Data:
    for role, new in (("first", "before"), ("second", "after")):
        if new not in table.cells:
            table.rename(role, new)
    origin = table.origin
    roles = {"first": "before", "second": "after", "counts": "count"}
    first, second, counts = (
        cleaning.numbers(
            table.cells[role], kinds.COUNT if role == "count" else kinds.SIZE, origin, role
        )
        if role in table.cells
        else None
        for role in roles.values()
    )
    try:
        pairs = Pairs.of(np.asarray(first), np.asarray(second), counts)
    except InputError as error:
        if not error.rows:
            raise Refused(f"{origin.place}: {error.wanted}") from None
        raise origin.refuse(roles[error.argument], error.rows[0], None, error.wanted) from None
    if pairs.missing:
        table.remarks.append(f"Left out, with a reading missing: {pairs.missing:,.10g}.")
    return Data(matrix=matrix_of(pairs))


def _areas(table: Table, form: Form, request: Request) -> Data:
    """Counts and age groups become the prevalences and exact ages that the sheet takes."""
    columns, blank = _with_ages(table, surveys.FORM, request).columns, [None] * len(table.rows)
    roles = [field.role for field in PREVALENCE_FIELDS]
    try:
        result = FUNCTIONS["TBXL_AGES"].strictly(
            *([None, *columns.get(role, blank), None] for role in roles)
        )
    except InputError as error:
        raise table.origin.refuse(error.argument, error.rows[0] - 1, None, error.wanted) from None
    rows = [row for row in as_rows(result)[2:] if row[0] != "Note"]
    for role, sources in (("area", ["country"]), ("age", roles[:2]), ("prevalence", ["infected"])):
        if role not in table.cells:
            table.rename(next(source for source in sources if source in table.cells), role)
    ages, prevalences = ([row[i] if row[i] != "" else None for row in rows] for i in (0, 2))
    places = zip(*(columns.get(role, blank) for role in _PLACES), strict=True)
    names = [": ".join(filter(None, parts)) or None for parts in places]
    return Data({"area": names, "age": ages, "prevalence": prevalences}, origin=table.origin)


def _distinct(table: Table, *roles: str) -> int:
    """How many different rows these columns have."""
    columns = [map(label_text, table.cells[role]) for role in roles if role in table.cells]
    return len(set(zip(*columns, strict=True))) or 1


_AGES = ("age", "age_group", "mean_age")
_PLACES = ("country", "area")


def _is_one_curve(table: Table, _: Request) -> bool:
    one_survey = _distinct(table, *_PLACES, "survey_year") == 1
    return one_survey and _distinct(table, *_AGES) > 1 and "design_effect" not in table.cells


def _is_several_curves(table: Table, _: Request) -> bool:
    places, ages = _distinct(table, *_PLACES), _distinct(table, *_AGES)
    crossed = len(table.rows) >= max(3 * places, 0.75 * places * ages)
    return _distinct(table, "survey_year") == 1 and places > 1 and ages > 2 and crossed


def _is_frequency_table(table: Table, request: Request) -> bool:
    return not request.by and not (split_words(table.cells["size"])[0] <= 1).any()


def _tally(table: Table, form: Form, request: Request) -> Data:
    """Readings with nothing beside them become a frequency table."""
    if "count" in table.cells:
        return cleaning.by_fields(table, form, request)
    reading = cleaning.cleaned(table.cells["size"], form.fields[0], table.origin)
    sizes = cleaning.numbers(reading, kinds.SIZE_CLASS, table.origin, "size")
    try:
        check.sizes(sizes, "size")
    except InputError as error:
        raise table.origin.refuse("size", error.rows[0], None, error.wanted) from None
    people = Counter(reading)
    order = np.argsort(kinds.SIZE_CLASS.read(list(people)).values)
    listed = [list(people.items())[i] for i in order]
    table.remarks.append("With no column of counts, each row is one person.")
    return Data({"size": [size for size, _ in listed], "count": [n for _, n in listed]})


_SURVEY_ROLES = (*(field.role for field in surveys.FORM.fields), "age")
_SURVEY_NEEDS = ("prevalence|tested+infected", "mean_age|age_group|age")

# Of layouts that fit equally well, the first that suits the rows is taken.
LAYOUTS = (
    Layout(
        age_curve.FORM,
        "an age table",
        (*_SURVEY_ROLES, "later"),
        _SURVEY_NEEDS,
        _age_table,
        _is_one_curve,
    ),
    Layout(
        areas.FORM,
        "age curves of areas",
        _SURVEY_ROLES,
        (*_SURVEY_NEEDS, "area|country"),
        _areas,
        _is_several_curves,
    ),
    Layout(surveys.FORM, "a list of surveys", _SURVEY_ROLES, _SURVEY_NEEDS, _with_ages),
    Layout(
        retest.FORM,
        "paired readings",
        (*(field.role for field in retest.FORM.fields), "age_group"),
        ("first", "second"),
        _retest,
    ),
    Layout(
        bcg.FORM,
        "readings before and after BCG",
        ("before", "after", "count", "first", "second"),
        ("before|first", "after|second"),
        _bcg_pairs,
    ),
    Layout(
        readings.FORM,
        "a distribution of readings",
        ("size", "count"),
        ("size",),
        _tally,
        _is_frequency_table,
    ),
    Layout(
        people.FORM,
        "a line list",
        (
            *(f.role for f in people.FORM.fields if f.role not in people.GROUPS),
            "age_group",
            "was_tested",
            "was_read",
        ),
        ("result",),
        line_list.convert,
    ),
)
