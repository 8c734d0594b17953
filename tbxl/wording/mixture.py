"""Notes on a mixture analysis."""

from tbxl.notes import doubt, remark, warning

TOO_FEW = remark(
    "mixture_too_few",
    "a mixture needs at least {fewest} reactions above 0 mm, of 5 or more sizes.",
    fr="un mélange demande au moins {fewest} réactions de plus de 0 mm, de 5 tailles ou plus.",
    es="una mezcla requiere al menos {fewest} reacciones de más de 0 mm, de 5 o más tamaños.",
    pt="uma mistura requer pelo menos {fewest} reações acima de 0 mm, de 5 ou mais tamanhos.",
)
OPEN_CLASS = remark(
    "mixture_open_class",
    "an open class must be the last, and start at 15 mm or more, for a mixture.",
    fr="pour un mélange, une classe ouverte doit être la dernière et commencer à 15 mm ou plus.",
    es="para una mezcla, una clase abierta debe ser la última y empezar en 15 mm o más.",
    pt="para uma mistura, uma classe aberta tem de ser a última e começar em 15 mm ou mais.",
)
NOT_CONVERGED = remark(
    "mixture_not_converged",
    "the mixture did not converge. Use a cut-off or the mirror method.",
    fr="le mélange n'a pas convergé. Utilisez un seuil ou la méthode du miroir.",
    es="la mezcla no convergió. Use un punto de corte o el método del espejo.",
    pt="a mistura não convergiu. Use um ponto de corte ou o método do espelho.",
)
TOO_SMALL = doubt(
    "mixture_too_small",
    "The reactions taken as infection average only {mean:.1f} mm, so BCG or cross-reactions "
    "are probably among them. Record scars, or give the mean of tuberculosis patients.",
    fr="Les réactions attribuées à l'infection ne mesurent que {mean:.1f} mm en moyenne : le BCG "
    "ou des réactions croisées y contribuent sans doute. Relevez les cicatrices, ou donnez la "
    "moyenne de patients tuberculeux.",
    es="Las reacciones atribuidas a la infección miden solo {mean:.1f} mm de media: es probable "
    "que incluyan BCG o reacciones cruzadas. Registre las cicatrices, o indique la media de "
    "pacientes con tuberculosis.",
    pt="As reações atribuídas à infeção medem só {mean:.1f} mm em média: é provável que incluam "
    "BCG ou reações cruzadas. Registe as cicatrizes, ou indique a média de doentes com "
    "tuberculose.",
)
NO_PEAK = doubt(
    "mixture_no_peak",
    "The reactions taken as infection ({mean:.1f} ± {sd:.1f} mm) are unusual, and no peak "
    "supports them. BCG or cross-reactions may be among them. Record scars, or give the mean "
    "of tuberculosis patients.",
    fr="Les réactions attribuées à l'infection ({mean:.1f} ± {sd:.1f} mm) sont inhabituelles et "
    "ne forment pas de pic. Le BCG ou des réactions croisées peuvent y contribuer. Relevez les "
    "cicatrices, ou donnez la moyenne de patients tuberculeux.",
    es="Las reacciones atribuidas a la infección ({mean:.1f} ± {sd:.1f} mm) son inusuales y no "
    "forman un pico. Pueden incluir BCG o reacciones cruzadas. Registre las cicatrices, o "
    "indique la media de pacientes con tuberculosis.",
    pt="As reações atribuídas à infeção ({mean:.1f} ± {sd:.1f} mm) são invulgares e não formam um "
    "pico. Podem incluir BCG ou reações cruzadas. Registe as cicatrizes, ou indique a média de "
    "doentes com tuberculose.",
)
AT_EDGE = doubt(
    "mixture_at_edge",
    "The infected component ({mean:.1f} ± {sd:.1f} mm) is at the edge of plausibility. Look at "
    "the histogram.",
    fr="La composante des infectés ({mean:.1f} ± {sd:.1f} mm) est à la limite du plausible. "
    "Examinez l'histogramme.",
    es="El componente de los infectados ({mean:.1f} ± {sd:.1f} mm) está en el límite de lo "
    "plausible. Revise el histograma.",
    pt="A componente dos infetados ({mean:.1f} ± {sd:.1f} mm) está no limite do plausível. Veja o "
    "histograma.",
)
POOR_FIT = doubt(
    "mixture_poor_fit",
    "The mixture fits poorly (p < 0.01). Look at the histogram.",
    fr="Le mélange s'ajuste mal (p < 0,01). Examinez l'histogramme.",
    es="La mezcla se ajusta mal (p < 0,01). Revise el histograma.",
    pt="A mistura ajusta-se mal (p < 0,01). Veja o histograma.",
)
SLIGHT_MISFIT = warning(
    "mixture_slight_misfit",
    "The readings depart a little from the fitted curves, so the limits may be too narrow.",
    fr="Les lectures s'écartent un peu des courbes ajustées : l'intervalle peut être trop étroit.",
    es="Las lecturas se apartan un poco de las curvas ajustadas: el intervalo puede ser demasiado "
    "estrecho.",
    pt="As leituras afastam-se um pouco das curvas ajustadas: o intervalo pode ser demasiado "
    "estreito.",
)
UNLIKE_PATIENTS = doubt(
    "mixture_unlike_patients",
    "The readings contradict the patients' figures: left free, the infected have {mean:.1f} ± "
    "{sd:.1f} mm. Check that the tuberculin and the readers were the same.",
    fr="Les lectures contredisent les valeurs des patients : sans contrainte, les infectés ont "
    "{mean:.1f} ± {sd:.1f} mm. Vérifiez que la tuberculine et les lecteurs étaient les mêmes.",
    es="Las lecturas contradicen los valores de los pacientes: sin restricción, los infectados "
    "tienen {mean:.1f} ± {sd:.1f} mm. Compruebe que la tuberculina y los lectores fueron los "
    "mismos.",
    pt="As leituras contradizem os valores dos doentes: sem restrição, os infetados têm "
    "{mean:.1f} ± {sd:.1f} mm. Verifique se a tuberculina e os leitores foram os mesmos.",
)
UNLIKE_SURVEY = doubt(
    "mixture_unlike_survey",
    "This group's large reactions centre on {mean:.1f} mm, and the whole survey's on "
    "{whole:.1f} mm, so they do not share one curve of infection. Analyse the group alone.",
    fr="Les grandes réactions de ce groupe sont centrées sur {mean:.1f} mm, et celles de "
    "l'enquête sur {whole:.1f} mm : la courbe de l'infection n'est pas commune. Analysez ce "
    "groupe à part.",
    es="Las reacciones grandes de este grupo se centran en {mean:.1f} mm, y las de la encuesta en "
    "{whole:.1f} mm: no comparten la curva de la infección. Analice el grupo por separado.",
    pt="As reações grandes deste grupo centram-se em {mean:.1f} mm, e as do inquérito em "
    "{whole:.1f} mm: não partilham a curva da infeção. Analise o grupo em separado.",
)
CANNOT_SEPARATE = warning(
    "mixture_cannot_separate",
    "The data cannot separate infection from cross-reaction, so limits are wide.",
    fr="Les données ne séparent pas l'infection des réactions croisées : l'intervalle est large.",
    es="Los datos no separan la infección de las reacciones cruzadas: el intervalo es amplio.",
    pt="Os dados não separam a infeção das reações cruzadas: o intervalo é amplo.",
)
SHAPES_DISAGREE = warning(
    "mixture_shapes_disagree",
    "Shapes that fit about as well disagree: {lowest:.1%} to {highest:.1%}.",
    fr="Des formes qui s'ajustent aussi bien donnent de {lowest:.1%} à {highest:.1%}.",
    es="Formas que se ajustan igual de bien dan de {lowest:.1%} a {highest:.1%}.",
    pt="Formas que se ajustam igualmente bem dão de {lowest:.1%} a {highest:.1%}.",
)
SKEWED = remark(
    "mixture_skewed",
    "A skewed curve ({shape}) fits the infected best.",
    fr="Une courbe asymétrique ({shape}) décrit le mieux les infectés.",
    es="Una curva asimétrica ({shape}) describe mejor a los infectados.",
    pt="Uma curva assimétrica ({shape}) descreve melhor os infetados.",
)
STARTS_HIGHER = remark(
    "mixture_starts_higher",
    "No reaction under {smallest} mm is recorded, so the fit starts there.",
    fr="Aucune réaction de moins de {smallest} mm n'est notée : l'ajustement commence là.",
    es="No se registró ninguna reacción de menos de {smallest} mm: el ajuste empieza ahí.",
    pt="Não foi registada nenhuma reação abaixo de {smallest} mm: o ajuste começa aí.",
)
UNROUNDED = remark(
    "mixture_unrounded",
    "Rounding to fives, of about {share:.0%} of readings, was undone first.",
    fr="L'arrondi aux multiples de 5, d'environ {share:.0%} des lectures, a d'abord été corrigé.",
    es="Primero se corrigió el redondeo a múltiplos de 5, de cerca del {share:.0%} de las "
    "lecturas.",
    pt="Corrigiu-se primeiro o arredondamento a múltiplos de 5, de cerca de {share:.0%} das "
    "leituras.",
)
