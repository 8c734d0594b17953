"""Tables that the papers print."""

# De Ville de Goyet (1974), Table I: age group, geometric mean age, children, proportion uninfected.
TRANSKEI = (
    ("3-12 months", 0.5, 69, 0.955),
    ("1", 1.4, 86, 0.960),
    ("2", 2.45, 100, 0.849),
    ("3", 3.5, 117, 0.766),
    ("4", 4.5, 110, 0.767),
    ("5", 5.5, 111, 0.618),
    ("6", 6.5, 109, 0.690),
    ("7-10", 8.8, 401, 0.511),
    ("11-14", 12.8, 352, 0.39),
)

# Nyboe (1957), Annex 3, from age 1. Czechoslovakia: the proportion positive at each stated age,
# and negative at each exact age. Europe: -log10 of the proportion negative, averaged over five
# countries.
# fmt: off
CZECHOSLOVAKIA_POSITIVE = (
    0.038, 0.051, 0.070, 0.092, 0.112, 0.140, 0.171, 0.200, 0.229, 0.259,
    0.285, 0.317, 0.396, 0.437, 0.475, 0.524, 0.577, 0.627, 0.668,
)
CZECHOSLOVAKIA_NEGATIVE = (
    0.961, 0.947, 0.928, 0.906, 0.885, 0.857, 0.826, 0.797, 0.768,
    0.738, 0.712, 0.675, 0.600, 0.559, 0.520, 0.471, 0.418, 0.369,
)
EUROPE_MINUS_LOG = (
    0.024, 0.030, 0.039, 0.050, 0.062, 0.077, 0.094, 0.113, 0.130,
    0.150, 0.166, 0.184, 0.238, 0.269, 0.301, 0.340, 0.384, 0.436,
)
# fmt: on
