"""Joins the rows of a file with one row per visit into people, and orders their results in time."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from tbxl.core.labels import Labels, numbered
from tbxl.core.text import label_text
from tbxl.core.totals import crossed, totals
from tbxl.inputs.people.igra import TUBES
from tbxl.inputs.people.visits import DAYS_A_YEAR, FIVE_WEEKS, ranks_by_name, wanted_visits
from tbxl.inputs.questions import Question
from tbxl.inputs.recognition.names import step_in, time_of_visit
from tbxl.inputs.settings import Settings
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.codes import code_of
from tbxl.inputs.values.results import Results
from tbxl.typing import Bools, Floats, Ints
from tbxl.wording import cohorts as say

_OF_A_SKIN_TEST = ("result", "was_tested", "was_read")
# These belong to one visit. Any other role that is written once holds for all of a person's rows.
OF_A_TEST = ("result", "igra", *TUBES, "was_tested", "was_read")
_OF_A_VISIT = (*OF_A_TEST, "test_date", "reader")
# An interval of more years than this between two tests is taken as a mistake in a date.
_LONGEST = 20
# A file is in order of time if this proportion of its dated visits follow one another.
_MOSTLY_IN_ORDER = 0.95
# These roles must have the same value on all of a person's rows.
_FIXED = ("sex", "birth", "cluster", "stratum")


class Join:
    """The grouping of rows into people, with each person's rows ordered in time.

    ``columns`` have been parsed already, and include the role "person".

    Attributes
    ----------
    person : array
        Each row's person, counted from 0.
    tests : array
        The rows with a result, by person and then by time, without duplicates.
    rows : array
        The same, with the other rows whose place in time is known.
    years : array
        Each row's time, or NaN.
    steps : tuple of arrays
        The rows of the first and the second steps of what may be two-step skin tests.
    result_rows : array
        For each row, the row that gives its result. In a two-step test, the first step
        takes the larger of the two readings.
    schedule : Labels
        Each row's visit. The names are in the order of time.
    is_wanted : array
        Whether the setting ``visits`` keeps each row.
    is_cohort : bool
        Whether anybody has results at two times.
    is_followed : bool
        The same, but by the main test or by an IGRA beside it.
    visit : str
        The visit whose results are used for the prevalence, if it has a name.
    """

    def __init__(
        self, columns: Mapping[str, Any], titles: Mapping[str, str], wanted: str, settings: Settings
    ) -> None:
        """Join the rows. ``wanted`` names the visit to use for the prevalence, or is ""."""
        self._columns, self._titles = dict(columns), titles
        self.remarks: list[str] = []
        self.person = self._people()
        self.size = int(self.person.max()) + 1
        filled = [is_filled(columns[r]) for r in ("result", "igra", "antigen") if r in columns]
        self._has_result = filled[0]
        for role in _FIXED:
            self._refuse_contradictions(role)
        self._dates = self._varying_dates()
        self.is_dated = ~np.isnan(self._dates)
        rank, times = self._times_of_visits()
        self._order = np.nan_to_num(self._in_order(rank), nan=np.inf)
        self.rows = np.lexsort((self._order, self.person))
        self.tests = self._distinct_tests()
        # Where only the IGRA beside the main test is repeated, its visits give the times.
        serial = self.tests if self._has_repeats(self.tests) else self.rows[filled[-1][self.rows]]
        by_dates = self._known_intervals(self._dates, serial) >= self._known_intervals(
            times, serial
        )
        self.years = self._dates / DAYS_A_YEAR if by_dates else times
        self._refuse_disorder(rank)

        self.steps = self._steps()
        self.result_rows = np.arange(len(self.person))
        if settings.two_step == "yes" and "result" in columns:
            self._join_steps()
        self.is_cohort = self._has_repeats(self.tests)
        self.is_followed = self.is_cohort or self._has_repeats(self.rows[filled[-1][self.rows]])
        self.schedule = self._schedule(rank)
        self.is_wanted = np.ones(len(self.person), dtype=bool)
        if settings.visits and self.is_followed:
            places = wanted_visits(list(map(label_text, self.schedule.names)), settings.visits)
            self.is_wanted = np.isin(self.schedule.groups, places)
        self.visit, self._is_shown = self._shown(rank, wanted)
        self._preferred = np.lexsort((self._order, ~self._is_shown, self.person))

    @property
    def has_named_steps(self) -> bool:
        """Whether a visit is named as the second step of a two-step test."""
        return bool(self._named_step(2)[self.steps[1]].any())

    def rows_of(self, filled: Bools, role: str = "") -> Ints:
        """Return the row that supplies each person's value, or -1 if there is none.

        A filled row of the reported visit is preferred, and then the person's first filled row. In
        a cohort, or if a visit is named, a role that belongs to one visit must come from that
        visit.
        """
        if role in _OF_A_VISIT and (self.is_cohort or self.visit):
            filled = filled & self._is_shown
        return self._firsts(self._preferred[filled[self._preferred]])

    def joined(self) -> tuple[dict[str, Any], dict[str, Ints]]:
        """Return each role's column with one value per person, and the row of each value."""
        rows = {role: self.rows_of(is_filled(each), role) for role, each in self._columns.items()}
        columns = {role: taken(each, rows[role]) for role, each in self._columns.items()}
        if "age" in columns and self.is_cohort:
            rows["age"] = self._rows_of_ages(rows["age"])
            columns["age"] = self._carried_forward(columns["age"], rows["age"])
        if "result" in rows:
            rows["result"] = np.where(rows["result"] < 0, -1, self.result_rows[rows["result"]])
        return columns, {role: np.where(at < 0, rows["person"], at) for role, at in rows.items()}

    def _firsts(self, rows: Ints) -> Ints:
        """Return each person's first row among ``rows``, which are sorted by person; or -1."""
        found = np.full(self.size, -1)
        rows = rows[np.diff(self.person[rows], prepend=-1) > 0]
        found[self.person[rows]] = rows
        return found

    def _has_repeats(self, rows: Ints) -> bool:
        """Tell whether anybody has two of these rows, which are sorted, at different times."""
        order = self._order[rows]
        return bool(((np.diff(self.person[rows]) == 0) & (order[1:] > order[:-1])).any())

    def _people(self) -> Ints:
        """Return each row's person, counted from 0.

        IDs may be numbered within each round, stratum or cluster.
        """
        ids: Labels = self._columns["person"]
        # Each row with no ID is a separate person.
        person = np.where(ids.groups < 0, len(ids.names) + np.arange(len(ids.codes)), ids.groups)
        person = numbered(person.astype(float))[1]
        if blank := np.count_nonzero(ids.groups < 0):
            self.remarks.append(f"Rows with no ID, each counted as a person: {blank:,}.")
        texts = set(map(label_text, ids.names))
        if padded := sorted(t for t in texts if t[:1] == "0" and t.lstrip("0") in texts):
            cause = (
                "the same ID is also written without its zeros. Write each ID in the same way "
                "everywhere."
            )
            raise Question(cause, "person", padded[:1])
        if "visit" in self._columns:
            visits = self._columns["visit"].groups + 1
            if len(crossed(person, visits)[0]) == len(person) and "round" not in self._columns:
                return person
        for role in ("round", "stratum", "cluster"):
            if role in self._columns and is_filled(self._columns[role]).all():
                owners, _, within = crossed(person, numbered(values_of(self._columns[role]))[1])
                places, rows = totals(owners), totals(person)
                # A few IDs in two schools are mistakes. If most repeated IDs are, then each
                # school numbers its own people.
                if np.count_nonzero(places > 1) > np.count_nonzero(rows > 1) / 2 or role == "round":
                    person = within
                    if places.max() > 1:
                        self.remarks.append(f'People are numbered within "{self._titles[role]}".')
        return person

    def _refuse_contradictions(self, role: str) -> None:
        """Raise a `Question` if one person's rows have different values for a role."""
        if role in self._columns:
            values = values_of(self._columns[role])
            rows = np.flatnonzero(~np.isnan(values))
            rows = rows[np.argsort(self.person[rows], kind="stable")]
            differ = (np.diff(self.person[rows]) == 0) & (np.diff(values[rows]) != 0)
            if differ.any():
                raise self._clash(
                    rows, differ, f'differ in "{self._titles[role]}". Correct one of them.'
                )

    def _clash(self, rows: Ints, with_next: Bools, what: str) -> Question:
        """Return a question about the first pair of rows that contradict each other.

        ``with_next`` marks each row that contradicts the next. The question shows no personal data.
        """
        at = int(np.argmax(with_next))
        others = f" So do {with_next.sum() - 1:,} more pairs." if with_next.sum() > 1 else ""
        return Question(
            f"they are one person's, but {what}{others}",
            "person",
            rows=sorted(rows[at : at + 2].tolist()),
            code="person",
        )

    def _varying_dates(self) -> Floats:
        """Return the test dates, or all NaN if nobody has two different dates.

        A date that is the same on all of a person's rows is the date of enrolment.
        """
        dates = self._columns.get("test_date", np.full(len(self.person), np.nan))
        dated = ~np.isnan(dates)
        owners = crossed(self.person[dated], numbered(dates[dated])[1])[0]
        return np.where(len(owners) > len(np.unique(owners)), dates, np.nan)

    def _in_order(self, rank: Floats) -> Floats:
        """Return what orders a person's rows: their dates, or else the ``rank`` of their visits.

        If a few results have no date, and nothing else orders them, their place in the file does.
        """
        is_undated = np.isnan(self._dates) & self._has_result
        if not is_undated.any():
            return self._dates
        if "visit" in self._columns or np.isnan(self._dates).all():
            return rank
        rows = np.argsort(self.person, kind="stable")
        dated = rows[~np.isnan(self._dates[rows])]
        steps = np.diff(self._dates[dated])[np.diff(self.person[dated]) == 0]
        is_alone = totals(self.person, self._has_result)[self.person] < 2
        if np.mean(steps > 0) < _MOSTLY_IN_ORDER and (is_undated & ~is_alone).any():
            row = int((is_undated & ~is_alone).argmax())
            cause = "it is blank, so nothing shows which of this person's results came first."
            raise Question(f"{cause} Give the date.", "test_date", rows=[row])
        order, owners = self._dates.copy(), self.person[rows]
        for row in np.flatnonzero(is_undated).tolist():
            own = rows[slice(*np.searchsorted(owners, self.person[row] + np.arange(2)))]
            before = order[own[own < row]]
            # Place the row just after the person's earlier rows, or else before every date.
            order[row] = np.fmax.reduce(before, initial=0) + 1e-3
        self.remarks.append(
            f"Results with no date, ordered by their place in the file: {is_undated.sum():,}."
        )
        return order

    def _times_of_visits(self) -> tuple[Floats, Floats]:
        """Return the rank of each row's visit, and the time in years that its name gives."""
        if "visit" not in self._columns:
            return np.zeros(len(self.person)), np.full(len(self.person), np.nan)
        visits: Labels = self._columns["visit"]
        names = list(map(label_text, visits.names))
        times = np.array([time_of_visit(name, self._titles["visit"]) for name in names])
        dates = [self._dates[visits.codes == at] for at in range(len(names))]
        if all(np.isfinite(each).any() for each in dates):
            rank = np.array(list(map(np.nanmedian, dates)))
        else:
            rank = ranks_by_name(names, times)
        return np.append(rank, np.nan)[visits.groups], np.append(times, np.nan)[visits.groups]

    def _distinct_tests(self) -> Ints:
        """Return the rows with a result, without duplicates.

        Also remove from `rows` the duplicates, and rows with neither a result nor a known time.
        """
        rows = self.rows[self._has_result[self.rows]]
        order = self._order[rows]
        at_once = (np.diff(self.person[rows]) == 0) & (order[1:] == order[:-1])
        # A copy has the same result, and agrees in all else.
        alike = at_once.copy()
        for each in self._columns.values() if at_once.any() else ():
            for values in _all_values(each):
                own = values[rows]
                alike &= (own[1:] == own[:-1]) | (np.isnan(own[1:]) & np.isnan(own[:-1]))
        if (clashes := at_once & ~alike).any():
            remedy = "If they are two visits, choose a column of dates, or of numbered visits."
            raise self._clash(rows, clashes, f"each has a result, and neither is later. {remedy}")
        if alike.any():
            self.remarks.append(
                "Rows left out because they repeat another row of the same person: "
                f"{alike.sum():,}."
            )
        is_kept = self._has_result | np.isfinite(self._order)
        is_kept[rows[1:][alike]] = False
        self.rows = self.rows[is_kept[self.rows]]
        return rows[is_kept[rows]]

    def _refuse_disorder(self, rank: Floats) -> None:
        """Raise a `Question` if a person's tests are unordered, misordered or too far apart."""
        rows = self.tests
        is_later = np.diff(self.person[rows]) == 0
        unplaced = np.isinf(self._order[rows])
        for pairs, what in (
            (
                unplaced[1:],
                'nothing shows which came first. Add dates, or names such as "month 6".',
            ),
            (
                np.diff(rank[rows]) < 0,
                "their dates contradict the order of the visits. Correct one of them.",
            ),
            (np.diff(self.years[rows]) > _LONGEST, f"they are over {_LONGEST} years apart."),
        ):
            if (is_later & pairs).any():
                raise self._clash(rows, is_later & pairs, what)

    def _known_intervals(self, times: Floats, rows: Ints) -> int:
        """Count the intervals between a person's consecutive rows that ``times`` makes positive."""
        is_later = np.diff(self.person[rows]) == 0
        return int(np.count_nonzero(is_later & (np.diff(times[rows]) > 0)))

    def _named_step(self, step: int) -> Bools:
        """Return which rows' visits are named as a step of a two-step test."""
        if (visits := self._columns.get("visit")) is None:
            return np.zeros(len(self.person), dtype=bool)
        named = [step_in(label_text(name), self._titles["visit"]) == step for name in visits.names]
        return np.asarray(np.take([*named, False], visits.groups))

    def _steps(self) -> tuple[Ints, Ints]:
        """Find each person's first two tests, if they are within five weeks or are named steps."""
        is_second = self._named_step(2)
        rows = self.rows[(self._has_result | self._named_step(1) | is_second)[self.rows]]
        is_first = np.diff(self.person[rows], prepend=-1) != 0
        at = np.flatnonzero(is_first[:-1] & ~is_first[1:])
        first, second = rows[at], rows[at + 1]
        gaps = self.years[second] - self.years[first]
        are_steps = (gaps <= FIVE_WEEKS) | (np.isnan(gaps) & is_second[second])
        return first[are_steps], second[are_steps]

    def _join_steps(self) -> None:
        """Merge each two-step test into one visit, with the larger reading and the later date."""
        first, second = self.steps
        values = self._columns["result"].values
        is_larger = values[second] > np.nan_to_num(values[first], nan=-1)
        self.result_rows[first[is_larger]] = second[is_larger]
        self.result_rows[second] = -1
        for role in self._columns.keys() & _OF_A_SKIN_TEST:
            self._columns[role] = taken(self._columns[role], self.result_rows)
        # The time at risk starts at the last negative test.
        is_timed = ~np.isnan(values[second] + self.years[second])
        self.years[first[is_timed]] = self.years[second[is_timed]]
        self._has_result = is_filled(self._columns["result"])
        self.rows = self.rows[~np.isin(self.rows, second)]
        self.tests = self.rows[self._has_result[self.rows]]

    def _schedule(self, rank: Floats) -> Labels:
        """Return each row's visit: its name, or else its number among that person's visits."""
        rows, codes = self.rows, np.full(len(self.person), np.nan)
        if (visits := self._columns.get("visit")) is None:
            order, starts = self._order[rows], np.diff(self.person[rows], prepend=-1) != 0
            number = np.cumsum(starts | np.append(True, order[1:] != order[:-1]))
            codes[rows] = number - np.maximum.accumulate(np.where(starts, number, 0))
            count = int(np.fmax.reduce(codes, initial=0)) + 1
            return Labels(codes, [say.VISIT(number=n) for n in range(1, count + 1)])
        rows = rows[visits.groups[rows] >= 0]
        ranks = np.full(len(visits.names), np.nan)
        ranks[visits.groups[rows]] = np.nan_to_num(rank[rows], nan=np.inf)
        in_order = np.argsort(ranks, kind="stable")
        codes[rows] = np.argsort(in_order)[visits.groups[rows]]
        in_use = in_order[~np.isnan(ranks[in_order])]
        return Labels(codes, [label_text(visits.names[at]) for at in in_use])

    def _shown(self, rank: Floats, wanted: str) -> tuple[str, Bools]:
        """Return the name of the visit to use for the prevalence, and which rows belong to it.

        That is the visit that is wanted, or the first with results, or each person's first test.
        """
        visits: Labels | None = self._columns.get("visit")
        is_limited = not self.is_wanted.all()
        if visits and (wanted or self.is_cohort or is_limited):
            may_be = self._has_result & self.is_wanted
            ranks = np.where(may_be, np.nan_to_num(rank, nan=np.inf), np.inf)
            keys = list(map(code_of, visits.names))
            if wanted and code_of(wanted) not in keys:
                cause = f"write the visit as one of {', '.join(visits.names[:12])}."
                raise Question(cause, "where", [wanted])
            code = keys.index(code_of(wanted)) if wanted else visits.groups[np.argmin(ranks)]
            return label_text(visits.names[code]), visits.groups == code
        if is_limited:
            code = int(self.schedule.groups[self.is_wanted].min())
            return self.schedule.names[code] if code else "", self.schedule.groups == code
        first = self._firsts(self.tests)
        entry = self._firsts(np.lexsort((self._order, self.person)))
        # Where most were tested on entry, a later test does not replace a missed one.
        is_tested_on_entry = self.is_cohort and self._has_result[entry].mean() > 0.5
        first = (entry if is_tested_on_entry else first)[self.person]
        return "", (first >= 0) & (self._order == self._order[first])

    def _rows_of_ages(self, rows: Ints) -> Ints:
        """Return the row at whose time each person's age applies.

        If nobody's age changes between visits, that is the person's first row with an age.
        """
        ages = self._columns["age"].years
        aged = self.rows[~np.isnan(ages[self.rows])]
        changes = (np.diff(self.person[aged]) == 0) & (np.diff(ages[aged]) != 0)
        first = self._firsts(aged)
        return rows if changes.any() else np.where(first < 0, rows, first)

    def _carried_forward(self, ages: Ages, rows: Ints) -> Ages:
        """Adjust each age that was recorded at another visit by the time between the visits."""
        shown = self._firsts(self._preferred[self._is_shown[self._preferred]])
        since = np.where(
            self._is_shown[rows] | (shown < 0), 0, self.years[shown] - self.years[rows]
        )
        first = self._firsts(self.tests)
        # An unknown interval before the first result, as from enrolment to reading, counts as 0.
        is_at_entry = self._is_shown[first] & (self._order[rows] <= self._order[first])
        return replace(ages, years=ages.years + np.where(np.isnan(since) & is_at_entry, 0, since))


def is_filled(column: Any) -> Bools:
    """Tell which rows of a column of any kind have a value."""
    return np.asarray(~np.isnan(_all_values(column)).all(axis=0))


def taken(column: Any, rows: Ints) -> Any:
    """Select rows from a column of any kind. The row -1 gives a blank."""
    if isinstance(column, np.ndarray):
        return np.where(rows < 0, np.nan, column[rows])
    parts = {each.name: getattr(column, each.name) for each in fields(column)}
    own = {k: taken(v, rows) for k, v in parts.items() if isinstance(v, np.ndarray | Labels)}
    return replace(column, **own)


def _all_values(column: Any) -> list[Floats]:
    """Return a parsed column's values as arrays of numbers, so that rows can be compared."""
    if isinstance(column, Results):
        return [column.values, column.outcomes]
    if isinstance(column, Ages):
        return [column.as_given]
    return [column.codes if isinstance(column, Labels) else column]


def values_of(column: Any) -> Floats:
    """Return a column of any kind as numbers."""
    return _all_values(column)[0]
