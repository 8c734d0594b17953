"""What each method did, and what no data can check, for the methods paragraph."""

from tbxl.notes import remark, warning

BY_RESULT = remark(
    "described_result",
    "A positive test result was taken as infection.",
    fr="Un résultat positif au test a été considéré comme une infection.",
    es="Un resultado positivo en la prueba se consideró infección.",
    pt="Um resultado positivo no teste foi considerado infeção.",
)
BY_CUTOFF = remark(
    "described_cutoff",
    "The cut-off method took a reaction of {cutoff:g} mm or more as infection.",
    fr="La méthode du seuil a compté comme infection toute induration de {cutoff:g} mm ou plus.",
    es="El método del punto de corte contó como infección toda induración de {cutoff:g} mm o más.",
    pt="O método do ponto de corte contou como infeção toda a induração de {cutoff:g} mm ou mais.",
)
BY_THRESHOLD = remark(
    "described_threshold",
    "A result of {threshold:g} {unit} or more was taken as infection.",
    fr="Un résultat de {threshold:g} {unit} ou plus a été considéré comme une infection.",
    es="Un resultado de {threshold:g} {unit} o más se consideró infección.",
    pt="Um resultado de {threshold:g} {unit} ou mais foi considerado infeção.",
)
BY_MIRROR = remark(
    "described_mirror",
    "The mirror method counted reactions at a mode of {mode:g} mm, and twice those above it.",
    fr="La méthode du miroir a compté les réactions égales au mode de {mode:g} mm, et deux fois "
    "celles qui le dépassent.",
    es="El método del espejo contó las reacciones iguales a la moda de {mode:g} mm, y dos veces "
    "las que la superan.",
    pt="O método do espelho contou as reações iguais à moda de {mode:g} mm, e duas vezes as que "
    "a ultrapassam.",
)
MODE_GIVEN = remark(
    "mode_given",
    "The mode was given, and the limits take it as known.",
    fr="Le mode a été fourni, et l'intervalle de confiance le suppose connu.",
    es="La moda se fijó de antemano, y el intervalo de confianza la supone conocida.",
    pt="A moda foi indicada, e o intervalo de confiança supõe que é conhecida.",
)
MODE_FOUND = remark(
    "mode_found",
    "Mode found: {mode:g} mm. The limits allow for its error.",
    fr="Mode trouvé : {mode:g} mm. L'intervalle de confiance tient compte de son erreur.",
    es="Moda hallada: {mode:g} mm. El intervalo de confianza tiene en cuenta su error.",
    pt="Moda encontrada: {mode:g} mm. O intervalo de confiança tem em conta o seu erro.",
)
BY_MIXTURE = remark(
    "described_mixture",
    "Mixture analysis fitted one curve for infection and one for cross-reactions by maximum "
    "likelihood. Its profile limits span several shapes of each, and are scaled for the design.",
    fr="L'analyse de mélange a ajusté, par maximum de vraisemblance, une courbe pour l'infection "
    "et une pour les réactions croisées. Ses intervalles (vraisemblance profilée) couvrent "
    "plusieurs formes et tiennent compte du plan de sondage.",
    es="El análisis de mezclas ajustó por máxima verosimilitud una curva para la infección y otra "
    "para las reacciones cruzadas. Sus intervalos (verosimilitud perfilada) abarcan varias formas "
    "y tienen en cuenta el diseño muestral.",
    pt="A análise de misturas ajustou por máxima verosimilhança uma curva para a infeção e outra "
    "para as reações cruzadas. Os seus intervalos (verosimilhança perfilada) abrangem várias "
    "formas e têm em conta o desenho amostral.",
)

NON_REACTORS = warning(
    "unchecked_non_reactors",
    "Not checked: infected people who do not react (HIV, malnutrition, a waned reaction) are "
    "missed, and no survey can show how many they are.",
    fr="Non vérifié : les personnes infectées qui ne réagissent pas (VIH, malnutrition, réaction "
    "éteinte) ne sont pas comptées, et aucune enquête ne peut dire combien elles sont.",
    es="No comprobado: las personas infectadas que no reaccionan (VIH, desnutrición, reacción "
    "extinguida) no se cuentan, y ninguna encuesta puede decir cuántas son.",
    pt="Não verificado: as pessoas infetadas que não reagem (VIH, desnutrição, reação extinta) "
    "não são contadas, e nenhum inquérito pode dizer quantas são.",
)
HIDDEN_SKEW = warning(
    "unchecked_skew",
    "Not checked: if many of the infected have small reactions, these look like cross-reactions, "
    "and the estimate is too low.",
    fr="Non vérifié : si beaucoup de personnes infectées ont de petites réactions, celles-ci "
    "passent pour des réactions croisées, et l'estimation est trop basse.",
    es="No comprobado: si muchas personas infectadas tienen reacciones pequeñas, estas parecen "
    "reacciones cruzadas, y la estimación es demasiado baja.",
    pt="Não verificado: se muitas pessoas infetadas têm reações pequenas, estas parecem reações "
    "cruzadas, e a estimativa é demasiado baixa.",
)
HIDDEN_BCG = warning(
    "unchecked_bcg",
    "Not checked: reactions to BCG or to other mycobacteria that are as large as those of "
    "infection are counted as infection.",
    fr="Non vérifié : les réactions dues au BCG ou à d'autres mycobactéries qui sont aussi "
    "grandes que celles de l'infection sont comptées comme des infections.",
    es="No comprobado: las reacciones debidas a la BCG o a otras micobacterias que son tan "
    "grandes como las de la infección se cuentan como infección.",
    pt="Não verificado: as reações devidas à BCG ou a outras micobactérias que são tão grandes "
    "como as da infeção são contadas como infeção.",
)
