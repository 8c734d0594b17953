"""Integer codes for the names of clusters, strata and groups."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from tbxl.core import arrays
from tbxl.core.text import label_key, label_text
from tbxl.typing import Floats, Ints
from tbxl.wording.survey import NO_GROUP


@dataclass(frozen=True)
class Labels:
    """A column of labels, stored as codes and names.

    ``codes`` is each row's position in ``names``, or NaN if the row has no label.
    """

    codes: Floats
    names: Sequence[Any]

    @classmethod
    def of(cls, given: Any) -> "Labels":
        """Encode a column of labels.

        Labels that differ only in case, spacing or final punctuation are treated as the same.

        >>> labels = Labels.of(["school 10", "School 2", None, "school 2 "])
        >>> labels.codes.tolist(), labels.names
        ([1.0, 0.0, nan, 0.0], ['School 2', 'school 10'])
        """
        if isinstance(given, Labels):
            return given
        array = arrays.plain(given)
        if array.dtype.kind in "fiub":
            return cls._of_numbers(array)
        if array.dtype.kind == "M":
            array = array.astype("datetime64[s]")
        cells = array.ravel().tolist()
        texts = {cell: label_text(cell) for cell in set(cells) if cell is not None}
        keys = {cell: label_key(text) for cell, text in texts.items()}
        # If a label has several spellings, the first in alphabetical order is its name.
        spelt = {keys[cell]: cell for cell in sorted(texts, key=texts.__getitem__, reverse=True)}
        are_texts = any(isinstance(cell, str) for cell in texts)
        order = sorted(spelt, key=_natural if are_texts else spelt.__getitem__)
        position = {key: place for place, key in enumerate(order)}
        code = {cell: position[key] for cell, key in keys.items()}
        codes = np.array(list(map(code.get, cells)), dtype=np.float64)
        return cls(codes.reshape(array.shape), [spelt[key] for key in order])

    @classmethod
    def _of_numbers(cls, array: Any) -> "Labels":
        known = array == array
        distinct, places = numbered(array[known])
        codes = np.full(array.shape, np.nan)
        codes[known] = places
        return cls(codes, distinct.astype(array.dtype).tolist())

    @cached_property
    def groups(self) -> Ints:
        """The codes as whole numbers, with -1 for a row that has no label."""
        return np.fmax(self.codes, -1).astype(np.intp)

    def with_blanks_named(self, people: Floats) -> "Labels":
        """Return these labels with an extra group for the ``people`` who have no label, if any."""
        blank = np.isnan(self.codes)
        if not people[blank].any():
            return self
        return Labels(np.where(blank, len(self.names), self.codes), [*self.names, NO_GROUP()])

    def among(self, people: Floats) -> "Labels":
        """Keep only the labels that at least one of these ``people`` has, and renumber them."""
        used = np.bincount(self.groups + 1, people, len(self.names) + 1)[1:] > 0
        renumbered = np.append(np.where(used, np.cumsum(used) - 1, np.nan), np.nan)
        names = [name for name, is_used in zip(self.names, used, strict=True) if is_used]
        return Labels(renumbered[self.groups], names)


def numbered(labels: Floats) -> tuple[Floats, Ints]:
    """Return the sorted distinct values, and the position of each element among them.

    Small non-negative integers are counted instead of sorted, which is faster.
    """
    if len(labels) and labels.min() >= 0 and labels.max() < 4 * len(labels) + 1024:
        whole = labels.astype(np.intp)
        if (whole == labels).all():
            present = np.bincount(whole) > 0
            return np.flatnonzero(present).astype(np.float64), (np.cumsum(present) - 1)[whole]
    return np.unique(labels, return_inverse=True)


@lru_cache(4096)
def _natural(text: str) -> list[Any]:
    """Return a sort key that puts "2" before "10"."""
    parts = re.split(r"([0-9]{1,18})", text)
    return [(int(part), part) if i % 2 else part for i, part in enumerate(parts)]
