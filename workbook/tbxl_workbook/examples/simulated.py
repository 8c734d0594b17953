"""Simulated populations with known true values, for the examples and for validation."""

from dataclasses import dataclass

import numpy as np
from numpy.random import RandomState
from numpy.typing import NDArray

from tbxl.typing import Bools, Floats


def generator(seed: int) -> RandomState:
    """Return a seeded random generator.

    numpy promises that this generator's stream never changes, so the examples stay the same.
    """
    return RandomState(seed)


def sensitivity(random: RandomState, infected: Bools, cross_reacting: float | Floats) -> Floats:
    """Draw true reaction sizes: 17 ± 3.5 mm if infected, else 0 or a lognormal cross-reaction."""
    people = len(infected)
    cross = random.lognormal(1.55, 0.45, people) * (random.random_sample(people) < cross_reacting)
    return np.where(infected, random.normal(17, 3.5, people), cross)


def read(random: RandomState, true_sizes: Floats, error: float = 0.0) -> Floats:
    """Return sizes as a reader records them, with SD ``error``. No reaction is always read as 0."""
    noise = random.normal(0, 1, len(true_sizes)) * error * (true_sizes > 0)
    return np.maximum(np.round(true_sizes + noise), 0) + 0.0


def single_test(
    random: RandomState, people: int, prevalence: float, cross_reacting: float
) -> Floats:
    """Simulate the readings of one skin test for each person."""
    return read(
        random, sensitivity(random, random.random_sample(people) < prevalence, cross_reacting)
    )


def bcg_tests(
    random: RandomState,
    people: int,
    prevalence: float,
    cross_reacting: float,
    least_rise: float = 4,
) -> tuple[Floats, Floats]:
    """Simulate readings before and after BCG.

    After BCG, an uninfected person's size is about 16 mm, and at least ``least_rise`` mm larger
    than before.
    """
    infected: NDArray[np.bool_] = random.random_sample(people) < prevalence
    before = sensitivity(random, infected, cross_reacting) * np.where(infected, 1, 1.6)
    vaccinated = np.maximum(random.normal(16, 3, people), before + least_rise)
    return read(random, before, 1.5), read(random, np.where(infected, before, vaccinated), 1.5)


@dataclass(frozen=True)
class Cohort:
    """People who were tested twice, and which of them were newly infected."""

    ages: Floats
    first: Floats
    second: Floats
    strong: Floats
    newly_infected: Bools


def retested_cohort(
    random: RandomState, people: int, new_share: float, boosting: float = 4, waned: float = 0.0
) -> Cohort:
    """Simulate villagers who are tested twice, as Narain describes them.

    Any sensitivity is boosted, and a reading errs by 2 mm (SD). ``new_share`` of the uninfected
    become infected and grow by 24 ± 4 mm. In ``waned`` of the cross-reacting over 25, an old
    reaction returns, and grows by 14 ± 5 mm.
    """
    ages = np.minimum(np.floor(random.exponential(22, people)), 80)
    infected = random.random_sample(people) < 1 - 0.985 ** (ages + 0.5)
    before = sensitivity(random, infected, np.minimum(0.15 + ages / 30, 0.8))
    new = ~infected & (random.random_sample(people) < new_share)
    recalled = ~infected & (before > 0) & (ages >= 25) & (random.random_sample(people) < waned)
    growth = np.where(recalled, random.normal(14, 5, people), boosting * (before > 0))
    after = before + np.where(new, random.normal(24, 4, people), growth)
    first = read(random, before, 2)
    strong = np.where(
        first <= 13, read(random, np.minimum(2.5 * before + 8 * recalled, 35), 2), np.nan
    )
    return Cohort(ages, first, read(random, after, 2), strong, new)


@dataclass(frozen=True)
class SchoolSurvey:
    """A simulated school survey, with one value for each child in every field."""

    sizes: Floats
    ages: Floats
    schools: NDArray[np.intp]
    strata: NDArray[np.intp]
    weights: Floats
    scars: Bools


def school_survey(
    random: RandomState,
    schools: int,
    children: int,
    prevalence: float,
    cross_reacting: float,
    rounding: float = 0.0,
) -> SchoolSurvey:
    """Simulate children aged 6 to 9 in schools of two strata, with weights of 1 and 2.

    The first stratum's prevalence is 1.4 times the population's and the second's 0.8 times. A
    school's differs from its stratum's by 30% (SD). ``rounding`` of reactions from 3 mm up are
    read to the nearest 5 mm.
    """
    school = np.repeat(np.arange(schools), children)
    strata, people = school % 2, len(school)
    ages = random.randint(6, 10, people).astype(np.float64)
    local = random.gamma(1 / 0.3**2, 0.3**2, schools)[school] * np.where(strata, 0.8, 1.4)
    infected = random.random_sample(people) < prevalence * local * (ages + 0.5) / 8
    scars = random.random_sample(people) < 0.5
    sizes = read(random, sensitivity(random, infected, cross_reacting * np.where(scars, 1.2, 0.8)))
    rounded = (random.random_sample(people) < rounding) & (sizes >= 3)
    return SchoolSurvey(
        np.where(rounded, 5 * np.round(sizes / 5), sizes),
        ages,
        school,
        strata,
        np.where(strata, 2.0, 1.0),
        scars,
    )
