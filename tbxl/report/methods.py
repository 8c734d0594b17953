"""The Report's methods. Each is declared here, and every table and chart follows this list."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from tbxl.core.notes import Note, Wording
from tbxl.inputs.settings import AUTO
from tbxl.inputs.values.measures import IU_PER_ML
from tbxl.report.people import People
from tbxl.risk.accuracy import Accuracy
from tbxl.survey.estimates import Survey
from tbxl.wording import headings, warnings


@dataclass(frozen=True)
class Plan:
    """A method as it applies to one line list: the arguments of `Survey.estimates`."""

    name: Note
    survey: Survey
    estimator: str
    threshold: float | None = None
    is_igra: bool = False


@dataclass(frozen=True)
class Method:
    """One of the Report's methods.

    ``plan`` returns None if the method does not apply. ``failure`` is the warning to give if the
    data allow no estimate. If a method has no ``failure``, the error is raised instead.
    """

    plan: Callable[[People], Plan | None]
    failure: Wording | None = None


def _cutoff(people: People) -> Plan | None:
    """Plan the count at the user's cut-off, unless the main test is an IGRA."""
    cutoff = people.settings.cutoff
    if people.igra and people.igra.is_main:
        return None
    name = headings.CUTOFF(mm=cutoff) if people.has_sizes else headings.POSITIVE()
    return Plan(name, people.survey, "cutoff", cutoff)


def _at(people: People, mm: float) -> Plan | None:
    """Plan the count at a further cut-off. This needs tuberculin reaction sizes."""
    if not people.has_tuberculin_sizes:
        return None
    return Plan(headings.CUTOFF(mm=mm), people.survey, "cutoff", mm)


def _mirror(people: People) -> Plan | None:
    if not people.has_tuberculin_sizes:
        return None
    given = people.settings.mode
    name = headings.MIRROR(mm=people.survey.mode() if given is None else given)
    return Plan(name, people.survey, "mirror", given)


def _mixture(people: People) -> Plan | None:
    if not people.has_tuberculin_sizes:
        return None
    return Plan(headings.MIXTURE(), people.survey, "mixture")


def _igra(people: People, is_second: bool = False) -> Plan | None:
    """Plan the count of IGRA positives, at the usual threshold or at the second one."""
    if not (igra := people.igra):
        verdicts = None if is_second else people.columns.get("igra")
        if not verdicts:
            return None
        return Plan(headings.IGRA(), people.survey_of(verdicts), "cutoff", is_igra=True)
    threshold = igra.second_threshold if is_second else igra.threshold
    name = headings.IGRA_IU if igra.measure == IU_PER_ML else headings.IGRA_SPOTS
    results = igra.at(threshold).results
    if igra.is_main:
        results = results.without(~people.results.read)
    return Plan(name(threshold=threshold), people.survey_of(results), "cutoff", is_igra=True)


METHODS = {
    "cutoff": Method(_cutoff),
    "second-cutoff": Method(lambda people: _at(people, 10 if people.settings.cutoff == 15 else 15)),
    "mirror": Method(_mirror, warnings.NO_MIRROR),
    "mixture": Method(_mixture, warnings.NO_MIXTURE),
    "igra": Method(_igra),
    "second-igra": Method(lambda people: _igra(people, is_second=True)),
}
_ESTIMATES = (headings.MIRROR, headings.MIRRORS, headings.MIXTURE, headings.CORRECTED)


def main_methods() -> tuple[str, ...]:
    """Return the allowed values of the setting ``main_method``."""
    return AUTO, *METHODS


def corrected(count: Plan, accuracy: Accuracy) -> Plan:
    """Return the plan for a count that is corrected for the test's accuracy."""
    name = headings.CORRECTED(method=count.name)
    return replace(count, name=name, survey=count.survey.with_accuracy(accuracy))


def what_it_gives(method: Note) -> Note:
    """Return the label "Positive" or "Infected", according to what the named method measures."""
    return headings.INFECTED() if method.wording in _ESTIMATES else headings.COUNTED()


def title_of(method: Note) -> Note:
    """Return a method's name after what it measures, as in "Infected: Mixture"."""
    if method.wording is headings.POSITIVE:
        return method
    return headings.PAIR(first=what_it_gives(method), second=method)


def rows_of(method: Note, records: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return the rows of a table that belong to one method."""
    return [record for record in records if record["Method"].key == method.key]


def rounds_by(method: Note, rounds: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return a method's rows of the table of rounds.

    The mirror-image method has its own mode in each round, so its name there can differ.
    """
    mirrors = headings.MIRROR, headings.MIRRORS
    if method.wording in mirrors:
        return [record for record in rounds if record["Method"].wording in mirrors]
    return rows_of(method, rounds)
