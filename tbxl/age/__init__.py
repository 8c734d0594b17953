"""The risk from prevalence by age (de Ville de Goyet; Nyboe)."""
