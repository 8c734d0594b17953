"""Cells of sizes or classes, as the library's distribution."""

from tbxl.distribution import Distribution
from tbxl.typing import Floats
from tbxl_udfs.parsing.kind import Parsed


def distribution_of(sizes: Parsed, counts: Floats | None) -> Distribution:
    return Distribution.of(sizes.values, counts, sizes.widths)
