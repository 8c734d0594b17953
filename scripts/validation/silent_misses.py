"""How often limits exclude the truth with no doubt, on data that break the assumptions."""

from dataclasses import replace

from validation.populations import Population, gamma, logistic, lognormal, normal, skew_normal

HEADING = "Silent misses"
RUNS = 200

USUAL = Population()
BCG_10 = Population(bcg_share=0.15)
BCG_12 = Population(prevalence=0.05, bcg_share=0.10, bcg=normal(12, 3))
SOUND = {
    "As stated": USUAL,
    "2% infected": Population(prevalence=0.02),
    "70% cross-react": Population(cross_share=0.7),
    "30 schools of 18": Population(schools=30, children=18),
    "12 schools": Population(schools=12),
    "Weights of 1 to 5": Population(weights=(1, 2, 3, 4, 5) * 12),
    "Readers differ by 1 mm (SD)": Population(reader_sd=1),
    "30% read to fives": Population(to_fives=0.3),
    "The infected have 15 ± 3.5 mm": Population(infected=normal(15, 3.5), mode=15),
    "Scars recorded, and BCG has no effect": Population(scarring=1),
}
BROKEN = {
    "BCG gives 15% of children 10 ± 3 mm": BCG_10,
    "The same, with scars": replace(BCG_10, scarring=1),
    "The same, with the patients' mean": replace(BCG_10, patients=(17, None)),
    "5% infected; BCG gives 10% 12 ± 3 mm": BCG_12,
    "The same, and scars": replace(BCG_12, scarring=1),
    "The same BCG, and nobody is infected": replace(BCG_12, prevalence=0),
    "The infected are skewed to the right": Population(infected=skew_normal(17, 4, 3), mode=16.5),
    "5% infected; half cross-react, gamma 6 ± 3.5 mm": Population(
        prevalence=0.05, cross_share=0.5, cross=gamma(6, 3.5)
    ),
    "A mode of 16 is typed": Population(mode=16),
    "4 of 44 schools carry 80% of the weight": Population(schools=44, weights=(40,) * 4),
}
HIDDEN = {
    "The infected are skewed to the left; no cross-reactions": Population(
        infected=skew_normal(17, 4, -3), mode=17.5, cross_share=0
    ),
    "15% of the infected do not react": Population(non_reacting=0.15),
    "BCG gives 5% of children 10 ± 3 mm": Population(bcg_share=0.05),
}
# No rule or threshold was chosen or changed in the light of these.
KEPT_ASIDE = {
    "Sound: 30% infected, 19 ± 4 mm": Population(0.3, normal(19, 4), mode=19),
    "Sound: 40% read to even sizes": Population(to_evens=0.4),
    "Sound: 200 schools, 5% infected, 16 ± 3 mm": Population(
        0.05, normal(16, 3), mode=16, schools=200
    ),
    "Sound: nobody is infected": Population(prevalence=0),
    "The infected are logistic": Population(infected=logistic(17, 3.5)),
    "The infected are lognormal, median 16 mm": Population(infected=lognormal(16, 0.25), mode=16),
    "Cross-reactions have a median of 7 mm": Population(cross=lognormal(7, 0.35)),
    "BCG gives 25% of children gamma 8 ± 3.5 mm": Population(bcg_share=0.25, bcg=gamma(8, 3.5)),
    "BCG gives 10% of children 14 ± 3 mm": Population(bcg_share=0.1, bcg=normal(14, 3)),
    "BCG gives 15% 10 ± 3 mm; a fifth leave no scar": replace(BCG_10, scarring=0.8),
    "The patients' mean is 2 mm too low": Population(patients=(15, None)),
    "1 of 60 schools carries 25% of the weight": Population(weights=(20,)),
}
