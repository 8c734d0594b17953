"""Tables as clerks lay them out."""

from datetime import date

import openpyxl
import pytest

from helpers import labelled
from tbxl_workbook import examples

CLEAN = "area,year,age group,tested,infected\nNord,2000,5-9,1200,120\nNord,2010,5-9,1000,50\n"


@pytest.mark.parametrize(
    "text",
    [
        "Table 1. Tuberculin surveys\n\n,AREA ,Year,,Age_Group,No. tested,NumberInfected\n\n"
        ',Nord,2000,,5–9,"1,200",120\n\n,Nord,2010,,5 to 9,1000,50\n,Total,,,,2200,170\n'
        "Source: national programme, 2011\n* provisional\n",
        "Région,Année,Groupe d'âge,Nombre de testés,Infectés\n"
        "Nord,2000,5 à 9 ans,1 200,120\nNord,2010,5-9,1000,50",
        "Zona,Año,Grupo de edad,Examinados,Positivos\n"
        "Nord,2000,5 a 9 años,1.200,120\nNord,2010,5-9,1000,50",
        "Região,Ano,Faixa etária,Testados,Infectados\n"
        "Nord,2000,5-9,1200,120\nNord,2010,5-9,1000,50\n,,,2200,170",
        "Area,Year,Age group,Number,\n,,(years),Tested,Infected\n" + CLEAN.partition("\n")[2],
        CLEAN.replace("\nNord,2010", "\narea,year,age group,tested,infected\nNord,2010"),
    ],
    ids=["report", "french", "spanish", "portuguese", "two-row header", "header again"],
)
def test_a_table_reads_as_the_clean_one(tbxl, text):
    assert tbxl.tables(tbxl.write("messy.csv", text)) == tbxl.tables(tbxl.write("clean.csv", CLEAN))


def test_merged_cells_and_data_on_a_later_sheet(tbxl):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    rows = [
        ["Area", "Year", "Age group", "Tested", "Infected"],
        [None, None, None, None, "No.", "%"],
        ["Nord", 2000, "5-9", 1200, 120, 10],
        [None, 2010, "5-9", 1000, 50, 5],
    ]
    for row in rows:
        sheet.append(row)
    for cells in ("A1:A2", "E1:F1", "A3:A4"):
        sheet.merge_cells(cells)
    book.save("one.xlsx")
    clean = tbxl.tables(tbxl.write("clean.csv", CLEAN))
    assert tbxl.tables("one.xlsx") == clean
    book.copy_worksheet(sheet)
    book.save("two.xlsx")
    assert "--sheet" in tbxl.refused("analyze", "two.xlsx")
    assert tbxl.tables("two.xlsx", "--sheet", "data") == clean


def test_codes_for_missing_are_refused_until_named(tbxl):
    path = tbxl.write("p.csv", "mm,age,school\n0,7,99\n99,7,1\n15,99,1\n")
    assert "--missing age=99" in tbxl.refused("analyze", path)
    found = labelled(tbxl.tables(path, "--missing", "99")["Estimates"])["Cut-off 10 mm"]
    assert (found["Tested"], found["Missing"], found["Mean age"]) == (2, 1, 7.5)


def test_dates_in_either_order_are_refused_until_settled(tbxl):
    text = "mm,dob,test date\n0,01/07/2010,01/01/2019\n15,01/07/2010,01/01/2019\n"
    assert "--dates dmy" in tbxl.refused("analyze", tbxl.write("p.csv", text))
    for arguments in (("p.csv", "--dates", "dmy"), (tbxl.write("q.csv", f"{text},,31/01/2019"),)):
        age = labelled(tbxl.tables(*arguments)["Estimates"])["Cut-off 10 mm"]["Mean age"]
        assert age == pytest.approx((date(2019, 1, 1) - date(2010, 7, 1)).days / 365.25)


def test_ages_in_months(tbxl):
    found = tbxl.tables(tbxl.write("p.csv", "mm,Age (months)\n0,59\n15,60\n"))["Estimates"]
    assert labelled(found)["Cut-off 10 mm"]["Mean age"] == pytest.approx(5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("mm,induration,age\n0,3,7\n", "could each be the result"),
        ("mm,age,weight,height\n0,7,21,118\n", "could be body weight"),
        ("mean age,prevalence (%)\n6,0.8\n", "percentages or fractions"),
        (CLEAN.replace("2010,5-9", "2010,09-May"), "into a date"),
        ("mm,count\n0,\n12,\n", '"count" (column B) is empty'),
        ("mm\n0\n12\nabc\n", "row 4"),
    ],
)
def test_what_is_in_doubt_is_refused(tbxl, text, message):
    assert message in tbxl.refused("analyze", tbxl.write("doubt.csv", text))


def test_shuffling_a_line_list_changes_no_result(tbxl):
    columns = examples.filled()["people"].columns
    rows = [",".join(map(str, row)) for row in zip(*columns.values(), strict=True)]
    one, other = (
        tbxl.tables(tbxl.write("p.csv", "\n".join([",".join(columns), *lines])))
        for lines in (rows, sorted(rows))
    )
    for name, table in one.items():
        assert other[name] == [pytest.approx(row) for row in table], name
