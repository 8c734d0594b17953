"""Messages and questions about a column that is missing, ambiguous or wrongly chosen."""

from dataclasses import replace

from tbxl.inputs import kinds
from tbxl.inputs.recognition import columns
from tbxl.inputs.recognition.fit import Suits, fit_of
from tbxl.inputs.recognition.matching import Column, Suggestion
from tbxl.inputs.recognition.names import Naming, says_percent, words_of
from tbxl.inputs.roles import GROUPS, Holds
from tbxl.inputs.shapes.counts import tests_to_choose, ways_to_count
from tbxl.inputs.tables.role_columns import RoleColumns
from tbxl.inputs.values.cells import filled_length
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import line_list
from tbxl_workbook.importing.layouts import LAYOUTS, Layout
from tbxl_workbook.importing.matches import Match, chosen_names
from tbxl_workbook.importing.questions import Asked
from tbxl_workbook.importing.source import place_of

# A question offers at most this many columns to choose from.
_MOST_OFFERED = 8


def check_choices(match: Match) -> None:
    """Raise `Refused` if the table has no rows, or a --column flag is wrong or ambiguous."""
    header = match.header
    if not header.body.rows:
        raise Refused(
            f"{place_of(header)} has headings in row {header.row + 1}, but no data below them."
        )
    for role, name in chosen_names(match.layout, match.request).items():
        found = header.named(name)
        if name and not found:
            raise Refused(
                f'--column {role}="{name}": {place_of(header)} has no such heading. '
                f"Its headings are {header.listed()}."
            )
        if role not in match.layout.keys:
            raise Refused(
                f"--column {role}: {match.layout.description} has no such role. Its roles are "
                f"{', '.join(match.layout.keys)}."
            )
        if len(found) > 1:
            raise _which_column_question(
                match, role, Suggestion(alternatives=tuple(found), naming=Naming.CHOSEN), True
            )


def check_ambiguous_columns(match: Match) -> None:
    """Raise a question about the first role that several columns could have.

    Columns that fit less well are considered only if the role is required.
    """
    needed = {role for need in match.layout.lacks(match.settled) for way in need for role in way}
    for role, each in match.found.items():
        tied = each.alternatives or (each.others if role in needed and each.naming else ())
        if each.column is None and tied:
            raise _which_column_question(
                match, role, replace(each, alternatives=tied), role in needed
            )


def check_empty_columns(table: RoleColumns, layout: Layout) -> None:
    """Raise `Refused` if a required column is empty. Add a remark for any other empty column."""
    for role in [role for role, cells in table.cells.items() if not filled_length(cells)]:
        column = table.header.describe(table.positions[role])
        if role == "count" or layout.lacks(table.cells.keys() - {role}):
            raise Refused(f"{place_of(table.header)}: {column} is empty. Fill it in, or delete it.")
        table.remarks.append(f"{column} is empty.")


def unrecognised(match: Match) -> Asked:
    """Return the question to ask about a table that lacks a required column."""
    header, lacking = match.header, match.layout.lacks(match.named())
    wanted = "; and for ".join(" or ".join(map(" and ".join, need[:2])) for need in lacking)
    text = f"{place_of(header)}, row {header.row + 1}, has the headings {header.listed()}."
    named = set(match.named())
    # Of the ways to meet the first unmet requirement, take the one that is most nearly complete.
    way = min(lacking[0], key=lambda way: (not named & set(way), "tested" not in way))
    role = next(role for role in way if role not in named)
    likely = _likely(match, role)
    if role == "tested" and "infected" not in named and (within := _within_limits(match)):
        role, likely = "prevalence", within
    if not (named - set(GROUPS) or match.request.kind) and (ways := list(ways_to_count(header))):
        results = [columns.taking(header, "result", at) for at in likely if role == "result"]
        return Asked(f"{text} Is it a table of counts?", [*ways, *results], header)
    if "infected" not in match.request.columns and (tests := tests_to_choose(header)):
        return Asked(f"{text} Which column has the positives to analyse?", tests, header)
    if not (named - set(GROUPS) or likely or match.request.kind):
        needs = "".join(
            f"\n  {layout.description}: "
            + "; ".join(" or ".join(map(" and ".join, need)) for need in layout.choices)
            for layout in LAYOUTS
        )
        return Asked(
            f'{text} tbxl knows none of them. Name them with --column ROLE="heading". It '
            f"needs, for{needs}",
            [],
        )
    if match.layout.convert is None:
        return line_list.asking_for_result(match.header, match.chosen, match.request)
    text += f" If it is {match.layout.description}, it lacks a column for {wanted}."
    if role in ("age", "age_group", "mean_age"):
        text += " If all the rows share one mean age, give it, as in --age 7.5."
    if not likely:
        return Asked(f'{text} Name it with --column {role}="heading".', [])
    answers = [columns.taking(header, role, at) for at in likely[:_MOST_OFFERED]]
    return Asked(f"{text} Judging by their values, these could be the {role}:", answers, header)


def _likely(match: Match, role: str) -> list[int]:
    """Return the columns whose cells could have this role, best first."""
    if match.layout.convert is None:
        return list(match.found["result"].alternatives)
    holds = next(each.holds for each in match.layout.roles if each.key == role)
    taken = {match.found[key].column for key in match.found if key not in GROUPS}
    fits = {
        at: fit_of(column.contents, holds)
        for at, column in enumerate(match.header.columns)
        if column.heading
        and at not in taken
        and (holds is Holds.SHARE or not _cannot_be_count(column))
    }
    if holds is Holds.AGE and len(match.header.body.rows) < 2:
        return []
    return sorted((at for at, fit in fits.items() if fit > Suits.NO), key=lambda at: -fits[at])


def _within_limits(match: Match) -> list[int]:
    """Return the columns whose numbers lie between those of the lower and the upper limits."""
    lower, upper = (match.found[role].column for role in ("lower", "upper"))
    if lower is None or upper is None:
        return []
    numbers = [kinds.NUMBER.read(column.contents.cells).values for column in match.header.columns]
    return [
        at
        for at, own in enumerate(numbers)
        if ((numbers[lower] < own) & (own < numbers[upper])).all()
    ]


def _cannot_be_count(column: Column) -> bool:
    """Tell whether a heading names a proportion, a rate or an ID, and so no count or age."""
    words = set(words_of(column.heading))
    return says_percent(column.heading) or not words.isdisjoint({"id", "per", "prevalence"})


def _which_column_question(match: Match, role: str, found: Suggestion, is_needed: bool) -> Asked:
    """Return the question that asks which of several columns has this role."""
    return Asked.of(columns.which(match.header, role, found, is_needed), match.header)
