"""The error that every estimator raises for input that it cannot use."""

from collections.abc import Sequence


class InputError(ValueError):
    """An error for input from which no valid result can be calculated.

    ``wanted`` gives the cause and how to fix it. ``rows`` are the positions, from 0, of the invalid
    elements of ``argument``, and ``values`` are those elements. An invalid scalar has a value and
    no row. An error in the data as a whole has neither.
    """

    def __init__(
        self,
        wanted: str,
        argument: str = "",
        values: Sequence[object] = (),
        rows: Sequence[int] = (),
    ) -> None:
        super().__init__(wanted, argument, values, rows)
        self.wanted = wanted
        self.argument = argument
        self.values = values
        self.rows = rows

    def __str__(self) -> str:
        place = f"{self.argument}, row {self.rows[0] + 1}," if self.rows else self.argument
        if self.values:
            return f"{place} is {shown(self.values[0])}: {self.wanted}"
        return f"{self.argument}: {self.wanted}" if self.argument else self.wanted


def shown(value: object) -> str:
    """Format a value for use in a message."""
    if value is None or value == "" or value != value:
        return "blank"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = str(value).removesuffix(" 00:00:00")
    text = text if len(text) <= 40 else text[:37] + "..."
    return f'"{text}"' if isinstance(value, str) else text
