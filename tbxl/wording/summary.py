"""The sentences that open the Report, and those of its methods paragraph."""

from tbxl.notes import doubt, remark

WHO = remark(
    "who",
    "Of {listed:,.10g} people listed{where}, {analysed:,.10g} were analysed{age}.",
    fr="Sur {listed:,.10g} personnes inscrites{where}, {analysed:,.10g} ont été analysées{age}.",
    es="De {listed:,.10g} personas registradas{where}, se analizaron {analysed:,.10g}{age}.",
    pt="De {listed:,.10g} pessoas registadas{where}, foram analisadas {analysed:,.10g}{age}.",
)
IN_CLUSTERS = remark(
    "in_clusters",
    " in {clusters:,.0f} clusters",
    fr=" dans {clusters:,.0f} grappes",
    es=" en {clusters:,.0f} conglomerados",
    pt=" em {clusters:,.0f} conglomerados",
)
IN_ALL_ROUNDS = remark(
    "in_all_rounds",
    " in all rounds",
    fr=" pour l'ensemble des enquêtes",
    es=" en todas las rondas",
    pt=" em todas as rondas",
)
AT_MEAN_AGE = remark(
    "at_mean_age",
    ", at a mean age of {age:.1f} years",
    fr=", d'un âge moyen de {age:.1f} ans",
    es=", con una edad media de {age:.1f} años",
    pt=", com uma idade média de {age:.1f} anos",
)
IN_YEAR = remark("in_year", " in {year:d}", fr=" en {year:d}", es=" en {year:d}", pt=" em {year:d}")
YEARS_BEFORE = remark(
    "years_before",
    " about {years:.1f} years before the survey",
    fr=" environ {years:.1f} ans avant l'enquête",
    es=" unos {years:.1f} años antes de la encuesta",
    pt=" cerca de {years:.1f} anos antes do inquérito",
)
DECLINE_FOUND = remark(
    "decline_found",
    "Between the rounds, the risk fell by {decline} a year ({method}); a figure below 0 is a rise.",
    fr="Entre les enquêtes, le risque a baissé de {decline} par an ({method}) ; un chiffre "
    "inférieur à 0 indique une hausse.",
    es="Entre las rondas, el riesgo bajó un {decline} al año ({method}); una cifra inferior a 0 "
    "indica un aumento.",
    pt="Entre as rondas, o risco desceu {decline} por ano ({method}); um valor inferior a 0 "
    "indica um aumento.",
)

# The methods paragraph.
FROM_TUBES = remark(
    "from_tubes",
    "IGRA results were derived from the nil, antigen and mitogen values, and indeterminate "
    "ones were left out.",
    fr="Les résultats de l'IGRA ont été établis d'après le témoin négatif, l'antigène et le "
    "mitogène ; les indéterminés ont été exclus.",
    es="Los resultados del IGRA se obtuvieron del control negativo, el antígeno y el mitógeno; "
    "se excluyeron los indeterminados.",
    pt="Os resultados do IGRA foram obtidos do controlo negativo, do antigénio e do mitogénio; "
    "os indeterminados foram excluídos.",
)
IGRA_THRESHOLDS = remark(
    "igra_thresholds",
    "A response at or above the threshold was taken as infection ({methods}).",
    fr="Une réponse égale ou supérieure au seuil a été considérée comme une infection ({methods}).",
    es="Una respuesta igual o superior al umbral se consideró infección ({methods}).",
    pt="Uma resposta igual ou superior ao limiar foi considerada infeção ({methods}).",
)
SCARRED_LEFT_OUT = remark(
    "scarred_left_out",
    "People with a BCG scar, or a doubtful one, were left out.",
    fr="Les personnes ayant une cicatrice de BCG, même douteuse, ont été exclues.",
    es="Se excluyó a las personas con cicatriz de BCG, aun dudosa.",
    pt="Foram excluídas as pessoas com cicatriz de BCG, mesmo duvidosa.",
)
RISK_FORMULA = remark(
    "risk_formula",
    "The first annual risk comes from each person's own age, by a complementary log-log "
    "model. Those in the tables are 1 − (1 − share)^(1 / mean age), which is too low where "
    "ages range widely.",
    fr="Le premier risque annuel provient de l'âge de chaque personne, par un modèle log-log "
    "complémentaire. Ceux des tableaux valent 1 − (1 − proportion)^(1 / âge moyen), ce qui "
    "est trop bas si les âges sont très étendus.",
    es="El primer riesgo anual procede de la edad de cada persona, mediante un modelo log-log "
    "complementario. Los de las tablas son 1 − (1 − proporción)^(1 / edad media), que se "
    "queda corto si las edades son muy diversas.",
    pt="O primeiro risco anual provém da idade de cada pessoa, por um modelo log-log "
    "complementar. Os das tabelas são 1 − (1 − proporção)^(1 / idade média), o que é "
    "demasiado baixo se as idades variarem muito.",
)
AGES_FROM_DATES = remark(
    "ages_from_dates",
    "Ages came from the dates of birth and test.",
    fr="Les âges viennent des dates de naissance et du test.",
    es="Las edades se calcularon con las fechas de nacimiento y de la prueba.",
    pt="As idades foram calculadas com as datas de nascimento e do teste.",
)
AGES_AT_BIRTHDAY = remark(
    "ages_at_birthday",
    "Half a year was added to ages at last birthday.",
    fr="Une demi-année a été ajoutée aux âges en années révolues.",
    es="Se añadió medio año a las edades en años cumplidos.",
    pt="Somou-se meio ano às idades em anos completos.",
)
REVERSION_ASSUMED = remark(
    "reversion_assumed",
    "The risk with reversion assumes that {rate:.3g}% of reactors revert each year; Schwalb "
    "and others give 9.9% for IGRA and 22.2% for the skin test.",
    fr="Le risque avec réversion suppose que {rate:.3g} % des réacteurs redeviennent négatifs "
    "chaque année ; Schwalb et coll. donnent 9,9 % pour l'IGRA et 22,2 % pour l'IDR.",
    es="El riesgo con reversión supone que el {rate:.3g} % de los reactores revierte cada año; "
    "Schwalb y otros dan 9,9 % para el IGRA y 22,2 % para la tuberculina.",
    pt="O risco com reversão supõe que {rate:.3g}% dos reatores revertem por ano; Schwalb e "
    "outros indicam 9,9% para o IGRA e 22,2% para a prova tuberculínica.",
)
REVERSION_NOT_ASSUMED = remark(
    "reversion_not_assumed",
    "No reversion was assumed, as the mean age is over {age:g}.",
    fr="Aucune réversion n'a été supposée, l'âge moyen dépassant {age:g} ans.",
    es="No se supuso reversión, pues la edad media supera los {age:g} años.",
    pt="Não se supôs reversão, pois a idade média excede os {age:g} anos.",
)
LIMITS_BY = remark(
    "limits_by",
    "Limits ({level:.4g}%) use Taylor linearisation for {sample}{strata}, {weights}; those of "
    "counted prevalences are on the logit scale, with the t distribution.",
    fr="Les intervalles de confiance ({level:.4g} %) reposent sur la linéarisation de Taylor "
    "pour {sample}{strata}, {weights} ; ceux des prévalences comptées sont sur l'échelle "
    "logit, avec la loi de Student.",
    es="Los intervalos de confianza ({level:.4g} %) usan la linealización de Taylor para "
    "{sample}{strata}, {weights}; los de las prevalencias contadas están en escala logit, con "
    "la distribución t.",
    pt="Os intervalos de confiança ({level:.4g}%) usam a linearização de Taylor para "
    "{sample}{strata}, {weights}; os das prevalências contadas estão na escala logit, com a "
    "distribuição t.",
)
INDIVIDUALS = remark(
    "individuals",
    "independent individuals",
    fr="des individus indépendants",
    es="individuos independientes",
    pt="indivíduos independentes",
)
CLUSTERS = remark(
    "clusters",
    "{clusters:,.0f} clusters",
    fr="{clusters:,.0f} grappes",
    es="{clusters:,.0f} conglomerados",
    pt="{clusters:,.0f} conglomerados",
)
IN_STRATA = remark(
    "in_strata",
    " in {strata:,} strata",
    fr=" dans {strata:,} strates",
    es=" en {strata:,} estratos",
    pt=" em {strata:,} estratos",
)
WEIGHTED = remark(
    "weighted",
    "with sampling weights",
    fr="avec poids de sondage",
    es="con pesos muestrales",
    pt="com pesos amostrais",
)
UNWEIGHTED = remark(
    "unweighted",
    "without sampling weights",
    fr="sans poids de sondage",
    es="sin pesos muestrales",
    pt="sem pesos amostrais",
)
FINITE_POPULATION = remark(
    "finite_population",
    "The limits are corrected for the share of each stratum's clusters that was sampled.",
    fr="Les intervalles sont corrigés de la fraction des grappes tirées dans chaque strate.",
    es="Los intervalos se corrigen por la fracción de conglomerados muestreados en cada estrato.",
    pt="Os intervalos são corrigidos pela fração de conglomerados amostrados em cada estrato.",
)
COUNTS_UNWEIGHTED = remark(
    "counts_unweighted",
    "n/N is not weighted, and the percentages are.",
    fr="n/N n'est pas pondéré ; les pourcentages le sont.",
    es="n/N no está ponderado; los porcentajes sí.",
    pt="n/N não é ponderado; as percentagens são.",
)
LATEST_ROUND = remark(
    "latest_round",
    "All but the table of rounds describes the latest round, {year:g}.",
    fr="Hormis le tableau des enquêtes successives, tout porte sur la dernière, celle de {year:g}.",
    es="Salvo la tabla de rondas, todo se refiere a la última, la de {year:g}.",
    pt="Salvo a tabela das rondas, tudo se refere à última, a de {year:g}.",
)
VERSION = remark(
    "version",
    "Analysed with tbxl {version}.",
    fr="Analyse faite avec tbxl {version}.",
    es="Análisis hecho con tbxl {version}.",
    pt="Análise feita com tbxl {version}.",
)
NOT_FOUND = remark(
    "not_found",
    "The main method, which was chosen beforehand, gives no estimate: see the warnings.",
    fr="La méthode principale, choisie à l'avance, ne donne pas d'estimation : voir les "
    "avertissements.",
    es="El método principal, elegido de antemano, no da ninguna estimación: véanse las "
    "advertencias.",
    pt="O método principal, escolhido de antemão, não dá nenhuma estimativa: ver os avisos.",
)
REACTED = remark(
    "reacted",
    "{share} had a reaction of {cutoff:g} mm or more{when}.",
    fr="{share} avaient une réaction de {cutoff:g} mm ou plus{when}.",
    es="El {share} tenía una reacción de {cutoff:g} mm o más{when}.",
    pt="{share} tinham uma reação de {cutoff:g} mm ou mais{when}.",
)
WERE_POSITIVE = remark(
    "were_positive",
    "{share} had a positive result{when}{by}.",
    fr="{share} avaient un résultat positif{when}{by}.",
    es="El {share} tenía un resultado positivo{when}{by}.",
    pt="{share} tinham um resultado positivo{when}{by}.",
)
ESTIMATED = remark(
    "estimated",
    "Allowing for cross-reactions, an estimated {share} were infected{risk}.",
    fr="Compte tenu des réactions croisées, on estime que {share} étaient infectés{risk}.",
    es="Teniendo en cuenta las reacciones cruzadas, se estima que el {share} estaba "
    "infectado{risk}.",
    pt="Tendo em conta as reações cruzadas, estima-se que {share} estavam infetados{risk}.",
)
BY_IGRA = remark(
    "by_igra",
    "By the IGRA, an estimated {share} were infected{risk}.",
    fr="D'après l'IGRA, on estime que {share} étaient infectés{risk}.",
    es="Según el IGRA, se estima que el {share} estaba infectado{risk}.",
    pt="Segundo o IGRA, estima-se que {share} estavam infetados{risk}.",
)
AS_INFECTED = remark(
    "as_infected",
    "They are taken as infected{risk}.",
    fr="Ces personnes sont considérées comme infectées{risk}.",
    es="Esas personas se consideran infectadas{risk}.",
    pt="Essas pessoas são consideradas infetadas{risk}.",
)
A_RISK = remark(
    "a_risk",
    ", an annual risk of {risk}{when}",
    fr=", soit un risque annuel d'infection de {risk}{when}",
    es=", lo que supone un riesgo anual de infección del {risk}{when}",
    pt=", o que corresponde a um risco anual de infeção de {risk}{when}",
)
OVER_LIVES = remark(
    "over_lives",
    " on average over their lives",
    fr=" en moyenne sur toute leur vie",
    es=" como promedio a lo largo de su vida",
    pt=" em média ao longo da vida",
)
RISK_BY_COUNT = remark(
    "risk_by_count",
    "If all who were positive had been infected, the annual risk would be {risk}{when}.",
    fr="Si tous les positifs étaient infectés, le risque annuel d'infection serait de "
    "{risk}{when}.",
    es="Si todos los positivos estuvieran infectados, el riesgo anual de infección sería del "
    "{risk}{when}.",
    pt="Se todos os positivos estivessem infetados, o risco anual de infeção seria de "
    "{risk}{when}.",
)
CANNOT_TELL = doubt(
    "cannot_tell",
    "The readings cannot tell how many were infected: anything from {lowest:.1%} to "
    "{highest:.1%} is possible. An IGRA on some of the same people, or the readings of "
    "tuberculosis patients, would settle it.",
    fr="Les lectures ne permettent pas de dire combien sont infectés : toute valeur de "
    "{lowest:.1%} à {highest:.1%} est possible. Un IGRA chez une partie des mêmes personnes, "
    "ou les lectures de patients tuberculeux, permettraient de trancher.",
    es="Las lecturas no permiten saber cuántos están infectados: es posible cualquier valor "
    "entre {lowest:.1%} y {highest:.1%}. Lo aclararía un IGRA en parte de las mismas "
    "personas, o las lecturas de pacientes con tuberculosis.",
    pt="As leituras não permitem saber quantos estão infetados: é possível qualquer valor de "
    "{lowest:.1%} a {highest:.1%}. Um IGRA em parte das mesmas pessoas, ou as leituras de "
    "doentes com tuberculose, permitiriam decidir.",
)
NO_SIZES = doubt(
    "no_sizes",
    "Without the sizes of the reactions, infection cannot be told from cross-reactions. Give "
    "them in mm, or an IGRA on the same people.",
    fr="Sans la taille des réactions, on ne peut distinguer l'infection des réactions croisées. "
    "Indiquez-la en mm, ou fournissez un IGRA chez les mêmes personnes.",
    es="Sin el tamaño de las reacciones no se puede distinguir la infección de las reacciones "
    "cruzadas. Indíquelo en mm, o aporte un IGRA de las mismas personas.",
    pt="Sem o tamanho das reações não se pode distinguir a infeção das reações cruzadas. "
    "Indique-o em mm, ou forneça um IGRA das mesmas pessoas.",
)
ONLY_BY_COUNT = doubt(
    "only_by_count",
    "This is the risk by the count of positives, and not an estimate of the risk of infection.",
    fr="C'est le risque d'après le nombre de positifs, et non une estimation du risque "
    "d'infection.",
    es="Es el riesgo según el número de positivos, y no una estimación del riesgo de infección.",
    pt="É o risco segundo o número de positivos, e não uma estimativa do risco de infeção.",
)
OF_CONTACTS = remark(
    "of_contacts",
    "No annual risk is given: contacts were exposed to a known case, so their ages do not "
    "measure their exposure.",
    fr="Aucun risque annuel n'est donné : les contacts ont été exposés à un cas connu, et leur "
    "âge ne mesure donc pas leur exposition.",
    es="No se da un riesgo anual: los contactos estuvieron expuestos a un caso conocido, por lo "
    "que su edad no mide su exposición.",
    pt="Não é dado um risco anual: os contactos estiveram expostos a um caso conhecido, pelo que "
    "a idade não mede a sua exposição.",
)
MAYBE_CONTACTS = doubt(
    "maybe_contacts",
    "The headings speak of an index case. Contacts have no annual risk from their ages: set "
    "the sample to contacts or to population.",
    fr="Les en-têtes mentionnent un cas index. L'âge des contacts ne donne pas de risque annuel "
    ": réglez l'échantillon sur contacts ou sur population.",
    es="Los encabezados mencionan un caso índice. La edad de los contactos no da un riesgo "
    "anual: indique como muestra contacts o population.",
    pt="Os cabeçalhos referem um caso índice. A idade dos contactos não dá um risco anual: "
    "indique como amostra contacts ou population.",
)
RULE = remark(
    "rule",
    "By a rule fixed beforehand, infection was estimated by the main method if that was not a "
    "cut-off; otherwise by the mixture or else the mirror, where not doubtful; or else by an "
    "IGRA on the same people.",
    fr="Selon une règle fixée à l'avance, l'infection a été estimée par la méthode principale si "
    "ce n'était pas un seuil ; sinon par le modèle de mélange, puis la méthode du miroir, "
    "s'ils n'étaient pas douteux ; à défaut, par un IGRA chez les mêmes personnes.",
    es="Según una regla fijada de antemano, la infección se estimó con el método principal si no "
    "era un punto de corte; si no, con el modelo de mezcla y después el método del espejo, "
    "de no ser dudosos; y en su defecto, con un IGRA de las mismas personas.",
    pt="Segundo uma regra fixada de antemão, a infeção foi estimada pelo método principal se não "
    "fosse um ponto de corte; senão, pelo modelo de mistura e depois pelo método do espelho, "
    "se não fossem duvidosos; e, na sua falta, por um IGRA das mesmas pessoas.",
)
RULE_GAVE = remark(
    "rule_gave",
    "Here that was: {method}.",
    fr="Méthode retenue : {method}.",
    es="Método aplicado: {method}.",
    pt="Método aplicado: {method}.",
)
WITH_LIMITS = remark(
    "with_limits",
    "{value} ({level:.4g}% limits {lower} to {upper})",
    fr="{value} (IC à {level:.4g} % : {lower} à {upper})",
    es="{value} (IC del {level:.4g} %: {lower} a {upper})",
    pt="{value} (IC de {level:.4g}%: {lower} a {upper})",
)
