"""Shared code: errors, notes, tables, confidence intervals and design-based variances."""
