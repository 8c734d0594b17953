"""Find the table on a sheet: its headings and its rows of data."""
