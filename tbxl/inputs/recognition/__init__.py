"""Recognise the role of each column in the user's table, from its heading and its cells."""
