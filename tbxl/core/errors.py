"""The error that every estimator raises for input it cannot answer."""

from collections.abc import Sequence


class InputError(ValueError):
    """Input that has no honest answer.

    ``wanted`` is the cause and remedy. ``rows`` are the positions, from 0, of every faulty
    element of ``argument``, and ``values`` what stands there. A faulty single value has a
    value and no row. A fault of the data as a whole has neither.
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
    """A value as a message quotes it."""
    if value is None or value == "" or value != value:
        return "blank"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = str(value).removesuffix(" 00:00:00")
    text = text if len(text) <= 40 else text[:37] + "..."
    return f'"{text}"' if isinstance(value, str) else text
