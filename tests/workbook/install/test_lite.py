"""The folder for xlwings Lite: written, loaded away from this installation, and removed."""

import sys
from pathlib import Path

import pytest

import excel_lite
import tbxl as library
from calc_checks import as_rows
from excel_home import AWKWARD, snapshot
from helpers import ROOT
from tbxl_udfs import FUNCTIONS
from tbxl_workbook.install import lite

RISK = pytest.approx(1 - (1 - 0.0817) ** (1 / 6.5))
SHAPES = {
    "cell": (["ARTI", 0.0817, 6.5], [[RISK]]),
    "column": (["ARTI", [[0.0817], [0.0817]], 6.5], [[RISK], [RISK]]),
    "row": (["ARTI", [[0.0817, 0.0817]], 6.5], [[RISK, RISK]]),
    "blanks and zero": (["ARTI", [[None], [""], [0]], 6.5], [[""], [""], [0]]),
    "left out": (["CUTOFF_INFECTED", [[0], [9], [10], [15]], None, 15], [[1]]),
    # Microsoft's example: 5 July 2011 is 40729.
    "date": (["SURVEY_YEAR", 40729], [[pytest.approx(2011 + 185.5 / 365)]]),
}


@pytest.fixture(scope="module")
def personal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lite") / AWKWARD
    lite.install(folder)
    return folder / "personal"


@pytest.fixture(scope="module")
def loaded(personal):
    """The help, and each call's result by its key. One process serves all, to be quick."""
    calls = {name: [name, *function.example] for name, function in FUNCTIONS.items()}
    calls |= {shape: call for shape, (call, _) in SHAPES.items()}
    calls["error"] = ["POOLED_PREVALENCE", [[1], ["#DIV/0!"]], [[9], [9]]]
    described, results = excel_lite.run(personal, list(calls.values()))
    return described, dict(zip(calls, results, strict=True))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_example_with_only_numpy_scipy_and_xlwings(loaded, name):
    function = FUNCTIONS[name]
    assert loaded[1][name] == as_rows(function.strictly(*function.example))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_shapes_in_which_values_arrive(loaded, shape):
    assert loaded[1][shape] == SHAPES[shape][1]


def test_an_error_cell_is_not_taken_for_a_blank(loaded):
    assert loaded[1]["error"][0][0].startswith('#TBXL! infected, row 2, is "#DIV/0!"')


def test_lite_is_given_the_cell_functions_and_their_help(loaded):
    assert list(loaded[0]) == list(FUNCTIONS)
    for name, function in FUNCTIONS.items():
        assert loaded[0][name]["summary"] == function.help
        assert all(loaded[0][name][a.name]["doc"] == a.explained for a in function.arguments)


@pytest.mark.parametrize(("present", "absent"), [([], "numpy"), (["numpy"], "scipy")])
def test_a_workbook_without_a_package_loads_and_gives_the_remedy(personal, present, absent):
    _, [[[cell]]] = excel_lite.run(personal, [["ARTI", 0.0817, 6.5]], ["xlwings", *present])
    assert cell.startswith(f"#TBXL! This workbook lacks {absent}.")
    assert "requirements.txt" in cell


def test_the_folder_can_be_sent_to_another_computer(personal):
    (content,) = snapshot(personal).values()
    for path in (personal.parent, ROOT, sys.executable):
        assert ascii(str(path)).strip("'\"").encode() not in content


def test_install_twice_upgrade_and_uninstall_among_the_users_files(tbxl, monkeypatch):
    personal = tbxl.folder / AWKWARD / "personal"
    personal.mkdir(parents=True)
    (personal / "utils.py").write_text("the user's")
    before = snapshot(tbxl.folder)
    with monkeypatch.context() as older:
        older.setattr(library, "__version__", "0.0.1")
        assert tbxl.ok("install", "lite", "--folder", personal).startswith("Wrote")
    assert lite.installed_version(personal / "tbxl_functions.py") == "0.0.1"

    for folder in (personal, AWKWARD):
        assert tbxl.ok("install", "lite", "--folder", folder).startswith("Replaced")
        assert snapshot(tbxl.folder).keys() - before.keys() == {personal / "tbxl_functions.py"}
    assert lite.installed_version(personal / "tbxl_functions.py") == library.__version__

    assert tbxl.ok("uninstall", "lite", "--folder", personal).startswith("Removed")
    assert snapshot(tbxl.folder) == before
    assert "nothing to remove" in tbxl.ok("uninstall", "lite", "--folder", personal)


@pytest.mark.parametrize("theirs", [[], ["notes.txt"], ["personal/utils.py"]])
def test_the_default_folder_goes_unless_the_user_has_put_files_in_it(tbxl, monkeypatch, theirs):
    monkeypatch.setattr(Path, "home", lambda: tbxl.folder)
    tbxl.ok("install", "lite")
    files = {tbxl.write(f"tbxl-lite/{name}", "the user's") for name in theirs}
    tbxl.ok("uninstall", "lite")
    assert snapshot(tbxl.folder).keys() == files
    assert (tbxl.folder / "tbxl-lite").exists() == bool(theirs)


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_the_users_file_of_the_same_name_is_left_alone(tbxl, command):
    (tbxl.folder / "personal").mkdir()
    theirs = tbxl.write("personal/tbxl_functions.py", b"# caf\xe9")
    assert "not written by tbxl" in tbxl.refused(command, "lite", "--folder", ".")
    assert theirs.read_bytes() == b"# caf\xe9"


def test_a_folder_that_cannot_be_used_is_refused(tbxl):
    tbxl.write("taken", "a file")
    assert "another --folder" in tbxl.refused("install", "lite", "--folder", "taken")
    assert "only to xlwings Lite" in tbxl.refused("install", "excel", "--folder", "x")
