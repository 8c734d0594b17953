"""The adapter, called as Excel calls it: through xlwings's CallUDF, call_udf and decorators."""

from datetime import date

import pytest

from excel_com import MISSING, as_rows, call, com_date, com_error, over_com
from tbxl_udfs import FUNCTIONS

RISK = 1 - (1 - 0.0817) ** (1 / 6.5)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_example_equals_the_direct_call(name):
    function = FUNCTIONS[name]
    omitted = [MISSING] * (len(function.arguments) - len(function.example))
    result = as_rows(call(name, *over_com(function.example), *omitted))
    assert result == as_rows(function.strictly(*function.example))
    assert {type(cell) for row in result for cell in row} <= {float, str, bool}


def test_shapes_are_kept():
    risk = pytest.approx(RISK)
    assert call("ARTI", 0.0817, 6.5) == risk
    assert call("ARTI", ((0.0817,),), 6.5) == risk
    assert call("ARTI", ((0.0817,), (0.0817,)), 6.5) == [[risk], [risk]]
    # xlwings hands a single row to VBA as a flat array, which Excel lays across.
    assert call("ARTI", ((0.0817, 0.0817),), 6.5) == [risk, risk]
    assert call("ARTI", (0.0817, 0.0817), 6.5) == [risk, risk]


def test_zero_is_not_blank_and_blank_is_not_zero():
    assert call("ARTI", ((0.0,), (None,), ("",)), 6.5) == [[0.0], [""], [""]]


@pytest.mark.parametrize(
    ("number", "text"),
    [(2007, "#DIV/0!"), (2042, "#N/A"), (2045, "#SPILL!"), (2050, "#CALC!"), (2099, "#ERROR!")],
)
def test_an_error_cell_is_refused_by_name(number, text):
    alone = call("EXPECTED_PREVALENCE", 0.01, 6.5, com_error(number))
    in_a_column = call("POOLED_PREVALENCE", ((1.0,), (com_error(number),)), ((9.0,), (9.0,)))
    for message in (alone, in_a_column):
        assert message.startswith("#TBXL!")
        assert text in message


def test_a_date_is_read_as_that_day():
    expected = FUNCTIONS["SURVEY_YEAR"](date(1975, 7, 2))
    assert expected == pytest.approx(1975.5)
    assert call("SURVEY_YEAR", com_date(1975, 7, 2)) == expected
    assert call("SURVEY_YEAR", com_date(1975, 7, 2), date1904=True) == expected


def test_a_serial_number_is_read_in_the_workbooks_date_system():
    # Microsoft's example: 5 July 2011 is 40729 in the 1900 system and 39267 in the 1904 system.
    expected = pytest.approx(2011 + 185.5 / 365)
    assert call("SURVEY_YEAR", 40729.0) == expected
    assert call("SURVEY_YEAR", 39267.0, date1904=True) == expected
    assert call("SURVEY_YEAR", 1975.0, date1904=True) == 1975.5
    assert call("POOLED_PREVALENCE", 10_000.0, 40_000.0, date1904=True) == 0.25


def test_an_age_group_that_became_a_date_is_noticed():
    assert "into a date" in call("MEAN_AGE", com_date(2024, 5, 9))


def test_long_text_gives_a_message_that_fits_in_an_array():
    first, second = call("ARTI", (("x" * 400,), (0.0817,)), 6.5)
    assert first[0].startswith("#TBXL!")
    assert len(first[0]) < 255
    assert second == [pytest.approx(RISK)]


@pytest.mark.parametrize("given", [("WITHDRAWN", 1.0), ("ARTI", *[0.5] * 30)])
def test_an_addin_of_another_version_is_told_to_install_again(given):
    assert "tbxl install excel" in call(*given)
