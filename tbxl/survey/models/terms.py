"""The covariates of a model, which are columns of numbers or of categories."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core import arrays
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.typing import Floats

# A column that mixes numbers and text, such as "0, 1, 2, 3+", may have this many categories.
MOST_MIXED_CATEGORIES = 10
MIXED = "the column mixes numbers with text. Clear this cell, or write every category as text."


@dataclass(frozen=True)
class Term:
    """One covariate of a model.

    ``values`` has one element per row: a number, the index of a category, or NaN. ``categories`` is
    the number of categories, or 0 for a numeric term.
    """

    name: str
    values: Floats
    categories: int = 0

    @classmethod
    def of(cls, name: str, column: Any) -> "Term":
        """Make a term from a column.

        Numbers give a numeric term. Text, `Labels` and a pandas categorical give categories.
        """
        is_categorical = getattr(getattr(column, "dtype", None), "name", "") == "category"
        if not isinstance(column, Labels) and not is_categorical:
            column = arrays.plain(column)
            if not _holds_categories(column):
                return cls._of_numbers(name, check.floats(column, "adjust_for"))
        labels = Labels.of(column)
        return cls(name, labels.codes, max(len(labels.names), 1))

    @classmethod
    def _of_numbers(cls, name: str, values: Floats) -> "Term":
        check.require(~(np.abs(values) > 1e100), "adjust_for", values, "give a finite number.")
        # Subtract the minimum, so that large numbers such as dates do not look like a constant.
        return cls(name, values - np.fmin.reduce(values, axis=None, initial=np.inf))


def terms_of(given: Any, rows: int) -> list[Term]:
    """Make terms from one column, a data frame, a mapping or list of columns, or a 2-D array."""
    if given is None:
        return []
    if isinstance(given, Mapping) or hasattr(given, "columns"):
        named = [(str(name), column) for name, column in given.items()]
    elif isinstance(given, np.ndarray) and given.ndim == 2:
        named = _by_place(list(given.T))
    elif isinstance(given, list | tuple) and given and _is_column(given[0]):
        are_rows = len(given) == rows and all(isinstance(row, list | tuple) for row in given)
        named = _by_place(list(zip(*given, strict=False) if are_rows else given))
    else:
        named = _by_place([given])
    terms = [Term.of(name, column) for name, column in named]
    for term in terms:
        if term.values.shape != (rows,):
            wanted = f"give {rows:,} values in {term.name}, one for each result."
            raise InputError(wanted, "adjust_for")
    return terms


def _is_column(given: Any) -> bool:
    return isinstance(given, Labels) or np.ndim(given) > 0


def _by_place(columns: list[Any]) -> list[tuple[str, Any]]:
    """Name each column by its position, unless it is a pandas column that has a name."""
    return [
        (str(getattr(column, "name", None) or f"column {place}"), column)
        for place, column in enumerate(columns, 1)
    ]


def _holds_categories(column: Any) -> bool:
    """Tell whether a column contains text, and so is categorical.

    Raises InputError if it mixes text with numbers and has too many distinct values.
    """
    if column.dtype.kind != "O":
        return False
    cells = column.ravel().tolist()
    distinct = set(cells) - {None}
    if not any(isinstance(cell, str) for cell in distinct):
        return False
    if len(distinct) > MOST_MIXED_CATEGORIES and any(isinstance(cell, Real) for cell in distinct):
        row = next(row for row, cell in enumerate(cells) if isinstance(cell, str))
        raise InputError(MIXED, "adjust_for", [cells[row]], [row])
    return True
