"""Who in a line list is analysed, in which groups, and why some are left out."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.text import label_text
from tbxl.inputs.people.line_list import DOUBTFUL, YES, LineList
from tbxl.inputs.recognition.columns import MOST_LEVELS
from tbxl.inputs.roles import GROUPS, ROLES, TITLES
from tbxl.inputs.values.measures import SKIN
from tbxl.inputs.values.proportions import Proportion
from tbxl.inputs.values.results import Results
from tbxl.readings.mixture.candidates import Held
from tbxl.readings.mixture.fitted import checked_patients
from tbxl.report.evidence import centre_of_infected
from tbxl.risk.accuracy import Accuracy
from tbxl.survey.estimates import Survey
from tbxl.typing import Bools, Floats
from tbxl.wording import headings
from tbxl.wording.cohorts import OUTSIDE

# The key of a grouping that crosses others starts with this word.
CROSSED = "crossed"


@dataclass(frozen=True)
class Grouping:
    """A division of the people into groups, such as by sex.

    ``key`` is its role, and ``title`` its name in the tables. People with no label are a group of
    their own in ``labels``, and in no group in ``known``. Both have only the groups in which
    someone is analysed. ``given`` has every group.
    """

    key: str
    title: str
    labels: Labels
    known: Labels
    given: Labels


def middle_of(year: float) -> float:
    """Return the time of a survey. A whole year means the middle of that year."""
    return year + 0.5 if year % 1 == 0 else year


class People:
    """The people of a `LineList`: who is analysed, and in which groups.

    The line list's columns, results and ages are also attributes of this class.
    """

    def __init__(self, read: LineList) -> None:
        self.line_list, self.columns, self.settings = read, read.columns, read.settings
        self.listed, self.results, self.igra = read.listed, read.results, read.igra
        self.has_sizes, self.ages, self.years = read.has_sizes, read.ages, read.years
        self.is_antigen_based = self.settings.is_antigen_based
        is_skin_test = self.has_sizes or self.results.test == SKIN or bool(self.settings.skin_test)
        # Only tuberculin reacts to BCG and to other mycobacteria.
        self.is_tuberculin = is_skin_test and not self.is_antigen_based
        self.has_tuberculin_sizes = self.is_tuberculin and self.has_sizes
        self.scars = read.numbers("scar")
        self.left_out_for_scar = (self.scars >= YES) & (self.settings.scarred == "exclude")
        self.in_earlier_round = self.years < np.fmax.reduce(
            self.years[self.results.read], initial=0
        )
        self.outside = ~read.is_chosen
        self.in_scope = ~(self.left_out_for_scar | self.in_earlier_round | self.outside)
        self.analysed = np.where(self.results.read & self.in_scope, self.listed, 0)
        if not self.analysed.any():
            raise InputError(
                "nobody with a result is left to analyse. Check the settings that select people.",
                "result",
            )
        self.gives_risk = self.settings.sample != "contacts"
        self.patients = checked_patients((self.settings.patients_mean, self.settings.patients_sd))
        self.survey = self.survey_of(self.results)
        # These are the results of an IGRA that was done in addition to the main test.
        self.second: Results | None = read.columns.get("igra")
        if self.igra and not self.igra.is_main:
            self.second = self.igra.assay.results
        if self.second and self.has_tuberculin_sizes and self.patients == Held():
            shown = centre_of_infected(self.survey.design, self.survey.sizes, self.second.values)
            if shown:
                self.patients = shown
                self.survey = self.survey_of(self.results)
        groupings = self._groupings(read.titles)
        self.groupings = [each for each in groupings if len(each.labels.names) <= MOST_LEVELS]
        self.too_many = [each.title for each in groupings if len(each.labels.names) > MOST_LEVELS]

    def survey_of(self, results: Results, all_rounds: bool = False) -> Survey:
        """Return a `Survey` of these results, with the line list's ages and sample design.

        People who are excluded for a scar or by a condition stay in the design, outside the domain.
        """
        return Survey(
            results.without(self.left_out_for_scar | self.outside),
            self.ages,
            self.columns.get("cluster"),
            self.columns.get("stratum"),
            self.columns.get("weight"),
            self.listed if all_rounds else np.where(self.in_earlier_round, 0, self.listed),
            clusters_in_stratum=self.columns.get("clusters_in_stratum"),
            scarred=np.where(self.scars == DOUBTFUL, np.nan, self.scars)
            if "scar" in self.columns
            else None,
            patients=self.patients,
            antigen_based=self.is_antigen_based,
        )

    @property
    def accuracy(self) -> Accuracy | None:
        """The test's accuracy, if the user gave it. A part that is not given is 100%."""
        sensitivity, specificity = self.settings.sensitivity, self.settings.specificity
        if not (sensitivity or specificity):
            return None
        return Accuracy(sensitivity or Proportion(1), specificity or Proportion(1))

    @property
    def was_tested(self) -> Bools:
        """Which rows were tested. A blank result is taken as tested."""
        return ~self.results.are("not tested")

    @property
    def was_read(self) -> Bools:
        """Which rows have a result, even an indeterminate one."""
        return self.results.read | self.results.are("indeterminate")

    def flow(self) -> dict[str, float]:
        """Return the number of people at each step, from those listed to those analysed."""
        results, chosen = self.results, self.listed * ~self.outside
        kept = results.read & ~self.left_out_for_scar

        def among(rows: Bools) -> float:
            return float(chosen @ rows)

        steps: dict[str, float] = {
            headings.LISTED(): float(self.listed.sum()),
            **({OUTSIDE(): float(self.listed @ self.outside)} if self.outside.any() else {}),
            headings.NOT_TESTED(): among(~self.was_tested),
            headings.TESTED(): among(self.was_tested),
            headings.NOT_READ(): among(results.are("not read")),
            headings.NO_RESULT(): among(~results.read & np.isnan(results.outcomes)),
            headings.READ(): among(self.was_read),
            headings.INDETERMINATE(): self.indeterminate(results, chosen),
            headings.SCARRED(): among(results.read & self.left_out_for_scar),
        }
        if self.in_earlier_round.any():
            steps[headings.EARLIER_ROUND()] = among(kept & self.in_earlier_round)
        return steps | {headings.ANALYSED(): float(self.analysed.sum())}

    def indeterminate(self, results: Results, people: Floats) -> float:
        """Count the indeterminate results among these people.

        If an IGRA has no control and none is found, the true number is unknown, so return NaN.
        """
        number = float(people @ results.are("indeterminate"))
        is_unknown = (
            self.igra
            and not self.igra.has_control
            and (self.igra.is_main or results is not self.results)
        )
        return np.nan if is_unknown and not number else number

    def survey_year(self) -> float:
        """Return the year in which the people analysed were tested, or NaN."""
        year = self.line_list.year_of(self.analysed)
        if np.isnan(year) and self.settings.survey_year is not None:
            year = self.settings.survey_year
        return middle_of(year)

    def _groupings(self, titles: Mapping[str, str]) -> list[Grouping]:
        """Return the groupings that have data: age, scar, other columns, and crossed ones."""
        answers = [headings.NO(), headings.YES(), headings.UNSURE()]
        offered: dict[str, tuple[str, Labels]] = {
            "age": (headings.AGE(), self.ages.grouped()),
            "scar": (headings.SCAR(), Labels(self.scars, answers)),
        }
        for role in (*TITLES, *GROUPS):
            if labels := self.columns.get(role):
                as_text = replace(labels, names=[label_text(name) for name in labels.names])
                title = TITLES[role]() if role in TITLES else titles[role]
                is_taken = title in (title for title, _ in offered.values())
                unique_title = f"{title} ({ROLES[role].label})" if is_taken else title
                offered[role] = unique_title, as_text
        offered |= {f"{CROSSED} {t}": (t, labels) for t, labels in self.line_list.crossed.items()}
        groupings = []
        for key, (title, given) in offered.items():
            known = given.among(self.analysed)
            labels = known.with_blanks_named(self.analysed)
            if known.names and (len(labels.names) > 1 or key != "age"):
                groupings.append(Grouping(key, title, labels, known, given))
        return groupings
