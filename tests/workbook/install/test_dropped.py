"""The bundle's parts that need no Windows."""

import io
import re
from pathlib import Path

import docx
import openpyxl
import pytest
from packaging.requirements import Requirement

import bundle
from environment import requirements
from helpers import case
from tbxl_workbook.dropped import dropped, report_on

START = r'C:\WINDOWS\system32\cmd.exe /c ""C:\tbxl é\drop-your-file-here.cmd" '


@pytest.mark.parametrize(
    ("rest", "first", "names"),
    [
        # Explorer quotes a name only if it has a space, and cmd cuts a bare one short.
        (r'C:\R&D^2%.csv"', r"C:\R", [r"C:\R&D^2%.csv"]),
        (r'"C:\a b.csv" C:\c,d.csv"', r"C:\a b.csv", [r"C:\a b.csv", r"C:\c,d.csv"]),
        (r'"C:\a b.csv""', r"C:\a b.csv", [r"C:\a b.csv"]),
        ('"', "", []),
    ],
)
def test_the_dropped_names_are_taken_whole(rest, first, names):
    assert dropped(START + rest, first) == list(map(Path, names))


def test_a_name_that_was_typed_at_a_prompt():
    assert dropped("cmd.exe", "a.csv") == [Path("a.csv")]


def test_answers_and_options_hold_for_the_next_report(tmp_path, monkeypatch):
    path = tmp_path / "spots.csv"
    path.write_bytes(case("doors/spots.csv").read_bytes())
    monkeypatch.setattr("sys.stdin", io.StringIO("1\n--threshold 8\n--slip\n--language fr\n\n"))
    assert report_on(path) == 0
    summary = openpyxl.load_workbook(tmp_path / "spots report (3).xlsx")["Report"]["A3"].value
    assert "personnes" in summary
    assert "8 spots" in summary
    paragraphs = docx.Document(tmp_path / "spots report (3).docx").paragraphs
    assert paragraphs[3].text == summary


def test_the_lock_has_what_tbxl_needs():
    locked = dict(re.findall(r"(?m)^(\w+)==(\S+) --hash=sha256:\w{64}$", bundle.LOCK.read_text()))
    for needed in map(Requirement, requirements()):
        assert locked[needed.name.replace("-", "_")] in needed.specifier, (
            "Run scripts/bundle.py --lock"
        )


def test_a_download_with_another_hash_is_refused():
    with pytest.raises(SystemExit, match="is not used"):
        bundle.checked(b"something else", bundle.PYTHON_SHA256, "python.zip")
