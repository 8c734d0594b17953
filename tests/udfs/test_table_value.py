"""TABLE_VALUE: one cell of a table, by its labels."""

import pytest

from helpers import down
from tbxl.core.text import label_text
from tbxl_udfs import BOOSTING_TABLE, FUNCTIONS, SURVEY_ARTI, TABLE_VALUE

FIT = [
    ["Quantity", "Estimate", "Lower", "Upper"],
    ["Annual risk", 0.013, 0.011, 0.015],
    ["Surveys", 3, "", None],
    [1975.5, 0.0, "#DIV/0!", "#TBXL! age is -1: give an age."],
    ["Note", "A remark.", "", ""],
    ["Note", "Doubtful: too few.", "", ""],
    [None] * 4,
]
# 2 of 10 react at the age of 6, which is 6.5 years.
SIZES, AGES, RISK = [15, 12, *[0] * 8], [6] * 10, pytest.approx(1 - 0.8 ** (1 / 6.5))


@pytest.mark.parametrize(
    ("row", "column", "cell"),
    [
        ("Annual risk", "Upper", 0.015),
        (" annual  RISK", "estimate", 0.013),
        (1975.5, "Estimate", 0),
        ("Surveys", "Lower", ""),
        ("Surveys", "Upper", ""),
        ("Annual risk", "Note", "Doubtful: too few. A remark."),
        ("Note", "Estimate", "Doubtful: too few. A remark."),
        (1975.5, "Upper", "#TBXL! age is -1: give an age."),
    ],
)
def test_a_cell_is_found(row, column, cell):
    assert TABLE_VALUE(FIT, row, column) == cell


@pytest.mark.parametrize(
    ("table", "row", "column", "said"),
    [
        (FIT, "Risk", "Estimate", "no such row. It has Annual risk; Surveys; 1975.5; Note."),
        (FIT, "Surveys", "Value", "no such heading. It has Quantity; Estimate; Lower; Upper."),
        (FIT, 1975.5, "Lower", "that cell holds an error"),
        (FIT, None, "Lower", "row is blank"),
        ([["Group", "N", "N"], ["All", 1, 2]], "All", "N", "2 columns have this heading"),
        ([["Group", "N"], ["a", 1], ["A", 2]], "a", "N", "2 rows have this label"),
        ("Group", "All", "ARTI", "give a whole table"),
    ],
)
def test_what_is_not_there_or_is_there_twice_is_refused(table, row, column, said):
    message = TABLE_VALUE(table, row, column)
    assert message.startswith("#TBXL!")
    assert said in message


def test_the_tables_own_refusal_is_passed_on():
    refusal = SURVEY_ARTI(down(SIZES), down([-6] * 10))
    assert refusal.startswith("#TBXL! ages")
    assert TABLE_VALUE(refusal, "All", "ARTI") == refusal


def test_two_cells_may_label_a_row():
    table = BOOSTING_TABLE(*BOOSTING_TABLE.example)
    first, second, pairs, *_ = table[-1]
    assert TABLE_VALUE(table, f"{first}|{second}", table[0][2]) == pairs


@pytest.mark.parametrize("name", ["TREND_FIT", "REACTION_TABLE", "TEN_DAM_TABLE", "SURVEY_COMPARE"])
def test_every_cell_of_a_real_table(name):
    table = FUNCTIONS[name](*FUNCTIONS[name].example)
    for row in table[1:]:
        if row[0] != "Note":
            found = [TABLE_VALUE(table, row[0], heading) for heading in table[0]]
            assert list(map(label_text, found)) == list(map(label_text, row))


def test_an_ordinary_formula_in_libreoffice(book):
    book.write("A1", [["Induration", "Age"], *zip(SIZES, AGES, strict=True)])
    book.enter("D1", '=TABLE_VALUE(SURVEY_ARTI(A1:A20; B1:B20); "All"; "ARTI")')
    assert book.value("D1") == RISK
