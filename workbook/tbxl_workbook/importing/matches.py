"""Scores how well each kind of table matches a sheet's headings."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tbxl.inputs.layout.headings import Header
from tbxl.inputs.recognition.contents import Scale
from tbxl.inputs.recognition.fit import fit_of
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.recognition.names import Naming, namer_of
from tbxl.inputs.recognition.tables import has_totals
from tbxl.inputs.recognition.words import OF_A_VISIT
from tbxl.inputs.roles import GROUPS, Holds
from tbxl.inputs.tables.role_columns import RoleColumns
from tbxl_workbook.importing.layouts import Layout
from tbxl_workbook.importing.request import Request

# Most line lists have more than _SHORT rows, and few tables of counts have more than _LONG.
_SHORT, _LONG = 30, 200
_DESIGN = {"age", "cluster", "stratum", "weight", "igra", "antigen", "round", "scar", "person"}
_PAIRED = {"first", "second", "before", "after"}
_VISITS = OF_A_VISIT | {"bcg"}
_COMMON = ("age", "age_group", "mean_age", "area", "country")


class Nearness(NamedTuple):
    """The score of a table that lacks a required column. Earlier fields count for more."""

    is_long_list_with_results: bool = False
    distinctive_roles: int = 0
    is_like_list: bool = False
    roles: int = 0
    minus_missing_roles: int = 0
    is_list: bool = False


class Merit(NamedTuple):
    """The score of a kind of table against a sheet. Earlier fields count for more."""

    is_whole: bool
    takes_choices: bool
    cells_fit: bool = False
    has_counts: bool = False
    has_usual_headings: bool = False
    how_settled: int = 0
    roles_named: int = 0
    # Readings alone are a distribution, but with ages or a design they need the Report.
    needs_report: bool = False
    nearness: Nearness = Nearness()


@dataclass(frozen=True)
class Match:
    """A kind of table, with the columns of one header that are suggested for its roles."""

    layout: Layout
    header: Header
    found: dict[str, Suggestion]
    request: Request
    chosen: dict[str, int | None]

    @classmethod
    def of(cls, layout: Layout, header: Header, request: Request) -> "Match":
        """Match a header's columns to a layout's roles, starting from the user's choices."""
        chosen = {
            role: next(iter(header.named(name)), None)
            for role, name in chosen_names(layout, request).items()
        }
        columns = header.without(request.missing, layout.roles, chosen)
        return cls(layout, header, layout.suggest(layout.roles, columns, chosen), request, chosen)

    @cached_property
    def table(self) -> RoleColumns:
        return RoleColumns.under(self.header, self.found)

    def named(self, naming: Naming = Naming.PARTLY) -> list[str]:
        """Return the roles that a heading names at least as well as ``naming``, ties included."""
        roles = [
            role for role, each in self.found.items() if each.naming >= naming and _columns(each)
        ]
        return [*roles, *self._implied(roles)]

    @cached_property
    def settled(self) -> list[str]:
        """The roles that have exactly one column, or that are implied."""
        roles = [role for role, each in self.found.items() if each.column is not None]
        return [*roles, *self._implied(roles)]

    @cached_property
    def fitting(self) -> list[str]:
        """The roles that have a column whose cells suit the role."""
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
        """Whether the headings name every required role."""
        return not self.layout.lacks(self.named())

    @property
    def is_usual(self) -> bool:
        """Whether usual headings, or the user, name every required role."""
        return not self.layout.lacks(self.named(Naming.USUALLY))

    @cached_property
    def merit(self) -> Merit:
        """The score by which matches are ranked."""
        takes_choices = chosen_names(self.layout, self.request).keys() <= set(self.layout.keys)
        if not self.is_whole:
            return Merit(False, takes_choices, nearness=self._nearness())
        named = set(self.named()) - set(GROUPS)
        return Merit(
            True,
            takes_choices,
            cells_fit=not self.layout.lacks(self.fitting),
            has_counts=self._has_counts(),
            has_usual_headings=self.is_usual,
            how_settled=self._how_settled(),
            roles_named=self._usual_roles() if self.is_usual else len(named),
            needs_report=self.layout.form.key == "people" and not _DESIGN.isdisjoint(self.settled),
        )

    def _how_settled(self) -> int:
        """Return 2 if the columns are certain, 1 if some tie, and 0 for an uncertain pair.

        A pair is uncertain if its headings do not mention visits: "tst_size_1" and "tst_size_2"
        could be two arms or two readers, as well as two visits.
        """
        if self.is_usual:
            return 2
        if self.layout.lacks(self.settled):
            return 1
        paired = (self.found[role].column for role in _PAIRED.intersection(self.settled))
        words = (namer_of(self.layout.roles).words(self.header.title(at or 0)) for at in paired)
        return 0 if any(each.isdisjoint(_VISITS) for each in words) else 2

    def _usual_roles(self) -> int:
        """Count the roles whose column was chosen by the user or has a standard heading."""
        chosen, namer = chosen_names(self.layout, self.request), namer_of(self.layout.roles)
        taken = {at for name in chosen.values() for at in self.header.named(name)}
        usual = {
            role
            for at, heading in enumerate(self.header.headings)
            for role, claim in namer.claims(heading).items()
            if claim.naming is Naming.USUALLY and at not in taken and role not in chosen
        }
        return len(usual.union(self.named(Naming.USUALLY)))

    def _has_counts(self) -> bool:
        """Tell whether the cells clearly show that each row counts many people."""
        if not {"tested", "infected"} <= set(self.fitting):
            return False
        infected = (self.header.columns[at].contents for at in _columns(self.found["infected"]))
        return all(each.scale is not Scale.CODES for each in infected)

    def _nearness(self) -> Nearness:
        """Score a table that lacks a required column."""
        rows, is_list = len(self.header.body.rows), self.layout.form.key == "people"
        has_results = is_list and bool(self.found["result"].alternatives)
        needed = {role for need in self.layout.choices for way in need for role in way}
        # Ages and areas occur in many kinds of table, so they do not help to identify one.
        distinctive = [role for role in needed.intersection(self.fitting) if role not in _COMMON]
        return Nearness(
            has_results and rows > _LONG and self.found["result"].is_clear,
            len(distinctive),
            has_results or (is_list and rows > _SHORT),
            len(set(self.fitting) - set(GROUPS)),
            -len(self.layout.lacks(self.named())),
            is_list,
        )

    def _implied(self, roles: list[str]) -> list[str]:
        """Return the roles that are known without a column of their own.

        A column of "12/100" gives the number tested too, and --age gives every row's age.
        """
        at = self.found["infected"].column if "infected" in roles else None
        is_implied = at is not None and has_totals(self.header.columns[at])
        has_one_age = "age" in self.request.settings and "mean_age" in self.layout.keys
        implied = []
        if is_implied and "tested" not in roles:
            implied.append("tested")
        if has_one_age:
            implied.append("mean_age")
        return implied


def chosen_names(layout: Layout, request: Request) -> dict[str, str]:
    """Return the headings that the user chose, by role.

    If the layout has only one role for ages, a choice of "age_group" is given to that role.
    """
    names = dict(request.columns)
    has_one_role = "age" in layout.keys and "age_group" not in layout.keys
    if has_one_role and (name := names.pop("age_group", "")):
        names["age"] = names.get("age") or name
    return names


def _columns(suggestion: Suggestion) -> tuple[int, ...]:
    """Return the column of a role, or the columns that tie for it."""
    if suggestion.column is not None:
        return (suggestion.column,)
    return suggestion.alternatives + suggestion.others if suggestion.naming else ()
