"""IGRA results, and two results on each person."""
