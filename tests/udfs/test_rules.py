"""The rules that every cell function keeps."""

import math
import re
import subprocess
import sys
from datetime import date, datetime
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tbxl_udfs as udfs
from helpers import down

EVERY = pytest.mark.parametrize("function", udfs.FUNCTIONS.values(), ids=list(udfs.FUNCTIONS))
RISK = 1 - 0.9 ** (1 / 5)


def flat(result):
    return [cell for row in result for cell in row] if isinstance(result, list) else [result]


def test_a_single_cell_is_repeated_and_the_shape_kept():
    assert udfs.ARTI([[0.1, None], ["", 0]], 5) == [[pytest.approx(RISK), ""], ["", 0]]
    assert udfs.ARTI([[0.1]], 5) == [[pytest.approx(RISK)]]
    assert udfs.ARTI(None, 5) == ""


def test_a_bad_row_gives_a_message_in_that_row_alone():
    good, percent, young, error = flat(
        udfs.ARTI(down([0.1, 8.17, 0.1, "#DIV/0!"]), down([5, 5, 0, 5]))
    )
    assert good == pytest.approx(RISK)
    assert re.match(r"#TBXL! prevalence, row 2, is 8.17: .*percentage", percent)
    assert young.startswith("#TBXL! age, row 3, is 0:")
    assert error.startswith('#TBXL! prevalence, row 4, is "#DIV/0!"')


def test_a_refusal_is_passed_on_even_from_the_top_of_a_column():
    message = udfs.ARTI(8.17, 5)
    assert udfs.RISK_YEAR(1980, message) == message
    assert udfs.TREND_SLOPE(down([message, 0.02, 0.01]), down([1960, 1970, 1980])) == message
    assert udfs.TEN_DAM_PREVALENCE(message) == message


def test_whole_columns_work_and_rows_are_counted_from_their_top():
    sizes, counts = ["mm", 0, 12, None, *[None] * 2000], ["n", 5, 3, 9, *[""] * 2000]
    assert udfs.CUTOFF_INFECTED(down(sizes), down(counts)) == 3
    assert udfs.CUTOFF_INFECTED([sizes], [counts]) == 3
    assert udfs.REACTION_TABLE(down(sizes), down(counts))[-1][1].endswith("no reading: 9.")
    assert "sizes, row 3, is -1" in udfs.CUTOFF_INFECTED(down(["mm", 4, -1]))


@pytest.mark.parametrize(
    ("sizes", "counts", "message"),
    [
        ([0, 10, 12], [5, 3], "equal length"),
        (["1O", 10, 12], [5, 3, 1], "row 1"),
        (["mm", 10, 12], [5, 3, 1], "row 1"),
        ([0, True, 12], [5, 3, 1], "TRUE"),
        ([0, 10, 12], [None, None, None], "no readings"),
    ],
)
def test_columns_that_do_not_fit_are_refused(sizes, counts, message):
    assert message in udfs.CUTOFF_INFECTED(down(sizes), down(counts))


def test_a_half_filled_row_is_refused_and_an_empty_one_passed_over():
    assert "years, row 2, is blank" in udfs.TREND_SLOPE(
        down([0.04, 0.03, 0.01]), down([0, None, 2])
    )
    assert udfs.TREND_SLOPE(down([0.04, None, 0.01]), down([0, None, 2])) == pytest.approx(0.5)


@EVERY
def test_the_example_answers_and_the_help_fits_excel(function):
    assert not any(str(cell).startswith("#TBXL!") for cell in flat(function(*function.example)))
    assert 0 < len(function.summary) < 255
    assert all(0 < len(argument.explained) < 255 for argument in function.arguments)
    assert not re.fullmatch(r"[A-Z]{1,3}\d+", function.name)


CELLS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-2, 40),
    st.floats(0, 1),
    st.floats(),
    st.sampled_from(
        ["", "-", "5-9", "30+", "#N/A", "Note", "Total", "1,234", "1e999", "pos", 1975]
    ),
    st.text(max_size=6),
    st.dates(),
    st.just(datetime(2020, 5, 9, 12)),
)
GRIDS = st.one_of(
    st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=1, max_size=6)
    for width in (1, 2, 3)
)
CHANGES = st.sampled_from(["keep", "keep", "keep", "cell", "cell", "grid"])


@st.composite
def spoilt(draw, value):
    """An example's argument as it is, with one cell changed, or replaced by anything."""
    how = draw(CHANGES)
    if how == "cell" and isinstance(value, list):
        rows = [list(row) for row in value]
        row = rows[draw(st.integers(0, len(rows) - 1))]
        row[draw(st.integers(0, len(row) - 1))] = draw(CELLS)
        return rows
    return value if how == "keep" else draw(CELLS if how == "cell" else GRIDS)


@cache
def spoilt_arguments(function):
    example = [*function.example, *[None] * (len(function.arguments) - len(function.example))]
    return st.tuples(*map(spoilt, example))


@EVERY
@settings(max_examples=60)
@given(data=st.data())
def test_any_cells_give_finite_values_or_a_message(function, data):
    result = function(*data.draw(spoilt_arguments(function)))
    if isinstance(result, list):
        assert len({len(row) for row in result}) == 1
    for cell in flat(result):
        assert type(cell) in (float, int, str, bool)
        if isinstance(cell, str):
            assert len(cell) < 255
            assert "failed inside tbxl" not in cell
        else:
            assert math.isfinite(cell)


def test_importing_the_functions_loads_no_heavy_library():
    code = "import sys; from tbxl_udfs import FUNCTIONS; "
    code += "print([m for m in ('pandas', 'scipy') if m in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_date_is_no_age_group():
    for mangled in (date(2026, 5, 9), 46151):
        assert "into a date" in udfs.MEAN_AGE(mangled)
        assert "into a date" in udfs.ARTI(0.1, mangled)
