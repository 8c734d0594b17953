"""Checks of whether a count of positives can be used as a measure of infection.

A count is a fact, and can always be quoted. An annual risk, a ratio or a decline is a statement
about infection, so one that is made from a count may be doubtful where the count is not.
"""

from dataclasses import replace

from tbxl.core.limits import Estimate
from tbxl.inputs.values.proportions import Proportion
from tbxl.report.applied import Applied, GroupResult
from tbxl.report.evidence import WARNINGS_ON_COUNTS
from tbxl.risk.accuracy import Accuracy
from tbxl.wording import summary as say

# This is the accuracy of QuantiFERON, by latent class analysis. The sensitivity is from Adams and
# others (2019, Int J Environ Res Public Health 16:2912), and the specificity from Stout and others
# (2018, Thorax 73:1062).
PUBLISHED_ACCURACY = Accuracy(Proportion(0.8), Proportion(0.985))
# False positives are a large part of the positives from this proportion up.
_MANY_FALSE = 0.2
# A count misstates infection if it differs from the estimate by this proportion, and also by half
# the distance to its own confidence limit.
_OFF = 0.2


def checked(count: Applied, infected: Applied | None) -> Applied:
    """Mark a count's risks as doubtful where it misstates infection, or nothing estimates that."""
    whole = checked_alone(count.whole, infected.whole if infected else None)
    if whole.risk_doubts or infected is None:
        return count.with_risks_doubted(*whole.risk_doubts)
    groups = {
        key: list(map(_checked_in_group, results, infected.groups[key]))
        for key, results in count.groups.items()
    }
    return replace(count, groups=groups)


def checked_alone(count: GroupResult, infected: GroupResult | None) -> GroupResult:
    """Check one result as `checked` does: that of a whole survey or a round, without groups."""
    if count.risk_doubts:
        return count
    if not (infected and infected.estimate.prevalence.value >= 0):
        return replace(count, risk_doubts=(say.ONLY_BY_COUNT(),))
    if any(note.is_doubtful for note in set(infected.estimate.notes) - set(count.estimate.notes)):
        return replace(count, risk_doubts=(say.ONLY_BY_COUNT(),))
    if any(note.wording in WARNINGS_ON_COUNTS for note in count.estimate.notes):
        return replace(count, risk_doubts=(say.COUNT_MISSTATES(),))
    return _checked_in_group(count, infected)


def taken_as_exact(count: Applied) -> Applied:
    """Add the warnings for a count that is taken as infection with no correction."""
    if count.everyone.prevalence.is_too_wide:
        count = count.with_risks_doubted(say.TOO_FEW_FOR_INFECTION())
    if (false := _false_share(count.everyone.prevalence)) >= _MANY_FALSE:
        specificity = PUBLISHED_ACCURACY.specificity.value
        warning = say.MANY_FALSE_POSITIVES(specificity=specificity, share=false)
        return replace(count, whole=count.whole.noting(warning))

    def warned(group: GroupResult) -> GroupResult:
        is_many = _false_share(group.estimate.prevalence) >= _MANY_FALSE
        return group.noting(say.FALSE_POSITIVES_IN_GROUP()) if is_many else group

    return count.changed(warned)


def _false_share(positive: Estimate) -> float:
    """Return the proportion of the positives that would be false, with the published accuracy."""
    if not positive.value > 0:
        return 0
    infected = float(PUBLISHED_ACCURACY.corrected(positive.value))
    false = (1 - infected) * (1 - PUBLISHED_ACCURACY.specificity.value)
    return min(false / positive.value, 1)


def _checked_in_group(count: GroupResult, infected: GroupResult) -> GroupResult:
    """Mark the risk as doubtful if a count is far from the same people's estimate of infection."""
    counted, estimate = count.estimate.prevalence, infected.estimate.prevalence.value
    limit = counted.lower if estimate < counted.value else counted.upper
    gap = abs(counted.value - estimate)
    if gap > _OFF * estimate and gap > abs(counted.value - limit) / 2:
        return replace(count, risk_doubts=(say.COUNT_MISSTATES(),))
    return count
