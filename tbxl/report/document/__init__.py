"""The report to hand in. Its tables and figures are data here, and each renderer only lays out."""
