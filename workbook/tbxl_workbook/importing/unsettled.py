"""What to say of a column that is missing, rivalled or wrongly chosen."""

from tbxl.roles import GROUPS, Holds
from tbxl_udfs.recognition.fit import Fit, fit_of
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.layouts import LAYOUTS
from tbxl_workbook.importing.matches import Match, chosen_names
from tbxl_workbook.importing.questions import Question, column_option, pair_option


def check_choices(match: Match) -> None:
    header = match.header
    for role, name in chosen_names(match.layout, match.request).items():
        found = header.named(name)
        if name and not found:
            raise Refused(
                f'--column {role}="{name}": {header.tab.place} has no such heading. '
                f"Its headings are {header.listed()}."
            )
        if role not in match.layout.keys:
            raise Refused(
                f"--column {role}: {match.layout.description} has no such role. Its roles are "
                f"{', '.join(match.layout.keys)}."
            )
        if len(found) > 1:
            raise _which(match, role, found, needed=True)


def check_rivals(match: Match) -> None:
    """Ask about the first role that is in doubt and cannot be left so."""
    needed = {role for need in match.layout.lacks(match.settled) for way in need for role in way}
    for role, each in match.found.items():
        tied = each.rivals or (each.others if role in needed and each.naming else ())
        if each.column is None and tied:
            raise _which(match, role, list(tied), role in needed)


def unrecognised(match: Match) -> Question:
    """The question for a table that lacks a column."""
    header, lacking = match.header, match.layout.lacks(match.named())
    ways = 1 if match.layout.form.key == "people" else 2
    wanted = "; and for ".join(" or ".join(map(" and ".join, need[:ways])) for need in lacking)
    text = f"{header.tab.place}, row {header.row + 1}, has the headings {header.listed()}."
    named = set(match.named())
    # The way to meet the first need that is nearest to being met.
    way = min(lacking[0], key=lambda way: (not named & set(way), "tested" not in way))
    role = next(role for role in way if role not in named)
    role = "result" if match.layout.form.key == "people" else role
    likely = _likely(match, role)
    if not (named - set(GROUPS) or likely or match.request.kind):
        needs = "".join(
            f"\n  {layout.description}: "
            + "; ".join(" or ".join(map(" and ".join, need)) for need in layout.choices)
            for layout in LAYOUTS
        )
        return Question(
            f'{text} tbxl knows none of them. Name them with --column ROLE="heading". It '
            f"needs, for{needs}",
            [],
        )
    text += f" As {match.layout.description}, it lacks a column for {wanted}."
    if not likely:
        return Question(f'{text} Name it with --column {role}="heading".', [])
    options = [column_option(header, role, at) for at in likely]
    return Question(f"{text} By their cells, these could be the {role}:", options)


def _likely(match: Match, role: str) -> list[int]:
    if match.found[role].rivals:
        return list(match.found[role].rivals)
    holds = next(each.holds for each in match.layout.roles if each.key == role)
    taken = {match.found[key].column for key in match.found if key not in GROUPS}
    fits = {
        at: fit_of(column.contents, holds)
        for at, column in enumerate(match.header.columns)
        if column.heading and at not in taken
    }
    if holds is Holds.RESULT:
        fits = {at: fit for at, fit in fits.items() if _could_be_results(match, at)}
    return sorted((at for at, fit in fits.items() if fit > Fit.NO), key=lambda at: -fits[at])


def _could_be_results(match: Match, at: int) -> bool:
    contents = match.header.columns[at].contents
    return len(contents.tally) > 1 and contents.filled > max(len(contents.tally), 3)


def _which(match: Match, role: str, columns: list[int], needed: bool) -> Question:
    header = match.header
    names = " and ".join(map(header.describe, columns[:8]))
    doubt = f"{names} could each be the {role}."
    if len(columns) == 1:
        doubt = f"{names} {match.found[role].reason.removeprefix('it ')}. Is it the {role}?"
    options = [column_option(header, role, at) for at in columns[:7]]
    if role == "result" and len(columns) == 2:
        options.append(pair_option(header, *columns))
    if not needed:
        options.append(column_option(header, role, None, f"there is no {role}"))
    if len(columns) == 1:
        options.reverse()
    return Question(f"{header.tab.place}, row {header.row + 1}: {doubt}", options)
