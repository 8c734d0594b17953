"""Notes on two results for each person."""

from tbxl.notes import remark, warning

THRESHOLDS = remark(
    "paired_thresholds",
    "Positive is {first:g} {first_unit} or more at the first test, and {second:g} {second_unit} "
    "or more at the second.",
    fr="Un résultat est positif à partir de {first:g} {first_unit} au premier test, et de "
    "{second:g} {second_unit} au second.",
    es="Un resultado es positivo desde {first:g} {first_unit} en la primera prueba, y desde "
    "{second:g} {second_unit} en la segunda.",
    pt="Um resultado é positivo a partir de {first:g} {first_unit} no primeiro teste, e de "
    "{second:g} {second_unit} no segundo.",
)
THRESHOLD = remark(
    "paired_threshold",
    "Positive is {threshold:g} {unit} or more.",
    fr="Un résultat est positif à partir de {threshold:g} {unit}.",
    es="Un resultado es positivo desde {threshold:g} {unit}.",
    pt="Um resultado é positivo a partir de {threshold:g} {unit}.",
)
UNPAIRED = remark(
    "unpaired",
    "Left out, without a positive or negative result at both tests: {people:,.10g}.",
    fr="Exclus, faute d'un résultat positif ou négatif aux deux tests : {people:,.10g}.",
    es="Excluidos, sin un resultado positivo o negativo en ambas pruebas: {people:,.10g}.",
    pt="Excluídos, sem um resultado positivo ou negativo em ambos os testes: {people:,.10g}.",
)
NO_CONVERSION = remark(
    "no_conversion",
    "No conversion: nobody was negative at the first test.",
    fr="Pas de taux de conversion : personne n'était négatif au premier test.",
    es="Sin tasa de conversión: nadie fue negativo en la primera prueba.",
    pt="Sem taxa de conversão: ninguém foi negativo no primeiro teste.",
)
NO_REVERSION = remark(
    "no_reversion",
    "No reversion: nobody was positive at the first test.",
    fr="Pas de taux de réversion : personne n'était positif au premier test.",
    es="Sin tasa de reversión: nadie fue positivo en la primera prueba.",
    pt="Sem taxa de reversão: ninguém foi positivo no primeiro teste.",
)
NO_KAPPA = remark(
    "no_kappa",
    "No kappa: one of the tests gave everyone the same result.",
    fr="Pas de kappa : l'un des tests a donné le même résultat à tous.",
    es="Sin kappa: una de las pruebas dio a todos el mismo resultado.",
    pt="Sem kappa: um dos testes deu a todos o mesmo resultado.",
)
ROUGH_KAPPA = warning(
    "rough_kappa",
    "Fewer than 5 people have one of the four pairs of results, so kappa's limits are rough, or "
    "do not exist.",
    fr="Moins de 5 personnes ont l'une des quatre paires de résultats : les limites du kappa sont "
    "approximatives, ou n'existent pas.",
    es="Menos de 5 personas tienen uno de los cuatro pares de resultados: los límites de kappa "
    "son aproximados, o no existen.",
    pt="Menos de 5 pessoas têm um dos quatro pares de resultados: os limites de kappa são "
    "aproximados, ou não existem.",
)
NO_LIMITS = warning(
    "paired_no_limits",
    "Some limits are missing: they need people from two clusters of one stratum.",
    fr="Certaines limites manquent : il faut des personnes de deux grappes d'une même strate.",
    es="Faltan algunos límites: se necesitan personas de dos conglomerados de un mismo estrato.",
    pt="Faltam alguns limites: são necessárias pessoas de dois conglomerados do mesmo estrato.",
)
