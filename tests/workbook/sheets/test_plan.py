from helpers import down, empty_template
from tbxl_udfs.sheet_functions.clusters import TBXL_CLUSTERS
from tbxl_workbook import importing, sheets
from tbxl_workbook.importing.request import Request
from tbxl_workbook.model import Data, Target

CLUSTERS = {"cluster": ["Hill", "Lake", None, "Town", "Port"], "size": [100, 300, None, 200, 400]}


def test_plan_selects_the_clusters_that_one_survey_needs_and_its_list_is_carried_over(tbxl):
    book = sheets.build({"plan": Data(CLUSTERS, settings={"start": 0.5})}, Target.LIBREOFFICE)
    # 2,464 to read are 2,738 to list, in clusters of 100.
    assert sum(row[3] for row in book.results["Clusters"][1:]) == 28
    read = importing.read(tbxl.write("plan.xlsx", book.content()), Request())[0]["plan"]
    assert (read.columns, read.settings["start"]) == (CLUSTERS, 0.5)


def test_those_that_are_hit_are_listed_by_name():
    # The hits fall at 250 and 750.
    assert TBXL_CLUSTERS(*map(down, CLUSTERS.values()), 2, 0.5)[1:] == [
        [2, "Lake", 300, 1, 0.6, 1 / 0.6],
        [5, "Port", 400, 1, 0.8, 1.25],
    ]


def test_the_start_is_never_guessed():
    assert "Random start" in TBXL_CLUSTERS(*map(down, CLUSTERS.values()), 2)


def test_in_libreoffice_a_pasted_list_is_selected_from(calc, tbxl):
    with calc.open(tbxl.write("plan.xlsx", empty_template(Target.LIBREOFFICE))) as book:
        book.write("Clusters!A6:B10", [list(row) for row in zip(*CLUSTERS.values(), strict=True)])
        book.write("plan_start", 0.5)
        book.write("plan_number", 2)
        book.recalculate(hard=False)
        assert [row[1] for row in book.read("Plan!H8:L10")] == ["Lake", "Port", ""]
