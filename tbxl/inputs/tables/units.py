"""Whether a column's bare numbers are fractions, percentages or rates."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tbxl.inputs import kinds
from tbxl.inputs.questions import Answer
from tbxl.inputs.recognition.names import says_percent
from tbxl.inputs.tables.role_columns import RoleColumns
from tbxl.inputs.values.cells import Percent
from tbxl.typing import Bools, Floats

# For each unit, the divisor that turns a bare number into a fraction.
SCALES = {"percent": 100, "fraction": 1, "per-1000": 1000, "per-100000": 100_000}
_NAMES = {
    "percent": "percentages",
    "fraction": "fractions",
    "per-1000": "rates per 1,000",
    "per-100000": "rates per 100,000",
}


def fractions(table: RoleColumns, role: str, units: str | None) -> Floats:
    """Read a column as fractions. Ask for its ``units`` if its heading and cells do not agree."""
    cells = table.cells[role]
    values = table.read(role, kinds.FRACTION).values
    marked = are_marked(cells)
    bare = np.flatnonzero(~marked & ~np.isnan(values))
    if not values[bare].any():
        return values
    largest = int(bare[values[bare].argmax()])
    if units is None:
        units = "percent" if says_percent(table.title(role)) else "fraction"
        if role == "risk":
            # Annual risks are about 1%, so their size says nothing.
            in_doubt = units == "fraction"
        else:
            in_doubt = (units == "percent") != (values[largest] > 1)
        if in_doubt or (units == "fraction" and marked.any()):
            answers = _possible_units(values[largest])
            wanted = "the column could hold percentages or fractions."
            if values[largest] > SCALES["percent"]:
                wanted = (
                    "that is more than 100%. Is the column per 1,000 people, or in another unit?"
                )
            raise table.fault(role, largest, wanted, answers)
    table.remarks.append(f'"{table.heading(role)}" is read as {_NAMES[units]}.')
    return scaled(cells, units)


def scaled(cells: Sequence[Any], units: str) -> Floats:
    """Read cells as fractions, where those with no percent sign are in these units."""
    values = kinds.FRACTION.read(cells).values
    return np.where(are_marked(cells), values, (values / SCALES[units]).round(15))


def are_marked(cells: Sequence[Any]) -> Bools:
    """Tell which cells show a percent sign."""
    return np.array([isinstance(c, Percent) or (isinstance(c, str) and "%" in c) for c in cells])


def _possible_units(largest: float) -> list[Answer]:
    """Offer the units in which the largest value is at most 100%, with the most likely first."""
    is_rate = largest > SCALES["percent"]
    percents = {
        units: 100 * largest / scale
        for units, scale in SCALES.items()
        if largest <= scale and units.startswith("per-") == is_rate
    }
    likeliest_first = sorted(percents, key=lambda units: not 0.1 <= percents[units] < 10)
    return [
        Answer(f"{largest:g} means {percents[units]:.4g}%", settings={"units": units})
        for units in likeliest_first
    ]
