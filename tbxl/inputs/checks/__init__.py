"""Checks on how a table was interpreted. They use the cells, and so work under any headings.

Each looks for evidence against one assumption:

=================================  ==============
A row is a person                  `rows`
Nobody is counted twice            `repeats`
These rows are one person          `repeats`
There are no weights or clusters   `design`
This column is the whole result    `results`
These dates are right              `dates`
=================================  ==============
"""
