"""Headings as data systems write them, over invented people."""

from datetime import date
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tbxl
from invented import line_list
from tbxl.inputs import reader
from tbxl.inputs.layout.body import Body
from tbxl.inputs.layout.grid import ByColumn
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.recognition.header import heading_rows
from tbxl.inputs.recognition.matching import Matching
from tbxl.inputs.recognition.names import says_months
from tbxl.inputs.roles import GROUPS, ROLES, Holds, Role


def header_of(headings, columns, labels=()):
    """Every row is taken for a person's."""
    length = max(map(len, columns))
    pairs = zip(headings, columns, strict=True)
    grid = ByColumn([[name, *cells, *[None] * (length - len(cells))] for name, cells in pairs])
    grid.labels = list(labels)
    return Header(grid, 0, list(headings), Body(list(range(1, length + 1)), {}))


def suggest(headings, columns, labels=(), chosen=None):
    return reader.suggested(header_of(headings, columns, labels), chosen or {}, {})


def describe(column):
    return header_of(["x"], [column]).holds(0)


def find_headings(rows):
    return next(iter(heading_rows(rows)), None)


def suggested(columns, **more):
    headings, rows = line_list(columns)
    return headings, suggest(headings, list(zip(*rows, strict=True)), **more)


def taken(columns, **more):
    headings, found = suggested(columns, **more)
    return {
        role: headings[each.column]
        for role, each in found.items()
        if each.column is not None and role not in GROUPS
    }


@pytest.mark.parametrize(
    ("role", "holds", "names"),
    [
        ("result", "word", "QFTP_result lab.result QuantiferonInTubeResult igrapos ltbi_status"),
        ("result", "word", "assay_outcome igraresult tb_test/qft_res Resultado_IGRA T-SPOT.TB"),
        ("result", "mm", "TSTResult mm_left_arm tst_read mantouxsize indur_mm ppdmm IDR_taille"),
        ("result", "iu", "QFT_TBAg_Nil qfngit_tbag_nil IFN-γ igra_value TB1-Nil QFT_IU/mL"),
        ("result", "flag", "tst_pos igra_positive infected LTBI qft_bin"),
        ("age", "age", "AgeAtLastBirthDay RIDAGEYR yrs_old child_age ageyrs age_at_enrolment"),
        ("age", "age group", "age_cat agecat AgeGrp age_5y grupo_edad"),
        ("scar", "yes or no", "bcg_ind BCGScar VaccinatedWithBCG prevbcg has_scar exam/bcg_scar"),
        ("sex", "1 or 2", "RIAGENDR child_sex SexCode"),
        ("cluster", "school", "SDMVPSU cluster_code clusterid school_no EA clust"),
        ("stratum", "stratum", "SDMVSTRA strata_id"),
        ("weight", "large weight", "WTMEC2YR final_weight svywt"),
        ("weight", "weight", "samp_wt designWeight"),
    ],
)
def test_a_column_is_known_by_its_name_and_cells(role, holds, names):
    for name in names.split():
        assert taken(f"pid=id; {name}={holds}") == {role: name}


@pytest.mark.parametrize(
    ("holds", "names"),
    [
        ("other word", "hiv_result HIVPositive xpert_result hiv/result Result_(HIV) status rdt"),
        ("other word", "previous_tst_result mother_igra index_case_result malaria_positive"),
        ("yes or no", "tst_consent igra_valid tst_blister scared mother_bcg sex_work"),
        ("mm", "bcg_scar_mm erythema_mm household_size"),
        ("cm", "muac_mm height_mm"),
        ("adult age", "mother_age age_at_bcg stage coverage percentage age_days age_m"),
        ("age code", "age_cat agegroup"),
        ("kg", "weight_kg body_weight child_weight wt_kg"),
        ("grams", "birth_weight bwt"),
        ("text", "school_type strain strategy"),
        ("serial", "No"),
    ],
)
def test_a_column_that_only_sounds_right_is_left(holds, names):
    for name in names.split():
        assert taken(f"pid=id; {name}={holds}") == {}, name


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ("tst_pos=flag; tst_left_arm=mm", {"result": "tst_left_arm"}),
        ("tst=yes or no; tst_mm=mm", {"result": "tst_mm"}),
        ("tst=yes; tst_left_arm=mm", {"result": "tst_left_arm"}),
        ("size=school; qft_outcome=word", {"result": "qft_outcome"}),
        ("result=code; qft_value=iu", {"result": "result"}),
        ("school=yes or no", {}),
        ("QFT=word; Mantoux=mm", {"result": "Mantoux", "igra": "QFT"}),
        ("qft_value=iu; qft_outcome=word; nil=nil; tb1=tb1", {"result": "qft_outcome"}),
        ("tb1_nil=iu; qft_nil=nil; TB1=tb1", {"nil": "qft_nil", "antigen": "TB1"}),
        ("Result=blank; Nil=nil; TB Ag=tb1", {"nil": "Nil", "antigen": "TB Ag"}),
        ("mm=mm; nil=nil; tb1=tb1", {"result": "mm", "nil": "nil", "antigen": "tb1"}),
        ("qft=word; tst_done=yes or no", {"result": "qft"}),
        ("age_months=months; age_years=age; age_group=age group", {"age": "age_years"}),
        ("village=district; cluster=school", {"cluster": "cluster"}),
        ("school_name=school name; school_id=school", {"cluster": "school_name"}),
        ("bcg=yes or no; scar=yes or no", {"scar": "scar"}),
        ("Weight=kg; Height=cm", {}),
        ("weight=weight; school=school", {"weight": "weight", "cluster": "school"}),
        (
            "DateOfBirth=born; EnrolmentDate=date; DateDeath=other date; DateTSTRead=date",
            {"birth": "DateOfBirth", "test_date": "DateTSTRead"},
        ),
    ],
)
def test_the_better_of_two_columns_is_taken(columns, expected):
    assert taken(columns) == expected


@pytest.mark.parametrize(
    ("columns", "role", "alternatives"),
    [
        ("TST_induration1=mm; TST_induration2=other mm", "result", (0, 1)),
        ("qft_result=word; tspot=other word; igra=other word", "result", (0, 2)),
        ("id=serial; hiv=other word; LBXTBA=tb1; TBDRUIND=mm", "result", (3, 2)),
        ("mm=mm; weight=kg", "weight", (1,)),
        ("mm=mm; children=few", "count", (1,)),
    ],
)
def test_what_cannot_be_settled_is_left_to_the_user(columns, role, alternatives):
    found = suggested(columns)[1][role]
    assert (found.column, found.alternatives) == (None, alternatives)


def test_numbers_that_start_again_in_each_school_are_no_counts():
    assert suggest(["No"], [list(range(1, 31)) * 5])["count"].column is None


def test_her_choice_and_a_label_count():
    columns = "q1=mm; q2=age; mm=other mm; weight=kg"
    labels = ["Size of the induration", "Age of child at last birthday", "", ""]
    chosen = {"result": 0, "weight": None}
    assert taken(columns, labels=labels, chosen=chosen) == {"result": "q1", "age": "q2"}
    assert taken("q1=mm; result=other word", labels=["Mantoux", "HIV test"]) == {"result": "q1"}


def test_a_new_role_needs_only_its_declaration():
    smoker = Role("smoker", "Smokes", Holds.YES_OR_NO, "", also="tobacco")
    columns = header_of(["tobacco_yn", "smokes_since"], [["yes", "no"], [1990, 2001]]).columns
    assert Matching((*ROLES.values(), smoker), columns, {}).suggestions()["smoker"].column == 0


def test_months_are_told_from_a_visit_at_six_months():
    assert all(map(says_months, ["Age (months)", "agemonths", "age_mo", "Âge en mois"]))
    assert not any(map(says_months, ["age", "age at 6 months", "age_month_12", "mother"]))


@given(
    st.lists(st.sampled_from(["id", "mm", "word", "sex", "age", "date", "yes or no"]), min_size=1),
    st.integers(0, 3),
)
@settings(max_examples=25, deadline=None, derandomize=True)
def test_a_record_is_never_the_headings(holds, titles):
    headings, rows = line_list("; ".join(f"v{i}x={kind}" for i, kind in enumerate(holds)), 30)
    assert find_headings(rows) is None
    found = find_headings([*[["A survey of schools"], [], []][:titles], headings, *rows])
    assert found == titles or (set(holds) == {"id"} and found is None) or len(holds) == 1


@given(
    st.lists(
        st.lists(st.none() | st.booleans() | st.floats() | st.text(max_size=8) | st.dates()),
        min_size=1,
        max_size=5,
    )
)
@settings(max_examples=60, deadline=None, derandomize=True)
def test_any_cells_get_an_answer(columns):
    found = suggest(["result", "age_x", "dob", "final_wt", "year"][: len(columns)], columns)
    assert list(found) == list(ROLES)
    assert all(map(describe, columns))
    assert find_headings(columns) in (None, *range(len(columns)))


@pytest.mark.parametrize(
    ("column", "words"),
    [
        (["Ann Banda", "Bo Phiri"], "text with 2 values"),
        ([265991234567, 265881234567] * 3, "large whole numbers"),
        ([date(2010, 5, 1), "31/05/2011", None, "NA"], "dates, 50% empty"),
        (["pos", "NEG", "not done"], "positive or negative"),
        ([41], "whole numbers"),
        (["0,5", "> 10", "0,02", "1,5", "0,1"], "numbers from 0.02 to 10"),
    ],
)
def test_a_description_quotes_nobody(column, words):
    assert describe(column) == words


@pytest.mark.parametrize("schools", [5, 100])
def test_row_numbers_are_not_taken_for_counts_in_a_list_of_any_length(schools):
    """Every row is different, as in a table of counts. A long list is checked on a sample."""
    rows = list(product(range(schools), range(5, 16), "MF", ["positive", "negative"]))
    people = dict(zip(["school", "age", "sex", "igra"], zip(*rows, strict=True), strict=True))
    report = tbxl.survey_report(people | {"line": list(range(1, len(rows) + 1))})
    assert report.estimates["Tested"][0] == schools * 11 * 2 * 2
