"""Who came to each visit of a cohort, and who was lost to follow-up."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.core.totals import totals
from tbxl.inputs.recognition.columns import MOST_LEVELS
from tbxl.report.cohort import FollowedCohort
from tbxl.report.figures import noted
from tbxl.two_tests.follow_up import share_of
from tbxl.typing import Bools
from tbxl.wording import cohorts as say

COLUMNS = (
    *("Visit", "Expected", "Seen", "With a result", "Positive"),
    *limit_columns("Prevalence"),
    *("Note", "Doubtful"),
)
# This is the same proportion that may be unread in a survey before the Report warns.
_MUCH_LOST = 0.15
# If a smaller proportion of the positive are tested again, the protocol did not require it.
_RARELY = 0.1


@dataclass(frozen=True)
class FollowUp:
    """The numbers followed up and lost, among the people who have a result.

    Those ``not_due`` were positive at their first test, in a study that does not retest them.
    """

    tested: float
    not_due: float
    lost: float
    at_risk: float

    @classmethod
    def of(cls, cohort: FollowedCohort) -> "FollowUp":
        """Count the people of a cohort who were tested, not due again, lost and at risk."""
        tests = cohort.tests
        is_only = tests.is_first & tests.is_last
        not_due = is_only & (tests.positive > 0) & stops_at_positive(cohort)
        return cls(
            tested=cohort.count(tests.person[tests.is_first]),
            not_due=cohort.count(tests.person[not_due]),
            lost=cohort.count(tests.person[is_only & ~not_due]),
            at_risk=cohort.count(cohort.conversions.people),
        )

    @property
    def due(self) -> float:
        """The people who should have been tested again."""
        return self.tested - self.not_due

    def steps(self, analysed: float) -> dict[str, float]:
        """Return the rows that follow those ``analysed`` in the flow table."""
        return {
            say.OTHER_VISIT_ONLY(): max(self.tested - analysed, 0),
            say.NOT_DUE(): self.not_due,
            say.LOST_TO_FOLLOW_UP(): self.lost,
            say.TESTED_AGAIN(): self.due - self.lost,
            say.AT_RISK(): self.at_risk,
        }

    def warnings(self) -> list[Note]:
        """Warn if many people were lost to follow-up."""
        is_many = self.lost > _MUCH_LOST * self.due
        return [say.MANY_LOST(share=self.lost / self.due)] if is_many else []


def stops_at_positive(cohort: FollowedCohort) -> bool:
    """Tell whether people were not tested again once positive, as is usual with skin tests."""
    tests = cohort.all_tests
    is_positive = tests.is_first & (tests.positive > 0)
    positive = cohort.count(tests.person[is_positive])
    return cohort.count(tests.person[is_positive & ~tests.is_last]) < _RARELY * positive


def by_visit(cohort: FollowedCohort | None) -> Table:
    """Return, for each visit, those expected, seen, with a result and positive."""
    if cohort is None:
        return Table(COLUMNS, [])
    visits, series, size = cohort.visits, cohort.series, len(cohort.people.listed)
    codes, positive = visits.visit.groups, np.nan_to_num(series.positive)
    in_use = cohort.is_in_scope & visits.is_wanted
    has_result = in_use & ~np.isnan(series.positive)
    is_recorded = ~np.isnan(series.results.outcomes) & ~series.results.are("not tested")
    is_seen = has_result | (in_use & (visits.is_dated | is_recorded[visits.rows]))
    only_negatives = stops_at_positive(cohort)

    def who(rows: Bools) -> Bools:
        return totals(visits.person[rows], None, size) > 0

    records: list[dict[str, Any]] = []
    for code in np.unique(codes[has_result & (codes >= 0)])[:MOST_LEVELS].tolist():
        is_now = codes == code
        expected = who(in_use & (codes >= 0) & (codes <= code))
        is_partial = only_negatives and bool(records)
        if is_partial:
            expected &= ~who(has_result & (positive > 0) & (codes < code)) | who(is_seen & is_now)
        scores, read = np.zeros(size), who(has_result & is_now)
        # If a person has two results at one visit, the later one is used.
        scores[visits.person[has_result & is_now]] = positive[has_result & is_now]
        listed = cohort.people.listed
        records.append(
            {
                "Visit": visits.visit.names[code],
                "Expected": float(listed @ expected),
                "Seen": float(listed @ who(is_seen & is_now)),
                "With a result": float(listed @ read),
                "Positive": float(listed @ scores),
                **with_limits("Prevalence", share_of(cohort.design, scores, read, cohort.level)),
                **noted([say.ONLY_THE_NEGATIVE()] if is_partial else []),
            }
        )
    return Table.of(COLUMNS, records)
