"""Simulated surveys that break the methods' assumptions, each in a known way."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import RandomState

from tbxl.survey import Survey

# Draws so many reaction sizes.
Curve = Callable[[RandomState, int], np.ndarray]


def normal(mean: float, sd: float) -> Curve:
    return lambda random, people: random.normal(mean, sd, people)


def lognormal(median: float, log_sd: float) -> Curve:
    return lambda random, people: random.lognormal(np.log(median), log_sd, people)


def gamma(mean: float, sd: float) -> Curve:
    return lambda random, people: random.gamma((mean / sd) ** 2, sd**2 / mean, people)


def logistic(mean: float, sd: float) -> Curve:
    return lambda random, people: random.logistic(mean, sd * np.sqrt(3) / np.pi, people)


def skew_normal(mean: float, sd: float, shape: float) -> Curve:
    lean = shape / np.hypot(1, shape)
    shift = lean * np.sqrt(2 / np.pi)

    def draw(random: RandomState, people: int) -> np.ndarray:
        folded, plain = random.normal(size=(2, people))
        z = lean * np.abs(folded) + np.sqrt(1 - lean**2) * plain
        return mean + sd * (z - shift) / np.sqrt(1 - shift**2)

    return draw


_INFECTED, _CROSS, _BCG = normal(17, 3.5), lognormal(4.7, 0.45), normal(10, 3)


@dataclass(frozen=True)
class Population:
    """Children in schools, whose prevalence differs from school to school by 30% (SD)."""

    prevalence: float = 0.10
    infected: Curve = _INFECTED
    # The true middle of the infected's reactions, as a user would type it.
    mode: float = 17
    cross_share: float = 0.3
    cross: Curve = _CROSS
    # Half the children are vaccinated. This share of all children react to it.
    bcg_share: float = 0
    bcg: Curve = _BCG
    # The share of the vaccinated who have a scar, if scars are recorded.
    scarring: float | None = None
    patients: tuple[float | None, float | None] | None = None
    non_reacting: float = 0
    # The SD of each school's reader's error, and the shares rounded to fives and to even sizes.
    reader_sd: float = 0
    to_fives: float = 0
    to_evens: float = 0
    schools: int = 60
    children: int = 100
    # The first schools' weights. The others have 1.
    weights: tuple[float, ...] = ()

    def survey(self, random: RandomState) -> Survey:
        school = np.repeat(np.arange(self.schools), self.children)
        people = len(school)

        def chosen(share: float | np.ndarray) -> np.ndarray:
            return random.random_sample(people) < share

        vaccinated = chosen(0.5)
        sizes = self.cross(random, people) * chosen(self.cross_share)
        sizes = np.where(vaccinated & chosen(2 * self.bcg_share), self.bcg(random, people), sizes)
        infected = chosen(self.prevalence * random.gamma(1 / 0.3**2, 0.3**2, self.schools)[school])
        sizes = np.where(
            infected, self.infected(random, people) * ~chosen(self.non_reacting), sizes
        )

        sizes += (sizes > 0) * random.normal(0, self.reader_sd, self.schools)[school]
        sizes = np.where(chosen(self.to_evens), 2 * np.round(sizes / 2), sizes)
        sizes = np.where(chosen(self.to_fives) & (sizes > 2.5), 5 * np.round(sizes / 5), sizes)
        weights = np.r_[self.weights, np.ones(self.schools - len(self.weights))]
        return Survey(
            np.clip(np.round(sizes), 0, 60),
            8,
            cluster=school,
            weight=weights[school],
            scarred=None if self.scarring is None else vaccinated & chosen(self.scarring),
            patients=self.patients,
        )
