"""Reads a first and a later result that are in the same row."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.inputs.people.join import taken
from tbxl.inputs.people.line_list import LineList
from tbxl.inputs.people.visits import FIVE_WEEKS, Visits, wanted_visits
from tbxl.inputs.recognition.names import step_in, time_of_visit, years_in
from tbxl.inputs.settings import Settings
from tbxl.inputs.values.results import of_one_test, read_twice
from tbxl.typing import Floats

_ROLES = ("result", "later")


class TwoInARow:
    """A line list in which each row has a first and a later result.

    ``parsed`` has each role's parsed column, and ``cells`` has the same before parsing.
    """

    def __init__(
        self,
        parsed: Mapping[str, Any],
        cells: Mapping[str, Sequence[Any]],
        titles: Mapping[str, str],
        settings: Settings,
    ) -> None:
        if "result" not in parsed:
            raise InputError("this needs a first result. Choose its column.", "later")
        self._parsed, self._titles, self._settings = parsed, titles, settings
        self._names = [titles[role] for role in _ROLES]
        self._size = len(cells["later"])
        # The two are read as one column, so that they get the same measure.
        self._both = read_twice({role: cells[role] for role in _ROLES}, titles)
        try:
            self._tests = LineList({"result": self._both}, titles, settings)
        except InputError as error:
            raise of_one_test(error, _ROLES) from None

    def people(self) -> LineList:
        """Return the people, with the results of their first visit, and with both visits."""
        settings, size, years = self._settings, self._size, self._years_between()
        first, later = self._tests.results.values.reshape(-1, 2).T
        is_named = step_in(self._names[1]) == 2
        is_joined = settings.two_step == "yes"
        are_steps = (years <= FIVE_WEEKS) | (np.isnan(years) & (is_named or is_joined))
        wanted = wanted_visits(self._names, settings.visits) if settings.visits else [0, 1]

        # The row of ``_both`` that gives each visit's result.
        rows = np.arange(2 * size).reshape(-1, 2)
        if is_joined:
            rows[:, 0] += are_steps & (later > np.nan_to_num(first, nan=-1))
            rows[are_steps, 1] = -1
        columns = dict(self._parsed)
        if is_joined or wanted == [1]:
            columns["result"] = taken(self._both, rows[:, wanted[0]])
        people = LineList(columns, self._titles, settings)
        people.visit = self._names[1] if wanted == [1] else ""
        people.second_steps = int(people.listed @ (are_steps & ~np.isnan(later)))
        people.has_named_steps = is_named
        if not (is_joined and are_steps.all()):
            visit = np.tile([0.0, 1.0], size)
            people.visits = Visits(
                person=np.repeat(np.arange(size), 2),
                years=np.column_stack([np.zeros(size), years]).ravel(),
                visit=Labels(visit, self._names),
                is_dated=np.zeros(2 * size, dtype=bool),
                is_wanted=np.isin(visit, wanted),
                is_chosen=np.ones(2 * size, dtype=bool),
                rows=np.arange(2 * size),
                results=taken(self._tests.results, rows.ravel()),
                igra=self._tests.igra,
            )
        return people

    def _years_between(self) -> Floats:
        """Return each row's interval in years: from its column, the setting or the headings."""
        usual = self._settings.years or years_in(self._names[1]) - time_of_visit(self._names[0])
        if "interval" not in self._parsed:
            return np.full(self._size, usual)
        unit = years_in("1", self._titles["interval"])
        if np.isnan(unit):
            cause = "it could be years, months or days. Put the unit in its heading."
            raise InputError(cause, "interval")
        own = unit * self._parsed["interval"]
        check.require(~(own <= 0), "interval", own, "give a time above 0.")
        return np.where(np.isnan(own), usual, own)
