"""Who is in a line list: their results, ages and groups, and why some are left out."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.ages import Ages
from tbxl.errors import InputError
from tbxl.labels import Labels
from tbxl.measures import MILLIMETRES, named_in
from tbxl.report.codes import refuse_codes
from tbxl.report.igra import Igra
from tbxl.report.settings import Settings
from tbxl.results import OUTCOMES, Results
from tbxl.roles import GROUPS, ROLES
from tbxl.survey import Survey
from tbxl.text import label_text
from tbxl.typing import Bools, Floats
from tbxl.wording import headings

MOST_LEVELS = 50
_HIGHEST_CODE = 2
_NO, _YES, _DOUBTFUL = range(3)
# The days of 1909 and 2200: anything less is likelier a year than a date.
_EARLIEST_DAY, _LATEST_DAY = 3000, 110_000


@dataclass(frozen=True)
class Grouping:
    """``key`` is its role, and ``title`` its name in the tables.

    In ``labels`` those who have none are a group of their own, and in ``known`` they are not.
    """

    key: str
    title: str
    labels: Labels
    known: Labels


class People:
    """``columns`` has each role's column, read already. ``titles`` has their headings.

    A result is `Results`, an age `Ages` and a label `Labels`. A date is a number of days, and
    no, yes and doubtful are 0, 1 and 2.
    """

    def __init__(
        self, columns: Mapping[str, Any], titles: Mapping[str, str], settings: Settings
    ) -> None:
        self.columns, self.settings = dict(columns), settings
        for role in {"result", "igra"} & columns.keys():
            named = named_in(titles.get(role)) or columns[role].named
            self.columns[role] = replace(columns[role], named=named)
        self.listed = self._listed()
        self.igra = Igra.among(self.columns, self.listed, settings)
        if "igra" in columns and not self.igra:
            refuse_codes(self.columns["igra"], "igra")
        self.results = self._with_reasons(self._main_results())
        self.ages = self._ages()
        self.scars = self._numbers("scar")
        self.left_out_for_scar = (self.scars >= _YES) & (settings.scarred == "exclude")
        self.years = self._years_of_rounds()
        self.in_earlier_round = self.years < np.fmax.reduce(
            self.years[self.results.read], initial=0
        )
        self.in_scope = ~self.left_out_for_scar & ~self.in_earlier_round
        self.analysed = np.where(self.results.read & self.in_scope, self.listed, 0)
        if not self.analysed.any():
            raise InputError("nobody is left with a result.", "result")
        self.survey = self.survey_of(self.results)
        groupings = self._groupings(titles)
        self.groupings = [each for each in groupings if len(each.labels.names) <= MOST_LEVELS]
        self.too_many = [each.title for each in groupings if len(each.labels.names) > MOST_LEVELS]

    @property
    def has_sizes(self) -> bool:
        """Codes such as 0 and 1 are results, if the cut-off is low enough to tell them apart."""
        are_codes = self.settings.cutoff <= _HIGHEST_CODE and self.results.codes
        return self.results.measure(self.listed) == MILLIMETRES and not are_codes

    def survey_of(self, results: Results, all_rounds: bool = False) -> Survey:
        """Those left out for a scar stay in the design, as people outside a domain do."""
        settings = self.settings
        patients = settings.patients_mean, settings.patients_sd
        return Survey(
            results.without(self.left_out_for_scar),
            self.ages,
            self.columns.get("cluster"),
            self.columns.get("stratum"),
            self.columns.get("weight"),
            self.listed if all_rounds else np.where(self.in_earlier_round, 0, self.listed),
            clusters_in_stratum=self.columns.get("clusters_in_stratum"),
            scarred=np.where(self.scars == _DOUBTFUL, np.nan, self.scars)
            if "scar" in self.columns
            else None,
            patients=None if patients == (None, None) else patients,
        )

    def flow(self) -> dict[str, float]:
        """Everyone listed, down to those analysed. A blank result is taken as tested."""
        results = self.results
        kept = results.read & ~self.left_out_for_scar

        def among(rows: Bools) -> float:
            return float(self.listed @ rows)

        was_read = results.read | results.are("indeterminate")
        steps: dict[str, float] = {
            headings.LISTED(): float(self.listed.sum()),
            headings.NOT_TESTED(): among(results.are("not tested")),
            headings.TESTED(): among(~results.are("not tested")),
            headings.NOT_READ(): among(results.are("not read")),
            headings.NO_RESULT(): among(~results.read & np.isnan(results.outcomes)),
            headings.READ(): among(was_read),
            headings.INDETERMINATE(): among(results.are("indeterminate")),
            headings.SCARRED(): among(results.read & self.left_out_for_scar),
        }
        if self.in_earlier_round.any():
            steps[headings.EARLIER_ROUND()] = among(kept & self.in_earlier_round)
        return steps | {headings.ANALYSED(): float(self.analysed.sum())}

    def survey_year(self) -> float:
        """When the analysed were tested, or NaN. A whole year stands for its middle."""
        dates = 1900 + (self._numbers("test_date") - 2) / 365.2425
        dated = self.analysed * ~np.isnan(dates)
        if dated.any():
            return float(np.nan_to_num(dates) @ dated / dated.sum())
        year = float(np.fmax.reduce(self.years[self.results.read]))
        if np.isnan(year) and self.settings.survey_year is not None:
            year = self.settings.survey_year
        return year + 0.5 if year % 1 == 0 else year

    def _listed(self) -> Floats:
        """The people in each row."""
        if "result" in self.columns:
            rows = len(self.columns["result"].values)
        elif "antigen" in self.columns:
            rows = len(self.columns["antigen"])
        else:
            raise InputError("name the column of results, or an IGRA's nil and antigen.", "result")
        if "count" not in self.columns:
            return np.ones(rows)
        return np.nan_to_num(check.counts(self.columns["count"], "count"))

    def _numbers(self, role: str) -> Floats:
        return check.floats(self.columns.get(role, np.full(len(self.listed), np.nan)))

    def _main_results(self) -> Results:
        if self.igra and self.igra.is_main:
            return self.igra.assay.results
        results: Results = self.columns["result"]
        in_mm = self.settings.measure == MILLIMETRES
        if in_mm:
            return replace(results, stated=MILLIMETRES)
        if self.settings.cutoff > _HIGHEST_CODE:
            refuse_codes(results, "result")
        return results

    def _with_reasons(self, results: Results) -> Results:
        """A yes or no column says why a result is blank, or that its 0 is no reading."""
        values, outcomes = results.values.copy(), results.outcomes.copy()
        for role, reason in (("was_tested", "not tested"), ("was_read", "not read")):
            absent = self._numbers(role) == _NO
            wanted = f'"{ROLES[role].label}" says {reason}. Mend one of them.'
            check.require(~(absent & (values > 0)), "result", values, wanted)
            unexplained = absent & ~(outcomes > OUTCOMES.index("positive"))
            values[unexplained], outcomes[unexplained] = np.nan, OUTCOMES.index(reason)
        unread = (self._numbers("was_tested") == _YES) & np.isnan(values) & np.isnan(outcomes)
        outcomes[unread] = OUTCOMES.index("not read")
        return replace(results, values=values, outcomes=outcomes)

    def _ages(self) -> Ages:
        ages: Ages = self.columns.get("age") or Ages(self._numbers("age"))
        birth, test = (
            check.within(
                self._numbers(role),
                role,
                _EARLIEST_DAY,
                _LATEST_DAY,
                "give a whole date, such as 2019-05-31.",
            )
            for role in ("birth", "test_date")
        )
        if "birth" not in self.columns:
            return ages
        if "test_date" not in self.columns and "age" not in self.columns:
            raise InputError("a date of birth gives no age without it. Choose it.", "test_date")
        return ages.with_dates(birth, test)

    def _years_of_rounds(self) -> Floats:
        years = check.years(self._numbers("round"), "round")
        if "round" in self.columns:
            wanted = "everyone with a result needs the year of their round."
            check.require(~(self.results.read & np.isnan(years)), "round", years, wanted)
        return years

    def _groupings(self, titles: Mapping[str, str]) -> list[Grouping]:
        answers = [headings.NO(), headings.YES(), headings.UNSURE()]
        offered: dict[str, tuple[str, Labels]] = {
            "age": (headings.AGE(), self.ages.grouped()),
            "scar": (headings.SCAR(), Labels(self.scars, answers)),
        }
        named = {"sex": headings.SEX(), "reader": headings.READER()}
        for role in (*named, *GROUPS):
            if labels := self.columns.get(role):
                as_text = replace(labels, names=[label_text(name) for name in labels.names])
                title = named.get(role) or titles[role]
                is_taken = title in (title for title, _ in offered.values())
                offered[role] = f"{title} ({ROLES[role].label})" if is_taken else title, as_text
        groupings = []
        for key, (title, given) in offered.items():
            known = given.among(self.analysed)
            labels = known.with_blanks_named(self.analysed)
            if known.names and (len(labels.names) > 1 or key != "age"):
                groupings.append(Grouping(key, title, labels, known))
        return groupings
