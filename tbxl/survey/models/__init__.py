"""A design-based generalised linear model, and the comparisons that are made with it."""
