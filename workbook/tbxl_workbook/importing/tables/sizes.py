"""Tables of readings alone, or in pairs, as the data of their sheets."""

from collections import Counter

import numpy as np

from tbxl import InputError
from tbxl import checks as check
from tbxl.inputs import kinds
from tbxl.inputs.recognition.columns import ask_for_counts
from tbxl.inputs.recognition.names import time_of_visit, years_in
from tbxl.inputs.tables import cleaning
from tbxl.inputs.tables.role_columns import RoleColumns
from tbxl.inputs.values.measures import IU_PER_ML, SPOTS
from tbxl.inputs.values.results import OUTCOMES, POSITIVE_OR_NEGATIVE, of_one_test, read_twice
from tbxl.two_tests.pairs import Pairs, unread
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.tables.correlation import matrix_of
from tbxl_workbook.importing.tables.table import by_fields, origin_of, settings_of
from tbxl_workbook.model import Data, Form

_IGRA_MEASURES = (IU_PER_ML, SPOTS)


def retest(table: RoleColumns, form: Form, request: Request) -> Data:
    """Read paired results, for the sheet Retest."""
    cleaning.prepare(table, settings_of(request))
    roles = "first", "second"
    both = read_twice({r: table.cells[r] for r in roles}, {r: table.title(r) for r in roles})
    # Write the results as words, because the sheet does not keep the user's headings, which may
    # explain the codes.
    if both.measure() == POSITIVE_OR_NEGATIVE:
        words = cleaning.worded(both.outcomes, OUTCOMES)
        table.cells |= {role: words[place::2] for place, role in enumerate(roles)}
        if both.remark:
            table.remarks.append(both.remark)
    data = by_fields(table, form, request)
    start, end = time_of_visit(table.title("first")), years_in(table.title("second"))
    if "interval" in table.cells:
        unit, heading = years_in("1", table.title("interval")), table.heading("interval")
        if np.isnan(unit):
            raise Refused(
                f'{origin_of(table).place}: "{heading}" could be years, months or days. Put the '
                "unit in its heading. Or add --column interval= and --years."
            )
        given = kinds.NUMBER.read(data.columns["interval"]).values
        data.columns["interval"] = [unit * n if n == n else None for n in given.tolist()]
        if unit != 1:
            table.remarks.append(f'"{heading}" is turned into years.')
    elif "years" not in request.settings:
        data.settings["years"] = end - start if end > start else None
        table.remarks.append(
            f"By their headings, the years between the tests are {end - start:g}."
            if end > start
            else "For two readings of one test, use the function READER_AGREEMENT instead."
        )
    if (
        request.settings.keys().isdisjoint({"measure", "threshold"})
        and both.measure() in _IGRA_MEASURES
    ):
        if not both.named and not both.is_blood:
            raise both.which_measure(both.measure(), "first")
        try:
            data.settings["measure"] = both.settled(argument="first").stated
        except InputError as error:
            raise of_one_test(error, roles) from None
        table.remarks.append(f'"{table.heading("first")}" is read as {both.measure()}.')
    return data


def around_bcg(table: RoleColumns, form: Form, request: Request) -> Data:
    """Read the sizes before and after BCG, as a correlation table."""
    cleaning.prepare(table, settings_of(request))
    for role, new in (("first", "before"), ("second", "after")):
        if new not in table.cells:
            table.rename(role, new)
        elif role in table.cells:
            table.drop(role)
    origin = origin_of(table)
    roles = {"first": "before", "second": "after", "counts": "count"}
    first, second, counts = (
        table.read(role, kinds.COUNT if role == "count" else kinds.SIZE).values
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
    table.remarks += unread(pairs.missing)
    return Data(matrix=matrix_of(pairs))


def tally(table: RoleColumns, form: Form, request: Request) -> Data:
    """Read sizes as a frequency table. Without a column of counts, each row is one person."""
    cleaning.prepare(table, settings_of(request))
    if "count" in table.cells:
        return by_fields(table, form, request)
    if "count" not in request.columns:
        ask_for_counts(table.header, table.positions["size"])
    reading = cleaning.cleaned(table.cells["size"], "size", form.fields[0].kind)
    sizes = kinds.SIZE_CLASS.read(reading).values
    try:
        check.sizes(sizes, "size")
    except InputError as error:
        raise origin_of(table).refuse("size", error.rows[0], None, error.wanted) from None
    people = Counter(reading)
    order = np.argsort(kinds.SIZE_CLASS.read(list(people)).values)
    listed = [list(people.items())[i] for i in order]
    table.remarks.append("With no column of counts, each row is one person.")
    if people[None]:
        table.remarks.append(
            f"{people[None]:,} of the {len(reading):,} people have no reading. For a Report of "
            "who was read, add --as people."
        )
    return Data({"size": [size for size, _ in listed], "count": [n for _, n in listed]})
