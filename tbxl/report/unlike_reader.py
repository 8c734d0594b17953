"""A check for one reader whose skin test results differ from those of the other readers."""

from dataclasses import dataclass

import numpy as np

from tbxl.survey.estimates import Survey
from tbxl.typing import Floats

# A column with more labels than this is unlikely to hold readers.
_MOST_READERS = 50
# With fewer people, the normal approximation would raise false alarms.
_FEWEST_PEOPLE = 20
# This is the chance of a false alarm, over all readers and both measures.
_ALARM = 0.02


@dataclass(frozen=True)
class UnlikeReader:
    """The proportion positive and the mean size of positives, for one reader and for the rest."""

    reader: int
    share: float
    others_share: float
    mean: float
    others_mean: float


def unlike_reader(survey: Survey, readers: Floats, cutoff: float) -> UnlikeReader | None:
    """Return the reader who differs most from the rest, or None if chance could explain it.

    ``readers`` numbers each row's reader from 0. The test allows for the sample design. The two
    groups are taken as independent, which is conservative where readers share clusters.
    """
    from scipy.special import stdtr

    known = survey.read & ~np.isnan(readers)
    count = int(np.nanmax(readers)) + 1 if known.any() else 0
    if not 2 <= count <= _MOST_READERS:
        return None
    positive = survey.sizes >= cutoff
    measures = ((positive.astype(np.float64), known), (survey.sizes, known & positive))
    least, found = _ALARM / (2 * count), None
    for reader in range(count):
        side = (readers != reader).astype(np.intp)
        share, size = (
            survey.design.means(scores, np.where(among, side, -1), 2) for scores, among in measures
        )
        for each in (share, size):
            if each.people.min() >= _FEWEST_PEOPLE and each.variances.sum() > 0:
                t = abs(each.means[0] - each.means[1]) / np.sqrt(each.variances.sum())
                if (p_value := 2 * stdtr(each.degrees_of_freedom.min(), -t)) < least:
                    least = p_value
                    found = UnlikeReader(reader, *share.means.tolist(), *size.means.tolist())
    return found
