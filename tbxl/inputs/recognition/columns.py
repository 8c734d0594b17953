"""Assign the columns to roles, and ask the user where the choice is unclear."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

import numpy as np

from tbxl.core.labels import numbered
from tbxl.core.text import folded, label_text
from tbxl.core.totals import crossed
from tbxl.inputs import kinds
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.fit import Suits, fit_of
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.recognition.names import Naming, kind_of_test, namer_of, rank_in_time
from tbxl.inputs.recognition.results import is_like_tube
from tbxl.inputs.recognition.table_roles import COUNTS
from tbxl.inputs.roles import GROUPS, ROLES, TITLES, Holds
from tbxl.inputs.values.measures import SKIN

# A grouping with more values is left out of a report.
MOST_LEVELS = 50
# A question offers at most this many columns as answers.
_MOST_OFFERED = 7
# A table may be a frequency table if its number of rows, one for each size, is in this range.
_FEWEST_SIZES, _MOST_SIZES = 5, 200


def positions(
    header: Header, found: Mapping[str, Suggestion], by: Sequence[int] = ()
) -> dict[str, int]:
    """Return the column of each role of a line list that has one.

    ``by`` lists the columns that the user wants to group by. Raise a `Question` if the user must
    choose a column.
    """
    for role, each in found.items():
        if each.column is None and each.alternatives and role not in GROUPS:
            raise which(header, role, each, is_needed=role in ("result", "antigen"))
    taken = {role: each.column for role, each in found.items() if each.column is not None}
    if "result" not in taken and "antigen" not in taken:
        raise which(header, "result", found["result"], is_needed=True)
    unchosen = {role for role, each in found.items() if each.naming is not Naming.CHOSEN}
    if by:
        taken = {role: at for role, at in taken.items() if role not in unchosen & {*GROUPS}}
        taken |= _groupings(header, by, taken)
    if "age" in unchosen and "age" in taken:
        _ask_about_units(header, taken["age"])
    if "cluster" in unchosen and "cluster" in taken:
        _ask_about_repeated_clusters(header, taken)
    return taken


def which(header: Header, role: str, found: Suggestion, is_needed: bool) -> Question:
    """Return the question to ask when no single column was found for a role."""
    alternatives = found.alternatives[:_MOST_OFFERED]
    names = " and ".join(map(header.describe, alternatives))
    answers = [taking(header, role, at) for at in alternatives]
    what = ROLES[role].label.lower() if role in ("weight", "test_date", "birth") else role
    what = f"number {role}" if role in ("tested", "infected") else what
    if not found.naming:
        cause = f"no heading names the {role}. {found.reason}".strip()
        if not found.is_clear:
            cause += f" The headings are {header.listed()}."
    elif len(alternatives) == 1:
        cause = f"{names} {found.reason.removeprefix('it ')}. Is it the {what}?"
    else:
        cause = f"{names} could each be the {what}."
    if role == "result" and len(alternatives) > 2 and found.naming:
        cause += ' If they are visits, put the time in each heading, as in "TST month 12".'
    if role == "round":
        if not any(fit_of(header.columns[at].contents, Holds.YEAR) for at in alternatives):
            cause = (
                f"{names} holds no years. To compare rounds, give each row the year of its round."
            )
            answers = []
        answers += [
            Answer("it is only a grouping", {role: None, "group_1": at}) for at in alternatives
        ]
    if role == "result":
        answers += _as_two_tests(header, alternatives, bool(found.naming))
    if role == "result" and not found.naming:
        answers = [*_as_tubes(header), *answers]
    if not is_needed:
        answers.append(Answer(f"there is no {what}", {role: None}))
    return Question(cause, role, code="column", answers=answers, is_clear=found.is_clear)


def _as_two_tests(header: Header, alternatives: Sequence[int], are_named: bool) -> Iterator[Answer]:
    """Offer two columns of results as a first and a later test."""
    held = {at: header.columns[at].contents for at in alternatives}
    if not are_named:
        held = {
            at: each for at, each in held.items() if fit_of(each, Holds.RESULT) is Suits.TYPICAL
        }
    if len(held) != 2 or not (are_named or len({each.scale for each in held.values()}) == 1):
        return
    # Where the headings give no order, reactions are taken to grow with time.
    growth = {at: 0 if are_named else each.numbers.sum() for at, each in held.items()}
    first, later = sorted(held, key=lambda at: (rank_in_time(header.title(at)), growth[at]))
    meaning = "both: the same people were tested again, a year or more later"
    yield Answer(meaning, {"result": first, "later": later})
    if are_named and all(kind_of_test(header.title(at)) == SKIN for at in held):
        meaning = "both: they are the steps of a two-step skin test"
        yield Answer(meaning, {"result": first, "later": later}, {"two_step": "yes"})


def _as_tubes(header: Header) -> Iterator[Answer]:
    """Offer three or four columns of laboratory values as an IGRA's tubes, by their sizes.

    Nil is nearly always the lowest, and mitogen the highest.
    """
    numeric = [at for at, each in enumerate(header.columns) if each.contents.of_top().is_numeric]
    tubes = [at for at in numeric if is_like_tube(header.columns[at].contents)]
    if len(tubes) not in (3, 4):
        return
    nil, *antigens, mitogen = sorted(
        tubes, key=lambda at: header.columns[at].contents.numbers.mean()
    )
    roles = {"nil": nil, **dict(zip(("antigen", "antigen_2"), sorted(antigens), strict=False))}
    roles["mitogen"] = mitogen
    named = ", ".join(f'{role} is "{header.title(at)[:30]}"' for role, at in roles.items())
    yield Answer(f"they are an IGRA's tubes: {named}", roles)


def taking(header: Header, role: str, at: int) -> Answer:
    """Return the answer that gives a role to column ``at``."""
    return Answer(f'it is "{header.title(at)[:60]}" ({header.holds(at)})', {role: at})


def not_taken(header: Header, found: Mapping[str, Suggestion]) -> Iterator[str]:
    """Yield a remark on each unused column that could have had a role."""
    taken = {each.column for each in found.values()}
    for role, each in found.items():
        if each.column is None or role in ("result", "weight", "cluster"):
            reason = each.reason if each.column is None else "another was preferred"
            for at in each.others if role not in GROUPS else ():
                if at not in taken:
                    yield f'"{header.headings[at]}" is not used as the {role}: {reason}.'


def ask_for_counts(header: Header, sizes: int) -> None:
    """Raise a `Question` about the column of counts if each size appears only once.

    Such a table is probably a frequency table, whatever the heading of its counts.
    """
    if not _FEWEST_SIZES <= len(header.body.rows) <= _MOST_SIZES:
        return
    values = kinds.SIZE_CLASS.read(header.column(sizes)).values
    values = values[~np.isnan(values)]
    if len(np.unique(values)) < max(len(values), len(header.body.rows) - 1) or (values % 0.5).any():
        return
    counts = {
        at: column.contents.numbers.sum()
        for at, column in enumerate(header.columns)
        if column.heading and at != sizes and column.contents.is_numeric
        if not column.contents.is_serial
    }
    if counts:
        answers = [taking(header, "count", at) for at in sorted(counts, key=lambda at: -counts[at])]
        raise Question(
            "each size appears once, as in a frequency table. Which column has the numbers of "
            "people (not percentages)?",
            "count",
            code="column",
            answers=[*answers[:_MOST_OFFERED], Answer("each row is one person", {"count": None})],
        )


def names_area(heading: str) -> bool:
    """Tell whether a heading names an area or a country."""
    claims = namer_of(COUNTS).claims(heading)
    return any(claims[role].naming >= Naming.FULLY for role in claims.keys() & {"area", "country"})


def is_split(clusters: np.ndarray, areas: np.ndarray) -> bool:
    """Tell whether any cluster appears in more than one area.

    Each row of ``clusters`` has the labels that together identify a cluster.
    """
    labels = np.column_stack([clusters, areas])
    labels = labels[~np.isnan(labels).any(axis=1)]
    *of_cluster, area = (numbered(column)[1] for column in labels.T)
    cluster = reduce(lambda one, other: crossed(one, other)[2], of_cluster)
    return len(crossed(cluster, area)[0]) > int(cluster.max(initial=-1)) + 1


def _groupings(header: Header, by: Sequence[int], taken: Mapping[str, int]) -> dict[str, int]:
    """Assign the columns in ``by`` to free grouping roles, unless they are reported anyway."""
    shown_anyway = [taken.get(role) for role in ("age", "scar", *TITLES, *GROUPS)]
    further = [at for at in dict.fromkeys(by) if at not in shown_anyway]
    free = [role for role in GROUPS if role not in taken]
    if len(further) > len(free):
        cause = f"give up to {len(GROUPS)} columns besides age, scar, sex and reader."
        raise Question(cause, "by", code="column")
    for at in further:
        if len(kinds.LABEL.read(list(set(header.columns[at].contents.cells))).names) > MOST_LEVELS:
            cause = f"it has over {MOST_LEVELS} values. Group them, or use SURVEY_ARTI."
            raise Question(cause, "by", [header.headings[at]], code="column")
    return dict(zip(free, further, strict=False))


def _ask_about_units(header: Header, age: int) -> None:
    """Raise a `Question` if a column such as "age_unit" says that some ages are not in years."""
    for at, name in enumerate(map(folded, header.headings)):
        if at == age or not re.search("age|edad|idade", name):
            continue
        units = {folded(label_text(cell)) for cell in header.columns[at].contents.tally}
        is_coded = re.search("unit|unid", name) and {unit[:1] for unit in units} - {"y", "a"}
        if is_coded or units & (known.MONTHS | known.DAYS_OR_WEEKS):
            raise Question(
                f"{header.describe(at)} says that not all ages are in years. Put them in years "
                "in one column.",
                "age",
                code="column",
                answers=[
                    Answer(f'all of "{header.headings[age]}" are in years', {"age": age}),
                    Answer("you can do without the annual risk", {"age": None}),
                ],
            )


def _ask_about_repeated_clusters(header: Header, taken: Mapping[str, int]) -> None:
    """Raise a `Question` if the same cluster label appears in more than one area.

    Otherwise, schools that are numbered within their districts would be merged.
    """
    own = [taken[role] for role in ("cluster", "stratum", "round") if role in taken]
    for at, name in enumerate(header.headings):
        if at in own or not names_area(name):
            continue
        areas, *clusters = (kinds.LABEL.read(header.column(i)).values for i in (at, *own))
        if is_split(np.column_stack(clusters), areas):
            raise Question(
                f'the same "{header.headings[own[0]]}" appears under more than one "{name}". If '
                "they are different clusters, give each its own name.",
                "cluster",
                code="column",
                answers=[
                    Answer(f'they differ, and every "{name}" was sampled', {"stratum": at}),
                    Answer("they are the same clusters", {"cluster": own[0]}),
                ],
            )
