"""The probability of each cell of a table of readings, for many sets of parameters at once.

With I, C and B the curves of infection, cross-reaction and BCG, and Z all at 0 mm:

    U = (1 − r)·Z + r·C        the uninfected, of whom a proportion r cross-react
    p = (1 − P)·U + P·I        everyone, at a prevalence P

Two curves cannot separate BCG from infection. If patients' reactions fix the mean of I, a third
curve can be fitted, and V = (1 − b)·U + b·B replaces U. If scars are recorded, the table has two
parts, which share I and C. With scars in proportions f of the infected and g of the uninfected:

    no scar    (1 − P)·(1 − g)·U + P·(1 − f)·I
    scar       (1 − P)·g·V + P·f·I                 with an r of their own in V
"""

from dataclasses import dataclass

import numpy as np

from tbxl.readings.mixture.shapes import Classes, location_and_scale
from tbxl.typing import Floats, Ints

# The indices in a set of parameters: P, the mean and SD of I, r, and the m and s of C.
PREVALENCE, MEAN, SD, CROSS_SHARE, LOCATION, SCALE = range(6)
# With BCG: b, and B's mean and SD.
BCG_SHARE, BCG_MEAN, BCG_SD = range(6, 9)
# With scars: f, g, and the r of the scarred.
INFECTED_SCARRED, UNINFECTED_SCARRED, SCARRED_CROSS_SHARE = range(9, 12)
# The indices in a set of shapes.
INFECTED, CROSS, BCG = range(3)

# The plausible range of each of these parameters, in mm.
_BOUNDS = {MEAN: (12, 25), SD: (1.5, 6), BCG_MEAN: (5, 13), BCG_SD: (2, 4.5)}
# The bounds of m and s, for each of `SHAPES`. The centre of the cross-reactions is 11 mm at most.
_CROSS_LOWEST = np.array([(0, 0.15), (0, 1 / 6), (0, 1), (1, 0.1)])
_CROSS_HIGHEST = np.array([(np.log(11), 1), (np.log(11), 1), (11, 5), (np.cbrt(11), 0.6)])
# This is added to every probability, so that one outlying reading cannot dominate the fit.
_FLOOR = 1e-12
# The finite differences for the chain rule: no step, a step in a curve's first parameter, and a
# step in its second.
_STEP = 1e-6
_FIRST_STEPS, _SECOND_STEPS = _STEP * np.eye(3)[1:, :, None, None]


@dataclass(frozen=True)
class Model:
    """The classes of the table, and which of the three forms above is fitted to it."""

    classes: Classes
    has_bcg: bool = False
    has_scars: bool = False

    @property
    def size(self) -> int:
        """The number of parameters."""
        if self.has_scars:
            return 12
        return 9 if self.has_bcg else 6

    def bounds(self, shapes: Ints) -> tuple[Floats, Floats]:
        """Return the lower and the upper bounds of the parameters, for each set of shapes.

        A proportion runs from 0 to 1.
        """
        ends = np.array([_BOUNDS.get(place, (0.0, 1.0)) for place in range(self.size)])
        low, high = (np.tile(end, (len(shapes), 1)) for end in ends.T)
        low[:, [LOCATION, SCALE]] = _CROSS_LOWEST[shapes[:, CROSS]]
        high[:, [LOCATION, SCALE]] = _CROSS_HIGHEST[shapes[:, CROSS]]
        return low, high

    def probabilities(self, sets: Floats, shapes: Ints) -> tuple[Floats, Floats]:
        """Return p by (set, cell), and its derivatives by (set, parameter, cell)."""
        everyone = _blend(sets, PREVALENCE, *self.uninfected_and_infected(sets, shapes))
        return np.maximum(everyone[:, 0], 0) + _FLOOR, everyone[:, 1:]

    def uninfected_and_infected(self, sets: Floats, shapes: Ints) -> tuple[Floats, Floats]:
        """Return the distributions of the uninfected and of the infected over the cells.

        Here a distribution is indexed by (set, row, cell). Row 0 has the probabilities, and row
        1 + j their derivatives by parameter j.
        """
        infected, cross, *bcg = self._curves(sets, shapes)
        zeros = np.zeros(cross.shape[1:])
        zeros[0, 0] = 1
        uninfected = _blend(sets, CROSS_SHARE, zeros, cross)
        if self.has_scars:
            scarred = _blend(sets, SCARRED_CROSS_SHARE, zeros, cross)
            scarred = _blend(sets, BCG_SHARE, scarred, *bcg)
            return (
                _side_by_side(sets, UNINFECTED_SCARRED, uninfected, scarred),
                _side_by_side(sets, INFECTED_SCARRED, infected, infected),
            )
        if self.has_bcg:
            return _blend(sets, BCG_SHARE, uninfected, *bcg), infected
        return uninfected, infected

    def _curves(self, sets: Floats, shapes: Ints) -> list[Floats]:
        """Return the distributions I and C, and B if the model has it."""
        first_parameters = [MEAN, LOCATION, BCG_MEAN][: shapes.shape[1]]
        first = sets.take(first_parameters, axis=1) + _FIRST_STEPS
        second = sets.take(np.add(first_parameters, 1), axis=1) + _SECOND_STEPS
        # C's parameters are m and s. Those of I and B are a mean and an SD, which lead to m and s.
        stepped = np.array([first, second])
        others = slice(INFECTED, None, BCG)
        stepped[..., others] = location_and_scale(shapes[:, others], *stepped[..., others])
        location, scale = stepped[:, 0]
        location_slopes, scale_slopes = (stepped[:, 1:] - stepped[:, :1])[..., None] / _STEP
        shares, by_location, by_scale = self.classes.shares(shapes, location, scale)
        slopes = by_location * location_slopes + by_scale * scale_slopes

        curves = []
        for curve, parameter in enumerate(first_parameters):
            whole = np.zeros((len(sets), 1 + self.size, 1 + shares.shape[-1]))
            whole[:, 0, 1:] = shares[:, curve]
            whole[:, 1 + parameter, 1:], whole[:, 2 + parameter, 1:] = slopes[:, :, curve]
            curves.append(whole)
        return curves


def _blend(sets: Floats, share: int, one: Floats, other: Floats) -> Floats:
    """Return (1 − share)·one + share·other. Its derivative by that share is other − one."""
    difference = other - one
    blended = one + sets[:, share, None, None] * difference
    blended[:, 1 + share] = difference[:, 0]
    return blended


def _side_by_side(sets: Floats, share: int, one: Floats, other: Floats) -> Floats:
    """Return (1 − share)·one as the first part of the table, and share·other as the second."""
    second = sets[:, share, None, None]
    both = np.concatenate([(1 - second) * one, second * other], axis=2)
    both[:, 1 + share] = np.concatenate([-one[:, 0], other[:, 0]], axis=1)
    return both
