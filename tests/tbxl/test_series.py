"""Every public function takes pandas columns, and is as well guarded as the cells."""

import inspect

import numpy as np
import pandas as pd
import pytest

import tbxl
import tbxl_udfs as udfs

MM = [0, 0, 3, 12, 15, 17, 18, 0, 21, 0, 16, 17]
AGES = [6, 7, 8, 9] * 3


def nullable(values):
    return pd.Series(values, index=range(100, 100 + len(values))).convert_dtypes()


def categorical(values):
    return pd.Series(values, dtype="category")


def objects(values):
    return pd.Series([pd.NA if value is None else value for value in values], dtype=object)


FORMS = pytest.mark.parametrize("form", [pd.Series, nullable, categorical, objects])


@FORMS
def test_true_and_false_with_a_missing_value(form):
    (found,) = tbxl.survey_arti(form([True, False, None, False, False]), 8)
    assert (found.prevalence.value, found.missing) == (0.25, 1)


@FORMS
def test_a_column_of_0_and_1_is_asked_about(form):
    column = form([0, 1, 0, None, 0])
    for threshold in (None, 10):
        with pytest.raises(tbxl.InputError, match="look like codes"):
            tbxl.survey_arti(column, 8, threshold=threshold)
    assert tbxl.survey_arti(column, 8, threshold=1)[0].prevalence.value == 0.25


@FORMS
def test_a_missing_label_is_in_no_group(form):
    _, *groups = tbxl.survey_arti([0, 12, 0, 15], 8, by=form(["F", "F", None, "M"]))
    assert [(each.group, each.prevalence.value) for each in groups] == [("F", 0.5), ("M", 1)]


@FORMS
def test_flags_and_text_are_no_sizes(form):
    with pytest.raises(tbxl.InputError, match="True or False"):
        tbxl.cutoff_infected(form([True, False]))
    with pytest.raises(tbxl.InputError, match='row 2, is "many"'):
        tbxl.arti(form(["0.1", "many"]), 5)


@FORMS
def test_a_cell_function_takes_a_series(form):
    assert udfs.ARTI(form([0.19, None]), 2) == [[pytest.approx(0.1)], [""]]
    assert udfs.SURVEY_ARTI(form([0, 12, None, 0, 0]), 8)[1][4] == 0.25


def columns_for(function):
    """Plausible columns for its arguments without defaults, or None if it needs others."""
    later = [mm + 2 * (n % 3) for n, mm in enumerate(MM)]
    by_name = {
        **dict.fromkeys(("sizes", "results", "first", "before"), MM),
        **dict.fromkeys(("second", "after"), later),
        **dict.fromkeys(("age", "ages"), AGES),
        **dict.fromkeys(("prevalence", "prevalences", "reference"), [0.1, 0.12, 0.15, 0.16] * 3),
        **dict.fromkeys(("risk", "risks", "precision", "decline"), [0.01, 0.02, 0.03] * 4),
        **dict.fromkeys(("years", "survey_year", "survey_years"), [1990, 2000, 2010] * 4),
        **dict.fromkeys(("nil", "infected", "interval", "k", "antigen", "panel_a"), [2, 3, 5] * 4),
        **dict.fromkeys(("tested", "mitogen", "panel_b"), [30] * 12),
        **dict.fromkeys(("sensitivity", "specificity"), [0.95] * 12),
        "groups": ["a", "b"] * 6,
    }
    needed = [
        p.name for p in inspect.signature(function).parameters.values() if p.default is p.empty
    ]
    return {name: by_name[name] for name in needed} if set(needed) <= by_name.keys() else None


def outcome(function, columns):
    try:
        return repr(function(**columns))
    except tbxl.InputError as error:
        return error.wanted


PUBLIC = [getattr(tbxl, name) for name in tbxl.__all__]
TRIED = [each for each in PUBLIC if inspect.isfunction(each) and columns_for(each)]


@pytest.mark.parametrize("form", [nullable, categorical, objects])
@pytest.mark.parametrize("function", TRIED, ids=lambda function: function.__name__)
def test_a_series_with_a_gap_gives_what_an_array_does(function, form):
    lists = {name: [*column[:-1], None] for name, column in columns_for(function).items()}
    arrays = {n: np.array(c, dtype=object if n == "groups" else float) for n, c in lists.items()}
    series = {name: form(column) for name, column in lists.items()}
    assert outcome(function, series) == outcome(function, arrays)
