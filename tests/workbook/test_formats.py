"""A workbook filled in any released format opens whole, and still gives its stored values.

Each file in formats/ holds the papers' examples, and 900 simulated rows in People and in Retest.
"""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils import rows_from_range

from helpers import labelled, records
from tbxl_workbook import importing
from tbxl_workbook.importing.request import Request

# By format: why a stored value has been corrected, and its cells.
CORRECTED = {
    1: {
        "The mixture allows for skewed shapes and for scars, and groups share its infected": [
            *(f"Report!E{row}:N{row}" for row in (23, *range(131, 168, 4))),
            "Readings!I17:M17",
            "Readings!F44:G45",
            "Functions!C436:E438",
            "Functions!D449:F451",
        ],
        "With a mode that is found, the mirror's limits carry its real error": [
            "Readings!I14:J14",
            "Readings!L14:M14",
            "Functions!G582:H582",
        ],
        "Least-squares limits allow for groups of unequal size": [
            "Age curve!J16:K16",
            "Age curve!M16:N16",
            "Functions!D162:E162",
            "Functions!G162:H162",
        ],
        "Ten Dam's limits allow for the count's running low, and for failed vaccinations": [
            "BCG!B12:B13"
        ],
        "Narain's upper limits count the new reactions that miss his band": ["Retest!L24:L31"],
        "A trend is fitted to the risks, which this example rounds": ["Functions!I557"],
    },
    2: {},
    3: {
        "With few events or few people, limits of conversion and reversion are exact ones": [
            "Retest results!F33:F35",
            "Retest results!C37",
            "Retest results!F37",
        ],
    },
    4: {},
}


@pytest.fixture(params=CORRECTED)
def version(request):
    return request.param


@pytest.fixture
def released(version):
    return Path(__file__).parent / f"formats/{version}.xlsx"


def test_its_data_and_settings_are_read(tbxl, released):
    filled, _ = importing.read(released, Request())
    lengths = {"people": 900, "retest": 900, "surveys": 121, "ages": 9, "areas": 36, "readings": 30}
    assert {key: filled[key].length for key in lengths} == lengths
    assert sum(n or 0 for row in filled["bcg"].matrix[1:] for n in row[1:]) == 1500
    assert (filled["people"].settings["mode"], filled["people"].settings["reversion"]) == (17, 0.2)
    assert len(filled["people"].columns) == 8
    tables = tbxl.tables(released)
    assert "Setting" in [row[0] for row in tables["Groups"]]
    # Cauthen, Pio and ten Dam give 3.6% a year.
    trend = labelled(tables["Trends"])["Cameroon: Yaounde"]
    assert trend["Annual decline"] == pytest.approx(0.036, abs=0.0005)


def test_format_3s_own_settings_are_read(tbxl):
    tables = tbxl.tables(Path(__file__).parent / "formats/3.xlsx")
    summary = " ".join(text for (text,) in tables["Summary"])
    assert "age >= 7" in summary
    assert {"Girls", "Boys"} <= {row[1] for row in tables["Groups"]}
    assert any("set the main method to auto" in text for (text,) in tables["Warnings"])
    assert {row[-4] for row in tables["Comparisons"][1:]} == {"Cut-off 10 mm"}
    assert any("Girls" in row[1] and "Rural" in row[1] for row in tables["Groups"])


def test_format_4s_own_settings_are_read(tbxl):
    path = Path(__file__).parent / "formats/4.xlsx"
    settings = importing.read(path, Request())[0]["people"].settings
    assert (settings["smallest_group"], settings["project_to"]) == (7, 2030)
    assert (settings["main_method"], settings["skin_test"]) == ("auto", "tuberculin")
    # Cauthen, Pio and ten Dam print these risks for Yaounde in 1964 and 1984.
    earlier = records(tbxl.tables(path)["Earlier surveys"])
    assert [row["Annual risk"] for row in earlier[:2]] == pytest.approx([0.0132, 0.0064], abs=5e-5)


def test_its_formulas_still_give_their_values(calc, version, released):
    places = (place.split("!") for listed in CORRECTED[version].values() for place in listed)
    corrected = {
        (tab, cell) for tab, cells in places for row in rows_from_range(cells) for cell in row
    }
    compared = 0
    with calc.open(released) as book:
        book.recalculate()
        for sheet in openpyxl.load_workbook(released, data_only=True, read_only=True):
            if sheet.sheet_state != "visible":
                continue
            for before, after in zip(sheet.rows, book.read_sheet(sheet.title), strict=False):
                for stored, found in zip(before, after, strict=False):
                    if type(stored.value) not in (int, float):
                        continue
                    place = sheet.title, stored.coordinate
                    assert isinstance(found, float), place
                    if place not in corrected:
                        assert found == pytest.approx(stored.value, 1e-6, 1e-9), place
                        compared += 1
    assert compared > 5000
