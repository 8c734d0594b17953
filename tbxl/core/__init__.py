"""What every subject shares: errors, notes, tables, limits, and the one variance engine."""
