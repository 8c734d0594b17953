"""Every method's estimates for a line list, in the whole survey and in each group."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.report import evidence
from tbxl.report.methods import METHODS, Plan
from tbxl.report.people import Grouping, People
from tbxl.survey.estimates import GroupEstimate, Survey
from tbxl.survey.models.risk_and_decline import SurveyRisk, individual_risk
from tbxl.typing import Floats

# Schwalb and others' annual reversion, for IGRA and for the skin test.
PUBLISHED_REVERSIONS = (0.099, 0.222)
# The lower of them, rounded, so that the correction is the smaller one.
ASSUMED_REVERSION = 0.1
# Beyond it, the risk with reversion is the assumption's and not the survey's.
OLDEST_FOR_REVERSION = 20


@dataclass(frozen=True)
class Applied:
    """One method's estimates. ``positive`` counts people, and is NaN unless by a cut-off."""

    plan: Plan
    everyone: GroupEstimate
    positive: float
    # By the grouping's key: each of its groups, with the number positive there.
    groups: dict[str, list[tuple[GroupEstimate, float]]]
    level: float

    @property
    def is_count(self) -> bool:
        """Whether it counts those who met a criterion, and does not estimate infection."""
        return self.plan.estimator == "cutoff"

    @cached_property
    def own_risk(self) -> SurveyRisk | InputError:
        """The annual risk from each person's own age, or why there is none."""
        plan = self.plan
        try:
            return individual_risk(plan.survey, plan.estimator, plan.threshold, level=self.level)
        except InputError as error:
            return error

    def doubted(self, doubts: list[Note]) -> "Applied":
        """The same with these doubts on every estimate."""

        def on(found: GroupEstimate) -> GroupEstimate:
            return replace(found, notes=(*doubts, *found.notes))

        groups = {key: [(on(found), n) for found, n in each] for key, each in self.groups.items()}
        return replace(self, everyone=on(self.everyone), groups=groups)


class Analysis:
    """``methods`` has those that applied, by key. ``failures`` says why others gave nothing."""

    def __init__(self, people: People) -> None:
        self.people, self.settings = people, people.settings
        self.methods: dict[str, Applied] = {}
        self.failures: list[Note] = []
        chosen = check.choice(self.settings.main_method, "main_method", METHODS)
        applicable = []
        for key, method in METHODS.items():
            try:
                plan = method.plan(people)
                # A fixed cut-off may be the one that she chose.
                if plan and (same := self._key_of(plan)):
                    chosen = same if chosen == key else chosen
                elif plan:
                    self.methods[key] = _apply(plan, people)
            except InputError as error:
                if key == "mirror" and self.settings.mode is not None:
                    raise InputError(error.wanted, "mode", error.values) from None
                if method.failure is None or error.argument.startswith("patients"):
                    raise
                self.failures.append(method.failure(reason=error.wanted))
                applicable.append(key)
        self._weigh_with_igra()
        # An IGRA's threshold is its cut-off.
        if chosen == "cutoff" and chosen not in self.methods:
            chosen = "igra"
        wanted = f"that does not apply to these results. Give one of {', '.join(self.methods)}."
        check.require(chosen in (*self.methods, *applicable), "main_method", chosen, wanted)
        main = self.methods.get(chosen)
        self.main_failed = main is None or np.isnan(main.everyone.prevalence.value)
        # The tables fall back on the first method, and the summary says so.
        self.main = self.first if self.main_failed or main is None else main

    def _key_of(self, plan: Plan) -> str | None:
        alike = (key for key, each in self.methods.items() if each.plan.name == plan.name)
        return next(alike, None)

    def _weigh_with_igra(self) -> None:
        second, igra = self.people.second, self.methods.get("igra")
        if not (second and igra and self.people.has_sizes):
            return
        for key, method in self.methods.items():
            plan, found = method.plan, method.everyone
            if not method.is_count:
                doubts = evidence.contradiction(found.prevalence, igra.everyone.prevalence)
                self.methods[key] = method.doubted(doubts)
            elif not plan.is_igra:
                counted = plan.survey.positive(plan.threshold)
                found = evidence.count_beside_igra(
                    found, plan.survey.design, counted, second.values
                )
                self.methods[key] = replace(method, everyone=found)

    @property
    def first(self) -> Applied:
        return next(iter(self.methods.values()))

    def each_group(self) -> Iterator[tuple[Grouping, int]]:
        """Every grouping, with each position among its groups."""
        for grouping in self.people.groupings:
            for place in range(len(grouping.labels.names)):
                yield grouping, place

    def reversion(self, found: GroupEstimate) -> float | None:
        """The annual reversion to correct for: the user's, or else one assumed for the young."""
        if not self.people.gives_risk:
            return None
        if self.settings.reversion is not None:
            return self.settings.reversion
        ages = found.mean_age, self.first.everyone.mean_age
        return ASSUMED_REVERSION if all(age <= OLDEST_FOR_REVERSION for age in ages) else None


def positives(survey: Survey, plan: Plan) -> Floats:
    """The people who are positive in each row. Only a cut-off counts people."""
    if plan.estimator != "cutoff":
        return np.full(len(survey.listed), np.nan)
    return survey.listed * np.nan_to_num(survey.positive(plan.threshold))


def _apply(plan: Plan, people: People) -> Applied:
    survey, by = plan.survey, [grouping.labels for grouping in people.groupings]
    everyone, *rest = survey.estimates(plan.estimator, plan.threshold, by, people.settings.level)
    positive = positives(survey, plan)
    groups = {}
    for grouping in people.groupings:
        size = len(grouping.labels.names)
        counted = np.bincount(grouping.labels.groups + 1, positive, size + 1)[1:]
        groups[grouping.key] = list(zip(rest[:size], counted.tolist(), strict=True))
        rest = rest[size:]
    return Applied(plan, everyone, float(positive.sum()), groups, people.settings.level)
