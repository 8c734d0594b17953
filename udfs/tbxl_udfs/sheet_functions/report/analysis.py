"""Every method's estimates for a line list, in the whole survey and in each group."""

from dataclasses import dataclass

import numpy as np

from tbxl import GroupEstimate, InputError
from tbxl import checks as check
from tbxl.labels import Labels
from tbxl_udfs.sheet_functions.report.people import People

SECOND_CUTOFF = 15


@dataclass(frozen=True)
class Method:
    """``estimates`` holds the whole survey, then the groups of each grouping in turn."""

    name: str
    estimates: list[GroupEstimate]


class Analysis:
    """``methods`` has four places: two cut-offs, mirror and mixture. None did not apply."""

    def __init__(
        self,
        people: People,
        cutoff: float,
        mode: float | None,
        reversion: float | None,
        level: float,
    ) -> None:
        self.people, self.cutoff, self.reversion, self.level = people, cutoff, reversion, level
        self.mode, self.mode_given = mode, mode is not None
        self.has_sizes = people.results.measure() != "positive or negative" and not (
            cutoff <= 2 and people.results.codes
        )
        if self.has_sizes:
            people.results.millimetres(argument="result")
        # Why a method gave nothing.
        self.failures: list[str] = []
        self.methods: list[Method | None] = [None] * 4
        if not self.has_sizes:
            self.methods[0] = self._run("Positive result", "cutoff", cutoff)
            return
        check.within(cutoff, "cutoff", 1, check.LARGEST_SIZE, "give a cut-off in mm, such as 10.")
        for place, mm in enumerate((cutoff, 10 if cutoff == SECOND_CUTOFF else SECOND_CUTOFF)):
            self.methods[place] = self._run(f"Cut-off {mm:g} mm", "cutoff", mm)
        try:
            self.mode = people.survey.mode() if mode is None else mode
            self.methods[2] = self._run(f"Mirror at {self.mode:g} mm", "mirror", mode)
        except InputError as error:
            if self.mode_given:
                raise InputError(error.wanted, "mode", error.values) from None
            self.failures.append(f"No mirror estimate: {error.wanted}")
        try:
            self.methods[3] = self._run("Mixture", "mixture", None)
        except InputError as error:
            self.failures.append(f"No mixture estimate: {error.wanted}")

    @property
    def applied(self) -> list[Method]:
        return [method for method in self.methods if method]

    @property
    def group_titles(self) -> list[str]:
        """The grouping of each estimate after the first."""
        return [each.title for each in self.people.groupings for _ in each.names]

    def _run(self, name: str, method: str, threshold: float | None) -> Method:
        groupings = [
            Labels(np.where(each.groups < 0, np.nan, each.groups), each.names)
            for each in self.people.groupings
        ]
        return Method(name, self.people.survey.estimates(method, threshold, groupings, self.level))
