"""Every method's estimates for a line list, and the choice of method that the Report follows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.inputs.settings import AUTO
from tbxl.report import counts, evidence
from tbxl.report.applied import Applied, GroupResult
from tbxl.report.cohort import FollowedCohort
from tbxl.report.methods import METHODS, Plan, corrected, main_methods
from tbxl.report.people import Grouping, People
from tbxl.survey.estimates import GroupEstimate
from tbxl.survey.models.group_risks import GroupRisks
from tbxl.wording import summary as say

# These are Schwalb and others' annual rates of reversion, for IGRA and for the skin test.
PUBLISHED_REVERSIONS = (0.099, 0.222)
# This is the lower rate, rounded, so that the correction is the smaller one.
ASSUMED_REVERSION = 0.1
# Above this mean age, the risk with reversion depends more on the assumption than on the data.
OLDEST_FOR_REVERSION = 20
_CORRECTED = "corrected"


class Analysis:
    """The results of every method that applies, and the choice among them.

    Attributes
    ----------
    methods : dict
        The methods that apply, by key.
    failures : list of Note
        Why each of the other methods gave no estimate.
    main_failed : bool
        Whether the method that the user chose gave no estimate. The tables then use `first`.
    infected : Applied or None
        The method that estimates infection, if any does.
    main : Applied
        The method of the tables. It is ``infected``, unless that is None or the user chose a count.
    positive : Applied
        The count that the summary reports.
    """

    def __init__(self, people: People) -> None:
        self.people, self.settings = people, people.settings
        self.methods: dict[str, Applied] = {}
        self.failures: list[Note] = []
        chosen = self._apply_methods()
        self._check_against_igra()
        self.main_failed = chosen != AUTO and not self._has_estimate(chosen)
        # This is the key of a count that measures infection without a model of the sizes. If the
        # user gave the test's accuracy, the corrected count is used in its place.
        self._test = self._test_of_infection(chosen)
        self._correct_the_test()

        infected = None if self.main_failed else self._estimator_of_infection(chosen)
        self._judge_counts(infected)
        self.infected = self.methods[infected] if infected else None
        if chosen == AUTO or (chosen == self._test and infected == _CORRECTED):
            self.main = self.infected or self.first
        else:
            self.main = self.first if self.main_failed else self.methods[chosen]
        is_chosen_count = self._has_estimate(chosen) and self.methods[chosen].is_count
        self.positive = self.methods[chosen] if is_chosen_count else self.first

    @property
    def first(self) -> Applied:
        """The first method, which is always a count."""
        return next(iter(self.methods.values()))

    @property
    def leading(self) -> Applied:
        """The method of the annual risk and the decline in the summary."""
        return self.infected or self.positive

    @property
    def counted(self) -> Applied:
        """The count whose n/N is printed beside the main method's estimates."""
        if self.main.is_count:
            return self.main
        if self._test and self.main.plan.survey.accuracy:
            return self.methods[self._test]
        return self.first

    @property
    def takes_test_as_exact(self) -> bool:
        """Whether everyone who is positive is taken as infected, and nobody else."""
        return bool(self.infected and self.infected.is_count)

    @cached_property
    def with_published_accuracy(self) -> GroupResult | None:
        """The whole survey's figures if a test that is taken as exact had a published accuracy."""
        if not (self.infected and self.takes_test_as_exact and self.infected.whole.positive):
            return None
        plan = corrected(self.infected.plan, counts.PUBLISHED_ACCURACY)
        (found,) = plan.survey.estimates(plan.estimator, plan.threshold, level=self.settings.level)
        scores = plan.survey.scores(plan.estimator, plan.threshold)
        risk = GroupRisks(plan.survey, self.settings.level).of_everyone(scores, found)
        return replace(self.infected.whole, estimate=found, risk=risk)

    @cached_property
    def cohort(self) -> FollowedCohort | None:
        """The people who were tested again, if there are any."""
        return FollowedCohort.of(self.people, self.counted.plan)

    @property
    def measured_reversion(self) -> float | None:
        """The annual reversion that a cohort measured by the test of the main method."""
        cohort, plan = self.cohort, self.counted.plan
        is_same_test = cohort and cohort.series.is_igra == plan.is_igra
        return cohort.measured_reversion if cohort and is_same_test else None

    def each_group(self) -> Iterator[tuple[Grouping, int]]:
        """Yield every grouping, with each position among its groups."""
        for grouping in self.people.groupings:
            for place in range(len(grouping.labels.names)):
                yield grouping, place

    def reversion(self, found: GroupEstimate) -> float | None:
        """Return the yearly proportion of positive people who are taken to turn negative.

        The user's rate comes first. Otherwise, up to a mean age of `OLDEST_FOR_REVERSION`, it is
        the rate measured between these people's visits, or else `ASSUMED_REVERSION`. Above that age
        it is None, and no correction is made.
        """
        if not self.people.gives_risk:
            return None
        if self.settings.reversion is not None:
            return self.settings.reversion
        ages = found.mean_age, self.first.everyone.mean_age
        if not all(age <= OLDEST_FOR_REVERSION for age in ages):
            return None
        return ASSUMED_REVERSION if self.measured_reversion is None else self.measured_reversion

    def is_tuberculin_count(self, method: Applied) -> bool:
        """Tell whether a method counts reactions to tuberculin, which include cross-reactions."""
        return method.is_count and self.people.is_tuberculin and not method.plan.is_igra

    def _apply_methods(self) -> str:
        """Fill `methods` and `failures`. Return the key of the method that the user chose."""
        chosen = check.choice(self.settings.main_method, "main_method", main_methods())
        failed = []
        for key, method in METHODS.items():
            try:
                plan = method.plan(self.people)
                # Two methods can have the same cut-off. It is then applied only once.
                if plan and (same := self._key_of(plan)):
                    chosen = same if chosen == key else chosen
                elif plan:
                    self.methods[key] = Applied.of(plan, self.people)
            except InputError as error:
                if key == "mirror" and self.settings.mode is not None:
                    raise InputError(error.wanted, "mode", error.values) from None
                if method.failure is None or error.argument.startswith("patients"):
                    raise
                self.failures.append(method.failure(reason=error.wanted))
                failed.append(key)
        # An IGRA's threshold is its cut-off.
        if chosen == "cutoff" and chosen not in self.methods:
            chosen = "igra"
        options = AUTO, *self.methods
        wanted = f"that does not apply to these results. Give one of {', '.join(options)}."
        check.require(chosen in (*options, *failed), "main_method", chosen, wanted)
        return chosen

    def _key_of(self, plan: Plan) -> str | None:
        """Return the key of a method that is already applied and has this plan's name, or None."""
        alike = (key for key, each in self.methods.items() if each.plan.name == plan.name)
        return next(alike, None)

    def _has_estimate(self, key: str) -> bool:
        return key in self.methods and not np.isnan(self.methods[key].everyone.prevalence.value)

    def _check_against_igra(self) -> None:
        """Check each method that uses tuberculin sizes against an IGRA on the same people."""
        second, igra = self.people.second, self.methods.get("igra")
        if not (second and igra and self.people.has_tuberculin_sizes):
            return
        by_igra = igra.everyone.prevalence
        if accuracy := self.people.accuracy:
            by_igra = accuracy.estimate(by_igra, self.settings.level)
        for key, method in self.methods.items():
            plan, found = method.plan, method.everyone
            if not method.is_count:
                doubts = evidence.contradiction(found.prevalence, by_igra, igra.everyone.prevalence)
                self.methods[key] = method.doubted(doubts)
            elif not plan.is_igra:
                counted = plan.survey.positive(plan.threshold)
                found = evidence.count_beside_igra(
                    found, plan.survey.design, counted, second.values
                )
                self.methods[key] = replace(method, whole=replace(method.whole, estimate=found))

    def _test_of_infection(self, chosen: str) -> str | None:
        """Return the key of the count that measures infection or can be corrected, or None."""
        first = next(iter(self.methods))
        if chosen in self.methods and self.methods[chosen].plan.is_igra:
            return chosen
        if not self.people.is_tuberculin:
            return first
        if "igra" in self.methods:
            return "igra"
        return first if self.people.accuracy else None

    def _correct_the_test(self) -> None:
        """Add the count corrected for the test's accuracy, if the user gave that accuracy."""
        if not (self._test and self.people.accuracy):
            return
        plan = corrected(self.methods[self._test].plan, self.people.accuracy)
        method = Applied.of(plan, self.people)
        is_too_wide = method.everyone.prevalence.is_too_wide
        self.methods[_CORRECTED] = method.doubted([say.TOO_IMPRECISE()] if is_too_wide else [])

    def _estimator_of_infection(self, chosen: str) -> str | None:
        """Return the key of the method that estimates infection, or None.

        In order, it is the user's choice unless that is a count; the corrected count; the user's
        choice of a count that measures infection; the mixture model or else the mirror-image
        method, if it has no doubt of its own; and last, any count that measures infection, such as
        an IGRA. `say.RULE` explains this to the user.
        """
        if chosen != AUTO and not self.methods[chosen].is_count:
            return chosen
        if _CORRECTED in self.methods:
            return _CORRECTED
        if chosen == self._test:
            return chosen
        # A doubt on the sample applies to every method, so it is no reason to prefer one.
        of_sample = set(self.first.everyone.notes)
        for key in ("mixture", "mirror"):
            if self._has_estimate(key) and of_sample.issuperset(self.methods[key].doubts):
                return key
        return self._test

    def _judge_counts(self, infected_key: str | None) -> None:
        """Mark as doubtful the risks from each count that cannot be shown to measure infection."""
        infected = self.methods[infected_key] if infected_key else None
        accuracy = self.people.accuracy
        for key, method in self.methods.items():
            if key == infected_key and method.is_count:
                self.methods[key] = counts.taken_as_exact(method)
            elif key == self._test and accuracy and accuracy.youden < 1:
                self.methods[key] = method.with_risks_doubted(say.COUNT_MISSTATES())
            elif self.is_tuberculin_count(method):
                self.methods[key] = counts.checked(method, infected)
