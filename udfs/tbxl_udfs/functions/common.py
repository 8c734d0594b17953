"""Arguments and result layouts that several functions share."""

from collections.abc import Iterable, Mapping
from typing import Any

from tbxl import Estimate
from tbxl.inputs import kinds
from tbxl_udfs.arguments import column, setting

Table = list[list[Any]]

LEVEL = setting(kinds.FRACTION, "The confidence level of the limits.")
COUNTS = column(kinds.COUNT, "The number of people in each row. Without it, a row is one person.")
DESIGN_EFFECT_HELP = "How many times the sample design multiplies the variance."
DESIGN_EFFECT = setting(kinds.NUMBER, DESIGN_EFFECT_HELP)


def down(*values: object) -> Table:
    """Values as one column, for an example."""
    return [[value] for value in values]


def note_rows(notes: Iterable[str]) -> Table:
    return [["Note", note] for note in notes]


def left_out(people: float, reason: str) -> list[str]:
    return [f"Left out, with {reason}: {people:,.10g}."] if people else []


def fit_table(quantities: Mapping[str, Estimate | float | str], notes: Iterable[str] = ()) -> Table:
    table: Table = [["Quantity", "Estimate", "Lower", "Upper"]]
    for label, q in quantities.items():
        table.append([label, q.value, q.lower, q.upper] if isinstance(q, Estimate) else [label, q])
    return table + note_rows(notes)
