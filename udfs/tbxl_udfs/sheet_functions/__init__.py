"""The cell functions that only the template calls. Saved workbooks depend on them too."""

SECTION = "Used by the template"
OF_OLD_WORKBOOKS = "Used only by workbooks of earlier releases"
