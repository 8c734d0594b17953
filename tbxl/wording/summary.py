"""The sentences that open the Report, and those of its methods paragraph."""

from tbxl.notes import remark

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
FOUND = remark(
    "found",
    "By the main method ({method}), the prevalence of infection{when} was {prevalence}{risk}.",
    fr="Selon la méthode principale ({method}), la prévalence de l'infection{when} était de "
    "{prevalence}{risk}.",
    es="Según el método principal ({method}), la prevalencia de infección{when} fue de "
    "{prevalence}{risk}.",
    pt="Pelo método principal ({method}), a prevalência de infeção{when} foi de "
    "{prevalence}{risk}.",
)
NOT_FOUND = remark(
    "not_found",
    "The main method, which was chosen beforehand, gives no estimate: see the warnings.",
    fr="La méthode principale, choisie à l'avance, ne donne pas d'estimation : voir les mises en "
    "garde.",
    es="El método principal, elegido de antemano, no da estimación: véanse las advertencias.",
    pt="O método principal, escolhido de antemão, não dá estimativa: ver as advertências.",
)
WITH_LIMITS = remark(
    "with_limits",
    "{value} ({level:.4g}% limits {lower} to {upper})",
    fr="{value} (IC à {level:.4g} % : {lower} à {upper})",
    es="{value} (IC del {level:.4g} %: {lower} a {upper})",
    pt="{value} (IC de {level:.4g}%: {lower} a {upper})",
)
IN_YEAR = remark("in_year", " in {year:d}", fr=" en {year:d}", es=" en {year:d}", pt=" em {year:d}")
YEARS_BEFORE = remark(
    "years_before",
    " about {years:.1f} years before the survey",
    fr=" environ {years:.1f} ans avant l'enquête",
    es=" unos {years:.1f} años antes de la encuesta",
    pt=" cerca de {years:.1f} anos antes do inquérito",
)
AND_RISK = remark(
    "and_risk",
    ", and the annual risk of infection{when} was {risk}",
    fr=", et le risque annuel d'infection{when} de {risk}",
    es=", y el riesgo anual de infección{when}, de {risk}",
    pt=", e o risco anual de infeção{when}, de {risk}",
)
OTHER_METHODS = remark(
    "other_methods",
    "Other methods give a prevalence of {lowest:.1%} to {highest:.1%}{doubts}.",
    fr="Les autres méthodes donnent une prévalence de {lowest:.1%} à {highest:.1%}{doubts}.",
    es="Los otros métodos dan una prevalencia de {lowest:.1%} a {highest:.1%}{doubts}.",
    pt="Os outros métodos dão uma prevalência de {lowest:.1%} a {highest:.1%}{doubts}.",
)
OTHER_METHOD = remark(
    "other_method",
    "Another method ({method}) gives {prevalence:.1%}{doubts}.",
    fr="Une autre méthode ({method}) donne {prevalence:.1%}{doubts}.",
    es="Otro método ({method}) da {prevalence:.1%}{doubts}.",
    pt="Outro método ({method}) dá {prevalence:.1%}{doubts}.",
)
DOUBTFUL_ASIDE = remark(
    "doubtful_aside",
    ", doubtful ones aside",
    fr=", hors estimations douteuses",
    es=", sin contar los dudosos",
    pt=", sem contar os duvidosos",
)
DECLINE_FOUND = remark(
    "decline_found",
    "Between the rounds, the annual decline of the risk was {decline}; a rise is negative.",
    fr="Entre les enquêtes, la baisse annuelle du risque a été de {decline} ; une hausse est "
    "négative.",
    es="Entre las rondas, el descenso anual del riesgo fue de {decline}; un aumento es negativo.",
    pt="Entre as rondas, o declínio anual do risco foi de {decline}; um aumento é negativo.",
)

# The methods paragraph.
FROM_TUBES = remark(
    "from_tubes",
    "IGRA results were derived from the nil, antigen and mitogen values, and indeterminate "
    "ones were left out.",
    fr="Les résultats de l'IGRA ont été établis d'après les valeurs nul, antigène et mitogène ; "
    "les indéterminés ont été exclus.",
    es="Los resultados del IGRA se obtuvieron de los valores nulo, antígeno y mitógeno; se "
    "excluyeron los indeterminados.",
    pt="Os resultados do IGRA foram obtidos dos valores nulo, antigénio e mitogénio; os "
    "indeterminados foram excluídos.",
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
    "The annual risk is 1 − (1 − prevalence)^(1 / mean age), and belongs to the middle of the "
    "people's lives.",
    fr="Le risque annuel d'infection est 1 − (1 − prévalence)^(1 / âge moyen), et se rapporte au "
    "milieu de la vie des personnes.",
    es="El riesgo anual de infección es 1 − (1 − prevalencia)^(1 / edad media), y corresponde a "
    "la mitad de la vida de las personas.",
    pt="O risco anual de infeção é 1 − (1 − prevalência)^(1 / idade média), e refere-se ao meio "
    "da vida das pessoas.",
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
