"""Finds maxima of the likelihood, and profile limits. Many searches advance together."""

from itertools import product

import numpy as np

from tbxl.errors import InputError
from tbxl.mixture import model
from tbxl.typing import Bools, Floats, Ints

# The mean and SD of the infected, and the centre of the cross-reactions, in mm.
_STARTS = np.array(
    [
        (*infected, centre)
        for infected, centre in product(((13.5, 4), (17, 3.5), (22, 2.5)), (3.5, 8))
    ]
)
_MOST_STEPS = 2000
_IDENTITY = np.eye(6)


def starts(counts: Floats, shape: int) -> Floats:
    """The fixed starts for one frequency table."""
    mean, sd, centre = _STARTS.T
    share = counts / counts.sum()
    infected = np.clip(
        2 * (np.arange(len(counts)) >= mean[:, None]) @ share,
        0.02 * (1 - share[0]),
        0.98 * (1 - share[0]),
    )
    cross = (
        (centre, np.full(len(mean), 2.5))
        if model.SHAPES[shape] == "normal"
        else (np.log(centre), np.full(len(mean), 0.45))
    )
    return np.column_stack(
        [infected, np.clip(1 - share[0] / (1 - infected), 0, 1), mean, sd, *cross]
    )


def slope(counts: Floats, sets: Floats, shapes: Ints) -> tuple[Floats, Floats, Floats]:
    """The log-likelihood of each set, its gradient, and its information matrix."""
    p, slopes = model.probabilities(sets, shapes, counts)
    ratio = counts / p
    # Halfway between expected and observed information, which is steadier than either.
    weights = (ratio + counts.sum(axis=1, keepdims=True)) / (2 * p)
    information = (slopes * weights[:, None, :]) @ slopes.swapaxes(1, 2)
    return (counts * np.log(p)).sum(axis=1), (slopes @ ratio[:, :, None])[:, :, 0], information


def solve(information: Floats, gradient: Floats, free: Bools, damping: Floats | float) -> Floats:
    """A damped Newton step in the free parameters."""
    scale = free / np.sqrt(np.einsum("bii->bi", information) + 1e-9)
    matrix = information * scale[:, :, None] * scale[:, None, :]
    matrix += _IDENTITY * (np.reshape(damping, (-1, 1)) + ~free)[:, None, :]
    step: Floats = np.linalg.solve(matrix, (gradient * scale)[:, :, None])[:, :, 0] * scale
    return step


def climb(
    counts: Floats, sets: Floats, shapes: Ints, held: Bools | None = None, tolerance: float = 1e-7
) -> tuple[Floats, Floats]:
    """Levenberg and Marquardt's method within the bounds. Returns the sets and log-likelihoods."""
    found, heights = sets.copy(), np.empty(len(sets))
    rows = np.arange(len(sets))
    low, high = model.LOWEST[shapes], model.HIGHEST[shapes]
    movable = np.ones(sets.shape, dtype=bool) if held is None else ~held
    sets = np.clip(sets, low, high)
    height, gradient, information = slope(counts, sets, shapes)
    damping = np.full(len(sets), 1e-2 if held is None else 1e-4)
    for _ in range(_MOST_STEPS):
        at_low, at_high = sets <= low, sets >= high
        free = movable & ~((at_low & (gradient <= 0)) | (at_high & (gradient >= 0)))
        step = solve(information, gradient, free, damping)
        if (blocked := (at_low & (step < 0)) | (at_high & (step > 0))).any():
            step = solve(information, gradient, free & ~blocked, damping)
        trial = np.clip(sets + step, low, high)
        new = slope(counts, trial, shapes)
        gain, promised = new[0] - height, (step * gradient).sum(axis=1)
        better = gain > 0
        sets[better] = trial[better]
        height[better], gradient[better], information[better] = (part[better] for part in new)
        done = ((promised < tolerance) & (damping < 1e-2)) | (promised < 1e-4 * tolerance)
        damping = np.where(
            gain > 0.15 * promised, np.maximum(damping / 5, 1e-9), damping * 4 + 1e-5
        )
        if done.any():
            found[rows[done]], heights[rows[done]] = sets[done], height[done]
            if done.all():
                return found, heights
            rows, counts, sets, shapes, low, high, movable = (
                a[~done] for a in (rows, counts, sets, shapes, low, high, movable)
            )
            height, gradient, information, damping = (
                a[~done] for a in (height, gradient, information, damping)
            )
    # A search that still creeps along a level ridge has found its height, if not its place.
    if (promised[~done] > 1e-3).any():
        raise InputError(
            "the mixture did not converge. Use a cut-off or the mirror method.", "sizes"
        )
    found[rows], heights[rows] = sets, height
    return found, heights


def profile_limits(
    counts: Floats, sets: Floats, shapes: Ints, parameters: Ints, sides: Floats, floors: Floats
) -> Floats:
    """How far each row's parameter can go to one side before the likelihood is at its floor."""
    every = np.arange(len(sets))
    held = _IDENTITY[parameters].astype(bool)
    top, _, information = slope(counts, sets, shapes)
    ends = np.where(sides > 0, model.HIGHEST[shapes, parameters], model.LOWEST[shapes, parameters])
    origin = sets[every, parameters]
    reach, target = np.abs(ends - origin), np.sqrt(2 * np.maximum(top - floors, 1e-12))
    # The search is over the distance from the maximum, in which the root of the fall is straight.
    inner, inner_root, best = np.zeros(len(sets)), np.zeros(len(sets)), sets.copy()
    outer, outer_root = np.full(len(sets), np.nan), np.full(len(sets), np.nan)
    interior = (sets > model.LOWEST[shapes]) & (sets < model.HIGHEST[shapes])
    ridge = solve(information, 1.0 * held, interior | held, 1e-6)
    variance = ridge[every, parameters]
    distance = np.clip(
        target * np.sqrt(variance), 1e-4 * reach, np.minimum(reach, 0.5 * np.abs(origin) + 1e-3)
    )
    direction = ridge / variance[:, None]
    rows = every[reach > 0]
    for attempt in range(60):
        if not len(rows):
            break
        value = origin[rows] + sides[rows] * distance[rows]
        guess = (
            best[rows] + direction[rows] * (sides[rows] * (distance[rows] - inner[rows]))[:, None]
        )
        guess[held[rows]] = value
        found, height = climb(counts[rows], guess, shapes[rows], held[rows], 1e-3)
        root = np.sqrt(2 * np.maximum(top[rows] - height, 0))
        inside = root < target[rows]
        within, beyond = rows[inside], rows[~inside]
        direction[within] = (found[inside] - best[within]) / (
            sides[within] * (distance[within] - inner[within])
        )[:, None]
        inner[within], inner_root[within], best[within] = (
            distance[within],
            root[inside],
            found[inside],
        )
        outer[beyond], outer_root[beyond] = distance[beyond], root[~inside]

        gap = outer[rows] - inner[rows]
        share = (target[rows] - inner_root[rows]) / (outer_root[rows] - inner_root[rows])
        close = (np.abs(root - target[rows]) < 0.02) | (gap < 1e-3 * outer[rows])
        share = np.where(close, share, np.clip(share, 0.1, 0.9) if attempt % 3 < 2 else 0.5)
        onward = inner[rows] * np.minimum(
            target[rows] / np.maximum(inner_root[rows], 1e-9) * np.where(close, 1, 1.02), 2.5
        )
        at_end = inner[rows] >= reach[rows]
        distance[rows] = np.minimum(
            np.where(np.isnan(gap), onward, inner[rows] + share * gap), reach[rows]
        )
        rows = rows[~(close | at_end)]
    # A limit that the search could not settle is taken from outside.
    distance[rows] = np.where(np.isnan(outer[rows]), reach[rows], outer[rows])
    limits: Floats = np.where(distance >= reach, ends, origin + sides * distance)
    return limits
