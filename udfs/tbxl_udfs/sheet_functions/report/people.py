"""Who is in a line list: their ages and groups, and why some are left out."""

from dataclasses import dataclass

import numpy as np

from tbxl import InputError, vocabulary
from tbxl import checks as check
from tbxl.ages import Ages
from tbxl.results import OUTCOMES, Results
from tbxl.survey import Survey
from tbxl.typing import Floats, Ints
from tbxl_udfs.functions.common import Table
from tbxl_udfs.functions.survey import labels_of, people_in_rows
from tbxl_udfs.parsing.kind import Coded, Parsed

SCARS = ("no", "yes", "doubtful")
SCAR = Coded(
    'give "yes", "no" or "doubtful"; or 1 and 0.', words=tuple(vocabulary.WORDS[s] for s in SCARS)
)
SCARRED = ("include", "exclude")
AGE, BCG_SCAR = "Age", "BCG scar"
MOST_LEVELS = 50
FLOW = (
    "Listed",
    "Not tested",
    "Tested",
    "Not read",
    "No result recorded",
    "Read",
    "Indeterminate",
    "Left out for a BCG scar",
    "Analysed",
)

_AGE_BANDS = (0, 5, 10, 15, 25, 35, 45, 55, 65)
_MOST_SINGLE_YEARS = 8


@dataclass(frozen=True)
class Grouping:
    title: str
    groups: Ints
    names: list[str]


def ages_at_test(size: int, age: Parsed | None, birth: Floats | None, test: Floats | None) -> Ages:
    ages = Ages.stated(age.values, age.widths, "age") if age else Ages(np.full(size, np.nan))
    if birth is None or test is None:
        return ages
    for name, days in (("birth", birth), ("test_date", test)):
        check.within(days, name, 3000, 110_000, "give a whole date, such as 2019-05-31.")
    return ages.with_dates(birth, test)


class People:
    def __init__(
        self,
        results: Results,
        ages: Ages,
        design: tuple[Parsed | None, Parsed | None, Floats | None],
        scars: Floats,
        labels: list[tuple[str, Parsed]],
        counts: Floats | None,
        scarred: str,
    ) -> None:
        self.results, self.ages, self.scars = results, ages, scars
        self.cluster, self.stratum, self.weight = design
        columns = labels_of(self.cluster), labels_of(self.stratum), self.weight
        others = (ages.years, scars, *design, *(each for _, each in labels))
        self.listed = np.nan_to_num(
            check.counts(people_in_rows(counts, results, *others), "counts")
        )
        self.excluded = (scars >= 1) & (check.choice(scarred, "scarred", SCARRED) == "exclude")
        check.sizes(results.values, "result")
        if not (self.listed * results.read * ~self.excluded).any():
            raise InputError("nobody is left with a result.", "result")
        # Those left out stay in the design, as people outside a domain do.
        self.survey = Survey(results.without(self.excluded), ages, *columns, self.listed)

        analysed = self.listed * self.survey.read
        named = [(BCG_SCAR, Parsed(scars, names=[name.capitalize() for name in SCARS])), *labels]
        self.groupings: list[Grouping] = []
        self.too_many: list[str] = []
        for title, given in [(AGE, ages.grouped()), *((t, p.labels) for t, p in named)]:
            used = given.with_blanks_named(analysed).among(analysed)
            names = list(used.names)
            if len(names) > MOST_LEVELS:
                self.too_many.append(title)
            elif len(names) > 1 or (names != ["(blank)"] and title != AGE):
                self.groupings.append(Grouping(title, used.groups, names))

    def flow(self) -> Table:
        """Everyone listed, down to those analysed. A blank result is taken as tested."""
        outcomes, blank = self.results.outcomes, ~self.results.read
        outcomes = np.full(len(blank), np.nan) if outcomes is None else outcomes
        untested, unread, unclear = (
            self.listed @ (outcomes == OUTCOMES.index(name)) for name in OUTCOMES[2:]
        )
        everyone, unrecorded = self.listed.sum(), self.listed @ (blank & np.isnan(outcomes))
        read, scarred = (
            everyone - untested - unread - unrecorded,
            self.listed @ (self.excluded & ~blank),
        )
        steps = (
            everyone,
            untested,
            everyone - untested,
            unread,
            unrecorded,
            read,
            unclear,
            scarred,
            read - unclear - scarred,
        )
        return [
            ["Step", "People", "Share"],
            *([step, n, n / everyone] for step, n in zip(FLOW, steps, strict=True)),
        ]
