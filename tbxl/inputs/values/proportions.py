"""A proportion as a user states it: a percentage such as 81%, or counts such as 81/100."""

import math
from typing import Any, NamedTuple

from tbxl.core.errors import InputError
from tbxl.inputs import kinds

_WANTED = "give a proportion such as 81% or 0.81, or counts such as 81/100."


class Proportion(NamedTuple):
    """A proportion and its denominator. With no denominator, it is treated as exact."""

    value: float
    people: float = math.inf

    def __str__(self) -> str:
        """Write it as `of` reads it."""
        if math.isinf(self.people):
            return f"{100 * self.value:.10g}%"
        return f"{self.value * self.people:.0f}/{self.people:.0f}"

    @classmethod
    def of(cls, given: Any, argument: str) -> "Proportion":
        """Read a number, a percentage, text such as "81/100", or a pair of counts."""
        if isinstance(given, Proportion):
            return given
        parts = given.split("/") if isinstance(given, str) else given
        if isinstance(parts, list | tuple) and len(parts) == 2:
            # What cannot be read is NaN, which fails every comparison.
            part, whole = kinds.COUNT.read(list(parts)).values.tolist()
            if 0 < part <= whole < math.inf and part % 1 == 0 and whole % 1 == 0:
                return cls(part / whole, whole)
        elif not isinstance(given, list | tuple):
            value = float(kinds.FRACTION.read([given]).values[0])
            if 0 < value <= 1:
                return cls(value)
        raise InputError(
            _WANTED, argument, [given if isinstance(given, str | float | int) else str(given)]
        )
