"""The people of a line list: their results, ages and design, from columns that are read already."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core.design import check_rows
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.notes import Note
from tbxl.core.text import label_text
from tbxl.inputs.people.igra import Igra
from tbxl.inputs.people.visits import Visits
from tbxl.inputs.roles import ROLES
from tbxl.inputs.settings import Settings
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.measures import MILLIMETRES
from tbxl.inputs.values.results import OUTCOMES, Results
from tbxl.typing import Floats

NO, YES, DOUBTFUL = range(3)
# A cut-off up to this is meant to separate codes such as 0 and 1, and not sizes.
HIGHEST_CODE = 2
# Date serial numbers of about 1908 and 2201. A smaller number is more likely a year than a date.
_EARLIEST_DAY, _LATEST_DAY = 3000, 110_000


class LineList:
    """The people of a line list, with their results, ages and sample design.

    ``columns`` has each role's parsed column, and ``titles`` has their headings.

    A result is `Results`, an age `Ages` and a label `Labels`. A date is a number of days, and
    a yes or no is one of `NO`, `YES` and `DOUBTFUL`. An `InputError` names a role or a setting.
    """

    def __init__(
        self, columns: Mapping[str, Any], titles: Mapping[str, str], settings: Settings
    ) -> None:
        self.columns, self.titles, self.settings = dict(columns), titles, settings
        # Whether the headings mention an index case, and no setting says what the sample is.
        self.may_be_contacts = False
        # A heading that names an antigen-based skin test, where no setting says what it is.
        self.may_be_antigen_based = ""
        self.listed = self._listed()
        # Who meets the user's conditions, and each crossed grouping by its title.
        self.is_chosen = np.ones(len(self.listed), dtype=bool)
        self.crossed: dict[str, Labels] = {}
        # In a cohort: every test, and the name of the visit that ``results`` are of.
        self.visits: Visits | None = None
        self.visit = ""
        # How many had a second test within five weeks, and whether it is named as a second step.
        self.second_steps, self.has_named_steps = 0, False
        # Notes on how each condition was applied, if its outcome changes between visits.
        self.of_conditions: list[Note] = []
        self._determine_measures()
        self.igra = Igra.among(self.columns, titles, settings)
        is_igra = self.igra is not None and self.igra.is_main
        results = self.igra.assay.results if self.igra and is_igra else self.columns["result"]
        self.results = self._with_reasons(results)
        self.has_sizes = self.results.stated == MILLIMETRES
        self.ages = self._ages()
        self.years = self._years_of_rounds()
        design = (self.columns.get(role) for role in ("cluster", "stratum", "weight"))
        check_rows(self.results.read & (self.listed > 0), *design)

    @property
    def may_be_skin_test(self) -> bool:
        """Whether the main results are a skin test's, or nothing says that they are an IGRA's."""
        return not (self.results.is_blood or (self.igra and self.igra.is_main))

    def numbers(self, role: str) -> Floats:
        """Return a role's column as numbers, or all NaN if the role has no column."""
        return check.floats(self.columns.get(role, np.full(len(self.listed), np.nan)))

    def year_of(self, people: Floats) -> float:
        """Return the mean time at which some people were tested, as a decimal year.

        ``people`` has the number of them in each row. Without test dates, return the year of the
        latest round, or NaN if there is none.
        """
        dates = 1900 + (self.numbers("test_date") - 2) / 365.2425
        dated = people * ~np.isnan(dates)
        if dated.any():
            return float(np.nan_to_num(dates) @ dated / dated.sum())
        return float(np.fmax.reduce(self.years[self.results.read]))

    def drop_idle_settings(self, used: Container[str]) -> dict[str, str]:
        """Reset each setting that does not apply to these data. Return the reasons by "name=value".

        A script that loops over files may give the same settings to each, so none is refused.
        """
        idle = {}
        for key, reason in list(self._idle_settings()):
            value, usual = getattr(self.settings, key), self.settings.usual(key)
            if value != usual and key not in used:
                idle[f"{key}={label_text(value)}"] = reason
                self.settings = replace(self.settings, **{key: usual})
        return idle

    def _idle_settings(self) -> Iterator[tuple[str, str]]:
        """Yield each setting that does not apply to these data, with the reason."""
        if self.igra and self.igra.is_main:
            yield "skin_test", "the results are those of an IGRA"
        if self.has_sizes and self.settings.is_antigen_based:
            for key in ("mode", "patients_mean", "patients_sd"):
                yield key, "that is for tuberculin, and the skin test is antigen-based"
        elif self.has_sizes and not self.igra and "igra" not in self.columns:
            for key in ("sensitivity", "specificity"):
                tests = "an IGRA, an antigen-based skin test or results in words"
                yield key, f"that is for {tests}, and these are reactions to tuberculin"
        if not self.has_sizes:
            keys = ["mode", "patients_mean", "patients_sd"]
            # A cut-off of 1 is a supported way to read the codes 0 and 1.
            is_for_codes = self.results.codes or (self.settings.cutoff == 1 and not self.igra)
            if not is_for_codes:
                keys.append("cutoff")
            own = "an IGRA has a threshold" if self.igra else "the results are not sizes in mm"
            yield from ((key, f"that is for a skin test, and {own}") for key in keys)
        if not self.igra:
            yield "threshold", "that is for IU/mL or spots, and no column in use holds them"
            if not self.has_sizes or self.settings.measure != MILLIMETRES:
                yield "measure", "no column in use holds such measurements"
        if not self.visits:
            for key in ("rise", "borderline", "sustained", "visits"):
                yield key, "nobody has results at two visits"
        if not self.second_steps and self.settings.two_step == "yes":
            yield "two_step", "no dates or names of visits show a second test within five weeks"
        if "later" not in self.columns:
            yield "years", "that is for two results in one row"
        if "antigen" not in self.columns:
            yield "subtracted", "no column of an IGRA's tubes is in use"
        if "scar" not in self.columns:
            yield "scarred", "no column of scars is in use"
        if self.columns.keys().isdisjoint({"birth", "test_date", "round"}):
            yield "dates", "no column of dates is in use"
        year = self.year_of(self.listed * self.results.read)
        if abs(year - (self.settings.survey_year or year)) >= 1:
            yield "survey_year", f"the rows date the survey in {int(year)}"

    def _listed(self) -> Floats:
        """Return the number of people in each row."""
        if self.columns.keys().isdisjoint({"result", "antigen"}):
            raise InputError("name the column of results, or an IGRA's nil and antigen.", "result")
        if "count" in self.columns:
            return np.nan_to_num(check.counts(self.columns["count"], "count"))
        own = self.columns["result"].values if "result" in self.columns else self.columns["antigen"]
        return np.ones(len(own))

    def _determine_measures(self) -> None:
        """Determine the measure of each column of results.

        The setting ``measure`` applies to the main result. But if it is not mm and there is an IGRA
        beside the main test, it applies to the IGRA.
        """
        stated = self.settings.measure
        is_beside = stated != MILLIMETRES and not self.columns.keys().isdisjoint(
            {"igra", "antigen"}
        )
        for role, is_stated in (("result", not is_beside), ("igra", is_beside)):
            if results := self.columns.get(role):
                results = replace(results, stated=stated) if is_stated and stated else results
                counts_codes = role == "result" and self.settings.cutoff <= HIGHEST_CODE
                if not (counts_codes and results.codes):
                    results = results.settled(self.listed, role)
                self.columns[role] = results

    def _with_reasons(self, results: Results) -> Results:
        """Return the results, marked "not tested" or "not read" as the yes-or-no columns say.

        Such a column explains a blank result, or shows that a 0 is not a real reading.
        """
        values, outcomes = results.values.copy(), results.outcomes.copy()
        for role, reason in (("was_tested", "not tested"), ("was_read", "not read")):
            absent = self.numbers(role) == NO
            wanted = (
                f'"{ROLES[role].label}" says {reason}, but the row has a result. Correct one of '
                "them."
            )
            check.require(~(absent & (values > 0)), role, values, wanted)
            unexplained = absent & ~(outcomes > OUTCOMES.index("positive"))
            values[unexplained], outcomes[unexplained] = np.nan, OUTCOMES.index(reason)
        unread = (self.numbers("was_tested") == YES) & np.isnan(values) & np.isnan(outcomes)
        outcomes[unread] = OUTCOMES.index("not read")
        return replace(results, values=values, outcomes=outcomes)

    def _ages(self) -> Ages:
        """Return the ages, from the dates of birth and of the test where a row has both."""
        ages: Ages = self.columns.get("age") or Ages(self.numbers("age"))
        wanted = "give a whole date, such as 2019-05-31."
        birth, test = (
            check.within(self.numbers(role), role, _EARLIEST_DAY, _LATEST_DAY, wanted)
            for role in ("birth", "test_date")
        )
        if "birth" not in self.columns:
            return ages
        if "test_date" not in self.columns and "age" not in self.columns:
            raise InputError(
                "an age from the date of birth needs this date too. Choose its column.", "test_date"
            )
        return ages.with_dates(birth, test)

    def _years_of_rounds(self) -> Floats:
        """Return the year of each row's round. Refuse a blank year in a row with a result."""
        years = check.years(self.numbers("round"), "round")
        if "round" in self.columns:
            wanted = "everyone with a result needs the year of their round."
            check.require(~(self.results.read & np.isnan(years)), "round", years, wanted)
        return years
