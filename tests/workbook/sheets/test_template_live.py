"""The template in a real LibreOffice: every cell must come out as Python stored it."""

from copy import deepcopy
from dataclasses import replace
from itertools import zip_longest

import openpyxl
import pytest

from helpers import empty_template, example_template
from tbxl_workbook import examples, sheets
from tbxl_workbook.model import Target
from tbxl_workbook.sheets.start import CONNECTED


def written(path, filled):
    path.write_bytes(sheets.build(filled, Target.LIBREOFFICE).content())
    return path


def close_to(cell):
    return cell if isinstance(cell, str) else pytest.approx(cell, 1e-6, 1e-9)


def assert_calculates_as_stored(book, path):
    """The hidden sheet is read last: reading it first would hide a stale cell."""
    for sheet in openpyxl.load_workbook(path, data_only=True, read_only=True):
        if sheet.title == "Start":
            continue
        calculated = book.read_sheet(sheet.title)
        for i, row in enumerate(sheet.iter_rows(values_only=True)):
            line = calculated[i] if i < len(calculated) else []
            for j, stored in enumerate(row):
                found, stored = line[j] if j < len(line) else "", "" if stored is None else stored
                if found != stored:
                    assert found == close_to(stored), (sheet.title, i + 1, j + 1)


@pytest.mark.parametrize("content", [empty_template, example_template])
def test_recalculation_gives_the_stored_values(calc, tmp_path, content):
    path = tmp_path / "book.xlsx"
    path.write_bytes(content(Target.LIBREOFFICE))
    with calc.open(path) as book:
        book.recalculate()
        assert book.value("Start!A3") == CONNECTED
        assert_calculates_as_stored(book, path)


def filled_cells(rows):
    return [cell for column in zip_longest(*rows) for cell in column if cell not in (None, "")]


def test_results_follow_changed_inputs(calc, tmp_path):
    # Without their sources, which an example loses when it is changed.
    filled = {key: replace(data, source="") for key, data in examples.filled().items()}
    changed = deepcopy(filled)
    with calc.open(written(tmp_path / "before.xlsx", filled)) as book:
        for key, data in changed.items():
            if "level" in [field.role for field in sheets.FORMS[key].settings]:
                data.settings["level"] = 0.9
                book.write(f"{key}_level", 0.9)
        for key, role, row, value in [
            ("surveys", "infected", 4, 92),
            ("surveys", "tested", 17, 3),
            ("readings", "count", 18, 75),
            ("people", "result", 0, 21),
            ("people", "weight", 5, 9),
            ("ages", "prevalence", 3, 0.2),
            ("areas", "prevalence", 3, 0.2),
            ("retest", "second", 2, 25),
        ]:
            column = changed[key].columns[role]
            column[row] = value
            if key == "people":
                letter = "ABCDEFGH"[list(changed[key].columns).index(role)]
                book.write(f"People!{letter}{row + 2}", value)
            else:
                name = f"{key}_{role}"
                book.write(name, [[book.value(name)], *([cell] for cell in column)])
        changed["bcg"].matrix[19][18] = 30
        book.write(
            "bcg_table",
            [["Before \\ after", *changed["bcg"].matrix[0][1:]], *changed["bcg"].matrix[1:]],
        )
        book.recalculate(hard=False)
        # A report is given the rows that it needs, so only the order of the cells is the same.
        after = written(tmp_path / "after.xlsx", changed)
        for sheet in openpyxl.load_workbook(after, data_only=True, read_only=True):
            if sheet.title != "Start" and sheet.sheet_state == "visible":
                found, stored = (
                    filled_cells(book.read_sheet(sheet.title)),
                    filled_cells(sheet.values),
                )
                assert found == list(map(close_to, stored)), sheet.title
