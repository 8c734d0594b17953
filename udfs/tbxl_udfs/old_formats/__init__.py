"""The cell functions and blocks that only workbooks of formats 1 to 3 use.

Saved workbooks call them, so their arguments and the shapes of their results must not change.
"""
