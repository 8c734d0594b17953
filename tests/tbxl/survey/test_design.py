import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tbxl.core.design import Design
from tbxl.core.errors import InputError

READ = np.ones(6, dtype=bool)
SCORES = np.array([0.0, 1, 0, 0, 1, 1])
CLUSTERS = [1, 1, 2, 2, 3, 3]
EVERYONE = np.zeros(6, dtype=np.intp)


def test_three_clusters_drawn_from_twelve_have_three_quarters_of_the_variance():
    # The clusters' shares are 1/2, 0 and 1: a variance of 1/4, over 3 clusters.
    for in_stratum, undrawn in [(None, 1), (12, 3 / 4), (3, 0)]:
        design = Design.of(READ, CLUSTERS, clusters_in_stratum=in_stratum)
        assert design.means(SCORES, EVERYONE, 1).variances == pytest.approx([undrawn / 12])


def test_a_stratum_whose_one_cluster_is_all_that_it_has_is_not_lonely():
    strata = [1, 1, 1, 1, 2, 2]
    assert Design.of(READ, CLUSTERS, strata).lonely_strata == 1
    assert Design.of(READ, CLUSTERS, strata, None, None, [9, 9, 9, 9, 1, 1]).lonely_strata == 0


@pytest.mark.parametrize(
    ("in_stratum", "message"),
    [
        (2, "row 1, is 2: that is fewer clusters than were sampled"),
        ([9, 9, 9, 8, 9, 9], "row 4, is 8: an earlier row"),
        ([9, None, 9, 9, 9, 9], "row 2, is blank"),
    ],
)
def test_impossible_numbers_of_clusters_are_refused(in_stratum, message):
    with pytest.raises(InputError, match=message):
        Design.of(READ, CLUSTERS, clusters_in_stratum=in_stratum)


@given(st.integers(0, 1000), st.booleans())
def test_covariances_give_the_variance_of_a_sum(seed, clustered):
    random = np.random.default_rng(seed)
    read, among = random.random((2, 60)) < 0.8
    cluster, stratum, weight, counts = random.integers(1, 5, (4, 60))
    design = Design.of(read, cluster if clustered else None, stratum, weight, counts, 200)
    scores = np.where(read[:, None], random.random((60, 2)), np.nan)
    means, covariance = design.joint_means(scores, among)
    of_sum = design.means(scores.sum(axis=1), np.where(among, 0, -1), 1)
    assert [means.sum(), covariance.sum(), design.degrees_of_freedom(among)] == pytest.approx(
        [*of_sum.means, *of_sum.variances, *of_sum.degrees_of_freedom]
    )
