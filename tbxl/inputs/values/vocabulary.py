"""The words that field clerks write, in English, French, Spanish and Portuguese.

They are in lower case and without accents, as `folded` gives them.
"""

_LISTED = {
    "positive": "positive, pos, +, +ve, positif, positivo, positiva, reactive, true, vrai, "
    "verdadero, verdadeiro, yes, y, oui, si, sim, p",
    "negative": "negative, neg, -ve, negatif, negativo, negativa, non-reactive, false, faux, "
    "falso, no, non, nao, n, nonreactive, non reactive",
    "not tested": "not tested, not done, untested, refused, non teste, non testee, non fait, "
    "refus, no realizado, no realizada, no aplicada, rechazo, nao realizado, nao testado, recusa",
    "not read": "not read, unread, absent, non lu, non lue, absente, no leido, no leida, ausente, "
    "nao lido, nao lida",
    "indeterminate": "indeterminate, ind, borderline, invalid, equivocal, indetermine, "
    "indeterminee, invalide, indeterminado, indeterminada, invalido, indet, indeterminant, "
    "inconclusive",
    "yes": "yes, y, 1, true, present, scar, +, oui, o, vrai, presente, si, s, "
    "verdadero, sim, verdadeiro, scar present, visible, seen",
    "no": "no, n, 0, false, absent, no scar, non, faux, absente, ausente, falso, nao, "
    "scar absent, no bcg scar, not visible, not seen",
    "nothing": "nil, none, zero, no reaction, aucune, ninguna, nenhuma",
    "doubtful": "doubtful, uncertain, unsure, not sure, unclear, douteux, douteuse, incertain, "
    "incertaine, dudoso, dudosa, incierto, incierta, duvidoso, duvidosa, incerto, incerta",
}
WORDS = {meaning: frozenset(listed.split(", ")) for meaning, listed in _LISTED.items()}

# Marks for a missing number.
MISSING = frozenset(
    "na|n/a|n.a.|nan|null|.|..|...|-|--|?|nd|n.d.|n/d|missing|unknown|manquant|inconnu|"  # noqa: SIM905
    "sin dato|desconocido|sem dado|desconhecido|not known|not recorded|not available|unk|"
    "don't know|dont know|<na>".split("|")
)
# Common missing-value codes. Each may be a real value too, so tbxl only asks about them.
MISSING_CODES = (
    *(55, 66, 77, 88, 97, 98, 99, 555, 666, 777, 888, 996, 997, 998, 999),
    *(7777, 8888, 9997, 9998, 9999, 99999, -1, -7, -8, -9, -77, -88, -98, -99, -999, -9999),
)
# Fewer marks are taken for a missing label, which could be nearly any word.
NO_LABEL = frozenset(["NA", "N/A", "n/a", "NaN", "NULL", ".", "..", "...", "…", "-"])
# The sex of a row that counts everybody.
BOTH_SEXES = frozenset(
    "both|both sexes|all|persons|total|m+f|f+m|m/f|mf|ensemble|tous|les deux|deux sexes|ambos|"  # noqa: SIM905
    "ambos sexos|todos".split("|")
)
