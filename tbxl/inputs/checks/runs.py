"""Find a run of rows that appears twice, in a file that has no ID to reveal it."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from tbxl.inputs.checks.evidence import Examined
from tbxl.inputs.people.join import values_of

# Runs are found by windows of this many rows. Shorter ones are looked for only at the end.
_WINDOW, _SHORTEST = 12, 4
# A run must be as unlikely to repeat by chance as this many tosses of a coin.
_LEAST_BITS = 40
_LONGEST_CYCLE = 60
# This odd constant mixes the bits of a hash.
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def repeated_runs(read: Examined, parsed: Mapping[str, Any]) -> list[int]:
    """Return the places of the rows that repeat an earlier run, cell for cell."""
    if read.size < 3 * _SHORTEST:
        return []
    hashes = np.zeros(read.size, dtype=np.uint64)
    for column in parsed.values():
        bits = np.nan_to_num(values_of(column), nan=-1).view(np.uint64)
        hashes = (hashes ^ bits ^ (bits >> np.uint64(32))) * _MULTIPLIER
    runs = _long_runs(hashes) or _short_tail(hashes)
    results = np.nan_to_num(
        values_of(parsed["result" if "result" in parsed else "antigen"]), nan=-1
    )
    # Real results never follow a cycle, as those of an invented example do.
    runs = [
        run for run in runs if not _is_cycle(results[run[0] - run[2] : run[0] + run[1]], run[1])
    ]
    rows, lines = read.header.body.rows, read.header.grid.rows
    copies: list[int] = []
    for start, length, gap in runs:
        own = [tuple(lines[rows[place]]) for place in range(start, start + length)]
        earlier = (tuple(lines[rows[place - gap]]) for place in range(start, start + length))
        if own == list(earlier) and _is_varied(own, hashes[start : start + length], hashes):
            copies += range(start, start + length)
    return copies


def _long_runs(hashes: Any) -> list[tuple[int, int, int]]:
    """Return the start, the length and the distance back of each run that appears exactly twice."""
    count = len(hashes) - _WINDOW + 1
    windows = hashes[:count].copy()
    for offset in range(1, _WINDOW):
        windows *= _MULTIPLIER
        windows += hashes[offset : offset + count]
    ordered = np.sort(windows)
    is_again = ordered[1:] == ordered[:-1]
    if not is_again.any():
        return []
    order = np.argsort(windows, kind="stable")
    # A run that appears three times or more is a pattern, and not a mistake.
    is_pair = is_again & ~np.r_[False, is_again[:-1]] & ~np.r_[is_again[1:], False]
    gaps = np.zeros(count + 1, dtype=np.intp)
    gaps[order[1:][is_pair]] = (order[1:] - order[:-1])[is_pair]
    edges = np.flatnonzero(np.diff(gaps, prepend=0))
    spans = zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)
    runs = [(start, end - start + _WINDOW - 1, int(gaps[start])) for start, end in spans]
    return [run for run in runs if run[2] >= run[1]]


def _short_tail(hashes: Any) -> list[tuple[int, int, int]]:
    """Return the last few rows, if they repeat those just before them and no others."""
    for length in range(_SHORTEST, min(_WINDOW, len(hashes) // 3) + 1):
        first, second, last = hashes[-3 * length :].reshape(3, -1)
        if (last == second).all() and (first != second).any():
            return [(len(hashes) - length, length, length)]
    return []


def _is_varied(own: list[tuple[Any, ...]], of_run: Any, hashes: Any) -> bool:
    """Tell whether a run is unlikely by chance. Sorted or regular rows repeat in any file."""
    tally = Counter(hashes.tolist())
    changes = np.r_[True, of_run[1:] != of_run[:-1]]
    bits = sum(np.log2(len(hashes) / tally[each]) for each in of_run[changes].tolist())
    # A short run needs rows that differ from each other, and that appear nowhere else.
    is_unique = len(set(own)) == len(own) and all(tally[each] == 2 for each in of_run.tolist())
    return bool(bits >= _LEAST_BITS or (is_unique and len(hashes) > 5 * len(own)))


def _is_cycle(values: Any, length: int) -> bool:
    """Tell whether values repeat after fewer rows than half of a run's ``length``."""
    steps = range(1, min(length // 2, _LONGEST_CYCLE) + 1)
    return any((values[step:] == values[:-step]).all() for step in steps)
