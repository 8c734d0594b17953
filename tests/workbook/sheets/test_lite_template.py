"""The template for xlwings Lite: its own code updates it, and LibreOffice calculates the rest."""

import json
import os
import re
import subprocess
import sys
import sysconfig
import zipfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

import calc_harness
import lite_script
import pyodide_runtime
from doors import pasted
from helpers import ROOT, case, empty_template, shared
from tbxl_udfs.adapters.lite_layout import RESULTS_COLUMN
from tbxl_workbook import examples, sheets
from tbxl_workbook.install.lite import module
from tbxl_workbook.model import Target
from tbxl_workbook.writing.lite_book import OUT_OF_DATE

EXTENSION = "xl/webextensions/webextension1.xml"
SUMMARY = "Report!A3"
PYODIDE = os.environ.get("TBXL_PYODIDE")
needs_pyodide = pytest.mark.skipif(not PYODIDE, reason="scripts/test.py --pyodide runs this")


def settings_of(path):
    with zipfile.ZipFile(path) as file:
        found = ElementTree.fromstring(file.read(EXTENSION)).findall(".//{*}property")
    return {each.get("name"): json.loads(each.get("value")) for each in found}


def in_bare_python(given, packages=("numpy", "scipy")):
    """-S leaves out site-packages, and with them this checkout."""
    site = sysconfig.get_path("platlib")
    command = [sys.executable, "-I", "-S", "-B", lite_script.__file__, site, *packages]
    return subprocess.check_output(command, input=given)


def in_pyodide(given):
    script = Path(lite_script.__file__)
    command = ["node", script.with_name("lite_pyodide.mjs"), PYODIDE, script]
    return subprocess.check_output(command, input=given)


def update(book, code, python=in_bare_python, change=lambda _: None, **request):
    """Press the button. Excel would take text with no apostrophe as typed, so none may lack it."""
    snapshot = contents(book)
    change(snapshot)
    request |= {"code": code, "sheets": snapshot}
    done = json.loads(python(json.dumps(request).encode()).splitlines()[-1])
    for tab, row, column, rows in done["writes"]:
        assert tab in ("Workings", "Updates")
        assert all(c[0] == "'" for line in rows for c in line if c and isinstance(c, str))
        typed = [[c[1:] if isinstance(c, str) else c for c in line] for line in rows]
        book.write(f"{tab}!{xl_rowcol_to_cell(row - 1, column - 1)}", typed)
    book.recalculate(hard=False)
    return done


def named_ranges(path):
    """Count the names of ranges: those of each sheet, and under "" those of the whole book."""
    with zipfile.ZipFile(path) as file:
        root = ElementTree.fromstring(file.read("xl/workbook.xml"))
    tabs = {str(at): sheet.get("name") for at, sheet in enumerate(root.iterfind(".//{*}sheet"))}
    ranges = [name for name in root.iterfind(".//{*}definedName") if "!" in name.text]
    return Counter(tabs.get(name.get("localSheetId"), "") for name in ranges)


def written(folder, filled, target):
    path = folder / f"{target}.xlsx"
    path.write_bytes(sheets.build(filled, target).content())
    return path


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    path = tmp_path_factory.mktemp("lite") / "empty.xlsx"
    path.write_bytes(empty_template(Target.LITE))
    return path


@pytest.fixture(scope="module")
def code(empty):
    return settings_of(empty)["main.py"]


@pytest.fixture
def template(calc, empty):
    with calc.open(empty) as book:
        book.recalculate()
        yield book


@pytest.fixture(scope="module")
def kept_open(calc, empty):
    with calc.open(empty) as book:
        book.recalculate()
        yield book, contents(book)


@pytest.fixture
def reused(kept_open):
    """The template, for tests that leave their changes only on People. It is slow to open."""
    book, at_first = kept_open
    yield book
    book.clear("People!A:Z")
    book.clear(f"Workings!{xl_col_to_name(RESULTS_COLUMN)}:AMJ")
    assert contents(book) == at_first


def contents(book):
    """Read every sheet. Workings is too large, and is left empty."""
    return {tab: [] if tab == "Workings" else book.read_sheet(tab) for tab in book.sheets()}


def close_to(rows):
    return [[c if isinstance(c, str) else pytest.approx(c, 1e-6, 1e-9) for c in r] for r in rows]


@pytest.mark.parametrize("python", [in_bare_python, pytest.param(in_pyodide, marks=needs_pyodide)])
def test_every_sheet_equals_the_live_templates(calc, tmp_path, code, python):
    filled = {key: replace(data, source="") for key, data in examples.filled().items()}
    path = written(tmp_path, filled, Target.LITE)
    with calc.open(path) as lite:
        lite.recalculate()
        tabs = [tab for tab in lite.sheets() if tab not in ("Start", "Workings", "Updates")]
        assert [tab for tab in tabs if lite.value(f"{tab}!A2") != OUT_OF_DATE] == ["People"]
        assert update(lite, code, python, names=named_ranges(path), waits=True)["trips"] <= 40
        with calc.open(written(tmp_path, filled, Target.LIBREOFFICE)) as live:
            live.recalculate()
            for tab in tabs:
                assert lite.read_sheet(tab) == close_to(live.read_sheet(tab)), tab


def test_nhanes_pasted_whole_and_a_question_answered(template, code):
    template.write("People!A1", pasted(shared("data/nhanes-2011-tb.csv").read_text()))
    update(template, code)
    template.write("people_column_result", "TBDRUIND")
    assert template.value(SUMMARY) == OUT_OF_DATE
    # The question stays in view while she answers it.
    assert 'If it is "TBDRUIND"' in template.value("Setup!A4")
    update(template, code)
    # R's survey: empty readings are missing, and not 0 mm.
    found = template.read("Numbers!D5:H5")[0]
    assert [found[0], *found[2:]] == pytest.approx([6128, 0.04248905, 0.03032163, 0.05924071])


def test_any_change_shows_at_once_and_hides_the_results(reused, code):
    rows = [["mm", "age", "Village of residence"]]
    rows += [[15 * (n % 4 == 0), 7, f"Upper river {n % 2} bank"] for n in range(1200)]
    reused.write("People!A1", rows)
    update(reused, code)
    for place, cells in [
        ("People!C900", [["Upper rivet 0 bank"]]),
        ("People!A2", [[0], [15]]),
        ("People!A3", [[None]]),
        ("People!B1201", [[7.001]]),
        ("People!A1202", [[0]]),
        ("People!E7", [["late"]]),
        ("people_cutoff", [[12]]),
        ("people_missing_result", [["99"]]),
    ]:
        assert "25.0%" in reused.value(SUMMARY)
        before = [[reused.value(place)], *([reused.value("People!A3")] for _ in cells[1:])]
        reused.write(place, cells)
        shown = [reused.value(f"{tab}!A2") for tab in ("Setup", "Report", "Numbers")]
        assert shown == [OUT_OF_DATE] * 3, place
        assert reused.value("Numbers!F5") == ""
        assert reused.value("Trends!A2") != OUT_OF_DATE
        reused.write(place, before)


def test_her_text_stays_text_and_dates_and_errors_arrive(template, code):
    labels = ["=1+1", "007", "#N/A", "'x"]
    rows = [[15 * (n % 3 == 0), 43_616, labels[n % 2], labels[2 + n % 2]] for n in range(60)]
    template.write("People!A1", [["mm", "date", "=A1", "remark"], *rows])
    template.write("people_column_group_1", "=A1")

    def as_dates(snapshot):
        for row in snapshot["People"][1:]:
            row[1] = {"date": "2019-05-31"}

    update(template, code, change=as_dates)
    assert " in 2019" in template.value(SUMMARY)
    assert {"=A1", "=1+1", "007"} <= {row[0] for row in template.read_sheet("Report")}


def test_rows_inserted_above_a_grid(template, code):
    template.insert_rows("Readings", 4, 3)
    for name, values in (("readings_size", [0, 12]), ("readings_count", [75, 25])):
        template.write(name, [[template.value(name)], *([value] for value in values)])
    update(template, code)
    assert 0.25 in [cell for row in template.read_sheet("Readings results") for cell in row]


def test_rows_past_a_grid_are_announced_on_the_results_and_the_remedy_works(template, code):
    pairs = [[7, 0, 15 * (n >= 5000)] for n in range(6000)]
    template.write("Retest!A7", pairs)
    update(template, code)
    assert template.value("Retest results!A2").startswith("Incomplete:")
    template.clear("Retest!A7:C6006")
    template.insert_rows("Retest", 8, 1000)
    template.write("Retest!A7", pairs)
    update(template, code)
    assert template.value("Retest results!A2").startswith("Narain")
    assert template.value("Retest results!C7") == pytest.approx(1000 / 6000)


@pytest.mark.parametrize(
    ("how", "told"),
    [
        ({"python": lambda given: in_bare_python(given, ["numpy"])}, "lacks scipy"),
        ({"change": lambda snapshot: snapshot.pop("People")}, 'no sheet "People"'),
    ],
)
def test_a_failure_says_why_and_leaves_no_result(reused, code, how, told):
    reused.write("People!A1", pasted(case("doors/total_row.csv").read_text()))
    update(reused, code, **how)
    assert told in reused.value(SUMMARY)
    assert reused.value("Numbers!F5") == ""
    update(reused, code)
    assert reused.value("Numbers!F5") == pytest.approx(8 / 40)


@pytest.mark.parametrize("is_old_xlwings", [False, True])
def test_the_module_that_is_imported_by_hand_has_the_same_script(reused, is_old_xlwings):
    reused.write("People!A1", pasted(case("doors/total_row.csv").read_text()))
    done = update(reused, module.build().decode(), old=is_old_xlwings)
    assert done["options"]["name"] == "Update results"
    assert reused.value("Numbers!F5") == pytest.approx(8 / 40)


@pytest.mark.parametrize("only_loads", [False, True])
def test_a_press_before_lite_had_loaded_is_answered_and_frees_the_button(reused, code, only_loads):
    reused.write("People!A1", pasted(case("doors/total_row.csv").read_text()))
    done = update(reused, code, selected=(3, 1), only_loads=only_loads)
    assert done["selected"] == "$A$4"
    assert reused.value("Numbers!F5") == pytest.approx(8 / 40)


def test_lite_loads_and_does_nothing_if_the_button_was_not_pressed(reused, code):
    done = update(reused, code, selected=(9, 2), only_loads=True)
    assert (done["trips"], done["selected"]) == (0, "$B$9")


def with_people(rows, columns):
    """Change the snapshot as if this table were on People. LibreOffice would be slow with it."""

    def change(snapshot):
        snapshot["People"] = rows
        # The first input on Updates is People.
        place = next(row for row in snapshot["Updates"] if row[:2] == [1, 1])
        place[2:5] = len(rows), columns, len(rows)

    return change


@pytest.mark.parametrize(
    ("people", "remark", "python"),
    [
        (60_000, "", in_bare_python),
        (8_000, "é" * 200, in_bare_python),
        pytest.param(60_000, "", in_pyodide, marks=needs_pyodide),
    ],
    ids=["many rows", "long text", "in_pyodide"],
)
def test_a_survey_of_over_5_mb_is_read_in_parts(reused, code, people, remark, python):
    rows = [["id", "mm", "age", "sex", "district", "remark"]]
    rows += [[n, 15 * (n % 4 == 0), 7, "MF"[n % 3 % 2], f"D{n % 7}", remark] for n in range(people)]
    assert len(json.dumps(rows)) + 10 * 6 * people > 5e6
    reused.write("People!A1", rows[:9])
    update(reused, code, python, with_people(rows, 6))
    assert [reused.value("Numbers!D5"), reused.value("Numbers!F5")] == [people, 0.25]


def test_too_many_cells_are_refused_and_the_other_sheets_still_work(template, code):
    template.write("People!A1", [["mm"], [12]])
    template.write("readings_size", [[template.value("readings_size")], [0], [12]])
    template.write("readings_count", [[template.value("readings_count")], [75], [25]])
    done = update(template, code, change=with_people([[0]] * 51_000, 100))
    assert "People has 5,100,000 cells" in template.value(SUMMARY)
    assert {tab for tab, *_ in done["writes"]} == {"Workings"}
    assert 0.25 in [cell for row in template.read_sheet("Readings results") for cell in row]


def test_a_workbook_stays_current_under_other_regional_settings(template, code, tmp_path):
    rows = [[12.5 * (n % 4 == 0), 7.25, n % 2 == 0, "a, b"] for n in range(40)]
    template.write("People!A1", [["mm", "age", "scar", "remark"], *rows])
    template.enter("People!C2", "=TRUE()")
    update(template, code)
    path = template.save(tmp_path / "mailed.xlsx")
    with calc_harness.start(locale="fr-FR") as french, french.open(path) as mailed:
        mailed.enter("Start!K1", '=1/2&""')
        mailed.recalculate()
        assert mailed.value("Start!K1") == "0,5"
        assert mailed.value("Numbers!F5") == 0.25
        mailed.write("People!D2", "a. b")
        assert mailed.value(SUMMARY) == OUT_OF_DATE


def test_the_button_is_the_one_that_the_script_names(empty, code):
    shape, cell = re.search(r'button="\[(\w+)\](.*?)"', code).groups()
    with zipfile.ZipFile(empty) as file:
        assert re.search(
            f'name="{shape}"><a:hlinkClick', file.read("xl/drawings/drawing1.xml").decode()
        )
        assert f'Target="#{cell}"' in file.read("xl/drawings/_rels/drawing1.xml.rels").decode()
        # Office is reported to fail near 1 MB.
        assert len(file.read(EXTENSION)) < 400_000


def test_the_parts_are_those_that_lite_saves(empty):
    """The elements, attributes and settings of six workbooks in amararun's Lite repository."""
    with zipfile.ZipFile(empty) as file:
        root = ElementTree.fromstring(file.read(EXTENSION))
    names = [each.tag.partition("}")[2] for each in root]
    assert names == ["reference", "alternateReferences", "properties", "bindings", "snapshot"]
    assert (root[0].get("id"), root[0].get("storeType")) == ("wa200008175", "OMEX")
    assert list(settings_of(empty)) == [
        "main.py",
        "pyodideVersion",
        "addinVersion",
        "xlwingsSettingsWorkbook",
        "requirements.txt",
    ]


def test_the_versions_are_those_that_the_tests_run(empty):
    settings = settings_of(empty)
    assert settings["pyodideVersion"] == pyodide_runtime.VERSION
    assert any(
        f"{pin.replace('==', '>=')}," in (ROOT / "pyproject.toml").read_text()
        for pin in re.findall(r"xlwings==\S+", settings["requirements.txt"])
    )


def test_the_command_writes_it_and_reads_it_back(tbxl):
    tbxl.ok("analyze", case("doors/total_row.csv"), "-o", "lite.xlsx", "--for", "lite")
    assert tbxl.tables("lite.xlsx")["Estimates"][1][4] == pytest.approx(8 / 40)


def test_the_module_still_updates_a_workbook_of_format_3():
    """That format has no places in its index or its recipes, and no count of filled rows."""
    recipe = [7, 2, 1, ["call", "ARTI", ["input", "Surveys", 4], 2]]
    updates = [[], ["[[2, 6, 1]]"], [0.5, OUT_OF_DATE], [], [2, 1, 2, 1], [], [json.dumps(recipe)]]
    given = {"Start": [], "Surveys": [[], [0.19], [0.36]], "Workings": [], "Updates": updates}
    request = json.dumps({"code": module.build().decode(), "sheets": given})
    assert json.loads(in_bare_python(request.encode()))["writes"] == [
        ["Workings", 8, 101, [[pytest.approx(0.1)], [pytest.approx(0.2)]]],
        ["Updates", 3, 3, [["", 2, "'=1", 0.5]]],
    ]
