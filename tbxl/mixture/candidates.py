"""The maxima of several frequency tables, and the limits that all near-best ones allow."""

from collections.abc import Sequence

import numpy as np

from tbxl import checks as check
from tbxl.digits import without_rounding
from tbxl.mixture import model, search
from tbxl.readings import recorded_from
from tbxl.typing import Floats, Ints

FEWEST_REACTORS = 30
TOO_FEW = f"a mixture needs at least {FEWEST_REACTORS} reactions above 0 mm, of 5 or more sizes."


def can_be_fitted(counts: Floats, reactors: float) -> bool:
    return bool(reactors >= FEWEST_REACTORS and np.count_nonzero(counts[1:]) >= 5)


class Candidates:
    """The distinct local maxima, over every shape tried, for each row of ``tables``."""

    def __init__(self, tables: Floats, cross_reactions: str | None = None) -> None:
        names = (
            model.SHAPES
            if cross_reactions is None
            else [check.choice(cross_reactions, "cross_reactions", model.SHAPES)]
        )
        # Spikes at 5 and 10 mm would bend the cross-reactions, and the prevalence with them.
        restored, self.rounded = zip(*map(without_rounding, tables), strict=True)
        self.observed, tables = tables, np.array(restored)
        jobs = [(t, model.SHAPES.index(name)) for t in range(len(tables)) for name in names]
        starts = [search.starts(tables[t], shape) for t, shape in jobs]
        table, shapes = np.repeat(np.array(jobs).T, len(starts[0]), axis=1)
        sets, heights = search.climb(tables[table], np.concatenate(starts), shapes, tolerance=1e-3)
        kept = _distinct(table, shapes, heights)
        self.tables, self.table, self.shapes = tables, table[kept], shapes[kept]
        self.sets, self.heights = search.climb(tables[self.table], sets[kept], self.shapes)
        # Heights that differ by rounding alone go to the first shape, whatever the machine.
        order = np.lexsort([self.shapes, -self.heights.round(4), self.table])
        self.best: Ints = order[np.searchsorted(self.table[order], np.arange(len(tables)))]

    def near_best(self, falls: Floats) -> Ints:
        """The candidates whose deviance is within ``falls`` of the best of their table."""
        behind = 2 * (self.heights[self.best][self.table] - self.heights)
        return np.flatnonzero(behind < falls[self.table])

    def limits(self, falls: Floats, parameters: Sequence[int]) -> Floats:
        """Profile limits by (table, parameter, side). The shape is profiled over too."""
        near = self.near_best(falls)
        row, place, side = (a.ravel() for a in np.meshgrid(near, range(len(parameters)), (0, 1)))
        table, sign = self.table[row], 2.0 * side - 1
        floors = self.heights[self.best][table] - falls[table] / 2
        held = np.array(parameters)[place]
        found = search.profile_limits(
            self.tables[table], self.sets[row], self.shapes[row], held, sign, floors
        )
        limits = np.full((len(self.tables), len(parameters), 2), np.nan)
        np.fmax.at(limits, (table, place, side), sign * found)
        limits = limits * [-1, 1] + 0.0
        if model.PREVALENCE in parameters:
            # A narrow component can fit any stray reading, so under one person is nobody.
            lower = limits[:, parameters.index(model.PREVALENCE), 0]
            lower[lower * self.tables.sum(axis=1) < 1] = 0
        return limits

    def influence(self) -> Floats:
        """By (table, class): a score whose mean varies as the estimate of the prevalence does."""
        sets, shapes = self.sets[self.best], self.shapes[self.best]
        p, slopes = model.probabilities(sets, shapes, self.tables)
        information = (slopes / p[:, None, :]) @ slopes.swapaxes(1, 2)
        wanted = np.zeros(sets.shape)
        wanted[:, model.PREVALENCE] = 1
        free = (sets > model.LOWEST[shapes]) & (sets < model.HIGHEST[shapes]) | (wanted > 0)
        weights = search.solve(information, wanted, free, 1e-9)
        scores: Floats = np.einsum("tj,tjk->tk", weights, slopes) / p
        return scores

    def notes(self, table: int, limits: Floats, falls: Floats) -> list[str]:
        """What to say of one table's fit, given the limits of its prevalence."""
        best, shape = self.sets[self.best[table]], self.shapes[self.best[table]]
        p, width, notes = best[model.PREVALENCE], limits[1] - limits[0], []
        # The width that the limits would have if the infected could simply be counted.
        counted = 2 * np.sqrt(falls[table] * p * (1 - p) / self.tables[table].sum())
        if limits[0] <= 0 or width > max(2 * counted, 0.5 * p):
            notes.append(
                "The data cannot separate infection from cross-reaction, so limits are wide."
            )
        near = self.near_best(falls)
        rivals = self.sets[near[self.table[near] == table], model.PREVALENCE]
        if len(rivals) and np.ptp(rivals) > max(0.2 * p, 1e-6):
            notes.append(
                f"Shapes that fit about as well disagree: {rivals.min():.1%} to {rivals.max():.1%}."
            )
        infected = slice(model.MEAN, model.LOCATION)
        if (
            p > 0
            and ((best <= model.LOWEST[shape]) | (best >= model.HIGHEST[shape]))[infected].any()
        ):
            notes.append(
                "The infected component is at the edge of plausibility: do not rely on it."
            )
        if (smallest := recorded_from(self.tables)[table]) > 2:
            notes.append(f"No reaction under {smallest} mm is recorded, so the fit starts there.")
        if share := self.rounded[table]:
            notes.append(f"Rounding to fives, of about {share:.0%} of readings, was undone first.")
        return notes


def _distinct(table: Ints, shapes: Ints, heights: Floats) -> Ints:
    """One search for each summit reached."""
    order = np.lexsort([-heights, shapes, table])
    first = (np.diff(table[order]) != 0) | (np.diff(shapes[order]) != 0)
    return order[np.r_[True, first | (np.diff(heights[order]) < -0.02)]]
