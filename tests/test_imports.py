"""Imports run one way."""

import re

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


def test_the_library_declares_its_public_names_once_for_python_and_once_for_type_checkers():
    source = (ROOT / "tbxl/__init__.py").read_text(encoding="utf-8")
    assert set(re.findall(r"import \w+ as (\w+)", source)) == set(tbxl.__all__)
    assert all(getattr(tbxl, name) for name in tbxl.__all__)
