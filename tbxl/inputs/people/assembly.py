"""Builds people from parsed columns: names the codes, joins the rows and applies the conditions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.totals import totals
from tbxl.inputs import kinds
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.people.choices import Choices, Condition, cross
from tbxl.inputs.people.join import OF_A_TEST, Join, taken
from tbxl.inputs.people.line_list import LineList
from tbxl.inputs.people.two_in_a_row import TwoInARow
from tbxl.inputs.people.visits import Visits
from tbxl.inputs.settings import Settings
from tbxl.inputs.values import codes
from tbxl.inputs.values.cells import is_blank
from tbxl.typing import Bools, Ints
from tbxl.wording import cohorts as say

# A condition on one of these picks people by their first visit, and keeps their later ones.
_AT_ENTRY = ("age", *OF_A_TEST)


@dataclass
class Assembly:
    """The steps that turn parsed columns into a `LineList`.

    ``cells`` has each role's column before parsing, and ``positions`` its position in the table.
    """

    header: Header
    positions: Mapping[str, int]
    titles: Mapping[str, str]
    cells: Mapping[str, Sequence[Any]]
    settings: Settings
    choices: Choices
    remarks: list[str] = field(default_factory=list)
    # Once rows are joined: by role, the row that each person's value came from.
    sources: dict[str, Ints] = field(default_factory=dict)

    def people(self, parsed: dict[str, Any], check: Callable[[Join], None]) -> LineList:
        """Return the people in the parsed columns.

        If rows are joined by ID, ``check`` is first called with the `Join`, and may raise an error.
        """
        labelled = {r: self.positions[r] for r, each in parsed.items() if isinstance(each, Labels)}
        parsed |= {role: self.choices.named(at, parsed[role]) for role, at in labelled.items()}
        for at in self.choices.names.keys() - self.choices.columns - set(labelled.values()):
            cause = f'"{self.header.headings[at]}" is not a grouping in use. Choose it as one.'
            raise InputError(cause, "labels", [self.settings.labels])
        join = None
        if "person" in parsed:
            if clash := parsed.keys() & {"count", "later"}:
                raise InputError(
                    "this cannot be used together with a person's ID. Choose one of the two.",
                    clash.pop(),
                )
            join, people = self._joined(parsed, check)
        elif "later" in parsed:
            people = TwoInARow(parsed, self.cells, self.titles, self.settings).people()
        else:
            people = LineList(parsed, self.titles, self.settings)
        self._choose(people, join)
        return people

    def _joined(
        self, parsed: dict[str, Any], check: Callable[[Join], None]
    ) -> tuple[Join, LineList]:
        """Make one person of each ID's rows."""
        # Ask about a code such as 999 first, or the join would ask for the date of that "result".
        tests = {role: each for role, each in parsed.items() if role in OF_A_TEST}
        every = LineList(tests, self.titles, self.settings)
        join = Join(parsed, self.titles, self._visit_wanted(), self.settings)
        check(join)
        columns, self.sources = join.joined()
        self.remarks += join.remarks
        if join.size < len(join.person):
            self.remarks.append(f"The {len(join.person):,} rows are {join.size:,} people.")
        people = LineList(columns, self.titles, self.settings)
        people.visit = join.visit
        people.second_steps = int(np.count_nonzero(every.results.read[join.steps[1]]))
        people.has_named_steps = join.has_named_steps
        if join.is_followed:
            rows = join.rows
            people.visits = Visits(
                person=join.person[rows],
                years=join.years[rows],
                visit=taken(join.schedule, rows),
                is_dated=join.is_dated[rows],
                is_wanted=join.is_wanted[rows],
                is_chosen=np.ones(len(rows), dtype=bool),
                rows=rows,
                results=taken(every.results, join.result_rows),
                igra=every.igra,
                second=every.columns.get("igra"),
            )
        return join, people

    def _visit_wanted(self) -> str:
        """Return the visit that a condition such as "visit = month 12" picks for the prevalence."""
        for each in self.choices.conditions:
            if each.column == self.positions.get("visit"):
                if each.sign != "=" or len(each.values) > 1:
                    raise each.fault(
                        "name the one visit whose prevalence you want, after =. To keep several, "
                        'use the setting "visits".'
                    )
                names = self.choices.names.get(each.column, {})
                each.met_by(self.cells["visit"], names)
                return names.get(codes.code_of(each.values[0]), each.values[0])
        return ""

    def _choose(self, people: LineList, join: Join | None) -> None:
        """Apply the conditions, and cross the groupings."""
        for each in self.choices.conditions:
            if not (join and self._role_at(each.column) == "visit"):
                self._apply(each, people, join)
            if not people.listed @ (people.is_chosen & people.results.read):
                raise each.fault("that leaves nobody with a result.")
        for crossing in self.choices.crossings:
            parts = []
            for at in crossing:
                labels = kinds.LABEL.read(self._cells_at(at)).labels
                if join:
                    labels = taken(labels, join.rows_of(self._is_filled(at), self._role_at(at)))
                parts.append(self.choices.named(at, labels))
            title = " × ".join(self.header.title(at) for at in crossing)
            people.crossed[title] = cross(parts)

    def _apply(self, condition: Condition, people: LineList, join: Join | None) -> None:
        """Test a condition on each person; and on each visit, if its answer changes with them."""
        at, role = condition.column, self._role_at(condition.column)
        if not role:
            self.choices.ask_about_codes(condition)
        by_row = by_person = condition.met_by(self._cells_at(at), self.choices.names.get(at, {}))
        changes = False
        if join:
            is_filled = self._is_filled(at)
            rows = join.rows_of(is_filled, role)
            by_person = by_row[rows] & (rows >= 0)
            changes = _changes_between_visits(by_row, is_filled, join)
        people.is_chosen &= by_person
        if not (visits := people.visits):
            return
        by_visit = by_person[visits.person]
        if changes:
            wording = say.CONDITION_AT_ENTRY if role in _AT_ENTRY else say.CONDITION_AT_VISITS
            people.of_conditions.append(wording(condition=condition.text))
            by_visit = by_visit if role in _AT_ENTRY else by_row[visits.rows]
        people.visits = replace(visits, is_chosen=visits.is_chosen & by_visit)

    def _role_at(self, at: int) -> str:
        roles = (role for role in self.cells if self.positions[role] == at)
        return next(roles, "")

    def _cells_at(self, at: int) -> Sequence[Any]:
        role = self._role_at(at)
        return self.cells[role] if role else self.header.columns[at].contents.cells

    def _is_filled(self, at: int) -> Bools:
        return ~np.array(list(map(is_blank, self._cells_at(at))))


def _changes_between_visits(is_met: Bools, is_filled: Bools, join: Join) -> bool:
    """Tell whether anybody meets a condition at one visit, and fails it at another."""
    fails = ~is_met & is_filled
    return bool((totals(join.person, is_met) * totals(join.person, fails)).any())
