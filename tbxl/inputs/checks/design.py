"""Check whether an unused column looks like the sampling weight or the cluster."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from tbxl.inputs.checks.evidence import Evidence, Examined
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.contents import Contents
from tbxl.inputs.recognition.names import namer_of, words_in
from tbxl.wording import reading as say

_FEWEST_CLUSTERS = 4
# A label with fewer people than this is a household or a person.
_SMALLEST_CLUSTER = 4
# Clusters are of similar size if the largest is at most this many times the median.
_UNEVEN = 4
# These describe a place, and so are constant within it without being weights.
_OF_A_PLACE = {"lat", "latitude", "lon", "long", "lng", "longitude", "altitude", "gps", "distance"}

# A cluster or a weight is filled in at least this proportion of the rows.
_MOSTLY_FILLED = 0.9
# Whole numbers between these are calendar years.
_EARLY_YEAR, _LATE_YEAR = 1900, 2100
# Weights that are shared by groups average more rows than this for each value.
_ROWS_PER_WEIGHT = 10
# Numbers look like weights that were scaled to average 1 if their mean is within `_MEAN_TOLERANCE`
# of 1, their range is over `_NARROW_RANGE`, and there are more than `_FEW_ROWS` of them.
_MEAN_TOLERANCE = 0.03
_NARROW_RANGE = 0.5
_FEW_ROWS = 50


def unused_design(read: Examined) -> Iterator[Evidence]:
    """Find the likeliest cluster and the likeliest weight, for each that is not in use."""
    if read.header.source and "count" in read.cells:
        return
    cluster = read.positions.get("cluster") if "cluster" in read.cells else _like_cluster(read)
    if cluster is not None and "cluster" not in read.cells:
        warning = say.LIKE_CLUSTER(heading=read.name(cluster))
        yield Evidence(warning, [cluster], "cluster", is_settled=read.is_chosen("cluster"))
    if "weight" in read.cells:
        return
    places = [at for at in (cluster, read.positions.get("stratum")) if at is not None]
    for at in read.unused:
        if at != cluster and _is_like_weight(read, at, places):
            warning = say.LIKE_WEIGHT(heading=read.name(at))
            yield Evidence(warning, [at], "weight", is_settled=read.is_chosen("weight"))
            return


def _like_cluster(read: Examined) -> int | None:
    """Return the column of labels that has the most values of similar frequency."""
    values = {}
    for at in (*read.unused, *read.groupings):
        top = read.top(at)
        if not top.filled or (top.is_numeric and not top.is_whole) or top.is_dates:
            continue
        if namer_of().claims(read.header.headings[at]).keys() - {"cluster", "stratum"}:
            continue
        own = read.sample(at)
        sizes = np.array(list(own.tally.values()))
        if len(sizes) < _FEWEST_CLUSTERS or own.filled < _MOSTLY_FILLED * len(own.cells):
            continue
        usual = np.median(sizes)
        is_even = usual >= _SMALLEST_CLUSTER and sizes.max() <= _UNEVEN * usual
        # Numbers are labels if equal ones are in adjacent rows. Measurements are scattered.
        if is_even and not own.is_age_groups and (not own.is_numeric or _is_in_runs(own)):
            values[at] = len(sizes), not own.is_numeric
    return max(values, key=values.__getitem__, default=None)


def _is_in_runs(column: Contents) -> bool:
    """Tell whether equal values are mostly in adjacent rows."""
    changes = sum(one != other for one, other in pairwise(column.cells))
    return bool(changes < 2 * len(column.tally))


def _is_like_weight(read: Examined, at: int, places: Sequence[int]) -> bool:
    """Tell whether a column is a positive number that is constant in each place, or averages 1."""
    top, words = read.top(at), words_in(read.header.headings[at])
    if not top.is_numeric or top.numbers.min() <= 0 or words & (_OF_A_PLACE | known.HEIGHT):
        return False
    if namer_of().claims(read.header.headings[at]).keys() - {"weight"}:
        return False
    own = read.sample(at)
    numbers = own.numbers
    if len(own.tally) < 2 or len(numbers) < _MOSTLY_FILLED * len(own.cells) or numbers.min() <= 0:
        return False
    distinct = np.unique(numbers)
    if own.is_whole:
        # Consecutive numbers are codes, and calendar years are not weights either.
        are_years = distinct[0] > _EARLY_YEAR and distinct[-1] < _LATE_YEAR
        is_code = are_years or np.median(np.diff(distinct)) <= 1
        return not is_code and any(_is_constant(own, read.sample(place).cells) for place in places)
    if any(_is_constant(own, read.sample(place).cells) for place in places):
        return True
    is_few = len(distinct) < len(numbers) / _ROWS_PER_WEIGHT and _is_in_runs(own)
    is_normalised = (
        abs(numbers.mean() - 1) < _MEAN_TOLERANCE
        and np.ptp(numbers) > _NARROW_RANGE
        and len(numbers) > _FEW_ROWS
    )
    return bool(is_few or is_normalised)


def _is_constant(column: Contents, places: Sequence[Any]) -> bool:
    """Tell whether a column has about one value in each place. It may have one for each sex."""
    pairs = len(set(zip(places, column.cells, strict=True)))
    return pairs <= 2 * len(set(places)) and pairs < len(places) / 2
