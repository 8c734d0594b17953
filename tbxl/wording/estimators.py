"""What each method did, and what no data can check, for the methods paragraph."""

from tbxl.notes import remark, warning

BY_RESULT = remark(
    "described_result",
    "Positive results were counted.",
    fr="Les résultats positifs ont été comptés.",
    es="Se contaron los resultados positivos.",
    pt="Foram contados os resultados positivos.",
)
BY_CUTOFF = remark(
    "described_cutoff",
    "The cut-off method counted reactions of {cutoff:g} mm or more as positive.",
    fr="La méthode du seuil a compté comme positives les réactions de {cutoff:g} mm ou plus.",
    es="El método del punto de corte contó como positivas las reacciones de {cutoff:g} mm o más.",
    pt="O método do ponto de corte contou como positivas as reações de {cutoff:g} mm ou mais.",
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
MODE_OF_MIXTURE = remark(
    "mode_of_mixture",
    "Mode found: {mode:g} mm, by mixture analysis. The limits allow for its error.",
    fr="Mode trouvé : {mode:g} mm, par l'analyse de mélange. L'intervalle de confiance tient "
    "compte de son erreur.",
    es="Moda hallada: {mode:g} mm, por análisis de mezclas. El intervalo de confianza tiene en "
    "cuenta su error.",
    pt="Moda encontrada: {mode:g} mm, por análise de misturas. O intervalo de confiança tem em "
    "conta o seu erro.",
)
MODE_OF_PATIENTS = remark(
    "mode_of_patients",
    "The mode, {mode:g} mm, is the mean of tuberculosis patients.",
    fr="Le mode, {mode:g} mm, est la moyenne de patients tuberculeux.",
    es="La moda, {mode:g} mm, es la media de pacientes con tuberculosis.",
    pt="A moda, {mode:g} mm, é a média de doentes com tuberculose.",
)
GROUPS_SHARE = remark(
    "described_groups_share",
    "Groups share the whole survey's curve of infection, and each has its own cross-reactions.",
    fr="Les groupes partagent la courbe de l'infection de toute l'enquête, et chacun a ses "
    "propres réactions croisées.",
    es="Los grupos comparten la curva de la infección de toda la encuesta, y cada uno tiene sus "
    "propias reacciones cruzadas.",
    pt="Os grupos partilham a curva da infeção de todo o inquérito, e cada um tem as suas "
    "próprias reações cruzadas.",
)
WITH_SCARS = remark(
    "described_scars",
    "People with a BCG scar, or not known to have none, had a further curve for reactions to BCG.",
    fr="Les personnes ayant une cicatrice de BCG, ou dont on ne le sait pas, ont eu une courbe de "
    "plus pour les réactions au BCG.",
    es="Las personas con cicatriz de BCG, o de quienes no se sabe, tuvieron una curva más para "
    "las reacciones a la BCG.",
    pt="As pessoas com cicatriz de BCG, ou de quem não se sabe, tiveram mais uma curva para as "
    "reações à BCG.",
)
PATIENTS_MEAN = remark(
    "described_patients_mean",
    "The infected's mean was held at that of tuberculosis patients, {mean:g} mm, and reactions "
    "to BCG had a curve of their own.",
    fr="La moyenne des infectés a été fixée à celle de patients tuberculeux, {mean:g} mm, et les "
    "réactions au BCG ont eu leur propre courbe.",
    es="La media de los infectados se fijó en la de pacientes con tuberculosis, {mean:g} mm, y "
    "las reacciones a la BCG tuvieron su propia curva.",
    pt="A média dos infetados foi fixada na de doentes com tuberculose, {mean:g} mm, e as reações "
    "à BCG tiveram a sua própria curva.",
)
PATIENTS_SD = remark(
    "described_patients_sd",
    "The infected's SD was held at that of tuberculosis patients, {sd:g} mm.",
    fr="L'écart-type des infectés a été fixé à celui de patients tuberculeux, {sd:g} mm.",
    es="La desviación estándar de los infectados se fijó en la de pacientes con tuberculosis, "
    "{sd:g} mm.",
    pt="O desvio-padrão dos infetados foi fixado no de doentes com tuberculose, {sd:g} mm.",
)
BY_CODE = remark(
    "described_code",
    "A result coded {threshold:g} or more was counted as positive.",
    fr="Un résultat codé {threshold:g} ou plus a été compté comme positif.",
    es="Un resultado con código {threshold:g} o mayor se contó como positivo.",
    pt="Um resultado com código {threshold:g} ou superior foi contado como positivo.",
)
SPOTS = remark(
    "described_spots",
    "spots",
    fr="spots",
    es="puntos",
    pt="pontos",
)
IU_PER_ML = remark(
    "described_iu",
    "IU/mL",
    fr="UI/mL",
    es="UI/mL",
    pt="UI/mL",
)

NON_REACTORS = warning(
    "unchecked_non_reactors",
    "Not checked: infected people who do not react (HIV, malnutrition, a waned reaction) are "
    "missed, and no survey can show how many they are.",
    fr="Non vérifié : les infectés qui ne réagissent pas (VIH, malnutrition, réaction éteinte) "
    "ne sont pas détectés, et aucune enquête ne peut dire combien ils sont.",
    es="Sin comprobar: no se detecta a los infectados que no reaccionan (VIH, desnutrición, "
    "reacción extinguida), y ninguna encuesta puede mostrar cuántos son.",
    pt="Não verificado: os infetados que não reagem (VIH, desnutrição, reação extinta) não são "
    "detetados, e nenhum inquérito pode mostrar quantos são.",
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
CUTOFF_ERRORS = warning(
    "unchecked_cutoff",
    "Not allowed for: a cut-off counts the cross-reactions above it and misses the infected "
    "below it. Its limits are those of the share that reacts, not of the share infected.",
    fr="Non pris en compte : un seuil compte les réactions croisées qui le dépassent et manque "
    "les infectés en dessous. Son intervalle porte sur la part qui réagit, non sur la part "
    "infectée.",
    es="No se tiene en cuenta: un punto de corte cuenta las reacciones cruzadas que lo superan y "
    "omite a los infectados por debajo. Su intervalo es el de la proporción que reacciona, no "
    "el de la infectada.",
    pt="Não considerado: um ponto de corte conta as reações cruzadas acima dele e omite os "
    "infetados abaixo. O seu intervalo é o da proporção que reage, não o da proporção "
    "infetada.",
)
IN_SHORT = remark(
    "unchecked_in_short",
    "Not checked: infected people with small reactions or none, and large reactions to BCG.",
    fr="Non vérifié : les infectés à réaction petite ou nulle, et les grandes réactions au BCG.",
    es="No comprobado: los infectados con reacción pequeña o nula, y las reacciones grandes a la "
    "BCG.",
    pt="Não verificado: os infetados com reação pequena ou nula, e as reações grandes à BCG.",
)
CENTRE_OF_IGRA = remark(
    "centre_of_igra",
    "The infected's reactions were centred on those of the IGRA-positive, {mean:.1f} ± "
    "{leeway:.1f} mm.",
    fr="Les réactions des infectés ont été centrées sur celles des sujets à IGRA positif, "
    "{mean:.1f} ± {leeway:.1f} mm.",
    es="Las reacciones de los infectados se centraron en las de las personas con IGRA positivo, "
    "{mean:.1f} ± {leeway:.1f} mm.",
    pt="As reações dos infetados foram centradas nas das pessoas com IGRA positivo, {mean:.1f} ± "
    "{leeway:.1f} mm.",
)
