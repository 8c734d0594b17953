"""A workbook filled in any released format opens whole, and its formulas still calculate.

Each file in formats/ holds the papers' examples, and 900 simulated rows in People and in Retest.
"""

from pathlib import Path

import openpyxl
import pytest

from helpers import labelled
from tbxl_workbook import importing
from tbxl_workbook.importing.request import Request


@pytest.fixture(params=[1])
def released(request):
    return Path(__file__).parent / f"formats/{request.param}.xlsx"


def test_its_data_and_settings_are_read(tbxl, released):
    filled, _ = importing.read(released, Request())
    lengths = {"people": 900, "retest": 900, "surveys": 121, "ages": 9, "areas": 36, "readings": 30}
    assert {key: filled[key].length for key in lengths} == lengths
    assert sum(n or 0 for row in filled["bcg"].matrix[1:] for n in row[1:]) == 1500
    assert (filled["people"].settings["mode"], filled["people"].settings["reversion"]) == (17, 0.2)
    # Cauthen, Pio and ten Dam give 3.6% a year.
    trend = labelled(tbxl.tables(released)["Trends"])["Cameroon: Yaounde"]
    assert trend["Annual decline"] == pytest.approx(0.036, abs=0.0005)


def test_its_formulas_still_give_numbers(calc, released):
    with calc.open(released) as book:
        book.recalculate()
        for sheet in openpyxl.load_workbook(released, data_only=True, read_only=True):
            if sheet.sheet_state != "visible":
                continue
            for before, after in zip(sheet.values, book.read_sheet(sheet.title), strict=False):
                for stored, found in zip(before, after, strict=False):
                    assert isinstance(found, float) or not isinstance(stored, float), sheet.title
