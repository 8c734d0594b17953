"""Builds the people of a line list from its parsed columns."""
