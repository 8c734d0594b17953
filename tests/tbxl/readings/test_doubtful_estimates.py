"""Simulated surveys that break a method's assumptions get the right limits, or a doubt."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import tbxl
from helpers import ROOT, case, shared
from tbxl.core.labels import Labels
from tbxl.readings.mixture.misfit import misfit
from tbxl.readings.mixture.search import likelihood_and_derivatives
from tbxl.readings.sample import DesignedSample
from tbxl.readings.side_by_side import readings_estimates
from tbxl.readings.verdicts import Reactions
from tbxl.risk.accuracy import with_non_reactors
from tbxl.survey.estimates import Survey
from tbxl_workbook.examples import simulated
from validation.populations import Population

MM = np.arange(40)
INFECTED, CROSS, BCG = stats.norm(17, 3.5), stats.lognorm(0.45, scale=4.7), stats.norm(10, 3)


def expected(people, *parts):
    """The counts by mm, given the share of people and the distribution of each kind of reactor."""
    reactors = sum(share * -np.diff(each.sf(MM + 0.5)) / each.sf(0.5) for share, each in parts)
    return people * np.r_[1 - reactors.sum(), reactors]


def doubts(estimate):
    return [note.code for note in estimate.notes if note.is_doubtful]


def codes(estimate):
    return [note.code for note in estimate.notes]


def covers(estimate, truth):
    return estimate.prevalence.lower < truth < estimate.prevalence.upper


def survey_of(name):
    people = pd.read_csv(case(f"estimates/{name}.csv"))
    return Survey(people["Induration (mm)"], people["Age"], people["School"])


def stacked(*tables, **arguments):
    """A survey of several frequency tables, and each row's table."""
    table = np.repeat(range(len(tables)), len(MM))
    counts = np.concatenate(tables)
    return Survey(np.tile(MM, len(tables)), 8, counts=counts, **arguments), Labels.of(table)


@pytest.fixture(scope="module")
def children():
    people = pd.read_csv(ROOT / "docs/simulated-children.csv")
    sizes = pd.to_numeric(people["Induration (mm)"], errors="coerce").replace(99, np.nan)
    design = people["School"], people["Stratum"], people["Sampling weight"]
    return Survey(sizes, people["Age"], *design), Labels.of(people["Age"])


def test_the_limits_cover_skewed_reactions():
    survey = survey_of("skewed_reactions")
    for method in ("mixture", "mirror"):
        assert covers(survey.estimates(method, None)[0], 0.10)


def test_bcg_makes_every_estimate_of_infection_doubtful_in_every_group():
    survey = survey_of("bcg_reactions")
    halves = [Labels.of(np.arange(len(survey.sizes)) % 2)]
    for method, threshold, code in [
        ("mixture", None, "mixture_no_peak"),
        ("mirror", 14, "mode_unconfirmed"),
    ]:
        assert all(code in doubts(each) for each in survey.estimates(method, threshold, halves))
    # The count is a fact, and is said to be more than the infected.
    counted = survey.estimates("cutoff", 10, halves)
    assert "small_positives" in codes(counted[0])
    assert not any(map(doubts, counted))
    with pytest.raises(tbxl.InputError, match="no clear mode"):
        survey.mode()


def test_bcg_with_nobody_infected_is_doubtful():
    fit = tbxl.mixture_fit(MM, expected(6000, (0.27, CROSS), (0.1, stats.norm(12, 3))))
    assert doubts(fit) == ["mixture_too_small"]


def test_nhanes_has_no_sound_mixture_and_keeps_its_count():
    people = pd.read_csv(shared("data/nhanes-2011-tb.csv"))
    survey = Survey(
        *(people[c] for c in ("TBDRUIND", "RIDAGEYR", "SDMVPSU", "SDMVSTRA", "WTMEC2YR"))
    )
    assert "mixture_too_small" in doubts(survey.estimates("mixture", None)[0])
    (counted,) = survey.estimates("cutoff", 10)
    assert counted.prevalence.value == pytest.approx(0.042489, abs=1e-6)
    assert "few_effective_clusters" not in doubts(counted)


def test_the_walk_through_has_a_mode_and_no_doubt(children):
    survey, _ = children
    assert survey.mode() == pytest.approx(17, abs=0.5)
    for method, threshold in [("cutoff", 10), ("mirror", None), ("mirror", 17), ("mixture", None)]:
        assert not survey.estimates(method, threshold)[0].is_doubtful
    assert covers(survey.estimates("mirror", None)[0], 0.08)


@pytest.mark.parametrize("mode", [14, 20])
def test_a_typed_mode_that_the_readings_contradict_is_doubtful(children, mode):
    assert doubts(children[0].estimates("mirror", mode)[0]) == ["mode_contradicted"]


def test_a_year_of_age_has_no_more_infected_than_react_at_10_mm(children):
    survey, ages = children
    mixture, counted = (survey.estimates(method, None, [ages]) for method in ("mixture", "cutoff"))
    assert all(
        m.prevalence.value < c.prevalence.value for m, c in zip(mixture, counted, strict=True)
    )


def test_groups_keep_their_own_cross_reactions_and_their_scores_give_their_estimates():
    survey, groups = stacked(
        expected(20_000, (0.05, INFECTED), (0.5, stats.lognorm(0.45, scale=5))),
        expected(20_000, (0.2, INFECTED), (0.2, stats.lognorm(0.45, scale=4.4))),
    )
    found = [each.prevalence.value for each in survey.estimates("mixture", None, [groups])]
    assert found == pytest.approx([0.125, 0.05, 0.2], abs=0.001)
    means = survey.design.means(survey.scores("mixture", None), groups.groups, 2).means
    assert means == pytest.approx([0.05, 0.2], abs=0.002)


def test_a_group_with_other_reactions_is_doubtful():
    survey, groups = stacked(
        expected(20_000, (0.1, INFECTED), (0.27, CROSS)),
        expected(1500, (0.1, stats.norm(20, 3)), (0.27, CROSS)),
    )
    found = survey.estimates("mixture", None, [groups])
    assert [doubts(each) for each in found] == [[], [], ["mixture_unlike_survey"]]


def test_scars_set_bcg_apart():
    survey, scars = stacked(
        expected(5000, (0.12, INFECTED), (0.27, CROSS)),
        expected(5000, (0.08, INFECTED), (0.2, CROSS), (0.3, BCG)),
        scarred=np.repeat([0, 1], len(MM)),
    )
    found = survey.estimates("mixture", None, [scars])
    assert [each.prevalence.value for each in found] == pytest.approx([0.1, 0.12, 0.08], abs=0.002)
    assert not any(each.is_doubtful for each in found)
    assert "counts_too_many" in codes(survey.estimates("cutoff", 10)[0])


def test_the_patients_mean_sets_bcg_apart():
    counts = expected(20_000, (0.1, INFECTED), (0.23, CROSS), (0.13, BCG))
    fit = tbxl.mixture_fit(MM, counts, patients=(17, 3.5))
    assert fit.prevalence.value == pytest.approx(0.1, abs=0.002)
    assert (fit.infected_mean.value, fit.infected_sd.value, fit.is_doubtful) == (17, 3.5, False)


def test_patients_whom_the_readings_contradict_are_doubted():
    fit = tbxl.mixture_fit(MM, expected(6000, (0.1, INFECTED), (0.27, CROSS)), patients=(14, None))
    assert "mixture_unlike_patients" in doubts(fit)


@pytest.mark.parametrize(("patients", "name"), [((5, None), "_mean"), ((17, 12), "_sd")])
def test_implausible_patients_are_refused(patients, name):
    with pytest.raises(tbxl.InputError, match=f"patients{name}"):
        Survey([0, 12], 8, patients=patients)


def test_a_poor_fit_is_doubtful_but_a_liking_for_even_sizes_is_not():
    counts = expected(6000, (0.1, INFECTED), (0.27, CROSS))
    assert not tbxl.mixture_fit(MM, counts * np.where(MM % 2, 0.7, 1.3)).is_doubtful
    counts[[7, 8]] += 200
    assert "mixture_poor_fit" in doubts(tbxl.mixture_fit(MM, counts))


def test_the_test_of_fit_allows_for_clusters():
    """Copies of a person within a cluster add nothing, and must not make a misfit significant."""
    sizes = simulated.single_test(simulated.generator(5), 3000, 0.1, 0.3)
    found = []
    for copies in (1, 10):
        design = Survey(sizes, 8, np.arange(3000), counts=np.full(3000, copies)).design
        found.append(misfit(Reactions(DesignedSample(sizes, None, design, None)).mixture))
    assert found[1].effect == pytest.approx(10, rel=0.25)
    assert min(each.p_value for each in found) > 0.05


def test_the_gradient_is_the_slope_of_the_likelihood():
    survey = Population(bcg_share=0.15).survey(simulated.generator(1))
    scarred = np.arange(len(survey.sizes)) % 2 == 0
    trials = Reactions(DesignedSample(survey.sizes, scarred, survey.design, None)).mixture.maxima
    trials = trials.at(0.8 * trials.sets + 0.1 * (trials.low + trials.high))
    for parameter, step in enumerate(1e-6 * np.eye(12)):
        up, down = (
            likelihood_and_derivatives(trials.at(trials.sets + side * step))[0] for side in (1, -1)
        )
        assert likelihood_and_derivatives(trials)[1][:, parameter] == pytest.approx(
            (up - down) / 2e-6, rel=1e-3, abs=0.01
        )


def test_a_few_heavy_clusters_are_doubtful():
    people = pd.read_csv(case("estimates/four_heavy_schools.csv"))
    design = {"cluster": people["School"], "stratum": people["Stratum"]}
    (found,) = tbxl.survey_arti(people["Result"], 8, **design, weight=people["Weight"])
    totals = people.groupby(["Stratum", "School"])["Weight"].sum()
    (note,) = (note for note in found.notes if note.is_doubtful)
    assert note.values["effective"] == pytest.approx(totals.sum() ** 2 / (totals**2).sum())
    assert not tbxl.survey_arti(people["Result"], 8, **design)[0].is_doubtful


def test_a_list_of_reactors_alone_is_doubtful():
    assert doubts(tbxl.survey_arti(np.arange(8, 25), 8)[0]) == ["no_zeros"]
    assert readings_estimates(np.arange(8, 25)).estimates["Cut-off"].is_doubtful


def test_non_reactors_raise_a_prevalence():
    assert with_non_reactors([0.085, 0.9], 0.15).tolist() == pytest.approx([0.1, 1])


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 300), min_size=3, max_size=30), st.sampled_from([None, 17]))
def test_any_table_gives_estimates_within_their_limits(counts, patients_mean):
    found = readings_estimates(
        range(len(counts) + 1), [900, *counts], patients=(patients_mean, None)
    )
    for each in found.estimates.values():
        assert 0 <= each.prevalence.lower <= each.prevalence.value <= each.prevalence.upper <= 1
    assert all(len(note) <= 254 for note in found.notes)
