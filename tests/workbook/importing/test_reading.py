"""What laboratories and papers really print, and settings that would change nothing."""

import pandas as pd
import pytest

import tbxl as library
from helpers import case, labelled
from invented import as_csv

# Nil, antigen and mitogen of five kinds of people: two positive, two negative, one indeterminate.
TUBES = [(0.1, 0.5, 9), (0.3, 0.75, 9), (0.1, 0.12, 9), (0.06, 0.16, 0.58), (0.05, 0.05, 0.25)] * 4


def said(tbxl, *arguments):
    return " ".join(tbxl.ok("analyze", *arguments).split())


def igra_of(tables):
    found = labelled(tables["Estimates"])["IGRA 0.35 IU/mL"]
    indeterminate = labelled(tables["IGRA"])["Indeterminate"]["People"]
    return found["Positive"], found["Tested"], indeterminate


def tubes(headings, less_nil=(), order=(0, 1, 2)):
    rows = ([row[at] - row[0] * (at in less_nil) for at in order] for row in TUBES)
    return "\n".join([headings, *(",".join(f"{value:.2f}" for value in row) for row in rows)])


@pytest.mark.parametrize(
    "text",
    [
        tubes("Nil,TB1-Nil,Mitogen minus Nil", (1, 2)),
        tubes("nil,tbag_nil,mitogen", (1,)),
        tubes("NIL,TB1,mit_nil", (2,)),
        tubes("Nil,TB1 (nil subtracted),Nil-corrected mitogen", (1, 2)),
        tubes("TB1-Nil,Mitogen-Nil", (1, 2), order=(1, 2)),
        tubes("qft_value,Mitogen-Nil", (1, 2), order=(1, 2)),
        tubes("nil_lab7,tb1_lab7,mitogene_lab7"),
        tubes("Nil,TB1 uncorrected,Mitogen (nil not subtracted)"),
        tubes("Blanco,TB1 (before nil subtraction),Mitogen"),
    ],
    ids=lambda text: text.partition("\n")[0],
)
def test_nil_is_subtracted_once(tbxl, text):
    assert igra_of(tbxl.tables(tbxl.write("f.csv", text))) == (8, 16, 4)


def test_values_far_under_nil_are_asked_about(tbxl):
    text = tubes("nil,antigen,mitogen", (1, 2)) + "\n0.09,-0.02,8"
    assert "--subtracted yes" in tbxl.refused("analyze", tbxl.write("f.csv", text))
    assert igra_of(tbxl.tables("f.csv", "--subtracted", "yes")) == (8, 17, 4)


def test_with_no_mitogen_the_indeterminate_are_not_known(tbxl):
    tables = tbxl.tables(tbxl.write("f.csv", tubes("nil,antigen", order=(0, 1))))
    assert igra_of(tables) == (8, 20, "")
    assert labelled(tables["Flow"])["Indeterminate"]["People"] == ""
    assert any("with no mitogen" in text for (text,) in tables["Warnings"])


def test_a_mitogen_under_any_name_is_asked_about(tbxl):
    refusal = tbxl.refused("analyze", tbxl.write("f.csv", as_csv("nil=nil; tb1=tb1; q9=mitogen")))
    assert "--column mitogen=q9" in refusal


@pytest.mark.parametrize("columns", ["Nil=nil; Mitogen=mitogen", "a=nil; b=tb1; c=mitogen"])
def test_a_control_is_never_offered_as_the_result(tbxl, columns):
    refusal = tbxl.refused("analyze", tbxl.write("f.csv", as_csv(f"age=age; {columns}")))
    assert "\n  --column result=" not in refusal


def test_a_code_for_missing_does_not_hide_the_laboratorys_verdict(tbxl):
    tables = tbxl.tables(case("reading/code_in_verdict.csv"), "--missing", "999")
    found = labelled(tables["Estimates"])["IGRA results"]
    assert (found["Positive"], found["Tested"]) == (4, 14)


def test_a_test_is_dated_by_its_own_date(tbxl):
    assert "in 2011" in said(tbxl, case("reading/date_of_other_test.csv"))
    text = said(tbxl, tbxl.write("f.csv", as_csv("tst_mm=mm; age=age; date_igra=date")))
    assert "in 2019" not in text
    assert "it is the date of another test" in text


def test_one_odd_word_among_scars(tbxl):
    flags = case("reading/odd_word_scar.csv"), "--scarred", "exclude"
    assert 'is "declined"' in tbxl.refused("analyze", *flags)
    # One whose scar is not known stays in, with a warning, as a blank does.
    tables = tbxl.tables(*flags, "--missing", "scar=declined")
    (without,) = (row for row in tables["Groups"] if row[:3] == ["BCG scar", "No", "Cut-off 10 mm"])
    found = dict(zip(tables["Groups"][0], without, strict=True))
    assert (found["Positive"], found["Tested"]) == (2, 9)


@pytest.mark.parametrize("codes", ["2,3", "4,5,6", "0,1,2,3,4", "1,2,3"])
def test_any_few_small_numbers_may_be_codes_and_none_is_recommended(tbxl, codes):
    text = "\n".join(["id,result", *(f"{n},{code}" for n, code in enumerate(codes.split(",") * 9))])
    refusal = tbxl.refused("analyze", tbxl.write("f.csv", text))
    assert "look like codes" in refusal
    assert "run:" not in refusal


@pytest.mark.parametrize("columns", ["anypos=flag; cxr=0 or 1", "pos=flag; pos_either=word"])
def test_a_result_that_names_no_test_is_asked_about_beside_other_tests(tbxl, columns):
    refusal = tbxl.refused("analyze", tbxl.write("f.csv", as_csv(f"age=age; {columns}")))
    assert "--column result=" in refusal
    assert "run:" not in refusal


def test_numbers_under_a_name_for_the_infected_are_no_sizes(tbxl):
    rows = (f"{age},{sex},{40 + age},{age}" for age in range(30) for sex in "FM")
    path = tbxl.write("f.csv", "\n".join(["age,sex,pop,ltbi", *rows]))
    assert "--column tested=pop" in tbxl.refused("analyze", path)


def test_two_tests_with_no_age_are_a_line_list(tbxl):
    assert "IGRA results" in labelled(
        tbxl.tables(case("reading/two_tests_no_age.csv"))["Estimates"]
    )


def test_empty_identifiers_are_no_repeats(tbxl):
    assert "repeat an earlier" not in said(tbxl, case("reading/empty_ids.csv"))


@pytest.mark.parametrize(
    ("columns", "flags"),
    [
        ("mm=mm", ["--missing", "99"]),
        ("mm=mm", ["--missing", "scar=9"]),
        ("mm=mm", ["--positive", "1"]),
        ("mm=mm", ["--scar-yes", "1"]),
        ("mm=mm", ["--scarred", "exclude"]),
        ("mm=mm", ["--threshold", "0.35"]),
        ("mm=mm", ["--dates", "dmy"]),
        ("mm=mm", ["--subtracted", "yes"]),
        ("mm=mm", ["--units", "percent"]),
        ("mm=mm; date=date", ["--survey-year", "2005"]),
        ("result=word", ["--cutoff", "5"]),
        ("result=word", ["--measure", "spots"]),
        ("qft_iu_ml=iu", ["--mode", "17"]),
    ],
)
def test_a_setting_that_would_change_nothing_warns_and_goes_on(tbxl, columns, flags):
    path = tbxl.write("f.csv", as_csv(f"age=age; {columns}"))
    printed = said(tbxl, path, *flags)
    assert "had no effect" in printed
    assert flags[0].removeprefix("--") in printed.replace("_", "-")
    assert tbxl.tables(path, *flags)["Estimates"] == tbxl.tables(path)["Estimates"]


def test_a_codebook_may_list_more_codes_than_occur(tbxl):
    text = said(tbxl, case("doors/two_missing_codes.csv"), "--missing", "result=55;66;77")
    assert "8/40" in text
    assert 'holds the code "77"' in text


def least_squares(tables):
    return labelled(tables["Age methods"])["least-squares"]["Annual risk"]


def test_a_stacked_table_gives_its_ages_alone(tbxl):
    tables = tbxl.tables(case("reading/stacked_table.csv"))
    assert least_squares(tables) == pytest.approx(0.0098, abs=5e-5)


AGES = "0-9,400,20\n10-19,400,56\n20-29,400,88\n"


@pytest.mark.parametrize(
    "text",
    [
        f'Characteristic,Tested,Positive\nSex,,\nMale,600,90\nFemale,600,74\n"Age, years",,\n{AGES}'
        "Household size,,\n1-4,700,80\n5-9,500,84\n",
        "Variable,Level,N,Positive\nHIV,Yes,100,9\n,No,1100,155\nAge,"
        + AGES.replace("\n", "\n,").removesuffix(","),
        f"Group,Tested,Positive\n{AGES}Men,600,90\nWomen,600,74\n",
        "N,Positive,Group\n,,Age\n400,20,0-9\n400,56,10-19\n400,88,20-29\n,,Sex\n600,90,Men\n",
        "Age group,Tested,Positive\n0-9a,400*,20\n10-19,400,56b\n20-29,400,88 †\n",
    ],
    ids=["sub-headings", "beside their levels", "none", "in the last column", "footnotes"],
)
def test_a_papers_table_gives_what_a_plain_one_does(tbxl, text):
    plain = tbxl.tables(tbxl.write("plain.csv", f"age,tested,positive\n{AGES}"))
    assert tbxl.tables(tbxl.write("f.csv", text))["Age curve"] == plain["Age curve"]


def column(table, heading):
    return [row[table[0].index(heading)] for row in table[1:] if row[0] not in ("Note", "")]


def test_a_percentage_with_a_footnote_letter(tbxl):
    curve = tbxl.tables(case("reading/percent_footnote.csv"))["Age curve"]
    assert column(curve, "Observed") == pytest.approx([0.05, 0.09, 0.14])


def test_both_sexes_are_counted_once_and_alike(tbxl):
    path = case("reading/both_sexes.csv")
    in_python = library.survey_risks(pd.read_csv(path), survey_year="year")
    assert [tested for tested in in_python["Tested"] if tested == tested] == [1040]
    assert column(tbxl.tables(path)["Surveys"], "Tested") == [1040]


def test_one_age_for_all(tbxl):
    path = case("reading/one_age_for_all.csv")
    assert "--age" in said(tbxl, path)
    tables = tbxl.tables(path, "--age", "8")
    risks = [1 - (1 - share) ** (1 / 8) for share in (0.1, 0.08, 0.06)]
    assert column(tables["Surveys"], "ARTI") == pytest.approx(risks)
    assert column(tables["Trends"], "Annual decline")[0] > 0.04


@pytest.mark.parametrize(
    ("sizes", "infected"),
    [([0] * 30 + [12, 15, 18, 42, 45], 5), ([0, 4.6, 3.2], 0), ([1.27, 4.81, 23.16], 1)],
)
def test_what_a_ruler_can_give_is_taken(sizes, infected):
    assert library.cutoff_infected(sizes) == infected
    (found,) = library.survey_arti(sizes, 8, threshold=10)
    assert found.prevalence.value == pytest.approx(infected / len(sizes))


@pytest.mark.parametrize(
    "headings", ["qft_nc,qft_a,qft_pc", "QFT grey tube,QFT green tube,QFT purple tube"]
)
def test_tubes_under_unknown_names_are_asked_about_and_none_is_the_result(tbxl, headings):
    asked = tbxl.refused("analyze", tbxl.write("f.csv", tubes(headings)))
    assert "could each be the nil" in asked
    assert "--column result" not in asked


def test_a_headings_own_key_is_believed():
    people = {"QFT (0=positive, 1=negative)": [0, 1, 1, 1], "BCG scar (0=yes, 1=no)": [0, 1, 1, 1]}
    report = library.survey_report(people)
    assert report.estimates["Prevalence"] == [pytest.approx(1 / 4)]
    assert {row["Group"]: row["Tested"] for row in report.groups} == {"Yes": 1, "No": 3}


@pytest.mark.parametrize("heading", ["not_read", "Absent at reading"])
def test_yes_under_a_denial_means_no(heading):
    report = library.survey_report({"tst_mm": [0, 0, 0, 15], heading: ["no", "yes", "yes", "no"]})
    assert report.estimates["Prevalence"][0] == pytest.approx(1 / 2)


@pytest.mark.parametrize(
    ("column", "asked"),
    [
        ({"no_bcg_scar": [0, 1] * 5}, "may mean the absence of a scar"),
        ({"age": [5] * 10, "age_type": ["months", "years"] * 5}, "not all ages are in years"),
        ({"Ronda": [1, 2] * 5}, "holds no years"),
    ],
)
def test_a_heading_that_could_turn_the_answer_is_asked_about(column, asked):
    with pytest.raises(library.Question, match=asked):
        library.survey_report({"tst_mm": [0, 15] * 5, **column})


def test_centimetres_are_not_read_as_millimetres():
    with pytest.raises(library.Question, match="centimetres"):
        library.survey_report({"Size (cm)": [0, 1.5] * 5}, result="Size (cm)")


def test_classes_of_sizes_are_split_at_the_cutoff(tbxl):
    path = tbxl.write("f.csv", "age,Mantoux\n" + "7,0-4 mm\n8,5-9 mm\n7,10-14 mm\n9,>=15 mm\n" * 5)
    assert " 10/20 " in said(tbxl, path)
    assert " 15/20 " in said(tbxl, path, "--cutoff", "5")
    assert "either side of the cut-off" in tbxl.refused("analyze", path, "--cutoff", "12")


@pytest.mark.parametrize(
    "foot", ["Total S2,,20\nGrand total,,40", "S2 Total,,20", "Mean,7,5\nSD,1,6\nMax,8,15"]
)
def test_subtotals_and_summaries_are_nobody(tbxl, foot):
    text = "School,Age,TST mm\n" + "S1,7,0\nS1,8,15\nS2,7,0\nS2,8,0\n" * 3 + foot
    assert labelled(tbxl.tables(tbxl.write("f.csv", text))["Flow"])["Listed"]["People"] == 12


@pytest.mark.parametrize(
    ("text", "chosen", "taken"),
    [
        ("Age,Tested,Read,Positive\n5-9,650,600,60\n10-14,450,400,70", [], 'tested = "Read"'),
        (
            "Age,Boys tested,Boys positive,Total tested,Total positive\n"
            "5-9,300,33,600,60\n10-14,200,40,400,70",
            ["--column", "infected=Boys positive"],
            'tested = "Boys tested"',
        ),
        (
            "Age,Tested,Positive\n5-9,600,60\n10-14,400,70\nHousehold size,,\n1-4,700,80",
            [],
            "as an age table: 2 rows",
        ),
    ],
)
def test_the_infected_go_with_their_own_total(tbxl, text, chosen, taken):
    assert taken in said(tbxl, tbxl.write("f.csv", text), *chosen)
