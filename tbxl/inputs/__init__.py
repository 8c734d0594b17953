"""The one reader: from headings, raw cells and settings to the people, or to a question."""
