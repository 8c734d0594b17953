"""Reads headings, raw cells and settings, and gives the people or raises a question."""
