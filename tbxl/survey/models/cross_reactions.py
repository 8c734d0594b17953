"""A check of whether cross-reactions could explain a difference in prevalence between groups.

Reactions of 1 to 9 mm are nearly all cross-reactions. A lognormal curve, which has a long tail, is
fitted to these reactions in each group. It shows how many cross-reactions a method could count as
infection.

The mixture model fits each group's own cross-reactions, so their number does not bias it. Their
sizes can, since all groups use the same shape of curve. So the mixture model is checked only where
the sizes differ.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from tbxl import checks as check
from tbxl.core.notes import Note
from tbxl.core.totals import totals
from tbxl.readings.frequencies import by_millimetre
from tbxl.survey.estimates import Survey
from tbxl.typing import Floats, Ints
from tbxl.wording import criteria as say

# In mm, the first is just under the usual cut-off, and the second ends the table of sizes.
_LARGEST_SMALL, LARGEST = 9, 40
# Few of the infected have a reaction as small as this, whatever their mean size.
_LARGEST_UNINFECTED = 7
# Two groups differ in their small reactions if the means are this many standard errors apart.
_BEYOND_CHANCE = 2.5
# The curve is extrapolated far beyond its data, so its result may be too low by this factor.
_MARGIN = 1.5


@dataclass(frozen=True)
class Leaks:
    """The cross-reactions that a method counts as infection, in each group.

    ``counted`` is their proportion of the group's people. ``smallness`` is the mean size among
    people with little or no reaction, and ``variances`` is the variance of that mean.
    """

    counted: Floats
    smallness: Floats
    variances: Floats

    @classmethod
    def of(
        cls, survey: Survey, scores: Floats, groups: Ints, size: int, is_mixture: bool = False
    ) -> "Leaks":
        """Estimate how many cross-reactions are counted as infection in each group.

        ``scores`` come from `Survey.scores_by_size`. ``groups`` is -1 for a row in no group.
        """
        design, sizes = survey.design, np.nan_to_num(survey.sizes)
        groups = np.where(design.weights > 0, groups, -1)
        mass, classes = design.mass, _LARGEST_SMALL + 2
        places = (groups + 1) * classes + np.minimum(sizes, classes - 1)
        table = by_millimetre(check.floats(places), mass, (size + 1) * classes)
        # Drop the people in no group, and keep only the sizes from 1 to 9 mm.
        small = table.reshape(-1, classes)[1:, 1:-1]
        curves = _lognormals()
        within = curves[:, 1 : classes - 1] / curves[:, 1 : classes - 1].sum(axis=1, keepdims=True)
        best = curves[np.argmax(small @ np.log(within).T, axis=1)]
        per_small = best @ scores / best[:, 1 : classes - 1].sum(axis=1)
        people = np.maximum(totals(groups + 1, mass, size + 1)[1:], 1e-300)
        is_small = (sizes <= _LARGEST_UNINFECTED) & ((sizes > 0) | (not is_mixture))
        found = design.means(sizes, np.where(is_small, groups, -1), size)
        counted = per_small * small.sum(axis=1) / people
        return cls(counted, found.means, found.variances)

    def between(self, group: int, reference: int, direction: float) -> float:
        """Return how much of a difference in this direction could be due to cross-reactions."""
        gap = self.smallness[group] - self.smallness[reference]
        if not abs(gap) > _BEYOND_CHANCE * np.sqrt(self.variances[[group, reference]].sum()):
            return 0.0
        bias = _MARGIN * float(self.counted[group] - self.counted[reference])
        return max(bias * float(np.sign(direction)), 0.0)


def doubt() -> Note:
    """Return the note that cross-reactions could explain a difference between groups."""
    return say.CROSS_DIFFER(mm=20)


@cache
def _lognormals() -> Floats:
    """Return the proportion at each size, for lognormal curves with realistic parameters.

    There is a row for each curve and a column for each mm.
    """
    from scipy.special import ndtr

    medians, spreads = np.meshgrid(np.arange(1.5, 9.1, 0.25), np.arange(0.3, 0.56, 0.05))
    edges = np.log(np.maximum(np.arange(LARGEST + 2) - 0.5, 1e-9))
    below = ndtr((edges - np.log(medians.reshape(-1, 1))) / spreads.reshape(-1, 1))
    return check.floats(np.maximum(np.diff(below, axis=1), 1e-300))
