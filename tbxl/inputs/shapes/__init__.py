"""Rewrite tables that do not have one row for each person or visit as line lists."""

from collections.abc import Mapping

from tbxl.inputs.layout.headings import Header
from tbxl.inputs.shapes.blocks import from_blocks
from tbxl.inputs.shapes.counts import from_counts
from tbxl.inputs.shapes.wide_visits import from_visits


def as_line_list(header: Header, names: Mapping[str, str]) -> Header:
    """Return a table as a line list, or as it is if it has no other shape.

    ``names`` has the heading that the user chose for each role. A table is never rewritten in a
    way that loses one of those columns.
    """
    reshaped = from_blocks(header) or from_counts(header, names) or from_visits(header)
    kept = (name for role, name in names.items() if name and role not in TABLE_ROLES)
    return reshaped if reshaped and all(map(reshaped.named, kept)) else header


# These name the columns of the table as it was.
TABLE_ROLES = ("tested", "infected", "uninfected")
