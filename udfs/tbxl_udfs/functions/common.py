"""Arguments and result layouts that several functions share."""

from collections.abc import Iterable

from tbxl.core.notes import Note
from tbxl.core.tables import NotedTable
from tbxl.inputs import kinds
from tbxl.wording.frequencies import LEFT_OUT
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.cells import Rows

LEVEL = setting(kinds.FRACTION, "The confidence level.")
SIDE = setting(kinds.WORD, 'Which end of the confidence interval: "lower" or "upper".')
COUNTS = column(kinds.COUNT, "The number of people in each row. Without it, a row is one person.")
DESIGN_EFFECT_HELP = "How many times the sample design multiplies the variance."
DESIGN_EFFECT = setting(kinds.NUMBER, DESIGN_EFFECT_HELP)
REVERSION_HELP = "The proportion of positive people who revert each year."


def down(*values: object) -> Rows:
    """Return the values as one column, for use in an example."""
    return [[value] for value in values]


def note_rows(notes: Iterable[str]) -> Rows:
    """Return a table row for each note."""
    return [["Note", note] for note in notes]


def left_out(people: float) -> list[Note]:
    """Return the note that says how many people were left out, or no note if none were."""
    return [LEFT_OUT(people=people)] if people else []


def laid_out(table: NotedTable) -> Rows:
    """Return the headings, the rows, and then a row for each note."""
    return table.to_rows() + note_rows(table.notes)
