"""The Report's own warnings."""

from tbxl.notes import remark, warning

NO_MIRROR = warning(
    "no_mirror",
    "No mirror estimate: {reason}",
    fr="Pas d'estimation par miroir : {reason}",
    es="Sin estimación por espejo: {reason}",
    pt="Sem estimativa por espelho: {reason}",
)
NO_MIXTURE = warning(
    "no_mixture",
    "No mixture estimate: {reason}",
    fr="Pas d'estimation par mélange : {reason}",
    es="Sin estimación por mezcla: {reason}",
    pt="Sem estimativa por mistura: {reason}",
)
NO_TABLE = warning(
    "no_table",
    "{table}: no result, because {reason}",
    fr="{table} : pas de résultat, car {reason}",
    es="{table}: sin resultado, porque {reason}",
    pt="{table}: sem resultado, porque {reason}",
)
NONE_RAISED = remark(
    "none_raised",
    "None of the checks raised a warning.",
    fr="Aucune des vérifications n'a donné lieu à un avertissement.",
    es="Ninguna de las comprobaciones dio lugar a una advertencia.",
    pt="Nenhuma das verificações deu origem a um aviso.",
)
LOW_COVERAGE = warning(
    "low_coverage",
    "Low coverage: {share:.0%} of those listed have a result. The rest may differ: say who "
    "they are, and see the row adjusted for non-response, if there is one.",
    fr="Faible participation : {share:.0%} des personnes recensées ont un résultat. Les autres "
    "peuvent être différentes : décrivez-les, et voyez, s'il y en a une, la ligne corrigée "
    "pour la non-réponse.",
    es="Baja participación: el {share:.0%} de las personas censadas tiene resultado. El resto "
    "puede ser distinto: descríbalo y vea, si la hay, la fila ajustada por falta de "
    "respuesta.",
    pt="Baixa participação: {share:.0%} das pessoas listadas têm resultado. As restantes podem "
    "ser diferentes: descreva-as e veja, se existir, a linha ajustada para a não resposta.",
)
NO_CLUSTERS = warning(
    "no_clusters",
    "No clusters were given. If schools or villages were sampled, limits are too narrow: "
    "choose their column.",
    fr="Aucune grappe n'a été indiquée. Si des écoles ou des villages ont été tirés, les "
    "intervalles sont trop étroits : choisissez leur colonne.",
    es="No se indicaron conglomerados. Si se muestrearon escuelas o aldeas, los intervalos son "
    "demasiado estrechos: elija su columna.",
    pt="Não foram indicados conglomerados. Se foram amostradas escolas ou aldeias, os intervalos "
    "são demasiado estreitos: escolha a sua coluna.",
)
FEW_CLUSTERS = warning(
    "few_clusters",
    "Few clusters ({clusters:g}): limits and design effects are themselves uncertain. Say so "
    "when you quote them.",
    fr="Peu de grappes ({clusters:g}) : les intervalles et les effets de plan sont eux-mêmes "
    "incertains. Signalez-le en les citant.",
    es="Pocos conglomerados ({clusters:g}): los intervalos y los efectos de diseño son a su vez "
    "inciertos. Indíquelo al citarlos.",
    pt="Poucos conglomerados ({clusters:g}): os intervalos e os efeitos de desenho são eles "
    "próprios incertos. Refira-o ao citá-los.",
)
CLUSTER_SLIP = warning(
    "cluster_slip",
    'The cluster "{small}" has only {people:g}, and its name is nearly "{other}". If it is a '
    "typing slip, mend it.",
    fr="La grappe « {small} » ne compte que {people:g}, et son nom ressemble à « {other} ». Si "
    "c'est une faute de frappe, corrigez-la.",
    es="El conglomerado «{small}» solo tiene {people:g}, y su nombre se parece a «{other}». Si "
    "es una errata, corríjala.",
    pt="O conglomerado «{small}» só tem {people:g}, e o seu nome parece-se com «{other}». Se for "
    "uma gralha, corrija-a.",
)
ROWS_WITHOUT_COUNT = warning(
    "rows_without_count",
    "Rows with a result but no number of people are not counted: {rows:,}.",
    fr="Les lignes ayant un résultat mais pas d'effectif ne sont pas comptées : {rows:,}.",
    es="Las filas con resultado pero sin número de personas no se cuentan: {rows:,}.",
    pt="As linhas com resultado mas sem número de pessoas não são contadas: {rows:,}.",
)
AGES_CONTRADICTED = warning(
    "ages_contradicted",
    "In {rows:,} rows the dates and the age differ by over 1.5 years. The dates were used: if "
    "they are wrong, so is the risk.",
    fr="Dans {rows:,} lignes, les dates et l'âge diffèrent de plus de 1,5 an. Les dates ont été "
    "retenues : si elles sont fausses, le risque l'est aussi.",
    es="En {rows:,} filas, las fechas y la edad difieren en más de 1,5 años. Se usaron las "
    "fechas: si son erróneas, también lo es el riesgo.",
    pt="Em {rows:,} linhas, as datas e a idade diferem mais de 1,5 anos. Usaram-se as datas: se "
    "estiverem erradas, o risco também está.",
)
WITH_SCAR = warning(
    "with_scar",
    "{share:.0%} of those analysed have a BCG scar, and BCG can enlarge reactions. Compare "
    "the rows with and without a scar.",
    fr="{share:.0%} des personnes analysées ont une cicatrice de BCG, et le BCG peut augmenter "
    "les réactions. Comparez les lignes avec et sans cicatrice.",
    es="El {share:.0%} de los analizados tiene cicatriz de BCG, y la BCG puede agrandar las "
    "reacciones. Compare las filas con y sin cicatriz.",
    pt="{share:.0%} dos analisados têm cicatriz de BCG, e a BCG pode aumentar as reações. "
    "Compare as linhas com e sem cicatriz.",
)
TOO_MANY_GROUPS = warning(
    "too_many_groups",
    "{grouping} has over {most} values, so there are no results by it.",
    fr="{grouping} a plus de {most} valeurs : il n'y a donc pas de résultats par cette variable.",
    es="{grouping} tiene más de {most} valores, así que no hay resultados por esta variable.",
    pt="{grouping} tem mais de {most} valores, pelo que não há resultados por esta variável.",
)
TAKEN_AS_IU = warning(
    "taken_as_iu",
    "The results look like IU/mL, and were taken so, with a threshold of {threshold:g}. If "
    "they are not, set the measure.",
    fr="Les résultats ressemblent à des UI/mL et ont été pris comme tels, au seuil de "
    "{threshold:g}. Sinon, indiquez l'unité.",
    es="Los resultados parecen UI/mL y se tomaron como tales, con un umbral de {threshold:g}. Si "
    "no lo son, indique la unidad.",
    pt="Os resultados parecem UI/mL e foram tomados como tal, com um limiar de {threshold:g}. Se "
    "não forem, indique a unidade.",
)
DIGIT_PREFERENCE = warning(
    "digit_preference",
    "Digit preference: readers favour {sizes}, which changes the count at 10 mm by about "
    "{effect:+.0%}. Prefer the mixture to the mirror, which it upsets more.",
    fr="Préférence pour certains chiffres : les lecteurs privilégient {sizes}, ce qui modifie le "
    "décompte à 10 mm d'environ {effect:+.0%}. Préférez le modèle de mélange à la méthode du "
    "miroir, plus perturbée.",
    es="Preferencia de dígitos: los lectores favorecen {sizes}, lo que cambia el recuento a 10 "
    "mm en cerca de un {effect:+.0%}. Prefiera el modelo de mezcla al método del espejo, al "
    "que afecta más.",
    pt="Preferência de dígitos: os leitores favorecem {sizes}, o que altera a contagem aos 10 mm "
    "em cerca de {effect:+.0%}. Prefira o modelo de mistura ao método do espelho, que é mais "
    "afetado.",
)
FIVES = remark(
    "fives",
    "multiples of 5",
    fr="les multiples de 5",
    es="los múltiplos de 5",
    pt="os múltiplos de 5",
)
EVENS = remark(
    "evens", "even sizes", fr="les tailles paires", es="los tamaños pares", pt="os tamanhos pares"
)
UNLIKE_READER = warning(
    "unlike_reader",
    "Reader {reader} is unlike the others, with {share:.1%} positive against "
    "{others:.1%}{sizes}. Check whether their people differ.",
    fr="Le lecteur {reader} diffère des autres, avec {share:.1%} de positifs contre "
    "{others:.1%}{sizes}. Vérifiez si ses sujets sont différents.",
    es="El lector {reader} difiere de los demás, con {share:.1%} de positivos frente a "
    "{others:.1%}{sizes}. Compruebe si sus sujetos son distintos.",
    pt="O leitor {reader} difere dos outros, com {share:.1%} de positivos contra "
    "{others:.1%}{sizes}. Verifique se os seus sujeitos são diferentes.",
)
READER_SIZES = remark(
    "reader_sizes",
    ", and positives of {mean:.1f} against {others:.1f} mm on average",
    fr=", et des positifs de {mean:.1f} mm en moyenne contre {others:.1f}",
    es=", y positivos de {mean:.1f} mm de media frente a {others:.1f}",
    pt=", e positivos de {mean:.1f} mm em média contra {others:.1f}",
)
REVERSION_IN_ADULTS = warning(
    "reversion_in_adults",
    "Do not quote the risk with reversion: at a mean age over {age:g} it rests almost wholly "
    "on the assumed {rate:.3g}% a year.",
    fr="Ne citez pas le risque avec réversion : à un âge moyen de plus de {age:g} ans, il dépend "
    "presque entièrement des {rate:.3g} % par an supposés.",
    es="No cite el riesgo con reversión: con una edad media de más de {age:g} años depende casi "
    "por entero del {rate:.3g} % anual supuesto.",
    pt="Não cite o risco com reversão: com idade média acima de {age:g} anos, depende quase só "
    "dos {rate:.3g}% ao ano supostos.",
)
NO_MITOGEN = warning(
    "no_mitogen",
    "The IGRA was worked out with no mitogen, so people who cannot respond count as negative, and "
    "the number indeterminate is not known. If your file has a mitogen, choose its column.",
    fr="L'IGRA a été interprété sans mitogène : les personnes incapables de répondre comptent "
    "comme négatives, et le nombre d'indéterminés est inconnu. Si le fichier contient le mitogène, "
    "choisissez sa colonne.",
    es="El IGRA se interpretó sin mitógeno: quienes no pueden responder cuentan como negativos, y "
    "se desconoce el número de indeterminados. Si el archivo tiene el mitógeno, elija su columna.",
    pt="O IGRA foi interpretado sem mitogénio: quem não consegue responder conta como negativo, e "
    "o número de indeterminados é desconhecido. Se o ficheiro tiver o mitogénio, escolha a coluna.",
)
SCAR_UNKNOWN = warning(
    "scar_unknown",
    "Those with a scar are left out, but {people:,.10g} whose scar is not recorded are kept.",
    fr="Les personnes à cicatrice sont exclues, mais {people:,.10g} dont la cicatrice n'est pas "
    "notée sont gardées.",
    es="Se excluye a quienes tienen cicatriz, pero se mantienen {people:,.10g} sin cicatriz "
    "anotada.",
    pt="Excluem-se os que têm cicatriz, mas mantêm-se {people:,.10g} sem registo de cicatriz.",
)
CLUSTERS_REPEATED = warning(
    "clusters_repeated",
    "The same cluster stands under more than one {grouping}. If they are different clusters, "
    "the limits are wrong: give each its own name, or take {grouping} as the stratum.",
    fr="La même grappe figure sous plusieurs valeurs de {grouping}. S'il s'agit de grappes "
    "distinctes, les intervalles sont faux : nommez-les autrement, ou prenez {grouping} comme "
    "strate.",
    es="El mismo conglomerado figura en varios valores de {grouping}. Si son distintos, los "
    "intervalos son erróneos: deles nombres propios, o tome {grouping} como estrato.",
    pt="O mesmo conglomerado figura em vários valores de {grouping}. Se forem distintos, os "
    "intervalos estão errados: dê-lhes nomes próprios, ou tome {grouping} como estrato.",
)
