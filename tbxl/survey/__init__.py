"""Analysis and planning of surveys with one row per person, and clusters, strata and weights."""
