"""Reads back a filled template of any format."""
