"""Notes on standardisation and non-response, and their sentences for the methods paragraph."""

from tbxl.notes import remark, warning

NOT_LISTED = warning(
    "standardised_not_listed",
    "the population has no such category. Add it there, with 0 if it is to be left out.",
    fr="la population n'a pas cette catégorie. Ajoutez-la, avec 0 s'il faut l'exclure.",
    es="la población no tiene esa categoría. Añádala, con 0 si debe excluirse.",
    pt="a população não tem essa categoria. Acrescente-a, com 0 se for para excluir.",
)
NOBODY_READ = warning(
    "standardised_nobody_read",
    "nobody in that category has a result. Check its spelling, merge it with another, or "
    "remove it.",
    fr="personne n'a de résultat dans cette catégorie. Vérifiez son nom, fusionnez-la avec une "
    "autre, ou retirez-la.",
    es="nadie de esa categoría tiene resultado. Revise su nombre, únala a otra, o quítela.",
    pt="ninguém dessa categoria tem resultado. Verifique o nome, junte-a a outra, ou retire-a.",
)
LISTED_TWICE = warning(
    "standardised_listed_twice",
    "that category is listed twice. Give it once, with its whole number.",
    fr="cette catégorie figure deux fois. Donnez-la une seule fois, avec son effectif total.",
    es="esa categoría figura dos veces. Indíquela una vez, con su número total.",
    pt="essa categoria aparece duas vezes. Indique-a uma vez, com o seu número total.",
)
HALF_A_ROW = warning(
    "standardised_half_a_row",
    "give both a category and its number, or clear the row.",
    fr="donnez une catégorie et son effectif, ou effacez la ligne.",
    es="indique la categoría y su número, o borre la fila.",
    pt="indique a categoria e o seu número, ou apague a linha.",
)
EMPTY_POPULATION = warning(
    "standardised_empty_population",
    "it holds nobody. Give the number in each category.",
    fr="elle ne compte personne. Donnez l'effectif de chaque catégorie.",
    es="no contiene a nadie. Indique el número de cada categoría.",
    pt="não contém ninguém. Indique o número de cada categoria.",
)
GROUP_LACKS = warning(
    "standardised_group_lacks",
    'No estimate: nobody here in the category "{category}" has a result. Use wider categories.',
    fr="Pas d'estimation : personne ici n'a de résultat dans la catégorie « {category} ». "
    "Élargissez les catégories.",
    es="Sin estimación: aquí nadie de la categoría «{category}» tiene resultado. Use categorías "
    "más amplias.",
    pt="Sem estimativa: aqui ninguém da categoria «{category}» tem resultado. Use categorias "
    "mais largas.",
)
THIN = warning(
    "standardised_thin",
    "Categories with under {fewest} read make up {share:.0%} of the population, so the limits "
    "may be too narrow. Use wider categories.",
    fr="Les catégories à moins de {fewest} lectures forment {share:.0%} de la population : "
    "l'intervalle peut être trop étroit. Élargissez les catégories.",
    es="Las categorías con menos de {fewest} lecturas forman el {share:.0%} de la población: el "
    "intervalo puede ser demasiado estrecho. Use categorías más amplias.",
    pt="As categorias com menos de {fewest} leituras formam {share:.0%} da população: o "
    "intervalo pode ser estreito demais. Use categorias mais largas.",
)
WITHOUT_CATEGORY = warning(
    "standardised_without_category",
    "Left out, with no category: {people:,.10g}.",
    fr="Exclus, faute de catégorie : {people:,.10g}.",
    es="Excluidos, por no tener categoría: {people:,.10g}.",
    pt="Excluídos, por não terem categoria: {people:,.10g}.",
)
NOT_IN_POPULATION = remark(
    "standardised_not_in_population",
    "Left out, in a category whose population is 0: {people:,.10g}.",
    fr="Exclus, dans une catégorie de population nulle : {people:,.10g}.",
    es="Excluidos, en una categoría cuya población es 0: {people:,.10g}.",
    pt="Excluídos, numa categoria cuja população é 0: {people:,.10g}.",
)
NOBODY_LIKE_THEM = warning(
    "standardised_nobody_like_them",
    "Listed but not allowed for, as nobody like them was read: {people:,.10g}.",
    fr="Inscrits mais non pris en compte, car personne de semblable n'a été lu : {people:,.10g}.",
    es="Inscritos pero no considerados, pues no se leyó a nadie semejante: {people:,.10g}.",
    pt="Inscritos mas não considerados, pois ninguém semelhante foi lido: {people:,.10g}.",
)
DESCRIBED = remark(
    "standardised_described",
    "The prevalence was standardised directly to the population given, whose shares were "
    "taken as known.",
    fr="La prévalence a été standardisée par la méthode directe sur la population fournie, dont "
    "la structure est tenue pour connue.",
    es="La prevalencia se estandarizó por el método directo a la población indicada, cuya "
    "estructura se tomó como conocida.",
    pt="A prevalência foi padronizada pelo método direto para a população indicada, cuja "
    "estrutura se tomou como conhecida.",
)
DESCRIBED_NON_RESPONSE = remark(
    "standardised_described_non_response",
    "To allow for non-response, weights were divided by the share read in each class of "
    "{classes}. This takes those not read to be like the others of their class.",
    fr="Pour tenir compte de la non-réponse, les poids ont été divisés par la part de lectures "
    "dans chaque classe selon {classes}. Les non-lus sont ainsi supposés semblables aux "
    "autres de leur classe.",
    es="Para considerar la no respuesta, los pesos se dividieron por la proporción leída en cada "
    "clase de {classes}. Así se supone que los no leídos son como los demás de su clase.",
    pt="Para considerar a não resposta, os pesos foram divididos pela proporção lida em cada "
    "classe de {classes}. Supõe-se assim que os não lidos são como os outros da sua classe.",
)
