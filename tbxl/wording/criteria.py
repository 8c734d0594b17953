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
TOO_MANY = warning(
    "counts_too_many",
    "This count overstates infection: about {share:.0%} of it seems to be cross-reactions or "
    "BCG. Do not call it infection.",
    fr="Ce décompte surestime l'infection : environ {share:.0%} semblent être des réactions "
    "croisées ou dues au BCG. Ne le présentez pas comme l'infection.",
    es="Este recuento sobrestima la infección: cerca del {share:.0%} parecen ser reacciones "
    "cruzadas o por BCG. No lo presente como infección.",
    pt="Esta contagem sobrestima a infeção: cerca de {share:.0%} parecem ser reações cruzadas ou "
    "ao BCG. Não a apresente como infeção.",
)
TOO_FEW = warning(
    "counts_too_few",
    "This count understates infection: about {share:.0%} of the infected seem to have smaller "
    "reactions. Do not call it infection.",
    fr="Ce décompte sous-estime l'infection : environ {share:.0%} des infectés semblent avoir "
    "des réactions plus petites. Ne le présentez pas comme l'infection.",
    es="Este recuento subestima la infección: cerca del {share:.0%} de los infectados parecen "
    "tener reacciones menores. No lo presente como infección.",
    pt="Esta contagem subestima a infeção: cerca de {share:.0%} dos infetados parecem ter "
    "reações menores. Não a apresente como infeção.",
)
NEAR_CUTOFF = warning(
    "small_positives",
    "Many reactions lie near this cut-off, and the readings cannot tell which are infection. "
    "Do not call this count infection.",
    fr="Beaucoup de réactions sont proches de ce seuil, et les lectures ne disent pas lesquelles "
    "sont dues à l'infection. Ne présentez pas ce décompte comme l'infection.",
    es="Muchas reacciones están cerca de este punto de corte, y las lecturas no dicen cuáles son "
    "infección. No presente este recuento como infección.",
    pt="Muitas reações estão perto deste ponto de corte, e as leituras não dizem quais são "
    "infeção. Não apresente esta contagem como infeção.",
)
MORE_THAN_IGRA = warning(
    "more_than_igra",
    "This count overstates infection, by the IGRA: only {confirmed:.0%} of those counted are "
    "IGRA-positive. Do not call it infection.",
    fr="D'après l'IGRA, ce décompte surestime l'infection : seuls {confirmed:.0%} des sujets "
    "comptés ont un IGRA positif. Ne le présentez pas comme l'infection.",
    es="Según el IGRA, este recuento sobrestima la infección: solo el {confirmed:.0%} de los "
    "contados tiene un IGRA positivo. No lo presente como infección.",
    pt="Segundo o IGRA, esta contagem sobrestima a infeção: só {confirmed:.0%} dos contados têm "
    "IGRA positivo. Não a apresente como infeção.",
)
FEWER_THAN_IGRA = warning(
    "fewer_than_igra",
    "This count understates infection, by the IGRA: {confirmed:.0%} of those counted are "
    "IGRA-positive, but {missed:.0%} of the IGRA-positive have smaller reactions. Do not call "
    "it infection.",
    fr="D'après l'IGRA, ce décompte sous-estime l'infection : {confirmed:.0%} des sujets comptés "
    "ont un IGRA positif, mais {missed:.0%} des IGRA positifs ont des réactions plus "
    "petites. Ne le présentez pas comme l'infection.",
    es="Según el IGRA, este recuento subestima la infección: el {confirmed:.0%} de los contados "
    "tiene un IGRA positivo, pero el {missed:.0%} de los IGRA positivos tiene reacciones "
    "menores. No lo presente como infección.",
    pt="Segundo o IGRA, esta contagem subestima a infeção: {confirmed:.0%} dos contados têm IGRA "
    "positivo, mas {missed:.0%} dos IGRA positivos têm reações menores. Não a apresente como "
    "infeção.",
)
UNLIKE_IGRA = doubt(
    "unlike_igra",
    "The IGRA on the same people contradicts this estimate, with {share:.1%} positive. Quote "
    "the IGRA's figure.",
    fr="L'IGRA chez les mêmes personnes contredit cette estimation, avec {share:.1%} de "
    "positifs. Citez le chiffre de l'IGRA.",
    es="El IGRA de las mismas personas contradice esta estimación, con un {share:.1%} de "
    "positivos. Cite la cifra del IGRA.",
    pt="O IGRA das mesmas pessoas contradiz esta estimativa, com {share:.1%} de positivos. Cite "
    "o valor do IGRA.",
)
TOO_WIDE = doubt(
    "too_wide",
    "The limits are so wide that they say next to nothing. The mean reaction of tuberculosis "
    "patients may narrow them.",
    fr="L'intervalle est si large qu'il n'apprend presque rien. La réaction moyenne de patients "
    "tuberculeux peut le resserrer.",
    es="El intervalo es tan amplio que apenas informa. La reacción media de pacientes con "
    "tuberculosis puede estrecharlo.",
    pt="O intervalo é tão largo que quase nada diz. A reação média de doentes com tuberculose "
    "pode estreitá-lo.",
)
CROSS_DIFFER = doubt(
    "cross_differ",
    "Small reactions differ between those compared, so cross-reactions may explain this "
    "difference. Compare by an IGRA, or by reactions of {mm:g} mm or more.",
    fr="Les petites réactions diffèrent entre les groupes comparés : des réactions croisées "
    "peuvent expliquer cet écart. Comparez par un IGRA, ou par les réactions de {mm:g} mm ou "
    "plus.",
    es="Las reacciones pequeñas difieren entre los grupos comparados: las reacciones cruzadas "
    "pueden explicar esta diferencia. Compare con un IGRA, o con las reacciones de {mm:g} mm "
    "o más.",
    pt="As reações pequenas diferem entre os grupos comparados: as reações cruzadas podem "
    "explicar esta diferença. Compare por um IGRA, ou pelas reações de {mm:g} mm ou mais.",
)
