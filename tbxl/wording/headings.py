"""The Report's titles, and the labels of its tables and charts."""

from tbxl.notes import remark

TITLE = remark(
    "heading_title",
    "Survey of tuberculosis infection",
    fr="Enquête sur l'infection tuberculeuse",
    es="Encuesta de infección tuberculosa",
    pt="Inquérito de infeção tuberculosa",
)
WARNINGS = remark(
    "heading_warnings", "Warnings", fr="Mises en garde", es="Advertencias", pt="Advertências"
)
METHODS = remark("heading_methods", "Methods", fr="Méthodes", es="Métodos", pt="Métodos")
ESTIMATES = remark(
    "heading_estimates",
    "Positives and the infected by each method, with {level:.4g}% limits",
    fr="Positifs et infectés selon chaque méthode, avec intervalles de confiance à {level:.4g} %",
    es="Positivos e infectados según cada método, con intervalos de confianza del {level:.4g} %",
    pt="Positivos e infetados segundo cada método, com intervalos de confiança de {level:.4g}%",
)
FURTHER_TABLES = remark(
    "heading_further_tables",
    "Tables, with {level:.4g}% limits in brackets",
    fr="Tableaux, avec intervalles de confiance à {level:.4g} % entre parenthèses",
    es="Tablas, con intervalos de confianza del {level:.4g} % entre paréntesis",
    pt="Tabelas, com intervalos de confiança de {level:.4g}% entre parênteses",
)

# The methods.
CUTOFF = remark(
    "heading_cutoff",
    "Cut-off {mm:g} mm",
    fr="Seuil de {mm:g} mm",
    es="Punto de corte {mm:g} mm",
    pt="Ponto de corte {mm:g} mm",
)
POSITIVE = remark(
    "heading_positive",
    "Positive result",
    fr="Résultat positif",
    es="Resultado positivo",
    pt="Resultado positivo",
)
IGRA_IU = remark(
    "heading_igra_iu",
    "IGRA {threshold:g} IU/mL",
    fr="IGRA {threshold:g} UI/mL",
    es="IGRA {threshold:g} UI/mL",
    pt="IGRA {threshold:g} UI/mL",
)
IGRA_SPOTS = remark(
    "heading_igra_spots",
    "IGRA {threshold:g} spots",
    fr="IGRA {threshold:g} spots",
    es="IGRA {threshold:g} puntos",
    pt="IGRA {threshold:g} pontos",
)
MIRROR = remark(
    "heading_mirror",
    "Mirror at {mm:g} mm",
    fr="Miroir à {mm:g} mm",
    es="Espejo en {mm:g} mm",
    pt="Espelho em {mm:g} mm",
)
MIXTURE = remark(
    "heading_mixture",
    "Mixture",
    fr="Modèle de mélange",
    es="Modelo de mezcla",
    pt="Modelo de mistura",
)
DOUBTFUL = remark(
    "heading_doubtful",
    "{name} (doubtful)",
    fr="{name} (douteux)",
    es="{name} (dudoso)",
    pt="{name} (duvidoso)",
)

# Who is in the analysis.
FLOW = remark(
    "heading_flow",
    "Who is in the analysis",
    fr="Personnes incluses",
    es="Personas incluidas",
    pt="Pessoas incluídas",
)
LISTED = remark("heading_listed", "Listed", fr="Inscrits", es="Registrados", pt="Registados")
NOT_TESTED = remark(
    "heading_not_tested", "Not tested", fr="Non testés", es="Sin prueba", pt="Não testados"
)
TESTED = remark("heading_tested", "Tested", fr="Testés", es="Con prueba", pt="Testados")
NOT_READ = remark("heading_not_read", "Not read", fr="Non lus", es="No leídos", pt="Não lidos")
NO_RESULT = remark(
    "heading_no_result",
    "No result recorded",
    fr="Aucun résultat noté",
    es="Sin resultado anotado",
    pt="Sem resultado registado",
)
READ = remark("heading_read", "Read", fr="Lus", es="Leídos", pt="Lidos")
INDETERMINATE = remark(
    "heading_indeterminate",
    "Indeterminate",
    fr="Indéterminés",
    es="Indeterminados",
    pt="Indeterminados",
)
SCARRED = remark(
    "heading_scarred",
    "Left out for a BCG scar",
    fr="Exclus pour cicatrice de BCG",
    es="Excluidos por cicatriz de BCG",
    pt="Excluídos por cicatriz de BCG",
)
EARLIER_ROUND = remark(
    "heading_earlier_round",
    "In an earlier round",
    fr="D'une enquête antérieure",
    es="De una ronda anterior",
    pt="De uma ronda anterior",
)
ANALYSED = remark("heading_analysed", "Analysed", fr="Analysés", es="Analizados", pt="Analisados")
PEOPLE = remark("heading_people", "People", fr="Personnes", es="Personas", pt="Pessoas")
OF_LISTED = remark(
    "heading_of_listed",
    "Of those listed",
    fr="Part des inscrits",
    es="De los registrados",
    pt="Dos registados",
)

# Groups.
AGE = remark("heading_age", "Age", fr="Âge", es="Edad", pt="Idade")
SCAR = remark(
    "heading_scar", "BCG scar", fr="Cicatrice de BCG", es="Cicatriz de BCG", pt="Cicatriz de BCG"
)
SEX = remark("heading_sex", "Sex", fr="Sexe", es="Sexo", pt="Sexo")
READER = remark("heading_reader", "Reader", fr="Lecteur", es="Lector", pt="Leitor")
YES = remark("heading_yes", "Yes", fr="Oui", es="Sí", pt="Sim")
NO = remark("heading_no", "No", fr="Non", es="No", pt="Não")
UNSURE = remark("heading_unsure", "Doubtful", fr="Douteuse", es="Dudosa", pt="Duvidosa")
PAIR = remark(
    "heading_pair",
    "{first}: {second}",
    fr="{first} : {second}",
    es="{first}: {second}",
    pt="{first}: {second}",
)

# Tables.
METHOD = remark("heading_method", "Method", fr="Méthode", es="Método", pt="Método")
RISK = remark(
    "heading_risk", "Annual risk", fr="Risque annuel", es="Riesgo anual", pt="Risco anual"
)
MEAN_AGE = remark("heading_mean_age", "Mean age", fr="Âge moyen", es="Edad media", pt="Idade média")
DESIGN_EFFECT = remark("heading_design_effect", "Deff", fr="Deff", es="Deff", pt="Deff")
FRACTION = remark(
    "heading_fraction",
    "{part:,.10g}/{whole:,.10g}",
    fr="{part:,.10g}/{whole:,.10g}",
    es="{part:,.10g}/{whole:,.10g}",
    pt="{part:,.10g}/{whole:,.10g}",
)
LIMITS = remark(
    "heading_limits",
    "{value} ({lower} to {upper})",
    fr="{value} ({lower} à {upper})",
    es="{value} ({lower} a {upper})",
    pt="{value} ({lower} a {upper})",
)
LESS_THAN = remark(
    "heading_less_than", "<{value:g}", fr="<{value:g}", es="<{value:g}", pt="<{value:g}"
)
STAR = remark("heading_star", "{text}*", fr="{text}*", es="{text}*", pt="{text}*")
STARRED = remark(
    "heading_starred",
    "* marks a doubtful figure: do not quote it.",
    fr="* signale un chiffre douteux : ne le citez pas.",
    es="* señala una cifra dudosa: no la cite.",
    pt="* assinala um valor duvidoso: não o cite.",
)
BY_GROUP = remark(
    "heading_by_group",
    "By group",
    fr="Par groupe",
    es="Por grupo",
    pt="Por grupo",
)
BY_METHOD = remark(
    "heading_by_method",
    "Groups by each method",
    fr="Groupes selon chaque méthode",
    es="Grupos según cada método",
    pt="Grupos segundo cada método",
)
CRUDE = remark(
    "heading_crude",
    "Comparisons, crude",
    fr="Comparaisons brutes",
    es="Comparaciones brutas",
    pt="Comparações brutas",
)
ADJUSTED = remark(
    "heading_adjusted",
    "Comparisons, adjusted",
    fr="Comparaisons ajustées",
    es="Comparaciones ajustadas",
    pt="Comparações ajustadas",
)
DIFFERENCE = remark(
    "heading_difference", "Difference", fr="Différence", es="Diferencia", pt="Diferença"
)
PREVALENCE_RATIO = remark(
    "heading_prevalence_ratio",
    "Prevalence ratio",
    fr="Rapport de prévalence",
    es="Razón de prevalencias",
    pt="Razão de prevalências",
)
ODDS_RATIO = remark(
    "heading_odds_ratio",
    "Odds ratio (OR)",
    fr="Odds ratio (OR)",
    es="Odds ratio (OR)",
    pt="Odds ratio (OR)",
)
RISK_RATIO = remark(
    "heading_risk_ratio",
    "Ratio of annual risks",
    fr="Rapport des risques annuels",
    es="Razón de riesgos anuales",
    pt="Razão de riscos anuais",
)
REFERENCE = remark(
    "heading_reference", "reference", fr="référence", es="referencia", pt="referência"
)
ROUNDS = remark("heading_rounds", "Rounds", fr="Enquêtes successives", es="Rondas", pt="Rondas")
DECLINE = remark(
    "heading_decline",
    "Annual decline",
    fr="Baisse annuelle",
    es="Descenso anual",
    pt="Declínio anual",
)
OTHERWISE = remark(
    "heading_otherwise",
    "Main method, other assumptions",
    fr="Méthode principale, variantes",
    es="Método principal, otros supuestos",
    pt="Método principal, outras hipóteses",
)
REVERSION = remark(
    "heading_reversion",
    "Reversion of {rate:.3g}% a year",
    fr="Réversion de {rate:.3g} % par an",
    es="Reversión del {rate:.3g} % anual",
    pt="Reversão de {rate:.3g}% ao ano",
)
NON_REACTING = remark(
    "heading_non_reacting",
    "If {share:.3g}% of infected do not react",
    fr="Si {share:.3g} % des infectés ne réagissent pas",
    es="Si el {share:.3g} % de los infectados no reacciona",
    pt="Se {share:.3g}% dos infetados não reagem",
)
OWN_AGES = remark(
    "heading_own_ages",
    "From each person's own age",
    fr="D'après l'âge de chacun",
    es="Con la edad de cada persona",
    pt="Com a idade de cada pessoa",
)
STANDARDISED = remark(
    "heading_standardised",
    "Standardised to the population",
    fr="Standardisée sur la population",
    es="Estandarizada a la población",
    pt="Padronizada para a população",
)
NON_RESPONSE = remark(
    "heading_non_response",
    "Adjusted for non-response",
    fr="Corrigée de la non-réponse",
    es="Ajustada por no respuesta",
    pt="Ajustada para a não resposta",
)
IGRA = remark(
    "heading_igra",
    "IGRA results",
    fr="Résultats de l'IGRA",
    es="Resultados del IGRA",
    pt="Resultados do IGRA",
)
GREY_ZONE = remark(
    "heading_grey_zone",
    "From 0.2 to 0.7 IU/mL",
    fr="De 0,2 à 0,7 UI/mL",
    es="De 0,2 a 0,7 UI/mL",
    pt="De 0,2 a 0,7 UI/mL",
)
BORDERLINE_SPOTS = remark(
    "heading_borderline_spots",
    "From 5 to 7 spots",
    fr="De 5 à 7 spots",
    es="De 5 a 7 puntos",
    pt="De 5 a 7 pontos",
)
SHARE = remark("heading_share", "Share", fr="Part", es="Proporción", pt="Proporção")
TWO_TESTS = remark(
    "heading_two_tests",
    "Agreement with the IGRA",
    fr="Concordance avec l'IGRA",
    es="Concordancia con el IGRA",
    pt="Concordância com o IGRA",
)
AGREEMENT = remark(
    "heading_agreement", "Agreement", fr="Concordance", es="Concordancia", pt="Concordância"
)
ESTIMATE = remark("heading_estimate", "Estimate", fr="Estimation", es="Estimación", pt="Estimativa")

# Charts.
CHART_METHODS = remark(
    "heading_chart_methods",
    "Positive or infected, by method, with limits. A diamond is doubtful.",
    fr="Positifs ou infectés, selon la méthode, avec intervalles. Un losange est douteux.",
    es="Positivos o infectados, según el método, con intervalos. Un rombo es dudoso.",
    pt="Positivos ou infetados, segundo o método, com intervalos. Um losango é duvidoso.",
)
CHART_GROUPS = remark(
    "heading_chart_groups",
    "By group, with limits ({method})",
    fr="Par groupe, avec intervalles ({method})",
    es="Por grupo, con intervalos ({method})",
    pt="Por grupo, com intervalos ({method})",
)
CHART_CRUDE = remark(
    "heading_chart_crude",
    "Prevalence ratio against the reference group, with limits",
    fr="Rapport de prévalence par rapport au groupe de référence, avec intervalles",
    es="Razón de prevalencias frente al grupo de referencia, con intervalos",
    pt="Razão de prevalências face ao grupo de referência, com intervalos",
)
CHART_ADJUSTED = remark(
    "heading_chart_adjusted",
    "Adjusted prevalence ratio against the reference group, with limits",
    fr="Rapport de prévalence ajusté, par rapport au groupe de référence, avec intervalles",
    es="Razón de prevalencias ajustada frente al grupo de referencia, con intervalos",
    pt="Razão de prevalências ajustada face ao grupo de referência, com intervalos",
)
CHART_FIRST = remark(
    "heading_chart_first",
    "{caption}: the first {shown} of {rows}",
    fr="{caption} : les {shown} premiers sur {rows}",
    es="{caption}: los primeros {shown} de {rows}",
    pt="{caption}: os primeiros {shown} de {rows}",
)
CHART_SIZES = remark(
    "heading_chart_sizes",
    "Reactions from 1 mm, and those from 10 mm on a scale of their own",
    fr="Réactions à partir de 1 mm, et celles à partir de 10 mm à leur propre échelle",
    es="Reacciones desde 1 mm, y las de 10 mm o más en su propia escala",
    pt="Reações a partir de 1 mm, e as de 10 mm ou mais na sua própria escala",
)
CHART_RESPONSES = remark(
    "heading_chart_responses",
    "IGRA responses by the start of their class, and the higher ones on a scale of their own",
    fr="Réponses à l'IGRA selon le début de la classe, et les plus élevées à leur propre échelle",
    es="Respuestas del IGRA según el inicio de la clase, y las más altas en su propia escala",
    pt="Respostas do IGRA segundo o início da classe, e as mais altas na sua própria escala",
)
INDURATION = remark(
    "heading_induration",
    "Induration (mm)",
    fr="Induration (mm)",
    es="Induración (mm)",
    pt="Induração (mm)",
)
IU_PER_ML = remark("heading_iu_per_ml", "IU/mL", fr="UI/mL", es="UI/mL", pt="UI/mL")
SPOTS = remark("heading_spots", "Spots", fr="Spots", es="Puntos", pt="Pontos")
MIRRORED = remark(
    "heading_mirrored",
    "Mirrored infected",
    fr="Infectés, par miroir",
    es="Infectados, por espejo",
    pt="Infetados, por espelho",
)
MIXTURE_INFECTED = remark(
    "heading_mixture_infected",
    "Mixture, infected",
    fr="Mélange, infectés",
    es="Mezcla, infectados",
    pt="Mistura, infetados",
)
MIXTURE_CROSS = remark(
    "heading_mixture_cross",
    "Mixture, cross-reactions",
    fr="Mélange, réactions croisées",
    es="Mezcla, reacciones cruzadas",
    pt="Mistura, reações cruzadas",
)
NO_ROOM = remark(
    "heading_no_room",
    "More than fits here: tbxl analyze on this workbook gives a copy with room for all.",
    fr="Tout ne tient pas ici : tbxl analyze sur ce classeur donne une copie complète.",
    es="No cabe todo aquí: tbxl analyze con este libro da una copia completa.",
    pt="Não cabe tudo aqui: tbxl analyze com este livro dá uma cópia completa.",
)
CUT_SHORT = remark(
    "heading_cut_short",
    "Cut short: run tbxl analyze",
    fr="Tronqué : lancez tbxl analyze",
    es="Incompleto: use tbxl analyze",
    pt="Incompleto: use tbxl analyze",
)
LIMITATIONS = remark(
    "heading_limitations",
    "Limitations",
    fr="Limites de l'analyse",
    es="Limitaciones",
    pt="Limitações",
)
COUNTED = remark(
    "heading_counted",
    "Positive",
    fr="Positifs",
    es="Positivos",
    pt="Positivos",
)
INFECTED = remark(
    "heading_infected",
    "Infected",
    fr="Infectés",
    es="Infectados",
    pt="Infetados",
)
STRATUM = remark(
    "heading_stratum",
    "Stratum",
    fr="Strate",
    es="Estrato",
    pt="Estrato",
)
P_OF_ODDS = remark(
    "heading_p_of_odds",
    "p (OR)",
    fr="p (OR)",
    es="p (OR)",
    pt="p (OR)",
)
BOTH_TESTS = remark(
    "heading_both_tests",
    "Positive by both tests",
    fr="Positifs aux deux tests",
    es="Positivos en ambas pruebas",
    pt="Positivos nos dois testes",
)
EITHER_TEST = remark(
    "heading_either_test",
    "Positive by either test",
    fr="Positifs à l'un ou l'autre test",
    es="Positivos en alguna prueba",
    pt="Positivos em algum dos testes",
)
IN_BRACKETS = remark(
    "in_brackets",
    " ({text})",
    fr=" ({text})",
    es=" ({text})",
    pt=" ({text})",
)
