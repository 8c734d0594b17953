"""Notes on what the readings say of a cut-off or a mode."""

from tbxl.notes import doubt, remark, warning

NO_ZEROS = doubt(
    "no_zeros",
    "Nobody has 0 mm. If non-reactors were left out, the prevalence is far too high.",
    fr="Personne n'a 0 mm. Si les sujets sans réaction ont été omis, la prévalence est bien trop "
    "élevée.",
    es="Nadie tiene 0 mm. Si se omitió a quienes no reaccionaron, la prevalencia es demasiado "
    "alta.",
    pt="Ninguém tem 0 mm. Se quem não reagiu foi omitido, a prevalência é demasiado alta.",
)
NO_MODE = remark(
    "no_mode",
    "the readings show no clear mode from {smallest:g} mm up. Give the mode found in "
    "tuberculosis patients or older children, or use a cut-off.",
    fr="les lectures ne montrent pas de mode net à partir de {smallest:g} mm. Donnez le mode "
    "observé chez des patients tuberculeux ou des enfants plus âgés, ou utilisez un seuil.",
    es="las lecturas no muestran una moda clara a partir de {smallest:g} mm. Indique la moda de "
    "pacientes con tuberculosis o de niños mayores, o use un punto de corte.",
    pt="as leituras não mostram uma moda clara a partir de {smallest:g} mm. Indique a moda de "
    "doentes com tuberculose ou de crianças mais velhas, ou use um ponto de corte.",
)
MOSTLY_CROSS = doubt(
    "much_cross_reaction",
    "Cross-reactions or BCG seem to make up about {share:.0%} of this count, so it overstates "
    "infection.",
    fr="Les réactions croisées ou le BCG semblent former environ {share:.0%} de ce décompte, qui "
    "surestime donc l'infection.",
    es="Las reacciones cruzadas o la BCG parecen ser cerca del {share:.0%} de este recuento, que "
    "por tanto sobrestima la infección.",
    pt="As reações cruzadas ou a BCG parecem ser cerca de {share:.0%} desta contagem, que por "
    "isso sobrestima a infeção.",
)
PARTLY_CROSS = warning(
    "some_cross_reaction",
    "Cross-reactions or BCG seem to make up about {share:.0%} of this count.",
    fr="Les réactions croisées ou le BCG semblent former environ {share:.0%} de ce décompte.",
    es="Las reacciones cruzadas o la BCG parecen ser cerca del {share:.0%} de este recuento.",
    pt="As reações cruzadas ou a BCG parecem ser cerca de {share:.0%} desta contagem.",
)
SMALL_POSITIVES = doubt(
    "small_positives",
    "Many of these reactions are small for infection. If the infected centre on {mode:g} mm, "
    "cross-reactions or BCG make up about {share:.0%} of this count.",
    fr="Beaucoup de ces réactions sont petites pour une infection. Si le mode des infectés est de "
    "{mode:g} mm, les réactions croisées ou le BCG forment environ {share:.0%} de ce décompte.",
    es="Muchas de estas reacciones son pequeñas para una infección. Si la moda de los infectados "
    "es de {mode:g} mm, las reacciones cruzadas o la BCG son cerca del {share:.0%} de este "
    "recuento.",
    pt="Muitas destas reações são pequenas para uma infeção. Se a moda dos infetados for de "
    "{mode:g} mm, as reações cruzadas ou a BCG são cerca de {share:.0%} desta contagem.",
)
MODE_CONTRADICTED = doubt(
    "mode_contradicted",
    "The readings contradict a mode of {mode:g} mm: the infected centre on {centre:.1f} mm "
    "({lower:.1f} to {upper:.1f}).",
    fr="Les lectures contredisent un mode de {mode:g} mm : les infectés sont centrés sur "
    "{centre:.1f} mm ({lower:.1f} à {upper:.1f}).",
    es="Las lecturas contradicen una moda de {mode:g} mm: los infectados se centran en "
    "{centre:.1f} mm ({lower:.1f} a {upper:.1f}).",
    pt="As leituras contradizem uma moda de {mode:g} mm: os infetados centram-se em {centre:.1f} "
    "mm ({lower:.1f} a {upper:.1f}).",
)
MODE_UNCONFIRMED = doubt(
    "mode_unconfirmed",
    "The readings do not confirm a mode of {mode:g} mm: BCG or cross-reactions seem to hide "
    "the infected. If it comes from tuberculosis patients, give it as their mean.",
    fr="Les lectures ne confirment pas un mode de {mode:g} mm : le BCG ou des réactions croisées "
    "semblent masquer les infectés. S'il vient de patients tuberculeux, donnez-le comme leur "
    "moyenne.",
    es="Las lecturas no confirman una moda de {mode:g} mm: la BCG o las reacciones cruzadas "
    "parecen ocultar a los infectados. Si procede de pacientes con tuberculosis, indíquela "
    "como su media.",
    pt="As leituras não confirmam uma moda de {mode:g} mm: a BCG ou as reações cruzadas parecem "
    "ocultar os infetados. Se vier de doentes com tuberculose, indique-a como a média deles.",
)
MODE_UNCHECKED = warning(
    "mode_unchecked",
    "The readings are too few or too coarse to check the mode.",
    fr="Les lectures sont trop peu nombreuses ou trop grossières pour vérifier le mode.",
    es="Las lecturas son demasiado escasas o poco precisas para comprobar la moda.",
    pt="As leituras são demasiado poucas ou pouco precisas para verificar a moda.",
)
