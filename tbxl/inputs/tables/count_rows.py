"""The rows of a table of counts: their ages and prevalences, and those that cannot be used."""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from tbxl import checks as check
from tbxl.core import arrays
from tbxl.core.errors import InputError, shown
from tbxl.core.labels import Labels
from tbxl.core.notes import Note, in_order
from tbxl.core.text import folded, label_text
from tbxl.inputs.values import ages as age_groups
from tbxl.inputs.values.vocabulary import BOTH_SEXES
from tbxl.typing import Bools, Floats
from tbxl.wording import trends as say

Result = TypeVar("Result")
# The mean ages of boys and girls in one age group differ by less than this many years.
_SAME_AGE = 0.9


class CountRows:
    """Columns of one length, by role. A role that is not given is a column of blanks.

    A role is given as a column, or as the name of one in ``data``. A column of ``data`` that is
    named as a role has that role, unless another is given. ``age_group`` holds pairs of ages.
    """

    def __init__(self, data: Any, given: Mapping[str, Any], labels: Collection[str] = ()) -> None:
        found = {role: column_of(data, role, column) for role, column in given.items()}
        known = {role: column for role, column in found.items() if column is not None}
        lengths = {role: len(column) for role, column in known.items() if column.ndim}
        if len(set(lengths.values())) > 1:
            told = ", ".join(f"{role} has {length}" for role, length in lengths.items())
            raise InputError(f"give one column for each argument, all of equal length: {told}.")
        self.length = max(lengths.values(), default=1)
        self.numbers = {r: self._numbers(r, found[r]) for r in given if r not in labels}
        self.labels = {role: self._labels(found[role]) for role in labels}
        self.used = np.zeros(self.length, dtype=bool)
        for values in self.numbers.values():
            self.used |= ~np.isnan(values if values.ndim == 1 else values[:, 0])
        for names in self.labels.values():
            self.used |= np.array([name != "" for name in names], dtype=bool)
        self.faults: dict[int, Note] = {}

    def __getitem__(self, role: str) -> Floats:
        return self.numbers[role]

    def require(self, ok: Any, role: str, wanted: str) -> None:
        """Refuse the rows in use that are not ``ok``."""
        check.require(~self.used | ok, role, self[role], wanted)

    def without_faults(self, compute: Callable[["CountRows"], Result]) -> Result:
        """Run ``compute``, leaving out the rows that it refuses, until it succeeds.

        The reason for each row that is left out is kept in ``faults``.
        """
        while True:
            try:
                return compute(self)
            except InputError as error:
                if not self.used[list(error.rows)].any():
                    raise
                for row, value in zip(error.rows, error.values, strict=True):
                    fault = say.UNUSABLE(
                        argument=error.argument, value=shown(value), wanted=error.wanted
                    )
                    self.leave_out(row, fault)

    def leave_out(self, row: int, why: Note) -> None:
        """Blank a row, and keep the reason in ``faults``."""
        self.faults[row], self.used[row] = why, False
        for values in self.numbers.values():
            values[row] = np.nan

    def ages(self, method: str = "midpoint") -> Floats:
        """Return each row's stated mean age, or else the mean age of its age group."""
        stated = check.ages(self["mean_age"], "mean_age")
        start, finish = np.where(np.isnan(stated), self["age_group"].T, np.nan)
        of_group = check.ages(age_groups.mean_age(start, finish, method), "age_group")
        return np.where(np.isnan(stated), of_group, stated)

    def prevalences(self) -> Floats:
        """Return each row's prevalence from its counts, or else its stated prevalence."""
        infected, tested = check.infected_of_tested(self["infected"], self["tested"])
        stated = check.proportions(self["prevalence"], "prevalence")
        return np.where(np.isnan(infected / tested), stated, infected / tested)

    def require_figure(self, figure: Floats, wanted: str) -> None:
        """Refuse the rows in which ``figure`` is NaN, naming the column that the other rows use."""
        if np.isnan(self["infected"]).all():
            for role in ("prevalence", "risk"):
                if not np.isnan(self.numbers.get(role, np.nan)).all():
                    self.require(~np.isnan(figure), role, wanted)
        self.require(~np.isnan(figure) | ~np.isnan(self["tested"]), "tested", wanted)
        self.require(~np.isnan(figure), "infected", wanted)

    def _numbers(self, role: str, column: Any) -> Floats:
        shape = (self.length, 2) if role == "age_group" else (self.length,)
        if column is None:
            return np.full(shape, np.nan)
        if role == "age_group":
            column = _pairs(column)
        elif column.ndim > 1:
            raise InputError("give a single column.", role)
        return np.broadcast_to(check.floats(column, role), shape).copy()

    def _labels(self, column: Any) -> list[str]:
        labels = Labels.of(np.broadcast_to(np.nan if column is None else column, self.length))
        names = [*map(label_text, labels.names), ""]
        return [names[code] for code in labels.groups.tolist()]


def disagreement(stated: float, counted: float) -> list[Note]:
    """Return a note if a stated prevalence disagrees with the one from the counts.

    They agree if rounding or truncating the counted prevalence could give the stated one.
    """
    written, last_digit = as_printed(stated)
    return [say.COUNTS_USED(stated=written)] if abs(stated - counted) >= last_digit else []


def as_printed(share: float) -> tuple[str, float]:
    """Return a proportion as its typed percentage, and the place value of its last digit."""
    decimals = len(f"{100 * share:.4f}".rstrip("0").partition(".")[2])
    return f"{share:.{decimals}%}", 10.0 ** -(decimals + 2)


def total_among(tested: Floats) -> int | None:
    """Return which of three or more rows is the sum of the others, or None."""
    is_total = np.abs(2 * tested - tested.sum()) < 0.5
    return int(is_total.argmax()) if len(tested) > 2 and is_total.any() else None


def pools_of_sexes(
    surveys: Sequence[Hashable], sexes: Sequence[str], ages: Floats, tested: Floats, used: Bools
) -> Iterator[tuple[list[int], int | None]]:
    """Yield each set of rows that differ in sex within one survey and age, and its total row.

    The total row is None if there is none.
    """
    ages = np.nan_to_num(ages, nan=-1)
    pools: dict[Hashable, list[list[int]]] = {}
    for row in np.argsort(ages, kind="stable").tolist():
        if not used[row]:
            continue
        own = pools.setdefault(surveys[row], [])
        last = own[-1] if own else []
        is_same_age = bool(last) and ages[row] - ages[last[0]] < _SAME_AGE
        if is_same_age and all(sexes[other] != sexes[row] for other in last):
            last.append(row)
        else:
            own.append([row])
    for own in pools.values():
        for members in map(sorted, own):
            if len(members) > 1:
                yield members, _total(members, sexes, tested)


def _total(members: list[int], sexes: Sequence[str], tested: Floats) -> int | None:
    """Return the row that is the sum of the others or is labelled as both sexes, or None."""
    summed = total_among(tested[members])
    if summed is not None:
        return members[summed]
    return next((row for row in members if folded(sexes[row]) in BOTH_SEXES), None)


def one_cell(notes: Sequence[Note]) -> str:
    """Join notes into one text that can still be translated. A single note keeps its code."""
    if len(notes) > 1:
        return in_order(notes)
    return notes[0] if notes else ""


def column_of(data: Any, role: str, given: Any) -> Any:
    """Return the column that has a role as a plain array, or None if there is none."""
    headings = [] if data is None else list(getattr(data, "columns", data))
    if given is None:
        return arrays.plain(data[role]) if role in headings else None
    if isinstance(given, str) and data is not None:
        wanted = f"there is no such column. There are: {', '.join(map(str, headings))}."
        check.require(given in headings, role, given, wanted)
        return arrays.plain(data[given])
    return arrays.plain(given)


def _pairs(column: Any) -> Any:
    """Return age groups as an array with two columns: their starts and their ends."""
    if column.ndim == 2 and column.shape[1] == 2:
        return column
    cells = [(None, None) if cell is None or cell != cell else cell for cell in column.flat]
    for row, cell in enumerate(cells):
        if np.shape(cell) != (2,):
            wanted = "give a pair of exact ages, such as (5, 10) for 5 to 9 years; or a mean_age."
            raise InputError(wanted, "age_group", [cell], [row])
    return np.reshape(np.array(cells, dtype=object), (-1, 2))
