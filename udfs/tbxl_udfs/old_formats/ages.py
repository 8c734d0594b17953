"""TBXL_AGES, which the sheet Age curve of format 1 calls."""

from tbxl import InputError
from tbxl.age.counts import COLUMNS, age_table
from tbxl.core.notes import Note
from tbxl.inputs import kinds
from tbxl.inputs.tables.numbers import groups_in_use
from tbxl.typing import Floats
from tbxl.wording.trends import UNUSABLE
from tbxl_udfs.arguments import column
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import DESIGN_EFFECT, LEVEL, down, note_rows
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS
from tbxl_udfs.sheet_functions.ages import METHOD


def _without_unused_groups(given: dict[str, Cells]) -> dict[str, Cells]:
    """Blank the age groups that are not used because their rows have a mean age."""
    if "age_group" in given and "mean_age" in given:
        groups, means = given["age_group"].flat, given["mean_age"].flat
        if len(groups) == len(means):
            return given | {
                "age_group": Cells.of(groups[:1] + groups_in_use(groups, means)[1:], "age_group")
            }
    return given


@cell_function(
    OF_OLD_WORKBOOKS,
    example=(down("0-4", "5-9"), None, down(400, 500), down(8, 30)),
    prepare=_without_unused_groups,
    age_group=column(kinds.AGE_GROUP, "The age group of each row."),
    mean_age=column(kinds.AGE, "Its mean age, which is preferred to the age group."),
    tested=column(kinds.COUNT, "The number tested and read."),
    infected=column(kinds.COUNT, "The number infected."),
    prevalence=column(kinds.FRACTION, "The prevalence, used where a count is lacking."),
    later=column(kinds.FRACTION, "The prevalence in a later survey."),
    method=METHOD,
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
) -> Rows:
    """Mean age, number tested, and prevalence with limits, row for row, for an age table."""
    table = age_table(
        age_group=age_group,
        mean_age=mean_age,
        tested=tested,
        infected=infected,
        prevalence=prevalence,
        later=later,
        method=method,
        design_effect=design_effect,
        level=level,
        pool=False,
    )
    for row, note in enumerate(table["Note"]):
        if isinstance(note, Note) and note.code == UNUSABLE.code:
            raise InputError(note.values["wanted"], note.values["argument"], [None], [row])
    notes = [note for note in table["Note"] if note]
    width = COLUMNS.index("Later prevalence") + 1
    return [*(row[:width] for row in table.to_rows()), *note_rows(notes[:3])]
