"""The full analysis of a retest in any measure, as the Retest sheet shows it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.design import head_counts
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import NotedTable, with_limits
from tbxl.inputs.values import measures
from tbxl.inputs.values.results import Results
from tbxl.two_tests import retest_tables
from tbxl.two_tests.differences import Band
from tbxl.two_tests.narain import DENOMINATORS, Incidence
from tbxl.two_tests.paired import PairedResults, paired_results
from tbxl.two_tests.paired_thresholds import positives
from tbxl.two_tests.pairs import Pairs
from tbxl.typing import Floats
from tbxl.wording import retests as say

DOUBTFUL = "Doubtful"


@dataclass(frozen=True, repr=False)
class RetestReport:
    """The result of `retest_report`.

    ``narain``, ``rates`` and ``boosting`` are None unless both tests are in mm. ``boosting`` also
    needs the test with 20 TU.
    """

    paired: PairedResults
    by_age: NotedTable
    notes: tuple[Note, ...]
    narain: Incidence | None = None
    rates: NotedTable | None = None
    boosting: NotedTable | None = None

    def __repr__(self) -> str:
        tables = [self.paired.table]
        if self.narain:
            tables.append(self.narain.table)
        bare = [repr(replace(table, notes=())) for table in tables]
        return "\n\n".join([*bare, "\n".join(self.notes)])


def retest_report(
    first: ArrayLike | Results,
    second: ArrayLike | Results,
    *,
    ages: ArrayLike | None = None,
    strong_test: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    years: ArrayLike | None = 1,
    measure: str | None = None,
    threshold: float | None = None,
    level: float = 0.95,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
    cluster: ArrayLike | Labels | None = None,
    stratum: ArrayLike | Labels | None = None,
    weight: ArrayLike | None = None,
    design_effect: float | None = None,
) -> RetestReport:
    """Estimate conversion, reversion and kappa. For skin tests, also apply Narain's method.

    The annual rates are also given by age group.

    Parameters
    ----------
    first, second, counts, years, level, cluster, stratum, weight
        As in `paired_results`. With ``years=None`` there are no annual rates. Narain's method
        takes the mean interval, and no weights or clusters.
    design_effect : float, optional
        How many times a cluster sample multiplies the variance of Narain's estimate.
    ages, strong_test, lowest, highest, start
        As in `retest_table`.
    measure : {"mm", "IU/mL", "spots"}, optional
        Without it numbers are mm. If they look otherwise, it or a ``threshold`` is needed.
    threshold : float, optional
        The smallest positive value: 10 mm, 0.35 IU/mL or 6 spots unless given.

    Returns
    -------
    RetestReport

    Examples
    --------
    >>> report = retest_report([0.02, 0.1, 2.4], [0.05, 1.9, 3.1], measure="IU/mL")
    >>> report.paired.conversion.value, report.narain
    (0.5, None)
    """
    stated = measures.stated(measure)
    tests = {"first": Results.of(first, "first"), "second": Results.of(second, "second")}
    tests = {name: replace(test, stated=stated or test.stated) for name, test in tests.items()}
    values = {name: test.values for name, test in tests.items()}
    people = check.columns(**values, counts=head_counts(counts))[-1]
    if threshold is None:
        _ask_unless_plain(tests, people)
    first, second = tests.values()
    times = np.nan if years is None else years
    design = cluster, stratum, weight
    paired = paired_results(first, second, threshold, times, *design, people, level)
    mean_years = np.nan if paired.years is None else paired.years
    before, after = positives(tests, threshold, None, people)[0]
    used = ~np.isnan(before + after) & (people > 0)

    narain: dict[str, Incidence] = {}
    rates = boosting = None
    if _are_sizes(tests, people):
        pairs = Pairs.of(_class_starts(first), _class_starts(second), people, are_mm=True)
        band = Band(lowest, highest, start)
        narain = retest_tables.incidences(
            pairs,
            ages,
            mean_years,
            strong_test,
            level,
            band,
            1 if design_effect is None else design_effect,
        )
        rates = retest_tables.rates_table(pairs, ages, mean_years, narain)
        if strong_test is not None:
            boosting = retest_tables.boosting_of(pairs, strong_test, ages)

    is_complex = any(each is not None for each in design)
    overall = narain.get(retest_tables.ALL_AGES)
    doubted, records = retest_tables.doubted_groups(narain), []
    for name, rows in retest_tables.age_groups(ages, used):
        # People of other ages get missing results, so that they stay in the sample design.
        own = (np.where(rows, test, np.nan) for test in (before, after))
        one, other = (Results(test, test) for test in own)
        in_group = paired_results(
            one, other, None, times, *design, people * (rows | is_complex), level
        )
        records.append(_record(name, in_group, narain.get(name), name in doubted))
    notes = [*paired.notes, *retest_tables.ageless(ages, used, people[used])]
    notes += [say.BOOSTED(), *overall.notes] if overall else [say.NOT_SIZES()]
    if np.isnan(mean_years):
        notes.append(say.NO_YEARS())
    if overall and is_complex and not design_effect:
        notes.append(say.NARAIN_NO_DESIGN())
    notes += retest_tables.notes_on_doubted_ages(narain)
    notes.sort(key=lambda note: -note.severity)
    by_age = NotedTable.of_records(records, ())
    return RetestReport(paired, by_age, tuple(notes), overall, rates, boosting)


def _ask_unless_plain(tests: dict[str, Results], people: Floats) -> None:
    """Raise `InputError` if values look like IU/mL or spots, and their measure was not stated."""
    for test in tests.values():
        found = test.measure(people)
        if not test.stated and found in (measures.IU_PER_ML, measures.SPOTS):
            usual = measures.USUAL_THRESHOLD[found]
            raise InputError(
                f"the values look like {found}, not mm. Set Measure to say which. For {found}, "
                f"a result is positive from {usual:g}, unless you set a threshold.",
                "measure",
            )


def _are_sizes(tests: dict[str, Results], people: Floats) -> bool:
    """Tell whether both tests are reaction sizes in mm, and not codes or laboratory values."""
    are_mm = all(test.measure(people) == measures.MILLIMETRES for test in tests.values())
    codes = [test.codes for test in tests.values()]
    # Columns that hold only zeros could be codes, but are taken as sizes.
    return are_mm and not (all(codes) and any(map(any, codes)))


def _class_starts(test: Results) -> Floats:
    """Return the reaction sizes. A class of 2 mm, such as 10-11, becomes its lower size."""
    return test.values if test.widths is None else test.values - 0.5 * (test.widths == 2)


def _record(
    name: str, paired: PairedResults, own: Incidence | None, is_doubtful: bool
) -> dict[str, Any]:
    """Return the row of the table by age for one age group."""
    return {
        "Age group": name,
        "Pairs": paired.pairs,
        **with_limits("Conversion per year", paired.conversion_per_year),
        **with_limits("Reversion per year", paired.reversion_per_year),
        **with_limits("Narain", own.rates[DENOMINATORS[0]] if own else Estimate(np.nan)),
        "Verdict": DOUBTFUL if is_doubtful else "",
    }
