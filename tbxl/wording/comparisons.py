"""Notes on comparisons between groups, and their sentences for the methods paragraph."""

from collections.abc import Iterable

from tbxl.notes import Note, doubt, remark, warning
from tbxl.text import label_text


def named(label: object) -> str:
    """A group's name, short enough to leave room in a cell for the rest of a note."""
    text = label if isinstance(label, Note) else label_text(label)
    return text if len(text) <= 30 else text[:27] + "..."


def joined(notes: Iterable[str]) -> str:
    """Notes as the text of one cell, which starts with "Doubtful:" if any of them does."""
    ordered = sorted(notes, key=lambda note: not (isinstance(note, Note) and note.is_doubtful))
    return " ".join(dict.fromkeys(ordered))


REFERENCE = remark(
    "compared_reference",
    "Reference.",
    fr="Référence.",
    es="Referencia.",
    pt="Referência.",
)
AGE = remark(
    "compared_age",
    "age",
    fr="l'âge",
    es="edad",
    pt="idade",
)
AS_NUMBER = remark(
    "compared_as_number",
    "{name} (as a number)",
    fr="{name} (en continu)",
    es="{name} (como número)",
    pt="{name} (como número)",
)
AS_CATEGORIES = remark(
    "compared_as_categories",
    "{name} ({categories} categories)",
    fr="{name} ({categories} catégories)",
    es="{name} ({categories} categorías)",
    pt="{name} ({categories} categorias)",
)
ADJUSTED_FOR = remark(
    "compared_adjusted_for",
    "Adjusted for {terms}.",
    fr="Ajusté sur {terms}.",
    es="Ajustado por {terms}.",
    pt="Ajustado por {terms}.",
)
REPEATED = remark(
    "compared_repeated",
    "Adds nothing, being constant or a repeat of the other columns: {terms}.",
    fr="Sans effet, car constant ou redondant avec les autres colonnes : {terms}.",
    es="No aporta nada, por ser constante o repetir las demás columnas: {terms}.",
    pt="Nada acrescenta, por ser constante ou repetir as outras colunas: {terms}.",
)
WITHOUT_GROUP = warning(
    "compared_without_group",
    "Left out, with no group: {people:,.10g}.",
    fr="Exclus, faute de groupe : {people:,.10g}.",
    es="Excluidos, por no tener grupo: {people:,.10g}.",
    pt="Excluídos, por não terem grupo: {people:,.10g}.",
)
WITHOUT_COVARIATE = warning(
    "compared_without_covariate",
    "Left out, with a blank in what is adjusted for: {people:,.10g}.",
    fr="Exclus, faute d'une variable d'ajustement : {people:,.10g}.",
    es="Excluidos, por faltar una variable de ajuste: {people:,.10g}.",
    pt="Excluídos, por faltar uma variável de ajuste: {people:,.10g}.",
)
WITHOUT_AGE = warning(
    "compared_without_age",
    "With no age above 0, and so not in the risk ratio: {people:,.10g}.",
    fr="Sans âge supérieur à 0, donc hors du rapport des risques : {people:,.10g}.",
    es="Sin edad mayor que 0, y por tanto fuera de la razón de riesgos: {people:,.10g}.",
    pt="Sem idade acima de 0, e por isso fora da razão de riscos: {people:,.10g}.",
)
TOO_MANY_PARAMETERS = warning(
    "compared_too_many_parameters",
    "No limits: the model has more parameters ({parameters}) than the design has degrees of "
    "freedom ({freedom:g}). Merge groups, or adjust for less.",
    fr="Pas d'intervalle : le modèle a plus de paramètres ({parameters}) que le plan n'a de "
    "degrés de liberté ({freedom:g}). Regroupez, ou ajustez sur moins de variables.",
    es="Sin intervalo: el modelo tiene más parámetros ({parameters}) que grados de libertad el "
    "diseño ({freedom:g}). Una grupos, o ajuste por menos variables.",
    pt="Sem intervalo: o modelo tem mais parâmetros ({parameters}) do que o desenho tem graus de "
    "liberdade ({freedom:g}). Junte grupos, ou ajuste por menos variáveis.",
)
TOO_MANY_CATEGORIES = warning(
    "compared_too_many_categories",
    "the groups and what is adjusted for have {categories:,} categories. Merge them to fewer "
    "than {most}.",
    fr="les groupes et les variables d'ajustement ont {categories:,} catégories. Ramenez-les à "
    "moins de {most}.",
    es="los grupos y las variables de ajuste tienen {categories:,} categorías. Redúzcalas a "
    "menos de {most}.",
    pt="os grupos e as variáveis de ajuste têm {categories:,} categorias. Reduza-as a menos de "
    "{most}.",
)
NOTHING_TO_COMPARE = warning(
    "compared_nothing_to_compare",
    "a comparison needs two groups in which someone has a result.",
    fr="une comparaison demande deux groupes ayant chacun un résultat.",
    es="una comparación necesita dos grupos en los que alguien tenga resultado.",
    pt="uma comparação precisa de dois grupos em que alguém tenha resultado.",
)
UNKNOWN_REFERENCE = warning(
    "compared_unknown_reference",
    "nobody in that group has a result. Give one of the groups, such as {groups}.",
    fr="personne n'a de résultat dans ce groupe. Indiquez l'un des groupes, tels que {groups}.",
    es="nadie de ese grupo tiene resultado. Indique uno de los grupos, como {groups}.",
    pt="ninguém desse grupo tem resultado. Indique um dos grupos, como {groups}.",
)
NOBODY_IN = warning(
    "compared_nobody_in",
    'No comparison: nobody in "{group}" has a result and all that is adjusted for.',
    fr="Pas de comparaison : personne dans « {group} » n'a un résultat et toutes les variables "
    "d'ajustement.",
    es="Sin comparación: nadie en «{group}» tiene resultado y todas las variables de ajuste.",
    pt="Sem comparação: ninguém em «{group}» tem resultado e todas as variáveis de ajuste.",
)
OUT_OF_RANGE = warning(
    "compared_out_of_range",
    'No comparison: this method puts "{group}" below 0% or above 100%.',
    fr="Pas de comparaison : cette méthode place « {group} » sous 0 % ou au-dessus de 100 %.",
    es="Sin comparación: este método sitúa a «{group}» por debajo del 0 % o por encima del 100 %.",
    pt="Sem comparação: este método põe «{group}» abaixo de 0% ou acima de 100%.",
)
CONFOUNDED = warning(
    "compared_confounded",
    "No comparison: what is adjusted for also tells this group from the reference. Adjust for "
    "less.",
    fr="Pas de comparaison : les variables d'ajustement suffisent à distinguer ce groupe de la "
    "référence. Retirez-en.",
    es="Sin comparación: las variables de ajuste bastan para distinguir este grupo del de "
    "referencia. Ajuste por menos.",
    pt="Sem comparação: as variáveis de ajuste bastam para distinguir este grupo do de "
    "referência. Ajuste por menos.",
)
NO_POSITIVES = warning(
    "compared_no_positives",
    'No positives in "{group}": no ratios or p-value, and the difference uses an exact limit.',
    fr="Aucun positif dans « {group} » : ni rapports ni valeur p, et la différence utilise une "
    "borne exacte.",
    es="Ningún positivo en «{group}»: sin razones ni valor p, y la diferencia usa un límite "
    "exacto.",
    pt="Nenhum positivo em «{group}»: sem razões nem valor p, e a diferença usa um limite exato.",
)
ALL_POSITIVE = warning(
    "compared_all_positive",
    'No negatives in "{group}": only the difference has limits, and it uses an exact one.',
    fr="Aucun négatif dans « {group} » : seule la différence a un intervalle, avec une borne "
    "exacte.",
    es="Ningún negativo en «{group}»: solo la diferencia tiene intervalo, con un límite exacto.",
    pt="Nenhum negativo em «{group}»: só a diferença tem intervalo, com um limite exato.",
)
NO_FIT = warning(
    "compared_no_fit",
    "A blank ratio has no finite estimate: the columns separate the positives from the "
    "negatives, or the fit does not converge. Adjust for less.",
    fr="Un rapport vide n'a pas d'estimation finie : les colonnes séparent les positifs des "
    "négatifs, ou le modèle ne converge pas. Ajustez sur moins de variables.",
    es="Una razón en blanco no tiene estimación finita: las columnas separan positivos de "
    "negativos, o el modelo no converge. Ajuste por menos variables.",
    pt="Uma razão em branco não tem estimativa finita: as colunas separam positivos de "
    "negativos, ou o modelo não converge. Ajuste por menos variáveis.",
)
UNDETERMINED = doubt(
    "compared_undetermined",
    "the data hardly determine this comparison. Merge groups, or adjust for less.",
    fr="les données déterminent à peine cette comparaison. Regroupez, ou ajustez sur moins de "
    "variables.",
    es="los datos apenas determinan esta comparación. Una grupos, o ajuste por menos variables.",
    pt="os dados mal determinam esta comparação. Junte grupos, ou ajuste por menos variáveis.",
)
FEW_RESULTS = warning(
    "compared_few_results",
    '"{group}" has under {fewest} positives or negatives, so the limits are rough.',
    fr="« {group} » compte moins de {fewest} positifs ou négatifs : l'intervalle est approximatif.",
    es="«{group}» tiene menos de {fewest} positivos o negativos: el intervalo es aproximado.",
    pt="«{group}» tem menos de {fewest} positivos ou negativos: o intervalo é aproximado.",
)
ONE_UNIT = warning(
    "compared_one_unit",
    'No limits: "{group}" lies in one sampling unit.',
    fr="Pas d'intervalle : « {group} » tient dans une seule unité de sondage.",
    es="Sin intervalo: «{group}» está en una sola unidad de muestreo.",
    pt="Sem intervalo: «{group}» está numa só unidade de amostragem.",
)
NO_VARIATION = warning(
    "compared_no_variation",
    "No limits: the sampling units do not differ at all.",
    fr="Pas d'intervalle : les unités de sondage ne diffèrent en rien.",
    es="Sin intervalo: las unidades de muestreo no difieren en nada.",
    pt="Sem intervalo: as unidades de amostragem não diferem em nada.",
)
FEW_CLUSTERS = warning(
    "compared_few_clusters",
    '"{group}" rests on about {clusters:.0f} clusters, so the limits may be too narrow.',
    fr="« {group} » repose sur environ {clusters:.0f} grappes : l'intervalle peut être trop "
    "étroit.",
    es="«{group}» se basa en unos {clusters:.0f} conglomerados: el intervalo puede ser demasiado "
    "estrecho.",
    pt="«{group}» assenta em cerca de {clusters:.0f} conglomerados: o intervalo pode ser "
    "estreito demais.",
)
VERY_FEW_CLUSTERS = doubt(
    "compared_very_few_clusters",
    '"{group}" rests on about {clusters:.0f} clusters, so the limits are too narrow and the '
    "p-value too small.",
    fr="« {group} » repose sur environ {clusters:.0f} grappes : l'intervalle est trop étroit et "
    "la valeur p trop petite.",
    es="«{group}» se basa en unos {clusters:.0f} conglomerados: el intervalo es demasiado "
    "estrecho y el valor p demasiado pequeño.",
    pt="«{group}» assenta em cerca de {clusters:.0f} conglomerados: o intervalo é estreito "
    "demais e o valor p pequeno demais.",
)
SHARED_MODE = remark(
    "compared_shared_mode",
    "Mode found: {mode:g} mm, taken as known in every group.",
    fr="Mode trouvé : {mode:g} mm, tenu pour connu dans chaque groupe.",
    es="Moda hallada: {mode:g} mm, tomada como conocida en todos los grupos.",
    pt="Moda encontrada: {mode:g} mm, tomada como conhecida em todos os grupos.",
)
SHARED_CURVE = remark(
    "compared_shared_curve",
    "The groups share one curve of the infected, taken as known.",
    fr="Les groupes partagent une même courbe des infectés, tenue pour connue.",
    es="Los grupos comparten una misma curva de infectados, tomada como conocida.",
    pt="Os grupos partilham uma mesma curva de infetados, tomada como conhecida.",
)
DESCRIBED = remark(
    "compared_described",
    "Groups were compared by weighted generalised linear models with design-based variances: "
    "linear for differences, Poisson for prevalence ratios, logistic for odds ratios and "
    "p-values, and complementary log-log on age for risk ratios.",
    fr="Les groupes ont été comparés par modèles linéaires généralisés pondérés, selon le plan "
    "de sondage : linéaire (différences), de Poisson (rapports de prévalence), logistique "
    "(rapports de cotes, valeurs p) et log-log complémentaire (rapports des risques).",
    es="Los grupos se compararon con modelos lineales generalizados ponderados, según el diseño: "
    "lineal (diferencias), de Poisson (razones de prevalencia), logístico (razones de odds y "
    "valores p) y log-log complementario (razones de riesgos).",
    pt="Os grupos foram comparados por modelos lineares generalizados ponderados, segundo o "
    "desenho: linear (diferenças), de Poisson (razões de prevalência), logístico (razões de "
    "chances e valores p) e log-log complementar (razões de riscos).",
)
DESCRIBED_ADJUSTED = remark(
    "compared_described_adjusted",
    "Adjusted comparisons come from one model of age and all the groupings, among people with "
    "no blank in any. P-values are not corrected for multiple comparisons.",
    fr="Les comparaisons ajustées viennent d'un seul modèle avec l'âge et tous les "
    "regroupements, chez les personnes sans donnée manquante. Les valeurs p ne sont pas "
    "corrigées pour les comparaisons multiples.",
    es="Las comparaciones ajustadas proceden de un solo modelo con la edad y todas las "
    "agrupaciones, en personas sin datos faltantes. Los valores p no se corrigen por "
    "comparaciones múltiples.",
    pt="As comparações ajustadas vêm de um só modelo com a idade e todos os agrupamentos, em "
    "pessoas sem dados em falta. Os valores p não são corrigidos para comparações múltiplas.",
)
