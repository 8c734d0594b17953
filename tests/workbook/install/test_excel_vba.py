"""The VBA of the add-in and the template, read back from the built files and run."""

import io
import re
from dataclasses import replace
from datetime import datetime

import pytest
import xlsxwriter
from oletools.mraptor import MacroRaptor
from pyopenvba import ExcelFile, check_file
from pyopenvba.interpreter._values import MISSING, VBAErrorValue, error
from pyopenvba.vba import VBAModuleKind

from excel_com import as_rows
from excel_vba import DOCUMENTS, Excel, Range, modules_of, to_vba, whole_ranges
from tbxl.inputs import kinds
from tbxl_udfs import FUNCTIONS
from tbxl_udfs.arguments import setting
from tbxl_workbook.install.excel import Build, read_build, template_project
from tbxl_workbook.install.excel.addin import addin

SHEETS = 3
TYPED = [name for name in FUNCTIONS if not name.startswith("TBXL_")]
RISK = pytest.approx(1 - (1 - 0.0817) ** (1 / 6.5))


def build_in(home):
    return Build("1.2.3", "0.37.8", rf"{home}\Scripts\python.exe", home, rf"{home}\Lib", r"C:\Temp")


BUILD = build_in(r"C:\tbxl")


def write_addin(folder, build=BUILD):
    path = folder / "tbxl.xlam"
    path.write_bytes(addin(build))
    return path


def write_template(folder):
    path = folder / "survey.xlsm"
    with xlsxwriter.Workbook(path) as book:
        for number in range(1, SHEETS + 1):
            book.add_worksheet(f"Page {number}").set_vba_name(f"Sheet{number}")
        book.add_vba_project(io.BytesIO(template_project(SHEETS)), is_stream=True)
    return path


@pytest.fixture(autouse=True)
def _whole_ranges(monkeypatch):
    whole_ranges(monkeypatch)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("excel")
    return {"addin": write_addin(folder), "template": write_template(folder)}


@pytest.fixture(scope="module")
def code(files):
    return {kind: modules_of(path) for kind, path in files.items()}


@pytest.fixture
def excel(code):
    return Excel(code["addin"], BUILD)


@pytest.fixture
def template(code, excel):
    workbook = Excel(code["template"])
    workbook.host.addin = excel
    return workbook


@pytest.mark.parametrize("kind", ["addin", "template"])
def test_the_files_are_sound_and_within_the_limits_of_vba(files, code, kind):
    assert not [issue for issue in check_file(files[kind]).issues if issue.severity == "error"]
    for name, module in code[kind].items():
        assert module.isascii()
        assert "\n" not in module.replace("\r\n", "")
        assert max(map(len, module.splitlines())) <= 1023
        assert name.upper() not in FUNCTIONS


@pytest.mark.parametrize("kind", ["addin", "template"])
def test_insert_function_lists_the_cell_functions_and_no_others(code, kind):
    shown = "".join(m for m in code[kind].values() if "Option Private Module" not in m)
    assert re.findall(r"^(?:Public )?Function (\w+)", shown, re.MULTILINE) == TYPED
    assert re.findall(r"Attribute (\w+)\.VB_Description", shown) == list(FUNCTIONS)


def test_the_macro_scanner_raises_no_alarm(code):
    scanner = MacroRaptor("\n".join(code["template"].values()))
    scanner.scan()
    assert not scanner.suspicious


def test_no_function_is_named_like_a_cell():
    assert [n for n in FUNCTIONS if re.fullmatch(r"[A-Z]{1,3}\d+|(R\d*)?(C\d*)?", n)] == []


@pytest.fixture(scope="module")
def joined(code):
    """One add-in and template for all the examples: reading their VBA takes longer than a call."""
    excel, template = Excel(code["addin"], BUILD), Excel(code["template"])
    template.host.addin = excel
    return excel, template


@pytest.fixture(scope="module")
def alone(code):
    return Excel(code["template"])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_example_from_template_to_python(name, joined):
    (excel, template), function = joined, FUNCTIONS[name]
    excel.range("A:XFD").vba_get("ClearContents")
    expected = as_rows(function.strictly(*function.example))
    ranges, top = [], 1
    for argument in function.example:
        rows = as_rows(argument)
        block = excel.range(f"A{top}", rows)
        ranges.append(block.vba_get("Resize", [len(rows), len(rows[0])]))
        top += len(rows)
    assert as_rows(template.call(name, *ranges)) == expected
    assert as_rows(template.call(name, *function.example)) == expected


def test_a_result_can_be_the_next_argument(template):
    risks = template.call("ARTI", [[0.1], [0.2]], 6.5)
    back = template.call("EXPECTED_PREVALENCE", risks, 6.5, "")
    assert back == [[pytest.approx(0.1)], [pytest.approx(0.2)]]


def test_what_reaches_python(excel):
    received = excel.windows.server.received
    excel.call("ARTI_CI", excel.range("A1", [[0]]), excel.range("B1"), "5-9", MISSING, 0.9)
    assert received[-1][:5] == (0.0, None, "5-9", None, 0.9)
    excel.call("ARTI", excel.range("A1:B1"), excel.range("A1:A2"))
    assert received[-1][:2] == (((0.0, None),), ((0.0,), (None,)))


def test_error_cells_are_refused(excel):
    excel.do('Range("A1") = 0.0817', 'Range("A2").Formula = "=1/0"')
    good, bad = excel.call("ARTI", excel.range("A1:A2"), 6.5)
    assert good == [RISK]
    assert "#DIV/0!" in bad[0]
    assert "#SPILL!" in excel.call("ARTI", 0.0817, VBAErrorValue(2045))


def test_dates_are_dates_only_where_the_argument_takes_them(excel):
    excel.do('Range("A1") = DateSerial(2011, 7, 5)')
    assert "into a date" in excel.call("ARTI", excel.range("A1"), excel.range("A1"))
    serial, day = excel.windows.server.received[0][:2]
    assert serial == 40729
    assert day.replace(tzinfo=None) == datetime(2011, 7, 5)


def test_the_callers_date_system_is_passed_on(excel):
    excel.host.book.date1904 = True
    assert excel.call("SURVEY_YEAR", 39267) == pytest.approx(2011 + 185.5 / 365)


def test_a_currency_format_does_not_round_an_age(excel):
    excel.do('Range("A1:A2") = 6.1234567', 'Range("A1:A2").NumberFormat = "$#,##0.00"')
    assert excel.app.evaluate('TypeName(Range("A1").Value)') == "Currency"
    assert excel.call("MEAN_AGE", excel.range("A1")) == 6.1234567
    assert excel.call("MEAN_AGE", excel.range("A1:A2")) == [[6.1234567]] * 2


def test_a_number_too_large_for_its_date_format_still_arrives(excel):
    excel.do('Range("A1") = 39267', 'Range("A2") = 20240315')
    excel.do('Range("A1:A2").NumberFormat = "yyyy-mm-dd"')
    found = excel.call("SURVEY_YEAR", excel.range("A1:A2"))
    assert found[0] == [pytest.approx(2007 + 184.5 / 365)]


def test_python_is_not_called_with_cells_that_are_still_due(excel, monkeypatch):
    excel.do('Range("A1") = 12', 'Range("A3").Formula = "=7+8"')
    assert excel.call("CUTOFF_INFECTED", excel.range("A1:A3")) == 2
    calls = len(excel.windows.server.received)
    monkeypatch.setattr(Range, "_values", lambda *_, **__: to_vba([[12], [None], [None]]))
    assert "not calculated" in excel.call("CUTOFF_INFECTED", excel.range("A1:A3"))
    assert len(excel.windows.server.received) == calls


def test_whole_columns_are_cut_at_one_row_across_sheets(excel):
    excel.do("Worksheets.Add After:=Worksheets(1)")
    infected = excel.range("B:B", [[None], [None], [5], [10]])
    tested = excel.range("C:C", [[None], [None], [50], [50]], sheet=2)
    excel.range("F9", [["a note"]], sheet=2)
    assert excel.call("POOLED_PREVALENCE", infected, tested) == pytest.approx(0.15)
    sent = excel.windows.server.received[-1]
    assert sent[0] == ((None,), (None,), (5,), (10,), *[(None,)] * 5)
    assert len(sent[1]) == 9


def test_a_whole_column_is_not_cut_to_match_a_range_that_starts_lower(excel):
    column = excel.range("A:A", [[0.1], [0.2], [0.3]])
    for ages in (excel.range("B2:B4", [[6], [7]]), [[6], [7], [8]]):
        assert "same size and shape" in excel.call("ARTI", column, ages)


def test_a_column_with_one_cell_used_is_not_repeated_like_a_single_cell(excel):
    assert excel.call("ARTI", excel.range("A:A", [[0.0817]]), 6.5) == [[RISK], [""]]


def test_a_range_open_at_the_foot_keeps_its_offset(excel):
    excel.range("A1", [["Infected", "Tested"], [5, 50], [10, 50]])
    result = excel.call("POOLED_PREVALENCE", excel.range("A2:A1048576"), excel.range("B:B"))
    assert result == pytest.approx(0.15)
    assert list(map(len, excel.windows.server.received[-1][:2])) == [2, 3]


def test_a_bounded_range_keeps_its_blank_rows(excel):
    assert excel.call("ARTI", excel.range("A1:A40", [[0.0817]]), 6.5) == [[RISK], *[[""]] * 39]


def test_a_range_of_several_blocks_is_refused(excel):
    message = excel.call("POOLED_PREVALENCE", [[1], [2]], excel.range("A1:A2,C1:C2"))
    assert message == "#TBXL! tested: give one block of cells, not several."


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_template_without_the_addin_says_what_to_do(name, alone):
    message = alone.call(name, *FUNCTIONS[name].example)
    assert message.startswith("#TBXL!")
    assert "run tbxl install excel" in message


@pytest.mark.parametrize(
    ("number", "said", "reinstalls"),
    [
        (1004, "older than this workbook, or disabled", True),
        (450, "older than this workbook", True),
        (7, "Run tbxl doctor. Error 7: Out of memory", False),
    ],
)
def test_the_template_tells_the_addins_failures_apart(template, number, said, reinstalls):
    template.host.run_failure = error(number, "Out of memory")
    message = template.call("ARTI", 0.0817, 6.5)
    assert said in message
    assert "absent" not in message
    assert ("run tbxl install excel" in message) == reinstalls


def test_the_template_has_a_module_for_each_sheet_and_is_always_the_same(files, code):
    assert list(code["template"]) == ["ThisWorkbook", "Sheet1", "Sheet2", "Sheet3", "TbxlFunctions"]
    with ExcelFile(files["template"]) as book:
        assert book.vba_project_bytes() == template_project(SHEETS)
        assert book.vba_project().get_module("TbxlFunctions").kind is VBAModuleKind.standard
        assert b"Document=Sheet3/" in book.vba_project_bytes()
    assert not re.search("Declare|xlwings|python", code["template"]["TbxlFunctions"], re.IGNORECASE)


@pytest.mark.parametrize(
    "home",
    [
        r"C:\Users\Ana O'Neil & Sons\100% $(x) ^ tbxl",
        r"C:\Users\José Müller\tbxl",
        "C:\\Users\\Жанна\\結核\\\U00020bb7",
        r"\\server\share\tbxl",
        "C:\\" + "Ж" * 240,
    ],
    ids=["signs", "accents", "non-latin", "network", "long"],
)
def test_awkward_paths(tmp_path, home):
    build = build_in(home)
    path = write_addin(tmp_path, build)
    modules = modules_of(path)
    assert all(line.isascii() and len(line) <= 1023 for line in modules["TbxlBuild"].splitlines())
    excel = Excel(modules, build)
    assert excel.call("ARTI", 0.0817, 6.5) == RISK
    assert excel.windows.started == [(rf"{home}\Scripts", f"{build.command} 0")]
    assert excel.windows.folder == DOCUMENTS
    assert read_build(path) == build


@pytest.mark.parametrize(("gone", "cause"), [("files", "xlwings has"), ("folders", "Python has")])
def test_a_moved_installation_gives_the_remedy(excel, gone, cause):
    getattr(excel.windows, gone).clear()
    message = excel.call("ARTI", 0.0817, 6.5)
    assert message.startswith(f"#TBXL! {cause}")
    assert "run tbxl install excel" in message
    assert excel.windows.started == []


def test_a_python_that_fails_is_not_started_for_every_cell(excel):
    excel.windows.start_failure = "Python process exited.\nCommand: " + "x" * 300
    excel.app.freeze_clock(datetime(2025, 1, 1, 9, 0))
    (message,) = {excel.call("ARTI", 0.0817, 6.5) for _ in range(3)}
    assert message.startswith("#TBXL! Python stopped as it started. Run tbxl doctor")
    assert len(message) < 255
    assert len(excel.windows.started) == 1
    assert excel.windows.folder == DOCUMENTS
    assert excel.app.dialogs == []

    excel.windows.start_failure = None
    excel.app.freeze_clock(datetime(2025, 1, 1, 9, 1))
    assert excel.call("ARTI", 0.0817, 6.5) == RISK


def test_a_python_that_dies_in_a_call_gives_a_refusal(excel):
    excel.windows.server.failure = "The remote procedure call failed."
    message = excel.call("ARTI", 0.0817, 6.5)
    assert message.startswith("#TBXL! The call failed. Press Ctrl+Alt+F9")
    assert message.endswith("The remote procedure call failed.")


def test_a_dll_that_a_policy_blocks_is_not_called_moved(excel):
    excel.windows.files.clear()
    excel.windows.last_error = 1260
    message = excel.call("ARTI", 0.0817, 6.5)
    assert message.startswith("#TBXL! Windows blocked xlwings's DLL (error 1260). Show your IT")


@pytest.mark.parametrize("refuses_hidden", [False, True])
def test_help_is_registered_when_the_first_workbook_opens(excel, refuses_hidden):
    host = excel.host
    host.no_workbook, host.refuses_hidden = True, refuses_hidden
    excel.interpreter.run("ThisWorkbook.Workbook_Open")
    assert host.help == {}
    host.no_workbook = False
    excel.interpreter.run("ThisWorkbook.host_WorkbookActivate", [excel.app.workbook])
    assert len(host.help) == len(TYPED)
    for name in TYPED:
        function = FUNCTIONS[name]
        category, description, notes = host.help[f"'tbxl.xlam'!{name}"]
        assert (category, description) == ("tbxl", function.help)
        for note, argument in zip(notes, function.arguments, strict=True):
            assert note.endswith(argument.help)
            assert note.startswith("Optional") == argument.optional
    assert host.book.hidden
    assert host.book.saved
    assert excel.app.evaluate("Application.ScreenUpdating") is True


def test_awkward_names_and_long_help(tmp_path, monkeypatch):
    names = "method width by start level second years rows columns first counts end to type echo"
    arguments = tuple(
        replace(setting(kinds.NUMBER, '"λ" | ' * 60), name=name, optional=place > 1)
        for place, name in enumerate(names.split())
    )
    echo = replace(
        FUNCTIONS["ARTI"],
        name="ECHO",
        summary='A "long" − one. ' * 30,
        arguments=arguments,
        compute=lambda **given: [list(given.values())],
    )
    monkeypatch.setitem(FUNCTIONS, "ECHO", echo)
    modules = modules_of(write_addin(tmp_path))
    assert "counts, Optional end_, Optional to_, Optional type_" in modules["TbxlFunctions"]
    assert "Optional echo_)" in modules["TbxlFunctions"]
    excel, template = Excel(modules, BUILD), Excel(modules_of(write_template(tmp_path)))
    template.host.addin = excel
    assert template.call("ECHO", *range(15)) == list(range(15))

    excel.interpreter.run("ThisWorkbook.Workbook_Open")
    _, description, notes = excel.host.help["'tbxl.xlam'!ECHO"]
    assert description == echo.summary[:252] + "..."
    assert notes[0] == arguments[0].help[:252] + "..."
