"""One row a person, in a sample with clusters, strata and weights; and planning one."""
