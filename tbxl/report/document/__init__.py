"""The written report. Its tables and figures are data here, so renderers only do the layout."""
