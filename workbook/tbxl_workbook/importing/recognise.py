"""Decides what a user's own file holds, and reads it."""

from dataclasses import replace

from tbxl import InputError
from tbxl.inputs.layout.body import passed_over
from tbxl.inputs.layout.headings import Header, headers_of, same_heading
from tbxl.inputs.questions import Answer
from tbxl.inputs.recognition.columns import not_taken
from tbxl.inputs.recognition.header import HEADINGS_WITHIN
from tbxl.inputs.recognition.table_roles import COUNTS
from tbxl.inputs.roles import GROUPS, ROLES
from tbxl.inputs.shapes import TABLE_ROLES, as_line_list
from tbxl.inputs.shapes.blocks import from_blocks
from tbxl.inputs.tables.stacked import by_age_alone
from tbxl.inputs.values.cells import is_blank
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import column_problems, line_list
from tbxl_workbook.importing.layouts import LAYOUTS
from tbxl_workbook.importing.matches import Match
from tbxl_workbook.importing.questions import BETWEEN_SHEETS, Asked
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.several_sheets import SHEET, as_one, have_same_headings
from tbxl_workbook.importing.source import Source, Tab
from tbxl_workbook.importing.tables import correlation
from tbxl_workbook.importing.tables.table import account_of, asked, check_widths
from tbxl_workbook.model import Data
from tbxl_workbook.sheets import bcg, people, readings, retest

# A Reading holds each filled sheet's data by key, and lines that say how the file was read.
Reading = tuple[dict[str, Data], list[str]]
# The sheet Retest cannot follow these settings, and so would contradict the Report.
_REPORT_ONLY_SETTINGS = {"rise", "borderline", "sustained", "visits", "two_step", "where", "cutoff"}


def read(source: Source, request: Request) -> Reading:
    """Find the table in a file, and read it as the data of the sheets that suit it."""
    names = list(request.columns.values())
    headers = [(tab, headers_of(tab, names)) for tab in _chosen_tabs(source, request)]
    sheets = [(tab, _match_in_any_shape(found, request)) for tab, found in headers]
    usual = [(tab, match) for tab, match in sheets if match and match.is_usual]
    corners = [
        (tab, corner)
        for tab, match in sheets
        if not (match and match.is_usual) and (corner := _corner(tab, match))
    ]
    # Prefer sheets with usual headings, because a codebook or a summary may also match loosely.
    whole = usual if usual or corners else [(tab, m) for tab, m in sheets if m and m.is_whole]
    if len(holding := [tab.name for tab, _ in (*whole, *corners)]) > 1:
        listed = ", ".join(f'"{name}"' for name in holding)
        answers = [
            Answer(f'it is the sheet "{name}"', settings={"sheet": name}) for name in holding
        ]
        if not corners and have_same_headings([match.header.in_file for _, match in whole]):
            every = {"sheet": BETWEEN_SHEETS.join(holding)}
            answers.insert(0, Answer("they are all parts of one survey", settings=every))
        raise Asked(f"The sheets {listed} each hold data.", answers)
    if whole:
        match = whole[0][1]
        is_pair = match.layout.form is retest.FORM and request.kind is None
        return _read_pair(match, request) if is_pair else _read_table(match, request)
    if corners and (reading := _read_correlation(*corners[0], request)):
        return reading
    matches = [match for _, match in sheets if match]
    if not matches and len(sheets[0][0].rows) == 1:
        raise Refused(f"{sheets[0][0].place} has one row, and so no data below its headings.")
    if not matches:
        raise Refused(
            f"{sheets[0][0].place} has no headings: of its first {HEADINGS_WITHIN} rows, tbxl "
            "recognises none as headings. Add a row of headings above the data, such as: age, "
            "result."
        )
    nearest = max(matches, key=lambda match: match.merit)
    column_problems.check_choices(nearest)
    raise column_problems.unrecognised(nearest)


def _match_in_any_shape(headers: list[Header], request: Request) -> Match | None:
    """Match a sheet to a kind of table; or to a line list, if it holds one in another shape."""
    match = best_match(list(map(by_age_alone, headers)), request)
    has_own_sheet = match and match.is_whole and match.layout.roles is COUNTS
    if (
        not headers
        or request.kind not in (None, people.FORM.key)
        or (has_own_sheet and not request.by)
    ):
        return match
    header = match.header if match and match.header in headers else headers[0]
    is_pair = match and match.is_whole and match.layout.form in (retest.FORM, bcg.FORM)
    if match and is_pair and not match.layout.lacks(match.settled) and not from_blocks(header):
        return match
    try:
        reshaped = as_line_list(header, request.columns)
    except InputError as error:
        raise Asked.of(error, header) from None
    if reshaped is header:
        return match
    columns = {role: name for role, name in request.columns.items() if role not in TABLE_ROLES}
    return best_match([reshaped], replace(request, kind=people.FORM.key, columns=columns))


def _read_table(match: Match, request: Request) -> Reading:
    """Read a matched table. Return its sheet's data, and lines that say how it was read."""
    layout, header = match.layout, match.header
    column_problems.check_choices(match)
    own = header.in_file
    assert isinstance(own.grid, Tab)
    kind = "a table of counts" if header.source and "count" in header.source.roles else ""
    account = [
        f"Read {own.grid.place} as {kind or layout.description}: {len(own.body.rows):,} rows."
    ]
    remarks = check_widths(own.grid, own.headings, own.body.rows)
    if layout.convert is None:
        if own.grid.origins:
            request = _by_sheet(match, request)
        reading = line_list.read(header, match.chosen, request)
        account += [*account_of(header, reading.positions, match.found), *reading.remarks]
        if kind and "age" not in reading.positions and "igra" not in reading.positions:
            remarks.append("For annual risks, add a column of mean ages, or one age: --age 7.5.")
        data = line_list.as_data(reading)
        remarks += line_list.with_table_as_printed(data, reading)
        return {layout.form.key: data}, [*account, *remarks]
    if request.by:
        raise Refused(f"--by is for a line list, but this is {layout.description}.")
    column_problems.check_ambiguous_columns(match)
    table = match.table
    try:
        column_problems.check_empty_columns(table, layout)
        data = layout.convert(table, layout.form, request)
    except InputError as error:
        raise asked(table, error) from None
    account += [*account_of(header, table.positions, match.found), *passed_over(table.passed)]
    account += [*not_taken(header, match.found), *table.remarks, *remarks]
    return {layout.form.key: data}, account


def _read_pair(match: Match, request: Request) -> Reading:
    """Read a table with two results per row, to fill both the sheets People and Retest."""
    if request.by or request.population or request.settings.keys() & _REPORT_ONLY_SETTINGS:
        return _read_as_cohort(match, request)
    filled, account = _read_table(match, request)
    # The threshold of the sheet Retest may be in mm, and that of the Report may not.
    if "threshold" in request.settings and filled["retest"].settings.get("measure") is None:
        return filled, [*account, "For a Report too, leave out --threshold."]
    try:
        cohort, _ = _read_as_cohort(match, request)
    except Refused as refusal:
        if isinstance(refusal, Asked) and any("two_step" in a.settings for a in refusal.answers):
            raise
        return filled, [*account, f"Warning: there is no Report. {refusal}"]
    return cohort | filled, account


def _read_as_cohort(match: Match, request: Request) -> Reading:
    """Read a table of pairs as a line list, with any dates or further visits that it has."""
    column_problems.check_choices(match)
    named = {role: name for role, name in request.columns.items() if role in ROLES}
    is_chosen = not request.columns.keys().isdisjoint({"first", "second"})
    header = match.header if is_chosen else as_line_list(match.header, named)
    if header is match.header:
        column_problems.check_ambiguous_columns(match)
        for role, own in (("result", "first"), ("later", "second")):
            named[role] = header.names_of([match.table.positions[own]])
    as_list = replace(request, kind=people.FORM.key, columns=named)
    found = best_match([header], as_list)
    assert found
    return _read_table(found, as_list)


def _by_sheet(match: Match, request: Request) -> Request:
    """Group by the sheet too, unless the user has named the groupings."""
    found = [each.column for role, each in match.found.items() if role in GROUPS]
    taken = [match.header.headings[at] for at in found if at is not None]
    return request if request.by or SHEET in taken else replace(request, by=[SHEET, *taken[:2]])


def _read_correlation(tab: Tab, corner: tuple[int, int], request: Request) -> Reading | None:
    """Read the correlation table at ``corner``. Return None if it is empty or not wanted."""
    if request.kind not in (None, bcg.FORM.key, retest.FORM.key):
        return None
    if not (pairs := correlation.pairs_at(tab, *corner)):
        return None
    heading = (
        f"Read {tab.place} as a correlation table of {pairs.counts.sum():,.10g} people: "
        "the first test down the side, the second along the top."
    )
    if request.kind == retest.FORM.key:
        columns = {"first": pairs.first, "second": pairs.second, "count": pairs.counts}
        return {retest.FORM.key: Data({role: c.tolist() for role, c in columns.items()})}, [heading]
    assumed = "BCG is taken to have been given in between. If it was not, add --as retest."
    return {bcg.FORM.key: Data(matrix=correlation.matrix_of(pairs))}, [heading, assumed]


def _corner(tab: Tab, match: Match | None) -> tuple[int, int] | None:
    """Return the corner of a sheet's correlation table, or None if it has none.

    Below a full row of headings, a row of increasing numbers is a person's record, and not the top
    row of a correlation table.
    """
    corner = correlation.find_corner(tab, HEADINGS_WITHIN)
    if corner and match and match.header.row < corner[0]:
        filled = sum(not is_blank(cell) for cell in tab.rows[corner[0]])
        if len(set(match.header.headings) - {""}) >= filled:
            return None
    return corner


def _chosen_tabs(source: Source, request: Request) -> list[Tab]:
    """Return the sheets that may hold the data. Several that the user names are read as one."""
    tabs = source.tabs
    for name in request.sheets:
        if not any(same_heading(tab.name, name) for tab in tabs):
            names = ", ".join(f'"{tab.name}"' for tab in tabs if tab.name) or "no sheets"
            raise Refused(f'There is no sheet "{name}". The file has {names}.')
    if request.sheets:
        tabs = [tab for tab in tabs if any(same_heading(tab.name, n) for n in request.sheets)]
    filled = [tab for tab in tabs if any(not all(map(is_blank, row)) for row in tab.rows)]
    if not filled:
        raise Refused(f"{tabs[0].place} is empty. Give a file with headings and data.")
    if request.sheets and len(filled) > 1:
        return [as_one(filled, list(request.columns.values()))]
    return filled


def best_match(headers: list[Header], request: Request) -> Match | None:
    """Return the header and kind of table that match best, or None if there is no header."""
    matches = [
        Match.of(layout, header, request)
        for header in headers
        for layout in LAYOUTS
        if request.kind in (None, layout.form.key)
    ]
    # Of equal matches, the likeliest header and then the first layout wins.
    matches.sort(key=lambda match: match.merit, reverse=True)
    if not matches or not matches[0].is_whole:
        return matches[0] if matches else None
    candidates = [m for m in matches if m.is_whole and m.header is matches[0].header]
    for match in candidates[:-1]:
        suits = match.layout.suits
        if suits and not match.layout.lacks(match.settled):
            if suits(match.table, request):
                return match
        # If the column of readings is ambiguous, it is better to ask about it as a line list.
        elif match.layout.form is not readings.FORM:
            return match
    return candidates[-1]
