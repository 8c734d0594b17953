"""The doubts and settings of a frequency table, as cells show them."""

import numpy as np
import pandas as pd
import pytest

import tbxl_udfs as udfs
from helpers import case, down, labelled, notes


@pytest.fixture(scope="module")
def with_bcg():
    counts = np.bincount(pd.read_csv(case("estimates/bcg_reactions.csv")).iloc[:, -1])
    return down(range(len(counts))), down(counts.tolist())


def test_a_doubt_leads_its_note_and_names_its_method(with_bcg):
    table = udfs.FUNCTIONS["TBXL_READINGS"](*with_bcg, 8)
    assert table[0][-1] == "ARTI upper"
    assert notes(table).startswith("Doubtful: Mixture.")
    assert "Cut-off: " in notes(table)


def test_the_patients_mean_gives_the_mode_and_a_sound_mixture(with_bcg):
    checked = udfs.FUNCTIONS["TBXL_READINGS_CHECKED"]
    rows = labelled(checked(*with_bcg, 8, patients_mean=17, non_reacting=0.2))
    assert [rows[name]["Verdict"] for name in ("Cut-off", "Mirror", "Mixture")] == [""] * 3
    assert rows["Mirror"]["Threshold"] == 17
    mixture = rows["Mixture"]
    assert mixture["Prevalence lower"] < 0.1 < mixture["Prevalence upper"]
    assert mixture["With non-reactors"] == pytest.approx(mixture["Prevalence"] / 0.8)


def test_a_mixture_says_what_it_could_not_check(with_bcg):
    said = notes(udfs.MIXTURE_FIT(*with_bcg))
    assert said.startswith("Doubtful:")
    assert "Not checked: infected people who do not react" in said
