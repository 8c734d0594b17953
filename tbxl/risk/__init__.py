"""The annual risk from a prevalence, and its trend across surveys (Cauthen, Pio and ten Dam)."""
