"""An encoded column behaves as the plain list of its cells does."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tbxl.inputs import kinds
from tbxl.inputs.values.encoded import Encoded, from_row

CELLS = st.lists(st.sampled_from([None, "", "mm", "12", "1,5", 0.0, 1.0, 12.0, True, False]))


def typed(cells):
    """Pair each cell with its type, since True equals 1."""
    return [(type(cell), cell) for cell in cells]


@given(CELLS, st.integers(0, 3))
def test_every_step_keeps_the_cells_and_only_their_distinct_values(cells, first):
    column = Encoded.of(cells)
    for found, expected in (
        (column, cells),
        (column.converted(bool), list(map(bool, cells))),
        (from_row(column.under("mm"), first), ["mm", *cells][first:]),
    ):
        assert typed(found) == typed(expected)
        assert typed(found.distinct[place] for place in found.places) == typed(expected)
        assert Counter(typed(found.distinct)) == Counter(set(typed(expected)))
        assert found.tally() == Counter(expected)


@given(CELLS, st.sampled_from([kinds.NUMBER, kinds.SIZE, kinds.LABEL]))
def test_it_is_parsed_as_the_plain_list_is(cells, kind):
    plain, encoded = kind.read(cells), kind.read(Encoded.of(cells))
    np.testing.assert_array_equal(encoded.values, plain.values)
    assert (encoded.faults, list(encoded.names)) == (plain.faults, list(plain.names))


def test_a_cell_cannot_be_replaced():
    with pytest.raises(TypeError, match="cannot be changed"):
        Encoded.of(["12", "0"])[0] = "5"
