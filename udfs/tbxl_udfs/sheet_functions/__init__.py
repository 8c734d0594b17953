"""The cell functions that exist for the template's sake. Saved workbooks depend on them too."""

SECTION = "Used by the template"
OF_OLD_WORKBOOKS = "Used only by workbooks of earlier releases"
