"""From cells to values: the kinds of cell, and how clerks spell them."""
