"""One group's prevalence, with its people and the annual risk that follows."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from tbxl import checks as check
from tbxl.core.design import Design
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.totals import totals
from tbxl.risk.annual import arti
from tbxl.survey.prevalences import Prevalence
from tbxl.typing import Floats, Ints
from tbxl.wording import survey as say


@dataclass(frozen=True)
class GroupEstimate:
    """``group`` is None for the whole survey. ``missing`` people have no result."""

    group: object
    tested: float
    missing: float
    mean_age: float
    prevalence: Estimate
    standard_error: float
    design_effect: float
    risk: Estimate
    notes: tuple[Note, ...]

    @property
    def is_doubtful(self) -> bool:
        """Whether a note says not to quote this estimate."""
        return any(note.is_doubtful for note in self.notes)


@dataclass(frozen=True)
class Group:
    """The people of a group. The mean age is weighted, and of those with a result."""

    name: object
    tested: float
    missing: float
    mean_age: float

    def with_prevalence(self, found: Prevalence) -> GroupEstimate:
        risk, notes = Estimate(np.nan), found.notes
        if self.mean_age >= 1e-3:
            age = min(self.mean_age, check.OLDEST)
            risk = Estimate(*arti(astuple(found.estimate), age).tolist())
        elif self.tested:
            notes = (*notes, say.NO_AGE())
        gravest_first = tuple(sorted(notes, key=lambda note: -note.severity))
        people = self.name, self.tested, self.missing, self.mean_age
        figures = found.estimate, found.standard_error, found.design_effect
        return GroupEstimate(*people, *figures, risk, gravest_first)


def groups_of(
    design: Design, listed: Floats, ages: Floats, groups: Ints, names: Sequence[object]
) -> list[Group]:
    """``groups`` is each row's place in ``names``, or -1. ``listed`` is its number of people."""
    from_one = groups + 1

    def total(values: Floats) -> Floats:
        return totals(from_one, values, len(names) + 1)[1:]

    aged = design.counts * design.weights * ~np.isnan(ages)
    with np.errstate(invalid="ignore"):
        mean_ages = total(aged * np.fmax(ages, 0)) / total(aged)
    read = total(listed * (design.weights > 0))
    figures = read.tolist(), (total(listed) - read).tolist(), mean_ages.tolist()
    return [Group(*group) for group in zip(names, *figures, strict=True)]
