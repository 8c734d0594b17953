"""Notes on the risk from individual ages and on rounds, and sentences for the methods paragraph."""

from tbxl.notes import doubt, remark, warning

NO_AGES = warning(
    "fitted_risk_no_ages",
    "nobody with a result has an age above 0.",
    fr="aucune personne ayant un résultat n'a un âge supérieur à 0.",
    es="nadie con resultado tiene una edad mayor que 0.",
    pt="ninguém com resultado tem idade acima de 0.",
)
WITHOUT_AGE = warning(
    "fitted_risk_without_age",
    "Left out, with no age above 0: {people:,.10g}.",
    fr="Exclus, faute d'un âge supérieur à 0 : {people:,.10g}.",
    es="Excluidos, por no tener edad mayor que 0: {people:,.10g}.",
    pt="Excluídos, por não terem idade acima de 0: {people:,.10g}.",
)
NO_POSITIVES = warning(
    "fitted_risk_no_positives",
    "No positives: an exact upper limit, which allows for the weights but not for clusters.",
    fr="Aucun positif : borne supérieure exacte, qui tient compte des poids mais pas des grappes.",
    es="Ningún positivo: límite superior exacto, que considera los pesos pero no los "
    "conglomerados.",
    pt="Nenhum positivo: limite superior exato, que considera os pesos mas não os conglomerados.",
)
NO_RISK = warning(
    "fitted_risk_no_risk",
    "no finite risk fits them: too many are positive, or the fit does not converge.",
    fr="aucun risque fini ne s'y ajuste : trop de positifs, ou le modèle ne converge pas.",
    es="ningún riesgo finito se ajusta: hay demasiados positivos, o el modelo no converge.",
    pt="nenhum risco finito se ajusta: há positivos demais, ou o modelo não converge.",
)
NO_TREND = warning(
    "fitted_risk_no_trend",
    "no finite trend fits them: the earlier or the later rounds have no positives or no "
    "negatives, or the fit does not converge.",
    fr="aucune tendance finie ne s'y ajuste : les premières ou les dernières enquêtes n'ont "
    "aucun positif ou aucun négatif, ou le modèle ne converge pas.",
    es="ninguna tendencia finita se ajusta: las primeras o las últimas rondas no tienen "
    "positivos o no tienen negativos, o el modelo no converge.",
    pt="nenhuma tendência finita se ajusta: as primeiras ou as últimas rondas não têm positivos "
    "ou não têm negativos, ou o modelo não converge.",
)
NO_DECLINE = warning(
    "fitted_risk_no_decline",
    "No decline can be calculated, as {why}",
    fr="La baisse ne peut pas être calculée, car {why}",
    es="No se puede calcular el descenso, porque {why}",
    pt="Não é possível calcular a descida, porque {why}",
)
NO_LIMITS = warning(
    "fitted_risk_no_limits",
    "No limits: the sampling units are too few, or do not differ at all.",
    fr="Pas d'intervalle : les unités de sondage sont trop peu nombreuses, ou ne diffèrent en "
    "rien.",
    es="Sin intervalo: las unidades de muestreo son muy pocas, o no difieren en nada.",
    pt="Sem intervalo: as unidades de amostragem são muito poucas, ou não diferem em nada.",
)
FEW_POSITIVES = warning(
    "fitted_risk_few_positives",
    "It rests on under {fewest} positives, so the limits are rough.",
    fr="L'estimation repose sur moins de {fewest} positifs : l'intervalle est approximatif.",
    es="La estimación se basa en menos de {fewest} positivos: el intervalo es aproximado.",
    pt="A estimativa assenta em menos de {fewest} positivos: o intervalo é aproximado.",
)
RISK_DIFFERS_BY_AGE = warning(
    "fitted_risk_risk_differs_by_age",
    "The risk is not the same at all ages, so this is an average. It may depend on age, or "
    "have changed over these people's lives.",
    fr="Le risque n'est pas le même à tous les âges : ceci est une moyenne. Il peut dépendre de "
    "l'âge, ou avoir changé au cours de la vie de ces personnes.",
    es="El riesgo no es igual a todas las edades: esto es un promedio. Puede depender de la "
    "edad, o haber cambiado durante la vida de estas personas.",
    pt="O risco não é igual em todas as idades: isto é uma média. Pode depender da idade, ou ter "
    "mudado ao longo da vida destas pessoas.",
)
NOT_STEADY = warning(
    "fitted_risk_not_steady",
    "The rounds do not follow one steady trend: the decline is an average, and the line may "
    "miss the latest round.",
    fr="Les enquêtes ne suivent pas une tendance régulière : la baisse est une moyenne, et la "
    "droite peut s'écarter de la dernière enquête.",
    es="Las rondas no siguen una tendencia constante: el descenso es un promedio, y la recta "
    "puede apartarse de la última ronda.",
    pt="As rondas não seguem uma tendência constante: o declínio é uma média, e a reta pode "
    "afastar-se da última ronda.",
)
ONE_ROUND = warning(
    "fitted_risk_one_round",
    "a decline needs results from two or more years. For one round, leave the years out.",
    fr="une baisse demande des résultats d'au moins deux années. Pour une seule enquête, omettez "
    "les années.",
    es="un descenso necesita resultados de dos o más años. Para una sola ronda, omita los años.",
    pt="um declínio precisa de resultados de dois ou mais anos. Para uma só ronda, omita os anos.",
)
CLOSE_ROUNDS = warning(
    "fitted_risk_close_rounds",
    "some are under half a year apart. Give all the rows of a round the same year, and not "
    "each person's date.",
    fr="certaines sont à moins de six mois d'écart. Donnez la même année à toutes les lignes "
    "d'une enquête, et non la date de chacun.",
    es="algunos distan menos de medio año. Dé el mismo año a todas las filas de una ronda, y no "
    "la fecha de cada persona.",
    pt="alguns distam menos de meio ano. Dê o mesmo ano a todas as linhas de uma ronda, e não a "
    "data de cada pessoa.",
)
WITHOUT_YEAR = warning(
    "fitted_risk_without_year",
    "Left out of the rounds, with no year: {people:,.10g}.",
    fr="Exclus de la comparaison des enquêtes, faute d'année : {people:,.10g}.",
    es="Excluidos de las rondas, por no tener año: {people:,.10g}.",
    pt="Excluídos das rondas, por não terem ano: {people:,.10g}.",
)
ROUND_WITHOUT_AGES = warning(
    "fitted_risk_round_without_ages",
    "in one round nobody has an age, so its risk cannot be compared.",
    fr="dans une enquête personne n'a d'âge : son risque ne peut être comparé.",
    es="en una ronda nadie tiene edad, así que su riesgo no puede compararse.",
    pt="numa ronda ninguém tem idade, pelo que o seu risco não pode ser comparado.",
)
NO_SHARED_AGES = warning(
    "fitted_risk_no_shared_ages",
    "the rounds share no ages, so a change over time cannot be told from an effect of age.",
    fr="les enquêtes n'ont aucun âge en commun : on ne peut distinguer un changement dans le "
    "temps d'un effet de l'âge.",
    es="las rondas no comparten edades, así que un cambio en el tiempo no se distingue de un "
    "efecto de la edad.",
    pt="as rondas não partilham idades, pelo que uma mudança no tempo não se distingue de um "
    "efeito da idade.",
)
SHARED_AGES = warning(
    "fitted_risk_shared_ages",
    "The rounds are of unlike ages, and are compared on those that they share: {youngest:g} "
    "to {oldest:g} years. Left out: {people:,.10g}.",
    fr="Les enquêtes portent sur des âges différents, et sont comparées sur leurs âges communs : "
    "de {youngest:g} à {oldest:g} ans. Exclus : {people:,.10g}.",
    es="Las rondas abarcan edades distintas, y se comparan en las que comparten: de {youngest:g} "
    "a {oldest:g} años. Excluidos: {people:,.10g}.",
    pt="As rondas abrangem idades diferentes, e são comparadas nas que partilham: dos "
    "{youngest:g} aos {oldest:g} anos. Excluídos: {people:,.10g}.",
)
UNLIKE_MEAN_AGES = warning(
    "fitted_risk_unlike_mean_ages",
    "The rounds' mean ages run from {least:.1f} to {most:.1f} years. If the risk depends on "
    "age, that biases the decline.",
    fr="L'âge moyen va de {least:.1f} à {most:.1f} ans selon l'enquête. Si le risque dépend de "
    "l'âge, la baisse en est biaisée.",
    es="La edad media va de {least:.1f} a {most:.1f} años según la ronda. Si el riesgo depende "
    "de la edad, eso sesga el descenso.",
    pt="A idade média vai de {least:.1f} a {most:.1f} anos conforme a ronda. Se o risco depende "
    "da idade, isso enviesa o declínio.",
)
SIZES_SHIFTED = warning(
    "fitted_risk_sizes_shifted",
    "Large reactions differ by {mm:.1f} mm between rounds. A change of tuberculin or of "
    "readers would do that, and would bias the decline.",
    fr="Les grandes réactions diffèrent de {mm:.1f} mm entre enquêtes. Un changement de "
    "tuberculine ou de lecteurs aurait cet effet, et biaiserait la baisse.",
    es="Las reacciones grandes difieren en {mm:.1f} mm entre rondas. Un cambio de tuberculina o "
    "de lectores haría eso, y sesgaría el descenso.",
    pt="As reações grandes diferem {mm:.1f} mm entre rondas. Uma mudança de tuberculina ou de "
    "leitores faria isso, e enviesaria o declínio.",
)
MODE_SHIFTED = doubt(
    "fitted_risk_mode_shifted",
    "large reactions differ by {mm:.1f} mm between rounds, and this method takes the infected "
    "to react alike in all. Analyse each round by itself.",
    fr="les grandes réactions diffèrent de {mm:.1f} mm entre enquêtes, or cette méthode suppose "
    "que les infectés réagissent de même dans toutes. Analysez chaque enquête à part.",
    es="las reacciones grandes difieren en {mm:.1f} mm entre rondas, y este método supone que "
    "los infectados reaccionan igual en todas. Analice cada ronda por separado.",
    pt="as reações grandes diferem {mm:.1f} mm entre rondas, e este método supõe que os "
    "infetados reagem igual em todas. Analise cada ronda em separado.",
)
DESCRIBED = remark(
    "fitted_risk_described",
    "The risk from individual ages comes from a weighted complementary log-log model with the "
    "logarithm of age as its offset, and a design-based variance.",
    fr="Le risque tiré des âges individuels vient d'un modèle log-log complémentaire pondéré, "
    "avec le logarithme de l'âge en offset et une variance selon le plan de sondage.",
    es="El riesgo según las edades individuales procede de un modelo log-log complementario "
    "ponderado, con el logaritmo de la edad como offset y varianza según el diseño.",
    pt="O risco pelas idades individuais vem de um modelo log-log complementar ponderado, com o "
    "logaritmo da idade como offset e variância segundo o desenho.",
)
DESCRIBED_ROUNDS = remark(
    "fitted_risk_described_rounds",
    "Each round was taken as an independent sample. The annual decline comes from a weighted "
    "complementary log-log model on the year, with the logarithm of age as its offset, and a "
    "design-based variance.",
    fr="Chaque enquête a été traitée comme un échantillon indépendant. La baisse annuelle vient "
    "d'un modèle log-log complémentaire pondéré sur l'année, avec le logarithme de l'âge en "
    "offset et une variance selon le plan de sondage.",
    es="Cada ronda se trató como una muestra independiente. El descenso anual procede de un "
    "modelo log-log complementario ponderado sobre el año, con el logaritmo de la edad como "
    "offset y varianza según el diseño.",
    pt="Cada ronda foi tratada como uma amostra independente. O declínio anual vem de um modelo "
    "log-log complementar ponderado sobre o ano, com o logaritmo da idade como offset e "
    "variância segundo o desenho.",
)
SHARED_STRATA = warning(
    "shared_strata",
    "The rounds cover different strata, and are compared on those that they share. Left out: "
    "{people:,.10g}.",
    fr="Les enquêtes couvrent des strates différentes, et sont comparées sur celles qu'elles ont "
    "en commun. Personnes exclues : {people:,.10g}.",
    es="Las rondas abarcan estratos distintos, y se comparan en los que tienen en común. "
    "Personas excluidas: {people:,.10g}.",
    pt="As rondas abrangem estratos diferentes, e são comparadas nos que têm em comum. Pessoas "
    "excluídas: {people:,.10g}.",
)
NO_SHARED_STRATA = doubt(
    "no_shared_strata",
    "The rounds share no stratum, so a change of place may pass for a change over time. If "
    "they cover the same population, give their strata the same names.",
    fr="Les enquêtes n'ont aucune strate en commun : un changement de lieu peut passer pour une "
    "évolution dans le temps. Si elles couvrent la même population, donnez les mêmes noms à "
    "leurs strates.",
    es="Las rondas no comparten ningún estrato: un cambio de lugar puede pasar por un cambio en "
    "el tiempo. Si abarcan la misma población, dé los mismos nombres a sus estratos.",
    pt="As rondas não partilham nenhum estrato: uma mudança de lugar pode passar por uma mudança "
    "no tempo. Se abrangem a mesma população, dê os mesmos nomes aos seus estratos.",
)
UNLIKE_MIX = doubt(
    "unlike_mix",
    "The rounds differ in their mix of {grouping}, which alone would change the share by "
    "{change:.0%}. Give sampling weights, or analyse each part by itself.",
    fr="Les enquêtes n'ont pas la même répartition selon {grouping}, ce qui suffirait à modifier "
    "la proportion de {change:.0%}. Indiquez des poids de sondage, ou analysez chaque partie "
    "séparément.",
    es="Las rondas difieren en su composición por {grouping}, lo que bastaría para cambiar la "
    "proporción un {change:.0%}. Indique ponderaciones, o analice cada parte por separado.",
    pt="As rondas diferem na composição por {grouping}, o que bastaria para alterar a proporção "
    "em {change:.0%}. Indique ponderações, ou analise cada parte em separado.",
)
