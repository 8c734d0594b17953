"""The definitions of the cell functions, with one module for each subject."""
