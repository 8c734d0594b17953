"""The questions that a referee asks."""
