"""Imports run one way."""

import re
from collections import Counter
from inspect import isfunction, signature

import pytest

import tbxl
from helpers import ROOT


@pytest.mark.parametrize(
    ("folder", "above"), [("tbxl", "tbxl_udfs|tbxl_workbook"), ("udfs", "tbxl_workbook")]
)
def test_no_package_imports_one_above_it(folder, above):
    paths = list((ROOT / folder).rglob("*.py"))
    assert paths
    for path in paths:
        assert not re.search(rf"(from|import) ({above})", path.read_text(encoding="utf-8")), path


# Each package of the library imports only those before it. The words go with the notes.
PACKAGES = ("core|wording", "inputs", "risk", "age", "readings", "survey", "two_tests", "report")


def test_the_librarys_packages_import_one_way():
    folders = {path.parent.name for path in (ROOT / "tbxl").glob("*/__init__.py")}
    assert folders == set("|".join(PACKAGES).split("|"))
    for place, package in enumerate(PACKAGES[:-1]):
        later = "|".join(PACKAGES[place + 1 :])
        above = rf"(from|import) tbxl\.({later})\b|(?<!>>> )from tbxl import (?!checks)"
        for path in (
            p for name in package.split("|") for p in (ROOT / "tbxl" / name).rglob("*.py")
        ):
            assert not re.search(above, path.read_text(encoding="utf-8")), path


def test_a_classs_name_has_one_meaning():
    paths = (path for room in ("tbxl", "udfs", "workbook") for path in (ROOT / room).rglob("*.py"))
    names = Counter(n for p in paths for n in re.findall(r"(?m)^class (\w+)", p.read_text("utf-8")))
    assert [name for name, times in names.items() if times > 1] == []


@pytest.mark.parametrize("name", [n for n in tbxl.__all__ if isfunction(getattr(tbxl, n))])
def test_help_is_readable(name):
    assert "_SupportsArray" not in str(signature(getattr(tbxl, name)))
    assert "Parameters" in getattr(tbxl, name).__doc__


def test_the_library_declares_its_public_names_once_for_python_and_once_for_type_checkers():
    source = (ROOT / "tbxl/__init__.py").read_text(encoding="utf-8")
    assert set(re.findall(r"import \w+ as (\w+)", source)) == set(tbxl.__all__)
    assert all(getattr(tbxl, name) for name in tbxl.__all__)
