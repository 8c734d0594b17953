"""Installs and uninstalls the cell functions in each spreadsheet program."""
