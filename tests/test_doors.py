"""One file gives the same figures, or the same question, at every door."""

import csv
import io
import json
from random import Random

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import doors
import tbxl as library
from doors import Figures
from helpers import case, records, shared


def risk(prevalence, age):
    return pytest.approx(1 - (1 - prevalence) ** (1 / age))


def at_three_doors(run, text, **said):
    return [
        doors.command(run, text, **said),
        doors.template(text, **said),
        doors.python(text, **said),
    ]


def assert_same(found):
    assert all(isinstance(each, Figures) for each in found), found
    assert all(each == pytest.approx(found[0]) for each in found), found


def assert_same_question(found):
    *told, question = found
    assert isinstance(question, library.Question), found
    for text in told:
        assert isinstance(text, str), found
        assert question.cause in " ".join(text.split())
        # A frame's rows count from 0, and a sheet's from 1 with the headings.
        assert not question.rows or f"row {question.rows[0] + 2}" in text


@pytest.mark.parametrize(
    ("name", "age", "mean_age"),
    [
        ("decimal_months", "age_months", 3.5),
        ("short_months", "AgeMo", 3.5),
        ("years_at_a_visit", "age_12_month_visit", 7.5),
        ("total_row", "age", 7.5),
        ("open_age_group", "age", None),
    ],
)
def test_8_of_40_at_all_four_doors(tbxl, name, age, mean_age):
    text = case(f"doors/{name}.csv").read_text()
    found = [*at_three_doors(tbxl, text), doors.cell(text, results="mm", ages=age)]
    assert_same(found)
    assert found[0][:4] == pytest.approx((40, 0, mean_age, 0.2))
    assert found[0].risk == (mean_age and risk(0.2, mean_age))


def test_a_second_round_that_starts_late(tbxl):
    text = case("doors/late_second_round.csv").read_text()
    found = at_three_doors(tbxl, text)
    assert_same(found)
    assert (found[0].tested, found[0].prevalence) == (80, pytest.approx(0.1))


@pytest.mark.parametrize(
    ("name", "said", "positive", "tested"),
    [
        ("doors/spots", {"measure": "spots"}, 12, 40),
        ("doors/one_blank_weight", {"weight": ""}, 8, 40),
        ("doors/two_missing_codes", {"missing": {"result": "55;66"}}, 8, 40),
        ("doors/code_among_iu", {"missing": {"result": "98;997"}}, 8, 40),
        ("reading/five_codes", {"positive": "1", "negative": "2", "indeterminate": "3;4;5"}, 6, 20),
        ("reading/odd_word_result", {"positive": "POS*"}, 4, 20),
        ("reading/code_in_verdict", {"missing": {"igra": "999"}}, 8, 30),
    ],
)
def test_a_question_offers_the_right_answer(tbxl, name, said, positive, tested):
    text = case(f"{name}.csv").read_text()
    asked = at_three_doors(tbxl, text)
    assert_same_question(asked)
    offered = [
        {**dict.fromkeys(answer.columns, ""), **answer.settings}
        | ({"missing": answer.missing} if answer.missing else {})
        for answer in asked[-1].answers
    ]
    assert said in offered
    assert offered[0] == said or not asked[-1].is_clear
    found = at_three_doors(tbxl, text, **said)
    assert_same(found)
    assert (found[0].tested, found[0].prevalence) == (tested, pytest.approx(positive / tested))


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("spots", {"results": "tspot"}),
        ("one_blank_weight", {"results": "mm", "weight": "svy_wt"}),
        ("two_missing_codes", {"results": "mm"}),
        ("code_among_iu", {"results": "qft_iu_ml"}),
    ],
)
def test_a_cell_asks_the_same(name, columns):
    text = case(f"doors/{name}.csv").read_text()
    assert_same_question([doors.cell(text, ages="age", **columns), doors.python(text)])


def test_a_cell_is_answered_with_a_threshold_or_by_clearing_cells():
    text = case("doors/spots.csv").read_text()
    assert doors.cell(text, 6, results="tspot", ages="age").prevalence == pytest.approx(12 / 40)
    text = case("doors/code_among_iu.csv").read_text().replace("98,", ",").replace("997,", ",")
    assert doors.cell(text, results="qft_iu_ml", ages="age").prevalence == pytest.approx(8 / 40)


@pytest.mark.parametrize(
    ("name", "said", "positive", "tested"),
    [
        ("nil_subtracted", {}, 15, 35),
        ("mitogen_lost", {}, 4, 16),
        ("odd_word_scar", {"scarred": "exclude", "scar_no": "declined"}, 2, 10),
        ("two_tests_no_age", {}, 8, 30),
    ],
)
def test_files_in_the_shapes_of_published_ones(tbxl, name, said, positive, tested):
    found = at_three_doors(tbxl, case(f"reading/{name}.csv").read_text(), **said)
    assert_same(found)
    assert (found[0].tested, found[0].prevalence) == (tested, pytest.approx(positive / tested))


def test_nhanes_gives_rs_figures_at_all_four_doors(tbxl):
    text = shared("data/nhanes-2011-tb.csv").read_text()
    design = {"cluster": "SDMVPSU", "stratum": "SDMVSTRA", "weight": "WTMEC2YR"}
    found = at_three_doors(tbxl, text, result="TBDRUIND")
    found.append(doors.cell(text, results="TBDRUIND", ages="RIDAGEYR", **design))
    assert_same(found)
    assert (found[0].tested, found[0].missing) == (6128, 7821 - 6128)
    assert found[0][3:5] == pytest.approx((0.04248905, 0.03032163))


def test_python_says_which_columns_it_was_not_given():
    data = pd.read_csv(case("doors/late_second_round.csv"))
    report = library.survey_report(data, result="mm", age="age")
    assert report.estimates["Tested"][0] == 400
    assert '"year" is not used as the round: you did not name it.' in report.reading


# Each kind of column: its headings, how a person's cell is written, and cells that may stray in.
RESULTS = [
    (["mm", "Induration (mm)", "tst_left_arm"], lambda r, ill: 15 if ill else r.choice([0, 0, 4])),
    (["TST size"], lambda r, ill: "16 mm" if ill else r.choice(["0 mm", "3,5"])),
    (["result", "QFT_result"], lambda r, ill: "Positive" if ill else r.choice(["neg", "NEGATIVE"])),
    (["igra_pos", "result", "tspot"], lambda r, ill: int(ill)),
    (["igra"], lambda r, ill: 1 if ill else r.choice([2, 2, 2, 3])),
    (["qft_iu_ml", "qft", "result"], lambda r, ill: r.choice(["2.41", ">10"] if ill else ["0.02"])),
    (["tspot", "panel spots (IGRA)"], lambda r, ill: 24 if ill else r.choice([0, 1, 2])),
]
AGES = [
    (["age", "Âge (ans)", "age_12_month_visit"], lambda r, _: r.randrange(5, 10)),
    (["AgeMo", "age (months)"], lambda r, _: r.choice([30, 53.75, 41])),
    (["age", "agegrp"], lambda r, _: r.choice(["5-9", "[10,15)", "15 to 19"])),
    (["age group"], lambda r, _: r.choice(["5-9", "10+"])),
]
OTHERS = {
    "cluster": (["school", "cluster_code"], lambda r, _: r.choice([1, 2, 3, 4, "007"])),
    "weight": (["svy_wt", "sampling weight"], lambda r, _: r.choice([100.5, 400])),
    "scar": (["BCGScarSeen", "scar"], lambda r, _: r.choice(["yes", "No", "unsure"])),
    "round": (["year"], lambda r, _: r.choice([2010, 2020])),
    "test_date": (["date_tst"], lambda r, _: r.choice(["2019-05-31", "03/04/2019"])),
}
STRAYS = ["", "NA", "not read", "99", "997", "-9", "POS*", "declined", "-", "#DIV/0!", "1O"]


@st.composite
def files(draw):
    """The rows of a file, and the heading of each role."""
    kinds = {"result": draw(st.sampled_from(RESULTS)), "age": draw(st.sampled_from(AGES))}
    kinds |= {role: OTHERS[role] for role in draw(st.sets(st.sampled_from(list(OTHERS))))}
    roles = draw(st.permutations(sorted(kinds)))
    headings = {role: draw(st.sampled_from(kinds[role][0])) for role in roles}
    random = Random(draw(st.integers(0, 99)))
    rows = [[f"P{n}", *(kinds[role][1](random, n % 4 == 0) for role in roles)] for n in range(40)]
    for stray in draw(st.lists(st.sampled_from(STRAYS), max_size=2)):
        random.choice(rows)[random.randint(1, len(roles))] = stray
    return [["id", *headings.values()], *rows], headings


def as_text(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


@given(files(), st.booleans())
@settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_any_file_gives_the_same_figures_or_the_same_question(tbxl, file, has_total):
    rows, headings = file
    text = as_text([*rows, *[["Total", *[""] * len(headings)]] * has_total])
    found = at_three_doors(tbxl, text)
    if isinstance(found[-1], Figures):
        assert_same(found)
    else:
        assert_same_question(found)
    if headings.keys() <= {"result", "age", "cluster", "weight"}:
        columns = {{"result": "results", "age": "ages"}.get(r, r): h for r, h in headings.items()}
        in_cell = doors.cell(text, **columns)
        if isinstance(in_cell, Figures):
            assert_same([*found, in_cell])
        else:
            # A formula has no setting for the measure, so it may ask for a threshold instead.
            assert not isinstance(found[-1], Figures) or "Give a threshold" in in_cell


@given(files(), st.randoms(use_true_random=False))
@settings(max_examples=30)
def test_what_setup_suggests_does_not_depend_on_the_order_of_the_rows(file, random):
    (headings, *people), _ = file
    people = [[f"P{n}", *row[1:]] for n, row in enumerate(people * 30)]
    at = random.randrange(1, len(headings))
    orders = people, sorted(people, key=lambda row: str(row[at])), people[::-1]
    first, *others = (doors.suggestions(as_text([headings, *order])) for order in orders)
    assert others == [first, first]


def prevalences_at_three_doors(run, text):
    """A list of surveys through the command, Python and the sheet Surveys. Text is a question."""
    status, out, err = run.run("analyze", run.write("f.csv", text), "--as=surveys", "--json")
    found = [err if status else [row["Prevalence"] for row in records(json.loads(out)["Surveys"])]]
    try:
        found.append(library.survey_risks(pd.read_csv(io.StringIO(text)))["Prevalence"])
    except library.Question as question:
        found.append(str(question))
    return [*found, doors.surveys(text)]


@pytest.mark.parametrize(
    "text",
    [
        "Mean age,Tested,Infected\n8,300,12\n9,200,18",
        "Mean age,Infected\n8,12/300\n9,18/200",
        "Mean age,Infected\n8,12/300 (4.0)\n9,18/200 (9.0)",
        "Mean age,Prevalence (%)\n8,4\n9,9",
        "Mean age,Prevalence\n8,4%\n9,9%",
        "Mean age,Prevalence\n8,0.04\n9,0.09",
    ],
)
def test_a_table_of_counts_gives_the_same_everywhere(tbxl, text):
    for found in prevalences_at_three_doors(tbxl, text):
        assert found == pytest.approx([0.04, 0.09])
    assert library.age_table(pd.read_csv(io.StringIO(text)))["Prevalence"] == pytest.approx(
        [0.04, 0.09]
    )


def test_small_numbers_under_a_percent_sign_are_asked_about_everywhere(tbxl):
    *asked, on_sheet = prevalences_at_three_doors(tbxl, "Mean age,Prevalence (%)\n8,0.9\n9,0.5")
    assert all("percentages or fractions" in each for each in asked)
    assert all("a percentage or a fraction" in each for each in on_sheet)


@pytest.mark.parametrize("function", [library.survey_risks, library.age_table])
def test_a_frame_with_no_known_headings_is_refused(function):
    with pytest.raises(library.Question, match="no heading names"):
        function(pd.DataFrame({"a": [8, 9], "b": [300, 200], "c": [12, 18]}))
