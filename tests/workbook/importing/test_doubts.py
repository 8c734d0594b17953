"""Files that would give a plausible wrong number if they were taken at their word."""

import pytest

from helpers import labelled

# 4 of these 20 children react, in 4 schools.
SIZES = [0, 0, 15, 0, 4] * 4


def table(headings, row):
    return "\n".join([headings, *(row(i, mm) for i, mm in enumerate(SIZES))]) + "\n"


def estimate(tbxl, text, *flags):
    return labelled(tbxl.tables(tbxl.write("p.csv", text), *flags)["Estimates"])["Cut-off 10 mm"]


def test_row_numbers_are_no_counts(tbxl):
    found = estimate(tbxl, table("No,age,mm", lambda i, mm: f"{i + 1},7,{mm}"))
    assert (found["Tested"], found["Prevalence"]) == (20, pytest.approx(0.2))


@pytest.mark.parametrize("heading", ["tested", "read"])
def test_a_0_is_no_reading_of_a_child_who_was_absent(tbxl, heading):
    text = table(f"{heading},age,mm", lambda i, mm: f"{'yes' if i % 5 else 'no'},7,{mm}")
    found = estimate(tbxl, text)
    assert (found["Tested"], found["Prevalence"]) == (16, 0.25)
    assert "row 22" in tbxl.refused("analyze", tbxl.write("q.csv", f"{text}no,7,12\n"))


def test_a_code_for_one_role_leaves_the_others(tbxl):
    text = table("scar,age,mm", lambda i, mm: f"{9 if i else 1},9,{mm}")
    assert "--missing scar=9" in tbxl.refused("analyze", tbxl.write("p.csv", text), "--missing=9")
    assert estimate(tbxl, text, "--missing", "scar=9")["Mean age"] == 9.5
    assert "had no effect" in tbxl.ok("analyze", "p.csv", "--missing=scar=9", "--missing=bcg=9")


def test_an_infants_exact_age_leaves_the_others_their_half_year(tbxl):
    found = estimate(tbxl, table("age,mm", lambda i, mm: f"{7 if i else 0.5},{mm}"))
    assert found["Mean age"] == pytest.approx((19 * 7.5 + 0.5) / 20)


def test_dates_that_contradict_the_age_are_warned_of(tbxl):
    text = table("age,dob,date,mm", lambda i, mm: f"7,{2012 if i else 1930}-01-01,2019-06-01,{mm}")
    assert "In 1 rows the dates and the age" in tbxl.ok("analyze", tbxl.write("p.csv", text))


@pytest.mark.parametrize(
    ("text", "remedy", "flags"),
    [
        ("mm,Boys,Total\n0,40,80\n5,3,7\n10,2,3\n15,4,9\n20,1,2\n", "count=", ["count=Total"]),
        (
            table("district,school,age,mm", lambda i, mm: f"{'AB'[i % 2]},{i // 10},7,{mm}"),
            "stratum=district",
            ["stratum=district"],
        ),
        (table("age,weight,mm", lambda i, mm: f"7,{20 + i / 2},{mm}"), "body weight", ["weight="]),
    ],
    ids=["counts", "schools", "kilograms"],
)
def test_a_doubt_is_refused_until_a_column_is_named(tbxl, text, remedy, flags):
    assert remedy in tbxl.refused("analyze", tbxl.write("p.csv", text))
    assert tbxl.tables("p.csv", "--column", *flags)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("age,igra", lambda i, _: f"7,{(0, 1, 9)[i % 3]}"), "look like codes"),
        (table("age,result", lambda i, _: f"7,{(1.21, 2.12, 4.44)[i % 3]}"), "IU/mL"),
        (table("age,mm", lambda i, mm: f"{7 if i else 99},{mm}"), "--missing age=99"),
        ("mm,count\n0,80\n10,10\n15,10\n10+,20\n", "overlaps"),
        ("age,prevalence,later\n0-4,5%,3%\n5-9,14%,10%\n", "--interval"),
    ],
    ids=["codes", "IU", "age 99", "subtotal", "second survey"],
)
def test_what_cannot_be_meant_is_refused(tbxl, text, message):
    assert message in tbxl.refused("analyze", tbxl.write("p.csv", text))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (table("age,qft", lambda i, _: f"7,{(0.1, 0.2, 4.4)[i % 3]}"), "look like IU/mL"),
        ("mm,count\n1,80\n10,10\n15,10\n", "Nobody has 0 mm"),
        ("mm,frequency\n0,80.2\n10,9.7\n15,10.1\n", "look like percentages"),
        ("age,tested,positive\n0-4,400,10\n5-9,400,32\n0-9,800,42\n10-14,90,9\n", "overlap"),
    ],
)
def test_what_may_be_meant_is_warned_of(tbxl, text, warning):
    assert warning in " ".join(tbxl.ok("analyze", tbxl.write("p.csv", text)).split())
