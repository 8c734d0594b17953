"""Tables that are no line list, made ready for their sheets."""
