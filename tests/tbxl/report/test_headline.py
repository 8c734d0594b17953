"""The Report's first sentences: a count is called a count, and infection is estimated by a rule."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tbxl
from helpers import ROOT, shared
from tbxl_workbook.examples import simulated
from validation import unlike
from validation.populations import Population

NHANES = {
    "result": "TBDRUIND",
    "age": "RIDAGEYR",
    "cluster": "SDMVPSU",
    "stratum": "SDMVSTRA",
    "weight": "WTMEC2YR",
}


def headline(report):
    return {row["Quantity"]: row for row in report.headline}


def covers(row, truth):
    return row["Lower"] < truth < row["Upper"]


def report_on(population, **settings):
    people = population.people(simulated.generator(1))
    return tbxl.survey_report(people, **{role: role for role in people}, **settings)


@pytest.fixture(scope="module")
def children():
    return pd.read_csv(ROOT / "docs/simulated-children.csv")


@pytest.fixture(scope="module")
def worcester():
    return pd.read_csv(shared("data/worcester-readings.csv")).assign(age=15.7)


@pytest.fixture(scope="module")
def nhanes():
    return pd.read_csv(shared("data/nhanes-2011-tb.csv"))


def test_reactors_and_the_infected_have_each_their_own_name(children):
    report = tbxl.survey_report(children, missing=99)
    found = headline(report)
    # The survey is simulated with 8% infected.
    assert not covers(found["Positive"], 0.08)
    assert covers(found["Infected"], 0.08)
    assert [row["Doubtful"] for row in found.values()] == [False] * 3
    assert "had a reaction of 10 mm or more" in report.summary[1]
    assert "infect" not in report.summary[1]
    assert "were infected" in report.summary[2]
    assert len(report.warnings) <= 2
    assert not set(report.warnings) & set(report.limitations)


@pytest.mark.parametrize(("main", "named"), [("cutoff", "Mixture"), ("mirror", "Mirror at 17 mm")])
def test_her_main_method_gives_the_infected_unless_it_is_a_count(children, main, named):
    found = headline(tbxl.survey_report(children, missing=99, main_method=main))
    assert [row["Method"] for row in found.values()] == ["Cut-off 10 mm", named, named]


def test_the_risk_is_from_each_persons_own_age_and_an_adults_has_no_year():
    report = report_on(Population(ages=(0, 80), risk=0.03), survey_year=2020)
    assert covers(headline(report)["Annual risk"], 0.03)
    assert report.estimates["ARTI"][-1] < 0.027
    assert "over their lives" in report.summary[2]


def test_where_the_readings_cannot_tell_the_report_says_so(worcester):
    report = tbxl.survey_report(worcester.drop(columns=worcester.columns[2]))
    found = headline(report)
    read = worcester.dropna(subset="tst_mm")
    share = np.average(read["tst_mm"] >= 10, weights=read["count"])
    assert found["Positive"]["Estimate"] == pytest.approx(share)
    assert not found["Positive"]["Doubtful"]
    assert np.isnan(found["Infected"]["Estimate"])
    assert "cannot show" in found["Infected"]["Note"]
    assert found["Annual risk"]["Method"] == "Cut-off 10 mm"
    assert "If all who were positive were truly infected" in " ".join(report.summary)


def test_an_igra_settles_it_and_shows_that_the_counts_are_too_few(worcester):
    report = tbxl.survey_report(worcester)
    assert headline(report)["Infected"]["Estimate"] == pytest.approx(2754 / 5357)
    ten, fifteen = report.estimates["Note"][:2]
    assert "understates" in ten
    assert "89% of those counted are IGRA-positive" in ten
    assert "understates" in fifteen


def test_both_tests_and_either_agree_with_r(nhanes):
    igra = nhanes["LBXTBIN"].map({1: "positive", 2: "negative", 3: "indeterminate"})
    report = tbxl.survey_report(nhanes.assign(igra=igra), **NHANES, igra="igra")
    # svyciprop(method = "logit") on those with both results.
    assert [[row[name] for name in report.two_tests.columns[2:5]] for row in report.two_tests] == [
        pytest.approx([0.01904753, 0.01366863, 0.02648631], abs=1e-7),
        pytest.approx([0.07158768, 0.05857024, 0.08723022], abs=1e-7),
    ]
    found = headline(report)
    assert not found["Positive"]["Doubtful"]
    assert found["Infected"]["Method"].startswith("IGRA")


def test_contacts_are_asked_about_and_get_no_annual_risk():
    contacts = {"mm": [0, 15] * 20, "age": [4] * 40, "Index case smear": ["pos", "neg"] * 20}
    with pytest.raises(tbxl.Question, match="mentions an index case"):
        tbxl.survey_report(contacts)
    report = tbxl.survey_report(contacts, sample="contacts")
    assert np.isnan([headline(report)["Annual risk"]["Estimate"], *report.estimates["ARTI"]]).all()
    risk = headline(tbxl.survey_report(contacts, sample="population"))["Annual risk"]
    assert risk["Estimate"] == pytest.approx(1 - 0.5 ** (1 / 4.5))
    # A program that names its columns could not have said, and is told instead.
    assert headline(tbxl.survey_report(contacts, result="mm", age="age"))["Annual risk"]["Doubtful"]


def test_a_doubt_on_the_whole_does_not_mark_every_group():
    people = replace(Population(), bcg_share=0.25).people(simulated.generator(1))
    people["group_1"] = people["cluster"] % 6
    report = tbxl.survey_report(people, **{role: role for role in people}, main_method="mixture")
    assert headline(report)["Infected"]["Doubtful"]
    assert "doubtful" not in " ".join(line.cells[0] for line in report.paper_tables["groups"][1:])


@pytest.mark.parametrize("name", unlike.WRONG)
def test_what_differs_in_other_things_is_seldom_reported_as_infection(name):
    silent, _ = unlike.shares(unlike.WRONG[name], runs=24)
    # A miss rate of 30% would pass this in 4% of seeds.
    assert silent <= 3 / 24


@pytest.mark.parametrize("name", unlike.REAL)
def test_a_real_difference_is_found(name):
    found, _ = unlike.shares(unlike.REAL[name], runs=2)
    assert found == 1
