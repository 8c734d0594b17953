"""Which column of somebody's own table is which, by its name and by what it holds."""
