"""Who is in a line list: their ages and groups, and why some are left out."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tbxl import InputError, vocabulary
from tbxl import checks as check
from tbxl.typing import Floats, Ints
from tbxl_udfs.functions.common import Table
from tbxl_udfs.functions.survey import NO_GROUP, grouping, labels_of, listed
from tbxl_udfs.parsing.kind import Coded, Parsed
from tbxl_udfs.parsing.results import OUTCOMES, Results, exact_ages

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
class Ages:
    years: Floats
    widths: Floats | None
    half_added: bool
    from_dates: bool
    # The rows whose stated age is far from that of their dates.
    contradicted: int = 0


@dataclass(frozen=True)
class Grouping:
    title: str
    groups: Ints
    names: list[str]


def ages_at_test(size: int, age: Parsed | None, birth: Floats | None, test: Floats | None) -> Ages:
    years, half_added = exact_ages(age, "age") if age else (np.full(size, np.nan), False)
    check.within(
        years, "age", 0, check.OLDEST + 1, f"give an age from 0 to {check.OLDEST:g} years."
    )
    widths = age.widths if age else None
    if birth is None or test is None:
        return Ages(np.minimum(years, check.OLDEST), widths, half_added, False)
    # The serial numbers of 1909 and 2200: anything less is likelier a year than a date.
    for name, days in (("birth", birth), ("test_date", test)):
        check.within(days, name, 3000, 110_000, "give a whole date, such as 2019-05-31.")
    lived = (test - birth) / 365.25
    wanted = f"that is after the test, or over {check.OLDEST:g} years before it."
    check.require(~((lived < 0) | (lived > check.OLDEST)), "birth", birth, wanted)
    dated = ~np.isnan(lived)
    half_added = half_added and bool((~dated & ~np.isnan(years)).any())
    leeway = 1.5 + (0 if widths is None else widths / 2)
    widths = None if widths is None else widths * ~dated
    return Ages(
        np.where(dated, lived, np.minimum(years, check.OLDEST)),
        widths,
        half_added,
        bool(dated.any()),
        int(np.count_nonzero(np.abs(lived - years) > leeway)),
    )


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
        others = (
            results.outcomes,
            ages.years,
            scars,
            *columns,
            *(each.values for _, each in labels),
        )
        self.listed = np.nan_to_num(check.counts(listed(counts, results.values, *others), "counts"))
        self.excluded = (scars >= 1) & (check.choice(scarred, "scarred", SCARRED) == "exclude")
        check.sizes(results.values, "result")
        if not (self.listed * ~results.blank * ~self.excluded).any():
            raise InputError("nobody is left with a result.", "result")
        # Those left out stay in the design, as people outside a domain do.
        self.survey = results.survey(ages.years, *columns, self.listed, left_out=self.excluded)

        analysed = self.listed * self.survey.read
        named = [(BCG_SCAR, Parsed(scars, names=[name.capitalize() for name in SCARS])), *labels]
        self.groupings: list[Grouping] = []
        self.too_many: list[str] = []
        for title, reading in [(AGE, _age_groups(ages)), *named]:
            groups, names = grouping(reading, analysed)
            used = np.bincount(groups + 1, analysed, len(names) + 1)[1:] > 0
            names = [name for name, has_people in zip(names, used, strict=True) if has_people]
            if len(names) > MOST_LEVELS:
                self.too_many.append(title)
            elif len(names) > 1 or (names != [NO_GROUP] and title != AGE):
                numbers = np.append(np.where(used, np.cumsum(used) - 1, -1), -1)
                self.groupings.append(Grouping(title, numbers[groups], names))

    def flow(self) -> Table:
        """Everyone listed, down to those analysed. A blank result is taken as tested."""
        outcomes, blank = self.results.outcomes, self.results.blank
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


def _age_groups(ages: Ages) -> Parsed:
    """The groups as given, or single years where there are few, or else bands."""
    known = ~np.isnan(ages.years)
    if ages.widths is not None and (ages.widths[known] > 0).all():
        ends = ages.years[known, None] + ages.widths[known, None] * [-0.5, 0.5]
        spans, index = np.unique(ends.round(6), axis=0, return_inverse=True)
        names = [_span_name(start, finish) for start, finish in spans.tolist()]
    else:
        years, index = np.unique(np.floor(ages.years[known]), return_inverse=True)
        names = [f"{year:g}" for year in years]
        if len(years) > _MOST_SINGLE_YEARS:
            index = np.digitize(years, _AGE_BANDS)[index] - 1
            bands = pairwise([*_AGE_BANDS, np.inf])
            # A band is named by the ages that it really holds.
            names = [
                _span_name(max(start, years[0]), min(finish, years[-1] + 1))
                for start, finish in bands
            ]
    values = np.full(len(known), np.nan)
    values[known] = index.ravel()
    return Parsed(values, names=names)


def _span_name(start: float, finish: float) -> str:
    if start % 1 or finish % 1:
        return f"{start:.3g} to {finish:.3g}"
    return f"{start:g}" if finish - start == 1 else f"{start:g}-{finish - 1:g}"
