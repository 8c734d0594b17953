"""The peak that the reactions of the infected make in a histogram, if they make one."""

import numpy as np

from tbxl.readings.frequencies import recorded_from
from tbxl.readings.sample import Sample
from tbxl.typing import Floats

# A mean over 5 mm cancels a preference for multiples of 5. The weights 1-2-1 cancel a preference
# for even sizes.
_KERNEL = np.convolve(np.ones(5), [1, 2, 1]) / 20
# Cross-reactions can peak up to about here; tuberculous reactions rarely peak so low.
_CROSS_REACTIONS_PEAK = 13
_LARGEST_MODE = 30


def visible_peak(sample: Sample, smallest: float = 10) -> float | None:
    """Find the peak of the smoothed distribution from ``smallest`` mm up, to the nearest 0.5 mm.

    Zeros are left out, and a spike at a multiple of 5 is cut down to its neighbours. A peak counts
    only if it is two standard errors above zero, and one above the dip before it. The tallest is
    taken, but any peak from 13 mm up is preferred to one under 13 mm. The result is None if no peak
    counts.
    """
    people = np.pad(sample.by_size, (0, 8))
    largest = max(_LARGEST_MODE, smallest + 10)
    if (open_from := sample.open_from) is not None:
        people[int(open_from) :], largest = 0, min(largest, open_from - len(_KERNEL) // 2 - 1)
    # Up to this size, the curve is low only because small sizes are left out. That is not a dip.
    edge = min(int(recorded_from(people[None, :])[0]) + len(_KERNEL) // 2, int(smallest) - 3)
    people = _without_spikes(people)
    # Rounding keeps a flat stretch exactly flat.
    smooth = np.convolve(people, _KERNEL, "same").round(9)
    heights = {
        place: smooth[size]
        for size, place in _peaks(smooth)
        if smallest <= place <= largest and _is_clear(size, edge, smooth, people, sample)
    }
    return max(heights, key=lambda at: (at >= _CROSS_REACTIONS_PEAK, heights[at]), default=None)


def _without_spikes(people: Floats) -> Floats:
    """Return the counts without the zeros, and with the spikes at multiples of 5 cut down."""
    level = people.copy()
    level[0] = 0
    for size in range(5, len(people) - 2, 5):
        # Sizes 2 mm away count too, since some surveys record even sizes alone.
        around = max(people[size - 1] + people[size + 1], people[size - 2] + people[size + 2]) / 2
        # A true peak with an SD of 3 mm is 6% above its neighbours.
        level[size] = min(people[size], 1.06 * around)
    return level


def _peaks(smooth: Floats) -> list[tuple[int, float]]:
    """Return each local maximum: its size in whole mm, and its position to the nearest 0.5 mm."""
    found = []
    for size in np.flatnonzero(np.diff(smooth) > 0) + 1:
        last = size + np.argmax(smooth[size:] != smooth[size]) - 1
        before, top, after = smooth[size - 1], smooth[size], smooth[last + 1]
        if after > top:
            continue
        # The position is the vertex of the parabola through three points, or the middle of a flat
        # top.
        offset = (after - before) / (4 * top - 2 * (before + after))
        place = size + offset if last == size else (size + last) / 2
        found.append((int(size), round(2 * float(place)) / 2))
    return found


def _is_clear(size: int, edge: int, smooth: Floats, people: Floats, sample: Sample) -> bool:
    """Tell whether a peak is two standard errors above zero, and one above the dip before it."""
    higher = np.flatnonzero(smooth[:size] > smooth[size])
    start = max(higher[-1] if len(higher) else 0, edge)
    if start >= size:
        return False
    dip = int(start + np.argmin(smooth[start:size]))
    top, bottom = (np.convolve(np.arange(len(smooth)) == at, _KERNEL, "same") for at in (size, dip))

    def standard_error(contrast: Floats) -> float:
        # The counts are Poisson, so the variance of each is the count times the design effect.
        effect = sample.effect(contrast[sample.sizes.astype(np.intp)])
        return float(np.sqrt(contrast**2 @ people * np.fmax(effect, 1)))

    rise = top - bottom
    return bool(top @ people >= 2 * standard_error(top) and rise @ people >= standard_error(rise))
