"""Notes on a prevalence that has no estimate, no limits, or poor ones."""

from tbxl.notes import doubt, remark, warning

NOBODY = remark(
    "nobody_read",
    "Nobody has a result.",
    fr="Personne n'a de résultat.",
    es="Nadie tiene resultado.",
    pt="Ninguém tem resultado.",
)
NO_ESTIMATE = warning(
    "no_estimate_because",
    "No estimate: {reason}",
    fr="Pas d'estimation : {reason}",
    es="Sin estimación: {reason}",
    pt="Sem estimativa: {reason}",
)
OVER_EVERYONE = warning(
    "mirror_over_everyone",
    "No estimate: the mirror gives over 100%. Check the mode.",
    fr="Pas d'estimation : le miroir donne plus de 100 %. Vérifiez le mode.",
    es="Sin estimación: el espejo da más del 100 %. Revise la moda.",
    pt="Sem estimativa: o espelho dá mais de 100%. Verifique a moda.",
)
ONE_CLUSTER = warning(
    "limits_one_cluster",
    "No limits: it has no two sampling units in one stratum.",
    fr="Pas d'intervalle : aucune strate n'y compte deux unités de sondage.",
    es="Sin intervalo: ningún estrato tiene dos unidades de muestreo.",
    pt="Sem intervalo: nenhum estrato tem duas unidades de amostragem.",
)
SAME_CLUSTERS = warning(
    "limits_same_clusters",
    "No limits: its clusters do not differ at all.",
    fr="Pas d'intervalle : ses grappes ne diffèrent en rien.",
    es="Sin intervalo: sus conglomerados no difieren en nada.",
    pt="Sem intervalo: os seus conglomerados não diferem em nada.",
)
ALL_DRAWN = warning(
    "limits_all_drawn",
    "No limits: every cluster was taken, so there is no sampling error.",
    fr="Pas d'intervalle : toutes les grappes ont été prises, il n'y a donc pas d'erreur de "
    "sondage.",
    es="Sin intervalo: se tomaron todos los conglomerados, así que no hay error de muestreo.",
    pt="Sem intervalo: todos os conglomerados foram incluídos, pelo que não há erro de amostragem.",
)
NO_POSITIVES = remark(
    "limits_no_positives",
    "No positives: exact limit on the effective sample size.",
    fr="Aucun positif : limite exacte sur la taille effective de l'échantillon.",
    es="Ningún positivo: límite exacto con el tamaño muestral efectivo.",
    pt="Nenhum positivo: limite exato com a dimensão efetiva da amostra.",
)
NO_NEGATIVES = remark(
    "limits_no_negatives",
    "No negatives: exact limit on the effective sample size.",
    fr="Aucun négatif : limite exacte sur la taille effective de l'échantillon.",
    es="Ningún negativo: límite exacto con el tamaño muestral efectivo.",
    pt="Nenhum negativo: limite exato com a dimensão efetiva da amostra.",
)
FEW_EFFECTIVE = doubt(
    "few_effective_clusters",
    "A few sampling units carry most of the weight: the {units:,.0f} count as about "
    "{effective:.0f}. The limits are too narrow.",
    fr="Quelques unités de sondage portent l'essentiel du poids : les {units:,.0f} n'en valent "
    "qu'environ {effective:.0f}. L'intervalle est trop étroit.",
    es="Unas pocas unidades de muestreo llevan casi todo el peso: las {units:,.0f} equivalen a "
    "unas {effective:.0f}. El intervalo es demasiado estrecho.",
    pt="Poucas unidades de amostragem têm quase todo o peso: as {units:,.0f} equivalem a cerca de "
    "{effective:.0f}. O intervalo é demasiado estreito.",
)
