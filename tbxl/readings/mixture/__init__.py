"""Mixture analysis: infection and cross-reaction as two overlapping distributions."""
