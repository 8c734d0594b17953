"""Converts tables other than line lists to the data of their sheets."""
