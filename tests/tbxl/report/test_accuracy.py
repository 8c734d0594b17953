"""A test's sensitivity and specificity, antigen-based skin tests, and numbers of people."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import doors
import tbxl
from helpers import ROOT, labelled
from tbxl.core.limits import Estimate
from tbxl.inputs.values.proportions import Proportion
from tbxl.risk.accuracy import Accuracy

CY_TB = "Cy-Tb (mm),Age\n" + "0,8\n" * 160 + "6,8\n" * 10 + "14,8\n22,8\n" * 15


def codes(notes):
    return [note.code for note in notes]


def counted(positive, tested, **settings):
    """A report on one row of positives and one of negatives, all aged 8.5."""
    rows = {"igra": ["positive", "negative"], "n": [positive, tested - positive], "age": [8.5] * 2}
    return tbxl.survey_report(rows, result="igra", count="n", age="age", **settings)


def infected(report):
    row = list(report.headline)[1]
    return [row["Estimate"], row["Lower"], row["Upper"]]


def two_groups(**settings):
    """50 and 200 positive, each of 1,000."""
    rows = {"igra": [True, False] * 2, "n": [50, 950, 200, 800], "age": [8.5] * 4}
    rows["area"] = ["A", "A", "B", "B"]
    return tbxl.survey_report(rows, result="igra", count="n", age="age", by="area", **settings)


class TestCorrection:
    def test_counts_give_lang_and_reiczigels_interval(self):
        report = counted(450, 5000, sensitivity="81/100", specificity="490/500")
        value, *limits = infected(report)
        assert value == pytest.approx((0.09 - 0.02) / (0.81 - 0.02))
        assert limits == pytest.approx([0.0682, 0.1082], abs=0.0003)
        assert report.headline["Estimate"][0] == pytest.approx(0.09)
        assert report.headline["Estimate"][2] == pytest.approx(1 - (1 - value) ** (1 / 8.5))

    def test_shares_carry_the_limits_through_rogan_and_gladens_formula(self):
        expected = [(p - 0.02) / 0.79 for p in infected(counted(450, 5000))]
        report = counted(450, 5000, sensitivity="81%", specificity=0.98)
        assert infected(report) == pytest.approx(expected)

    def test_groups_and_their_ratio_are_corrected(self):
        report = two_groups(sensitivity=0.82, specificity=0.98)
        groups = [row for row in report.groups if row["Method"] == report.main_method]
        assert [row["Prevalence"] for row in groups] == pytest.approx([0.03 / 0.8, 0.18 / 0.8])
        assert [row["Positive"] for row in groups] == [50, 200]
        assert report.comparisons["Prevalence ratio"][1] == pytest.approx(6)

    def test_an_uncertain_specificity_widens_the_ratio_as_the_delta_method_says(self):
        def variance(specificity):
            row = list(two_groups(sensitivity=0.82, specificity=specificity).comparisons)[1]
            return (np.log(row["Prevalence ratio upper"] / 6) / 1.9612) ** 2

        # ln(ratio) = ln(0.2 - f) - ln(0.05 - f), and f has the variance of 11 in 502.
        added = (1 / 0.03 - 1 / 0.18) ** 2 * (11 / 502) * (491 / 502) / 502
        assert variance("490/500") - variance(0.98) == pytest.approx(added, rel=0.001)

    @pytest.mark.parametrize(
        ("positive", "code", "is_doubtful"),
        [(95, "fewer_than_false_positives", False), (20, "specificity_too_low", True)],
    )
    def test_fewer_positives_than_false_ones_give_0(self, positive, code, is_doubtful):
        report = counted(positive, 5000, sensitivity=0.8, specificity=0.98)
        assert infected(report)[:2] == [0, 0]
        assert report.headline["Doubtful"][1] == is_doubtful
        assert code in codes(report.warnings)

    def test_a_standardised_figure_is_corrected_too(self):
        report = two_groups(sensitivity=0.82, specificity=0.98, population={"A": 3, "B": 1})
        positive = 0.75 * 0.05 + 0.25 * 0.2
        assert report.adjustments["Prevalence"][0] == pytest.approx((positive - 0.02) / 0.8)

    def test_a_part_that_is_not_given_is_100_percent_and_is_named(self):
        report = counted(450, 5000, specificity=0.98)
        assert infected(report)[0] == pytest.approx(0.07 / 0.98)
        assert "no_sensitivity" in codes(report.warnings)

    @pytest.mark.parametrize(
        ("settings", "message"),
        [
            ({"sensitivity": 0.4, "specificity": 0.6}, "must add up to more than 100%"),
            ({"sensitivity": 81}, "sensitivity is 81: give a proportion such as 81%"),
            ({"specificity": "500/490"}, 'specificity is "500/490": give'),
            ({"specificity": "0/0"}, "or counts such as 81/100"),
            ({"sensitivity": "high"}, 'sensitivity is "high"'),
            ({"skin_test": "Cy"}, "give one of tuberculin, antigen-based"),
        ],
    )
    def test_bad_settings_are_explained(self, settings, message):
        with pytest.raises(tbxl.InputError, match=message):
            counted(450, 5000, **settings)

    def test_tuberculins_sizes_take_no_accuracy(self):
        report = tbxl.survey_report({"mm": [0, 12, 18] * 9}, sensitivity=0.8)
        assert "these are reactions to tuberculin" in " ".join(report.reading)
        assert report.estimates["Prevalence"][0] == pytest.approx(2 / 3)

    @given(
        st.floats(0.01, 0.99),
        st.tuples(st.integers(6, 10), st.integers(6, 10)),
        st.sampled_from([10, 100, 1000]),
    )
    def test_the_interval_holds_its_estimate(self, positive, tenths, people):
        accuracy = Accuracy(*(Proportion(each / 10, people) for each in tenths))
        found = accuracy.estimate(Estimate(positive, positive - 0.005, positive + 0.005), 0.95)
        assert found.lower <= found.value <= found.upper


class TestTakenAsExact:
    def test_it_says_so_and_shows_a_published_accuracy(self):
        report = counted(135, 3000)
        text = " ".join(report.summary)
        assert "The test is assumed to give no false results." in text
        assert f"{(0.045 - 0.015) / (0.8 - 0.015):.1%} would be infected" in text
        assert "many_false_positives" in codes(report.warnings)
        assert "unchecked_false_positives" in codes(report.limitations)
        assert not any(report.headline["Doubtful"])

    def test_where_many_are_positive_only_a_group_with_few_is_warned_of(self):
        report = two_groups()
        assert "many_false_positives" not in codes(report.warnings)
        assert ["false positives" in note for note in report.groups["Note"]] == [True, False]


class TestAntigenBased:
    def test_every_entry_point_asks_and_then_counts_from_5_mm(self, tbxl):
        for ask in (doors.python, doors.template, lambda *a, **k: doors.command(tbxl, *a, **k)):
            assert "names an antigen-based skin test" in str(ask(CY_TB))
            assert ask(CY_TB, skin_test="antigen-based").prevalence == pytest.approx(40 / 200)
            assert ask(CY_TB, skin_test="tuberculin").prevalence == pytest.approx(30 / 200)

    @pytest.mark.parametrize(
        "heading", ["Diaskintest", "C-TST induration", "cytb_mm", "CyTbSize mm", "C-Tb"]
    )
    def test_other_names_are_asked_about(self, heading):
        assert doors.python(CY_TB.replace("Cy-Tb (mm)", heading)).code == "skin test"

    def test_tuberculin_beside_it_is_not(self):
        report = tbxl.survey_report({"TST mm": [0, 12] * 9, "Cy-Tb lot": ["a"] * 18})
        assert "maybe_antigen_based" not in codes(report.warnings)

    def test_a_program_that_names_its_column_is_warned_and_not_stopped(self):
        report = tbxl.survey_report({"Cy-Tb": [0, 12] * 9}, result="Cy-Tb")
        assert "maybe_antigen_based" in codes(report.warnings)

    def test_its_count_is_treated_as_an_igras(self):
        people = {"mm": [0] * 320 + [6, 14, 22, 30] * 20, "age": [8] * 400}
        report = tbxl.survey_report(people, skin_test="antigen-based")
        assert report.estimates["Method"] == ["Cut-off 5 mm"]
        assert infected(report)[0] == pytest.approx(0.2)
        assert not any(report.headline["Doubtful"])
        report = tbxl.survey_report(people, skin_test="antigen-based", cutoff=10, sensitivity=0.75)
        assert infected(report)[0] == pytest.approx(0.15 / 0.75)
        assert "unusual_cutoff" in codes(report.warnings)


class TestNumbersInfected:
    def test_they_are_the_population_times_the_prevalence_and_the_risk(self):
        report = two_groups(population={"A": 300_000, "B": 100_000})
        whole, *groups = report.numbers_infected
        assert [row["People infected"] for row in (whole, *groups)] == pytest.approx(
            [35_000, 15_000, 20_000]
        )
        new = [285_000 * (1 - 0.95 ** (1 / 8.5)), 80_000 * (1 - 0.8 ** (1 / 8.5))]
        assert report.numbers_infected["New infections a year"] == pytest.approx([sum(new), *new])
        # Two independent binomials, each of 1,000.
        error = np.hypot(300_000 * np.sqrt(0.05 * 0.95), 100_000 * np.sqrt(0.2 * 0.8)) / 1000**0.5
        width = whole["People infected upper"] - whole["People infected lower"]
        assert width == pytest.approx(2 * 1.96 * error, rel=0.01)

    @pytest.mark.parametrize("prevalences", [(0.03, 0.1), (0.6, 0.92)])
    def test_the_interval_of_new_infections_covers(self, prevalences):
        random, sizes, covered = np.random.default_rng(5), np.array([2e5, 1e5]), []
        free = 1 - np.array(prevalences)
        truth = sizes @ (free * (1 - free ** (1 / 8.5)))
        for one, other in random.binomial(500, prevalences, (40, 2)):
            rows = {"igra": [True, False] * 2, "n": [one, 500 - one, other, 500 - other]}
            rows |= {"age": [8.5] * 4, "sex": list("FFMM")}
            named = {"result": "igra", "count": "n", "age": "age", "sex": "sex"}
            report = tbxl.survey_report(rows, **named, population={"F": 2e5, "M": 1e5})
            row = next(iter(report.numbers_infected))
            limits = row["New infections a year lower"], row["New infections a year upper"]
            covered.append(limits[0] <= truth <= limits[1])
        assert np.mean(covered) >= 0.875

    def test_by_the_mixture_the_age_groups_add_up_to_the_whole(self):
        children = pd.read_csv(ROOT / "docs/simulated-children.csv")
        report = tbxl.survey_report(children, missing=99, population={"6-7": 6e5, "8-9": 4e5})
        whole, *groups = report.numbers_infected["People infected"]
        assert whole == pytest.approx(sum(groups))
        assert whole == pytest.approx(1e6 * report.adjustments["Prevalence"][0])
        assert set(report.numbers_infected["Method"]) == {"Mixture"}
        assert not any("surveyed" in note for note in report.numbers_infected["Note"])
        wider = tbxl.survey_report(children, missing=99, population={"0-14": 1e6})
        assert "surveyed only at ages 6 to 9" in wider.numbers_infected["Note"][0]

    def test_shares_give_no_numbers_and_contacts_no_new_infections(self):
        assert not two_groups(population={"A": 75, "B": 25}).numbers_infected
        report = two_groups(population={"A": 3e5, "B": 1e5}, sample="contacts")
        assert np.isnan(report.numbers_infected["New infections a year"]).all()


def test_the_settings_pass_through_the_command_and_its_workbook(tbxl):
    survey = tbxl.write("f.csv", CY_TB)
    flags = "--skin-test antigen-based --sensitivity 81/100 --specificity 98% --population 8=9000"
    tbxl.ok("analyze", survey, *flags.split(), "-o", "out.xlsx")
    cells = [cell for row in openpyxl.load_workbook("out.xlsx")["Setup"].values for cell in row]
    assert {"81/100", "98%", "antigen-based"} <= set(cells)
    tables = tbxl.tables(Path("out.xlsx"))
    assert labelled(tables["Headline"])["Infected"]["Estimate"] == pytest.approx(0.18 / 0.79)
    assert tables["Numbers infected"][1][4] == pytest.approx(9000 * 0.18 / 0.79)
