"""Notes on a sample, its design and the limits of a prevalence."""

from tbxl.notes import remark, warning

NO_GROUP = remark("no_group", "(blank)", fr="(vide)", es="(en blanco)", pt="(em branco)")
NONE = remark("none", "none", fr="aucun", es="ninguno", pt="nenhum")
CODES_COUNTED = warning(
    "codes_counted",
    "Codes counted as positive: {codes}. If that is wrong, write them as words.",
    fr="Codes comptés comme positifs : {codes}. Si c'est faux, écrivez-les en toutes lettres.",
    es="Códigos contados como positivos: {codes}. Si no es así, escríbalos con palabras.",
    pt="Códigos contados como positivos: {codes}. Se estiver errado, escreva-os por extenso.",
)
HALF_YEAR = remark(
    "half_year",
    "Ages are at last birthday: half a year added.",
    fr="Les âges sont en années révolues : une demi-année a été ajoutée.",
    es="Las edades son en años cumplidos: se añadió medio año.",
    pt="As idades são em anos completos: somou-se meio ano.",
)
LONELY_STRATA = warning(
    "lonely_strata",
    "Strata with one cluster ({strata}) are compared with the overall mean.",
    fr="Les strates à une seule grappe ({strata}) sont comparées à la moyenne générale.",
    es="Los estratos con un solo conglomerado ({strata}) se comparan con la media general.",
    pt="Os estratos com um só conglomerado ({strata}) são comparados com a média geral.",
)
WITHOUT_AGE = warning(
    "without_age",
    "With no age, and so not in the mean age: {people:,.10g}.",
    fr="Sans âge, donc hors de l'âge moyen : {people:,.10g}.",
    es="Sin edad, y por tanto fuera de la edad media: {people:,.10g}.",
    pt="Sem idade, e por isso fora da idade média: {people:,.10g}.",
)
OPEN_AGES = warning(
    "open_ages",
    "An open age group, such as 60+, has no mean age. For the annual risk, give each person's age.",
    fr="Une classe d'âge ouverte, comme 60+, n'a pas d'âge moyen. Pour le risque annuel, indiquez "
    "l'âge de chaque personne.",
    es="Un grupo de edad abierto, como 60+, no tiene edad media. Para el riesgo anual, indique la "
    "edad de cada persona.",
    pt="Um grupo etário aberto, como 60+, não tem idade média. Para o risco anual, indique a idade "
    "de cada pessoa.",
)
WIDE_AGES = warning(
    "wide_ages",
    "Ages range widely, so the risk from their mean is rough.",
    fr="Les âges sont très étendus : le risque tiré de leur moyenne est approximatif.",
    es="Las edades son muy diversas: el riesgo calculado con su media es aproximado.",
    pt="As idades variam muito: o risco calculado com a sua média é aproximado.",
)
NO_AGE = warning(
    "no_age",
    "No age, so no risk.",
    fr="Pas d'âge, donc pas de risque annuel.",
    es="Sin edad no hay riesgo anual.",
    pt="Sem idade não há risco anual.",
)
