"""Skin-test readings that are not a single size: two diameters, a wide class, or a word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl.checks import LARGEST_SIZE
from tbxl.core.notes import Note
from tbxl.core.text import folded, label_text, shortened
from tbxl.inputs import kinds
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.values.encoded import Encoded
from tbxl.inputs.values.vocabulary import MISSING_CODES, WORDS
from tbxl.wording import reading as say

DIAMETERS = {"first": "the first, or transverse, one", "mean": "their mean", "larger": "the larger"}
_SIZE = r"(\d{1,2}(?:[.,]\d)?) ?(?:mm)?"
TWO_DIAMETERS = re.compile(rf"{_SIZE} ?[x×*] ?{_SIZE}")
# A single letter, or yes and no, could mean anything among sizes.
NEGATIVE = (WORDS["negative"] - WORDS["no"]) | WORDS["nothing"]
_POSITIVE = WORDS["positive"] - WORDS["yes"] - {"p"}
# "Negative" usually means under this many mm.
_USUAL_CUTOFF = 10


def one_diameter(cells: Sequence[Any], choice: str | None, role: str) -> Sequence[Any]:
    """Replace each cell such as "12x14" by one size. Without a ``choice``, raise a `Question`."""
    texts = (cell for cell in Encoded.of(cells).distinct if isinstance(cell, str))
    pairs = {cell: found for cell in texts if (found := TWO_DIAMETERS.fullmatch(folded(cell)))}
    if not pairs:
        return cells
    if choice is None:
        row = next(row for row, cell in enumerate(cells) if cell in pairs)
        answers = [Answer(f"you want {m}", settings={"diameters": k}) for k, m in DIAMETERS.items()]
        cause = "it gives two diameters. Which size does your protocol use?"
        raise Question(cause, role, [cells[row]], [row], code="diameters", answers=answers)
    sizes = {}
    for cell, found in pairs.items():
        one, other = (float(size.replace(",", ".")) for size in found.groups())
        sizes[cell] = {"first": one, "mean": (one + other) / 2, "larger": max(one, other)}[choice]
    return list(map(sizes.get, cells, cells))


@dataclass(frozen=True)
class Reduced:
    """A column whose inexact readings have been replaced, and the warning that says how."""

    cells: list[Any]
    warning: Note
    are_words: bool


def reduced(cells: Sequence[Any], heading: str, cutoff: float, role: str) -> Reduced | None:
    """Read a column of sizes that has wide classes or words among them; or return None.

    Where all of those are small reactions, they become 0 mm and the other sizes are kept.
    Otherwise every reading becomes positive or negative at the cut-off.
    """
    distinct = Encoded.of(cells).distinct
    if not any(isinstance(cell, str) and not cell.isdecimal() for cell in distinct):
        return None
    read = kinds.SIZE_CLASS.read(distinct)
    widths = np.zeros(len(distinct)) if read.widths is None else read.widths
    is_size = ~read.blank & ~(np.isin(read.values, MISSING_CODES) & (read.values > LARGEST_SIZE))
    sizes = read.values[is_size]
    # Codes such as 1 and 2 are not sizes, and neither are laboratory values.
    if not len(sizes) or (sizes % 0.5).any() or not (sizes.max() > 3 and sizes.min() >= 0):
        return None
    if sizes.max() > LARGEST_SIZE:
        return None
    reach = np.where(np.isinf(widths), 0, np.maximum(widths - 1, 0) / 2)
    highest = np.where(np.isinf(widths), np.inf, read.values + reach)
    ends = zip(read.values - reach, highest, strict=True)
    spans = {cell: span for cell, span, known in zip(distinct, ends, is_size, strict=True) if known}
    too_wide = kinds.NARROW_SIZE.read(distinct).faults.keys() - read.faults.keys()
    inexact = {distinct[place] for place in too_wide}
    # Among words, one stray number is more likely a code than a size.
    if not inexact and (len(sizes) < 2 or sizes.max() < _USUAL_CUTOFF):
        return None
    smallest = min((low for low, _ in spans.values() if low > 0), default=_USUAL_CUTOFF)
    for cell in (cell for cell in distinct if isinstance(cell, str)):
        if folded(cell) in NEGATIVE:
            is_none = folded(cell) in WORDS["nothing"]
            spans[cell] = 0, 0 if is_none else min(smallest, _USUAL_CUTOFF) - 1
            inexact.add(cell)
        elif folded(cell) in _POSITIVE:
            spans[cell] = _USUAL_CUTOFF, np.inf
            inexact.add(cell)
    if not inexact or (len(sizes) == 2 and len(inexact) == 2 and np.isinf(widths).any()):
        # The two sides of one cut-off are results already.
        return None

    rows = [row for row, cell in enumerate(cells) if cell in inexact]
    for row in (row for row in rows if spans[cells[row]][0] < cutoff <= spans[cells[row]][1]):
        cause = f"that could be on either side of the cut-off of {cutoff:g} mm."
        raise Question(f"{cause} Give its size, or another cut-off.", role, [cells[row]], [row])
    named = {
        "heading": shortened(heading, 30),
        "example": shortened(label_text(cells[rows[0]]), 14),
    }
    if all(spans[cell][0] == 0 for cell in inexact):
        zeros = [0.0 if cell in inexact else cell for cell in cells]
        return Reduced(zeros, say.SMALL_AS_ZERO(**named, cells=len(rows)), are_words=False)
    words = {cell: "positive" if low >= cutoff else "negative" for cell, (low, _) in spans.items()}
    warning = say.CLASSES_AS_WORDS(**named, cutoff=cutoff)
    return Reduced(list(map(words.get, cells, cells)), warning, are_words=True)
