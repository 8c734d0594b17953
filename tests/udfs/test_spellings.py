"""Cells as people write them give the clean answer, or a message that names the cause."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tbxl_udfs as udfs
from helpers import down, labelled
from tbxl.inputs import kinds

DAY = (date(2019, 5, 17) - date(1899, 12, 30)).days


def read(kind, *cells):
    reading = kind.read(list(cells))
    return next(iter(reading.faults.values())) if reading.faults else reading.values.tolist()


@pytest.mark.parametrize(
    ("kind", "cell", "value"),
    [
        (kinds.SIZE, " 12 mm", 12),
        (kinds.SIZE, "12,5\u00a0MM", 12.5),
        (kinds.FRACTION, "8,17\u202f%", 0.0817),
        (kinds.FRACTION, "0,082", 0.082),
        (kinds.FRACTION, "8.17e-2", 0.0817),
        *((kinds.COUNT, text, 1200) for text in ("1.200E+03", "1,200e3")),
        (kinds.FRACTION, "−3%", -0.03),
        *((kinds.COUNT, text, 1450) for text in ("1,450", "1.450", "1 450", "1’450", "1450,0")),
        (kinds.COUNT, "1,10,547", 110_547),
        (kinds.NUMBER, "104.236,583", 104_236.583),
        (kinds.NUMBER, "104,236.583", 104_236.583),
        *(
            (kinds.AGE, text, 7.5)
            for text in ("5‒9", "5 à 9 ans", "de 5 a 9 años", "7,5", "7.5 years")
        ),
        (kinds.AGE, "7 years", 7),
        (kinds.AGE, "3-12 mois", 0.625),
        *(
            (kinds.DATE, text, DAY)
            for text in (
                *("2019-05-17", "2019/5/17", "2019-05-17T09:30:00", "20190517", "17/05/2019"),
                *("5/17/19", "17.05.2019", "17-May-19", "17may2019", "May 17, 2019"),
                *("17 mai 2019", "17 de mayo de 2019", "43602"),
            )
        ),
        (kinds.PERIOD, "août 1952", 1952.625),
        (kinds.TIME, "1978,9", 1978.9),
    ],
)
def test_a_spelling(kind, cell, value):
    assert read(kind, cell) == [value]


@pytest.mark.parametrize("mark", ["NA", "n/a", ".", "...", "…", "not read", "Non lu", " "])
def test_a_mark_for_missing_is_not_0_mm(mark):
    assert labelled(udfs.SURVEY_ARTI(down([12, mark, 0]), 8))["All"]["Prevalence"] == 0.5


@pytest.mark.parametrize(
    "spellings",
    [
        ["L'ÉCOLE", "L'école", "l’e\u0301cole "],
        ["Gambia", "Gambia.", "Gambia ;", "Ｇａｍｂｉａ", "Gam\u200bbia"],
        ["North-East", "North–East"],
    ],
)
def test_labels_that_look_alike_are_one(spellings):
    assert kinds.LABEL.read(spellings).names == spellings[:1]


@pytest.mark.parametrize("pair", [("1.1", "11"), ("1²", "12"), ("Pará", "Para"), (":", ";")])
def test_labels_that_differ_stay_apart_and_a_blank_is_neither(pair):
    assert kinds.LABEL.read([*pair, None]).texts() == [*pair, ""]


def test_the_reference_area_is_matched_like_any_label():
    areas = down(["North-East", "North-East.", "South", "South"])
    # 0.9² = 0.81 and 0.8² = 0.64 are uninfected in the South, so its k is 2.
    table = udfs.TBXL_AREAS(areas, down([5, 10] * 2), down([0.1, 0.2, 0.19, 0.36]), "north–east")
    assert {row[0]: row[2] for row in table[1:]} == pytest.approx({"North-East": 1, "South": 2})


def test_the_column_settles_what_one_cell_cannot():
    assert read(kinds.NUMBER, "1.234", "2,5") == [1234, 2.5]
    assert read(kinds.NUMBER, "1.234", "2.5") == [1.234, 2.5]
    assert read(kinds.COUNT, "1.234", "0.5") == [1.234, 0.5]
    assert "decimals or for thousands" in read(kinds.NUMBER, "1.234", "876")
    assert read(kinds.DATE, "17/05/2019", "01/06/2019") == [DAY, DAY + 15]
    assert "could come first" in read(kinds.DATE, "01/06/2019")
    assert "could come first" in read(kinds.DATE, "17/05/2019", "05/17/2019")


@pytest.mark.parametrize("cell", ["09-May", "May-09", "5/9", "05/09/2026", "2026-05-09", "46151"])
def test_an_age_group_that_became_a_date(cell):
    assert "into a date" in udfs.MEAN_AGE(cell)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (99, "code"),
        ("88", "code"),
        (77, "code"),
        ("-", "dash"),
        ("nil", "0 for no"),
        ("12²", "mm"),
        ("1,2,3", "mm"),
    ],
)
def test_a_reading_that_is_none(cell, cause):
    message = udfs.CUTOFF_INFECTED(down([0, cell]))
    assert message.startswith("#TBXL! sizes, row 2")
    assert cause in message


def test_classes_of_2_mm_and_an_open_last_class():
    sizes, counts = (
        down(["0-1", "8–9", "10-11", "16-17", "18-19", "30+"]),
        down([70, 4, 6, 10, 8, 2]),
    )
    assert udfs.CUTOFF_INFECTED(sizes, counts) == 26
    assert udfs.NYBOE_INFECTED(sizes, counts, 17) == 5 + 2 * (8 + 2)
    found = labelled(udfs.SURVEY_ARTI(sizes, 8, "mirror", 17, counts=counts))["All"]
    assert found["Prevalence"] == 0.25
    assert "last class" in udfs.NYBOE_INFECTED(sizes, counts, 30)


def test_wide_classes_allow_a_cut_off_at_their_edge_and_nothing_else():
    sizes, counts = down(["0-4", "5-9", "10-14", "≥15"]), down([70, 20, 6, 4])
    assert udfs.CUTOFF_INFECTED(sizes, counts) == 10
    assert "inside this class" in udfs.CUTOFF_INFECTED(sizes, counts, 12)
    assert "inside this class" in udfs.CUTOFF_INFECTED(sizes, counts, 18)
    assert "classes of 2 mm" in udfs.NYBOE_INFECTED(sizes, counts, 12)


def test_a_range_may_hold_empty_rows_a_header_a_total_and_a_footnote():
    sizes = down([None, "mm", 0, 12, "Total", None, "Source: the 2019 survey"])
    assert udfs.CUTOFF_INFECTED(sizes, down([None, "n", 7, 3, 10, None, None])) == 3


PEOPLE = st.lists(
    st.tuples(st.integers(0, 30), st.integers(0, 30), st.integers(1, 30)), min_size=12, max_size=30
)


@given(PEOPLE, st.randoms(use_true_random=False))
def test_order_and_tabulation_change_no_result(rows, random):
    people = [row[:2] for row in rows for _ in range(row[2])]
    random.shuffle(people)
    first, second, counts = map(down, zip(*rows, strict=True))
    each_first, each_second = map(down, zip(*people, strict=True))
    for name, function in udfs.FUNCTIONS.items():
        names = [argument.name for argument in function.arguments]
        if names[:2] == ["sizes", "counts"]:
            tabled, listed = function(first, counts), function(each_first)
        elif names[:3] == ["first", "second", "counts"]:
            tabled, listed = function(first, second, counts), function(each_first, each_second)
        elif name == "SURVEY_ARTI":
            tabled = function(first, 8, None, 10, second, counts=counts)
            listed = function(each_first, 8, None, 10, each_second)
        else:
            continue
        if not isinstance(tabled, list):
            tabled, listed = [[tabled]], [[listed]]
        assert listed == [pytest.approx(row) for row in tabled], name
