"""Writes what is derived from the code: translations, reference, sample and templates."""

from collections.abc import Callable

import translations
from environment import ROOT
from no_install import workbook as no_install
from tbxl.core.text import label_text
from tbxl_workbook import examples, reference, sheets
from tbxl_workbook.model import Target

# Each derived file, and what makes it.
DERIVED: dict[str, Callable[[], bytes]] = {
    translations.MODULE: translations.module,
    "docs/functions.md": lambda: reference.page().encode(),
    "docs/simulated-children.csv": lambda: _line_list().encode(),
    "workbook/tbxl-excel.xlsm": lambda: sheets.build({}, Target.EXCEL).content(),
    "workbook/tbxl-lite.xlsx": lambda: sheets.build({}, Target.LITE).content(),
    "workbook/tbxl-libreoffice.xlsx": lambda: sheets.build({}, Target.LIBREOFFICE).content(),
}


def _line_list() -> str:
    """Return the example line list as CSV, with the code 99 for children who were not read."""
    columns = examples.filled()["people"].columns
    roles = ("stratum", "cluster", "weight", "age", "sex", "scar", "result")
    lines = ["Stratum,School,Sampling weight,Age,Sex,BCG scar,Induration (mm)"]
    for row in zip(*(columns[role] for role in roles), strict=True):
        lines.append(",".join(map(label_text, row)).replace("not read", "99"))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for name, make in DERIVED.items():
        (ROOT / name).write_bytes(make())
    (ROOT / "workbook/tbxl-no-install.xlsx").write_bytes(no_install.content())
