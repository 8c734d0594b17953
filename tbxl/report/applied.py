"""One method applied to a line list: its prevalence and annual risk, for all and in each group."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.report.methods import Plan
from tbxl.report.people import Grouping, People
from tbxl.survey.estimates import GroupEstimate, Survey
from tbxl.survey.models.group_risks import GroupRisks
from tbxl.survey.prevalences import Scores
from tbxl.typing import Floats


@dataclass(frozen=True)
class GroupResult:
    """A method's figures for one set of people.

    ``positive`` is their number, or NaN if the method does not count people. ``risk`` is from each
    person's own age. ``risk_doubts`` hold for any risk, ratio or decline, but not for the count.
    """

    estimate: GroupEstimate
    positive: float
    risk: Estimate
    risk_doubts: tuple[Note, ...] = ()

    def noting(self, *notes: Note) -> "GroupResult":
        """Return a copy with these notes added to its estimate."""
        return replace(self, estimate=replace(self.estimate, notes=(*notes, *self.estimate.notes)))


@dataclass(frozen=True)
class Applied:
    """One method's results. ``groups`` and ``group_scores`` are indexed by each grouping's key."""

    plan: Plan
    whole: GroupResult
    groups: dict[str, list[GroupResult]]
    # This is None if the method gives no estimate.
    scores: Scores | None
    group_scores: dict[str, Scores]

    @classmethod
    def of(cls, plan: Plan, people: People, groupings: list[Grouping] | None = None) -> "Applied":
        """Apply a method to the whole survey, and to these groupings or else to all."""
        groupings = people.groupings if groupings is None else groupings
        survey, level = plan.survey, people.settings.level
        by = [grouping.labels for grouping in groupings]
        estimates = survey.estimates(plan.estimator, plan.threshold, by, level)
        has_estimate = not all(np.isnan(each.prevalence.value) for each in estimates)
        scores = survey.scores_in_groups(plan.estimator, plan.threshold, by) if has_estimate else []
        fitting = GroupRisks(survey, level) if has_estimate and people.gives_risk else None
        positive = positives(survey, plan)

        results = []
        everyone = np.zeros(len(positive), dtype=np.intp), 1
        divisions = [everyone, *((labels.groups, len(labels.names)) for labels in by)]
        for place, (groups, size) in enumerate(divisions):
            own, estimates = estimates[:size], estimates[size:]
            counted = np.bincount(groups + 1, positive, size + 1)[1:].tolist()
            risks = [Estimate(np.nan)] * size
            if fitting:
                risks = fitting.of_groups(scores[place].values, groups, own)
            results.append([GroupResult(*each) for each in zip(own, counted, risks, strict=True)])
        keys = [grouping.key for grouping in groupings]
        return cls(
            plan,
            results[0][0],
            dict(zip(keys, results[1:], strict=True)),
            scores[0] if scores else None,
            dict(zip(keys, scores[1:], strict=False)),
        )

    @property
    def everyone(self) -> GroupEstimate:
        """The estimate for the whole survey."""
        return self.whole.estimate

    @property
    def is_count(self) -> bool:
        """Whether it counts those who met a criterion, with no correction."""
        return self.plan.estimator == "cutoff" and not self.plan.survey.accuracy

    @property
    def doubts(self) -> list[Note]:
        """The doubts on the overall prevalence. They also apply to every figure derived from it."""
        return [note for note in self.everyone.notes if note.is_doubtful]

    def changed(self, change: Callable[[GroupResult], GroupResult]) -> "Applied":
        """Return a copy in which ``change`` is applied to every result."""
        groups = {key: list(map(change, results)) for key, results in self.groups.items()}
        return replace(self, whole=change(self.whole), groups=groups)

    def doubted(self, doubts: list[Note]) -> "Applied":
        """Return a copy with these doubts on every estimate."""
        return self.changed(lambda result: result.noting(*doubts))

    def with_risks_doubted(self, doubt: Note) -> "Applied":
        """Return a copy with this doubt on every risk, but not on the counts."""
        return self.changed(lambda result: replace(result, risk_doubts=(doubt,)))


def positives(survey: Survey, plan: Plan) -> Floats:
    """Return the number of positive people in each row, or NaN if the method is not a cut-off."""
    if plan.estimator != "cutoff":
        return np.full(len(survey.listed), np.nan)
    return survey.listed * np.nan_to_num(survey.positive(plan.threshold))
