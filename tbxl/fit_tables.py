"""Named estimates as a `Table`."""

from collections.abc import Mapping

from tbxl.limits import Estimate
from tbxl.tables import Table


def fit_table(quantities: Mapping[str, Estimate | float]) -> Table:
    """A row for each quantity. A plain number has no limits."""
    rows = []
    for name, quantity in quantities.items():
        estimate = quantity if isinstance(quantity, Estimate) else Estimate(float(quantity))
        rows.append([name, estimate.value, estimate.lower, estimate.upper])
    return Table(("Quantity", "Estimate", "Lower", "Upper"), rows)
