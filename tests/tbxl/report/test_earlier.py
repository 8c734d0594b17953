"""A survey against earlier ones, and the projection of their trend."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tbxl
import tbxl_udfs as udfs
from helpers import case, down
from tbxl.core.limits import Estimate, ratio_of
from tbxl.report.document.plots import MOST_TICKS, Ticks
from tbxl_udfs.sheet_functions.report import charts
from tbxl_udfs.sheet_functions.report import text as sheet_text

# 520 of 6,000 are positive at an exact age of 8.0.
NOW = {"igra": [1.5, 0.01], "count": [520, 5480], "age": [7.999999] * 2}
BEFORE = {
    "Survey year": [2000, 2010],
    "Mean age": [8.0, 8.0],
    "Tested": [6000, 6000],
    "Infected": [900, 700],
    "Design effect": [1, 1],
    "Criterion": ["IGRA", "QFT"],
}
# R: glm(cbind(k, n - k) ~ t + offset(log(8)), binomial("cloglog")), predicted at t = 2030.
IN_2030 = pytest.approx([0.00771, 0.00670, 0.00887], abs=1e-4)
COUNTS = [900, 700, 520], [6000] * 3, 8, [2000.5, 2010.5, 2020.5]


def report(before=BEFORE, now=NOW, **settings):
    settings = {"measure": "IU/mL", "survey_year": 2020, "earlier": before} | settings
    return tbxl.survey_report(now, result="igra", count="count", age="age", **settings)


def one(**columns):
    return {name: cells[:1] for name, cells in BEFORE.items()} | {
        name.replace("_", " "): [cell] for name, cell in columns.items()
    }


def figures(record, name):
    return [record[column] for column in (name, f"{name} lower", f"{name} upper")]


def codes(notes):
    return {note.code for note in notes}


def first_row(found):
    return next(iter(found.earlier_surveys))


def test_the_forecast_agrees_with_r():
    assert tbxl.trend_forecast(2030, *COUNTS).rows[0][1:] == IN_2030


def test_the_cell_function_gives_three_cells_a_year_and_a_message_for_a_bad_year():
    cells = [down(each) if isinstance(each, list) else "8.0001" for each in COUNTS]
    good, blank, bad, same = udfs.TREND_FORECAST(down([2030, None, 30, 2030, None]), *cells)
    assert good == same == IN_2030
    assert blank == ["", "", ""]
    assert bad[0].startswith("#TBXL! years, row 3, is 30")


def test_a_forecast_from_unlike_ages_says_so():
    counts = down([50, 300]), down([1000, 1000]), down([6.5, 15.5]), down([2000.5, 2015.5])
    assert udfs.TREND_FORECAST(2030, *counts)[1][1].startswith("Doubtful: mean ages run")


def test_the_ratio_the_decline_and_p_agree_with_r():
    row = first_row(report())
    # R: exp(confint.default(glm(cbind(k, n - k) ~ now, binomial("cloglog")))), for the forces.
    assert figures(row, "Ratio") == pytest.approx([0.5578, 0.5007, 0.6215], abs=0.004)
    ratio = (1 - (1 - 520 / 6000) ** (1 / 8)) / (1 - 0.85 ** (1 / 8))
    assert row["Ratio"] == pytest.approx(ratio)
    declines = [1 - each ** (1 / 20) for each in figures(row, "Ratio")]
    assert figures(row, "Annual decline") == pytest.approx([declines[at] for at in (0, 2, 1)])
    assert (row["Risk year"], row["Doubtful"]) == (1996.5, False)
    # The same model, for 580 against 520, gives a p of 0.0578.
    assert first_row(report(one(Infected=580)))["p-value"] == pytest.approx(0.0578, abs=0.002)


def test_the_report_projects_and_says_what_that_assumes():
    found = report(project_to=2030)
    *_, projected = found.trend
    assert [projected[name] for name in ("Estimate", "Lower", "Upper")] == IN_2030
    assert "is 0.77% (95% CI 0.67% to 0.89%). This assumes that" in " ".join(found.summary)
    assert "earlier_far_ahead" in codes(report(project_to=2060).warnings)


def test_the_sheets_chart_shows_the_projection_with_its_interval():
    chart = charts.trend(report(project_to=2030), 0)
    assert " ".join(chart["Risk"]).split() == ["0.5%", "0.7%", "1%", "1.5%", "2%", "3%"]
    name, height, below, above = (chart[f"{each} 2"][0] for each in ("Name", "Y", "Below", "Above"))
    assert name == "Projection"
    # The axis is logarithmic, from 0.5% at a height of 0 to 3% at a height of 1.
    assert [0.005 * 6**at for at in (height, height - below, height + above)] == IN_2030


def test_an_axis_over_many_powers_of_ten_has_few_ticks_and_holds_the_interval():
    ticks = Ticks.logarithmic([Estimate(0.01, 1e-12, 0.9)])
    assert len(ticks.values) <= MOST_TICKS
    assert 0 <= ticks.place(1e-12) < ticks.place(0.9) <= 1


def test_a_published_risk_gives_what_its_counts_give():
    counted = first_row(report(one()))
    risk, lower, upper = figures(counted, "Annual risk")
    published = {"survey_year": [2000], "mean_age": [8.0], "risk": [risk]}
    with_limits = first_row(report(published | {"lower": [lower], "upper": [upper]}))
    assert figures(with_limits, "Ratio") == pytest.approx(figures(counted, "Ratio"))
    bare = report(published)
    assert np.isnan([first_row(bare)["Ratio lower"], first_row(bare)["p-value"]]).all()
    assert "earlier_no_limits" in codes(bare.warnings)


def test_a_survey_with_nobody_infected_gives_no_ratio_and_a_wild_projection_is_doubted():
    found = report(BEFORE | {"Infected": [0, 700]}, project_to=2030)
    assert np.isnan(first_row(found)["Ratio"])
    assert "earlier_nobody" in codes(found.warnings)
    assert found.summary[-1].code == "earlier_too_uncertain"


@pytest.mark.parametrize(("language", "zero"), [("en", "0."), ("fr", "0,")])
def test_a_limit_below_zero_has_a_minus_sign_that_no_line_break_can_remove(language, zero):
    # 540 against 520 of 6,000 is well within chance, so the decline's lower limit is negative.
    found = report(one(Infected=540), language=language)
    on_sheet = " ".join(sheet_text.summary(found, 9)["Text"])
    for text in (on_sheet, found._repr_html_()):
        assert f" \N{MINUS SIGN}{zero}" in text


def test_a_limit_below_zero_can_be_printed_in_a_windows_code_page():
    assert b"(95% CI -0." in " ".join(report(one(Infected=540)).summary).encode("cp1252")


def test_a_rise_is_called_a_rise():
    assert ": a rise of 2.9%" in " ".join(report(one(Infected=300)).summary)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"Mean_age": 15.0}, "trend_unlike_ages"),
        ({"Survey_year": 2018}, "trend_too_close"),
        ({"Criterion": "10 mm"}, "trend_mixed_criteria"),
        ({"Criterion": "mirror"}, "earlier_count_and_estimate"),
    ],
)
def test_an_unlike_survey_is_doubted_in_the_summary(change, code):
    found = report(one(**change))
    assert first_row(found)["Doubtful"]
    said = [note.code for note in found.summary]
    assert said.index(code) < said.index("earlier_compared")


@pytest.mark.parametrize(
    ("criterion", "is_doubtful"),
    [("", True), ("10 mm", True), ("mirror", True), ("Mixture", False)],
)
def test_an_estimate_of_infection_is_not_set_against_a_count_in_silence(criterion, is_doubtful):
    before = pd.read_csv(case("report/earlier_surveys.csv")).assign(Criterion=criterion)
    before = before.assign(Lower=[0.14, 0.11, 0.11], Upper=[0.16, 0.13, 0.14])
    people = pd.read_csv(case("report/national.csv"))
    found = tbxl.survey_report(people, by=[], survey_year=2025, earlier=before)
    assert found.main_method == "Mixture"
    assert found.earlier_surveys["Doubtful"] == [is_doubtful] * 3 + [False]
    assert found.trend["Doubtful"] == [is_doubtful]


def test_rows_that_cannot_be_compared_are_named():
    found = report(BEFORE | {"Survey year": [2000, 2020]})
    assert len(found.earlier_surveys) == 2
    assert "Row 2 of the earlier surveys is left out" in " ".join(found.warnings)


@pytest.mark.parametrize(
    ("settings", "argument"),
    [
        ({"survey_year": None}, "survey_year"),
        ({"earlier": BEFORE | {"Area": ["North", "South"]}}, "earlier"),
        ({"earlier": "no such file.csv"}, "earlier"),
        ({"earlier": 2010}, "earlier"),
        ({"project_to": 2010}, "project_to"),
    ],
)
def test_what_cannot_be_done_is_refused(settings, argument):
    with pytest.raises(tbxl.InputError) as refusal:
        report(**settings)
    assert refusal.value.argument == argument


def test_a_file_gives_what_its_frame_gives(tmp_path):
    pd.DataFrame(BEFORE).to_csv(tmp_path / "before.csv", sep=";", index=False)
    assert report(tmp_path / "before.csv").summary == report().summary


def test_without_a_risk_or_a_trend_the_user_is_told():
    assert "earlier_no_risk" in codes(report(sample="contacts").warnings)
    assert "earlier_not_projected" in codes(report(None, project_to=2030).warnings)


def test_a_line_lists_own_rounds_are_projected():
    rounds = {"igra": [1.5, 0.01] * 3, "count": [900, 5100, 700, 5300, 520, 5480]}
    rounds |= {"age": [7.999999] * 6, "year": [2000, 2000, 2010, 2010, 2020, 2020]}
    (projected,) = report(None, rounds, round="year", project_to=2030).trend
    assert [projected[name] for name in ("Estimate", "Lower", "Upper")] == IN_2030
    # With 2000 as an earlier survey, the round of 2010 must still be on the line.
    later = {name: cells[2:] for name, cells in rounds.items()}
    found = report(one(), later, round="year", project_to=2030)
    assert found.earlier_surveys["Survey year"] == [2000.5, 2010.5, 2020.5]
    assert [found.trend[name][-1] for name in ("Estimate", "Lower", "Upper")] == IN_2030


def test_a_survey_listed_twice_and_a_part_of_this_survey_are_warned_of():
    assert "earlier_twice" in codes(report(BEFORE | {"Survey year": [2000, 2000]}).warnings)
    both_sexes = {name: cells * 2 for name, cells in NOW.items()} | {"sex": list("FFMM")}
    assert "earlier_only_some" in codes(report(now=both_sexes, where="sex = F").warnings)


ESTIMATES = st.builds(
    lambda value, down, up: Estimate(value, value / down, value * up),
    *(st.floats(0.001, 0.1), st.floats(1.01, 3), st.floats(1.01, 3)),
)


@given(ESTIMATES, ESTIMATES)
def test_p_is_small_exactly_where_the_interval_excludes_1(top, bottom):
    ratio, p = ratio_of(top, bottom, 0.95)
    inverse, same_p = ratio_of(bottom, top, 0.95)
    assert (p < 0.05) == (ratio.lower > 1 or ratio.upper < 1)
    assert (ratio.lower * inverse.upper, p) == pytest.approx((1, same_p))


def test_the_ratios_interval_covers_the_truth_in_simulated_surveys():
    random, truth = np.random.default_rng(30), 0.01 / 0.015
    then, now = (random.binomial(1500, 1 - (1 - risk) ** 8, 2000) for risk in (0.015, 0.01))
    table = tbxl.survey_risks(infected=[*then, *now], tested=1500, mean_age=8)
    risks = [Estimate(*figures(record, "ARTI")) for record in table]
    ratios = [ratio_of(b, a, 0.95)[0] for a, b in zip(risks[:2000], risks[2000:], strict=True)]
    assert np.mean([r.lower < truth < r.upper for r in ratios]) == pytest.approx(0.95, abs=0.015)
