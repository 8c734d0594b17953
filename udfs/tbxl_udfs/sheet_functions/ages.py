"""The figures that the Age curve sheet works from."""

import numpy as np

import tbxl
from tbxl import checks as check
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.cells import Cells
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import DESIGN_EFFECT, LEVEL, Table, down, note_rows
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.surveys import age_and_share, disagreement, groups_in_use


def _without_unused_groups(given: dict[str, Cells]) -> dict[str, Cells]:
    if "age_group" in given and "mean_age" in given:
        groups, means = given["age_group"].flat, given["mean_age"].flat
        if len(groups) == len(means):
            return given | {
                "age_group": Cells.of(groups[:1] + groups_in_use(groups, means)[1:], "age_group")
            }
    return given


@cell_function(
    SECTION,
    example=(down("0-4", "5-9"), None, down(400, 500), down(8, 30)),
    prepare=_without_unused_groups,
    age_group=column(kinds.AGE_GROUP, "The age group of each row."),
    mean_age=column(kinds.AGE, "Its mean age, which is preferred to the age group."),
    tested=column(kinds.COUNT, "The number tested and read."),
    infected=column(kinds.COUNT, "The number infected."),
    prevalence=column(kinds.FRACTION, "The prevalence, used where a count is lacking."),
    later=column(kinds.FRACTION, "The prevalence in a later survey."),
    method=setting(kinds.WORD, 'The age of a group: "midpoint" or "geometric".'),
    design_effect=DESIGN_EFFECT,
    level=LEVEL,
)
def TBXL_AGES(
    age_group: Floats | None = None,
    mean_age: Floats | None = None,
    tested: Floats | None = None,
    infected: Floats | None = None,
    prevalence: Floats | None = None,
    later: Floats | None = None,
    method: str = "midpoint",
    design_effect: float = 1,
    level: float = 0.95,
) -> Table:
    """Mean age, number tested, and prevalence with limits, row for row, for an age table."""
    given = [mean_age, tested, infected, prevalence, later]
    blank = np.full(max([0, *(len(c) for c in (age_group, *given) if c is not None)]), np.nan)
    means, people, cases, stated, after = (blank if c is None else c for c in given)
    groups = np.column_stack([blank, blank]) if age_group is None else age_group
    used = ~np.isnan(np.column_stack([people, cases, stated])).all(axis=1)
    age, share = age_and_share(groups, means, people, cases, stated, used, method)
    limits = tbxl.arti_ci(share * people, people, age, design_effect, level)
    rows = np.column_stack(
        [
            age,
            people,
            share,
            limits.prevalence_lower,
            limits.prevalence_upper,
            check.proportions(after, "later"),
        ]
    )
    notes = [
        f"Age {years:.3g}. {note}"
        for years, said, found in zip(age, stated, share, strict=True)
        if (note := disagreement(said, found))
    ]
    starts, ends = groups[used & np.isnan(means)].T
    if any(
        ((starts > a) & (starts < b) | (ends > a) & (ends < b)).any()
        for a, b in zip(starts, ends, strict=True)
    ):
        notes.insert(
            0, "Age groups overlap. If one is a subtotal, its people count twice: clear it."
        )
    header = [
        "Mean age",
        "Tested",
        "Prevalence",
        "Prevalence lower",
        "Prevalence upper",
        "Later prevalence",
    ]
    return [header, *rows.tolist(), *note_rows(notes[:3])]
