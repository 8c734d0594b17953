"""How well each kind of table matches a sheet's headings, and what to ask when none does."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tbxl.roles import GROUPS, Holds
from tbxl_udfs.recognition import Suggestion
from tbxl_udfs.recognition.contents import Scale
from tbxl_udfs.recognition.fit import Fit, fit_of
from tbxl_udfs.recognition.names import Naming
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.headings import Header
from tbxl_workbook.importing.layouts import LAYOUTS, Layout
from tbxl_workbook.importing.questions import Question, column_option
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table
from tbxl_workbook.importing.table_columns import has_totals

# Most line lists have more rows than the first, and few tables of counts more than the second.
_SHORT, _LONG = 30, 200
_COMMON = ("age", "age_group", "mean_age", "area", "country")


@dataclass(frozen=True)
class Match:
    layout: Layout
    header: Header
    found: dict[str, Suggestion]
    request: Request

    @classmethod
    def of(cls, layout: Layout, header: Header, request: Request) -> "Match":
        chosen = {
            role: next(iter(header.named(name)), None)
            for role, name in chosen_names(layout, request).items()
        }
        found = layout.suggest(layout.roles, header.columns, chosen)
        if request.by:
            found = {role: each for role, each in found.items() if role not in GROUPS}
        return cls(layout, header, found, request)

    @cached_property
    def table(self) -> Table:
        return Table.under(self.header, self.found)

    def named(self, naming: Naming = Naming.PARTLY) -> list[str]:
        """The roles for which some column is named at least so well, rivalled or not."""
        roles = [
            role for role, each in self.found.items() if each.naming >= naming and _columns(each)
        ]
        return [*roles, *self._implied(roles)]

    @cached_property
    def settled(self) -> list[str]:
        roles = [role for role, each in self.found.items() if each.column is not None]
        return [*roles, *self._implied(roles)]

    @cached_property
    def fitting(self) -> list[str]:
        """The roles that have a column whose cells could be theirs."""
        holds = {role.key: role.holds for role in self.layout.roles}
        roles = [
            role
            for role in self.named()
            for at in _columns(self.found[role])
            if holds[role] is Holds.AGE or fit_of(self.header.columns[at].contents, holds[role])
        ]
        return list(dict.fromkeys([*roles, *self._implied(roles)]))

    @property
    def is_whole(self) -> bool:
        return not self.layout.lacks(self.named())

    @property
    def is_usual(self) -> bool:
        """Whether usual headings, or the user, name all that it needs."""
        return not self.layout.lacks(self.named(Naming.USUALLY))

    @cached_property
    def merit(self) -> tuple[Any, ...]:
        takes_choices = chosen_names(self.layout, self.request).keys() <= set(self.layout.keys)
        if not self.is_whole:
            return False, takes_choices, *self._nearness()
        considered = [
            role
            for role, each in self.found.items()
            if role not in GROUPS and (_columns(each) or each.others)
        ]
        return (
            True,
            takes_choices,
            not self.layout.lacks(self.fitting),
            self._has_counts(),
            self.is_usual,
            self.is_usual or not self.layout.lacks(self.settled),
            len(self.named(Naming.USUALLY)) if self.is_usual else 0,
            len(considered),
        )

    def _has_counts(self) -> bool:
        """Whether the cells show plainly that a row is many people."""
        if not {"tested", "infected"} <= set(self.fitting):
            return False
        infected = (self.header.columns[at].contents for at in _columns(self.found["infected"]))
        return all(each.scale is not Scale.CODES for each in infected)

    def _nearness(self) -> tuple[Any, ...]:
        rows, is_list = len(self.header.body.rows), self.layout.form.key == "people"
        has_results = is_list and bool(self.found["result"].rivals)
        needed = {role for need in self.layout.choices for way in need for role in way}
        # Every kind of table has ages.
        telling = [role for role in needed.intersection(self.fitting) if role not in _COMMON]
        return (
            has_results and rows > _LONG,
            len(telling),
            has_results or (is_list and rows > _SHORT),
            len(set(self.fitting) - set(GROUPS)),
            -len(self.layout.lacks(self.named())),
        )

    def check_choices(self) -> None:
        header = self.header
        for role, name in chosen_names(self.layout, self.request).items():
            found = header.named(name)
            if name and not found:
                raise Refused(
                    f'--column {role}="{name}": {header.tab.place} has no such heading. '
                    f"Its headings are {header.listed()}."
                )
            if role not in self.layout.keys:
                raise Refused(
                    f"--column {role}: {self.layout.description} has no such role. Its roles are "
                    f"{', '.join(self.layout.keys)}."
                )
            if len(found) > 1:
                raise self._which(role, found, needed=True)

    def check_rivals(self) -> None:
        """Ask about the first role that is in doubt and cannot be left so."""
        needed = {role for need in self.layout.lacks(self.settled) for way in need for role in way}
        for role, each in self.found.items():
            tied = each.rivals or (each.others if role in needed and each.naming else ())
            if each.column is None and tied:
                raise self._which(role, list(tied), role in needed)

    def unrecognised(self) -> Question:
        """The question for a table that lacks a column."""
        header, lacking = self.header, self.layout.lacks(self.named())
        ways = 1 if self.layout.form.key == "people" else 2
        wanted = "; and for ".join(" or ".join(map(" and ".join, need[:ways])) for need in lacking)
        text = f"{header.tab.place}, row {header.row + 1}, has the headings {header.listed()}."
        named = set(self.named())
        # The way to meet the first need that is nearest to being met.
        way = min(lacking[0], key=lambda way: (not named & set(way), "tested" not in way))
        role = next(role for role in way if role not in named)
        role = "result" if self.layout.form.key == "people" else role
        likely = self._likely(role)
        if not (named - set(GROUPS) or likely or self.request.kind):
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
        text += f" As {self.layout.description}, it lacks a column for {wanted}."
        if not likely:
            return Question(f'{text} Name it with --column {role}="heading".', [])
        options = [column_option(header, role, at) for at in likely]
        return Question(f"{text} By their cells, these could be the {role}:", options)

    def _likely(self, role: str) -> list[int]:
        if self.found[role].rivals:
            return list(self.found[role].rivals)
        holds = next(each.holds for each in self.layout.roles if each.key == role)
        taken = {self.found[key].column for key in self.found if key not in GROUPS}
        fits = {
            at: fit_of(column.contents, holds)
            for at, column in enumerate(self.header.columns)
            if column.heading and at not in taken
        }
        if holds is Holds.RESULT:
            fits = {at: fit for at, fit in fits.items() if self._could_be_results(at)}
        return sorted((at for at, fit in fits.items() if fit > Fit.NO), key=lambda at: -fits[at])

    def _could_be_results(self, at: int) -> bool:
        contents = self.header.columns[at].contents
        return len(contents.tally) > 1 and contents.filled > max(len(contents.tally), 3)

    def _which(self, role: str, columns: list[int], needed: bool) -> Question:
        header = self.header
        names = " and ".join(map(header.describe, columns[:8]))
        doubt = f"{names} could each be the {role}."
        if len(columns) == 1:
            doubt = f"{names} {self.found[role].reason.removeprefix('it ')}. Is it the {role}?"
        options = [column_option(header, role, at) for at in columns[:7]]
        if not needed:
            options.append(column_option(header, role, None, f"there is no {role}"))
        if len(columns) == 1:
            options.reverse()
        return Question(f"{header.tab.place}, row {header.row + 1}: {doubt}", options)

    def _implied(self, roles: list[str]) -> list[str]:
        """A column of "12/100" gives the number tested too."""
        at = self.found["infected"].column if "infected" in roles else None
        is_implied = at is not None and has_totals(self.header.columns[at])
        return ["tested"] if is_implied and "tested" not in roles else []


def chosen_names(layout: Layout, request: Request) -> dict[str, str]:
    """Where a layout has one role for ages, it takes age groups too."""
    names = dict(request.columns)
    has_one_role = "age" in layout.keys and "age_group" not in layout.keys
    if has_one_role and (name := names.pop("age_group", "")):
        names["age"] = names.get("age") or name
    return names


def _columns(suggestion: Suggestion) -> tuple[int, ...]:
    """The column of a role, or those that tie for it."""
    if suggestion.column is not None:
        return (suggestion.column,)
    return suggestion.rivals + suggestion.others if suggestion.naming else ()
