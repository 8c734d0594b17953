"""The files that we write, against the Open XML schemas. Excel "repairs" one that breaks them."""

import re
import zipfile
from io import BytesIO
from xml.etree import ElementTree

import pytest
from openxml_audit import FileFormat, OpenXmlValidator

from helpers import empty_template, example_template
from no_install import workbook as no_install
from tbxl_workbook.install.excel import Build
from tbxl_workbook.install.excel.addin import addin
from tbxl_workbook.model import Target

FILES = {
    "example.xlsm": lambda: example_template(Target.EXCEL),
    "libreoffice.xlsx": lambda: empty_template(Target.LIBREOFFICE),
    "lite.xlsx": lambda: empty_template(Target.LITE),
    "values.xlsx": lambda: empty_template(Target.VALUES),
    "no-install.xlsx": no_install.content,
    "tbxl.xlam": lambda: addin(Build("1", "0.37.8", r"C:\python.exe", "C:", "C:", "C:")),
}
CHART = {"c": "http://schemas.openxmlformats.org/drawingml/2006/chart"}


def thinned(sheet):
    """One row of each kind, whatever its numbers and text: the validator is slow."""
    seen = set()

    def first_of_its_kind(row):
        kind = re.sub(rb"(?<=>)[^<]+|\d+", b"", row[0])
        is_new = kind not in seen
        seen.add(kind)
        return row[0] if is_new else b""

    return re.sub(rb"<row [^>]*[^/]>.*?</row>", first_of_its_kind, sheet, flags=re.DOTALL)


def faults(path, parts):
    with zipfile.ZipFile(path, "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, thinned(part) if name.startswith("xl/worksheets/sheet") else part)
    errors = OpenXmlValidator(FileFormat.MICROSOFT_365).validate(path).errors
    # The schema puts this one attribute in a namespace, and Excel's own files do not.
    return [str(error) for error in errors if not error.path.endswith("/dispNaAsBlank[1]")]


def parts_of(content):
    with zipfile.ZipFile(BytesIO(content)) as file:
        return {name: file.read(name) for name in file.namelist()}


@pytest.mark.parametrize("name", FILES)
def test_the_file_is_valid_and_its_charts_hold_numbers(tmp_path, name):
    parts = parts_of(FILES[name]())
    assert faults(tmp_path / name, parts) == []
    for part in (part for part in parts if part.startswith("xl/charts/chart")):
        chart = ElementTree.fromstring(parts[part])
        for source in ("xVal", "yVal", "val"):
            assert chart.findall(f".//c:{source}/c:strRef", CHART) == [], part
            for point in chart.iterfind(f".//c:{source}//c:pt/c:v", CHART):
                assert re.fullmatch(r"-?\d[\d.e+-]*", point.text or "", re.IGNORECASE), part


def test_the_validator_sees_a_fault(tmp_path):
    parts = parts_of(no_install.content())
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b't="s"', b't="text"')
    assert faults(tmp_path / "broken.xlsx", parts)
