"""The usual names of columns, in English, French, Spanish and Portuguese.

They are written as `headings` leaves them: no accents, units or little words.
"""

_SIZE = (
    "size, induration, reaction, reading, reaction size, induration size, diameter, tst, mantoux, "
    "mm, tst reading, tst size, tst induration, ppd, induration diameter, "
    "taille induration, taille reaction, diametre, diametre induration, idr, lecture, "
    "induracion, tamano induracion, reaccion, diametro, lectura, "
    "induracao, enduracao, tamanho induracao, reacao, leitura, prova tuberculinica"
)

PHRASES = {
    "country": "country, nation, pays, pais",
    "area": "area, region, district, province, place, site, location, area represented, zone, "
    "lieu, zona, distrito, provincia, lugar, regiao, local",
    "survey_year": "survey year, year survey, year, survey date, date, survey period, period, "
    "survey midpoint, annee, annee enquete, periode, ano, ano encuesta, periodo, fecha, "
    "ano inquerito, data",
    "age_group": "age group, agegroup, ages, age range, age band, age class, groupe age, "
    "tranche age, classe age, grupo edad, grupo etario, faixa etaria, grupo idade",
    "mean_age": "mean age, average age, age mean, age midpoint, age moyen, edad media, "
    "edad promedio, idade media",
    "age": "age, exact age, age first test, age test, edad, idade",
    "tested": "tested, read, tested read, examined, n, total, children, sample size, "
    "children tested, testes, lus, examines, enfants testes, effectif, examinados, evaluados, "
    "probados, leidos, testados, lidos",
    "infected": "infected, positive, positives, reactors, pos, cases, infectes, positifs, "
    "infectados, positivos, infetados, reactores, reatores",
    "prevalence": "prevalence, prev, prevalence infection, infection prevalence, prevalencia",
    "later": "later, later survey, later prevalence, prevalence later, second survey, prevalence 2",
    "design_effect": "design effect, deff, effet plan, effet grappe, efecto diseno, efeito desenho",
    "size": f"{_SIZE}, taille, tamano, tamanho",
    "count": "count, counts, frequency, freq, n, people, children, persons, subjects, effectif, "
    "effectifs, frequence, enfants, personnes, frecuencia, ninos, personas, cantidad, frequencia, "
    "criancas, pessoas, quantidade, pupils, students, eleves, alumnos, alunos",
    "result": f"{_SIZE}, result, test result, tst result, igra, igra result, qft, qft result, "
    "quantiferon, resultat, resultado",
    "birth": "birth, date birth, birth date, birthdate, dob, date naissance, naissance, "
    "fecha nacimiento, nacimiento, data nascimento, nascimento",
    "test_date": "test date, date test, date tested, date testing, tst date, date, date idr, "
    "fecha, fecha prueba, data, data teste",
    "cluster": "cluster, cluster id, school, school id, school code, school name, psu, village, "
    "grappe, ecole, conglomerado, escuela, escola, aglomerado",
    "stratum": "stratum, strata, stratum id, strate, estrato",
    "weight": "weight, weights, sampling weight, sample weight, survey weight, wt, pweight, poids, "
    "poids sondage, ponderation, peso, peso muestral, ponderacion, ponderador, peso amostral",
    "scar": "scar, bcg, bcg scar, scar bcg, cicatrice, cicatrice bcg, cicatriz, cicatriz bcg",
    "sex": "sex, gender, sexe, sexo, genero",
    "reader": "reader, reader id, read by, observer, lecteur, lector, leitor",
    "was_tested": "tested, was tested, injected, teste, testado",
    "was_read": "read, was read, lu, leido, lido",
    "first": "first, first test, first reading, test 1, tst 1, reading 1, round 1, round i, "
    "induration 1, baseline, initial, premier test, premiere lecture, lecture 1, idr 1, "
    "primera prueba, primera lectura, lectura 1, primeiro teste, primeira leitura, leitura 1",
    "second": "second, second test, second reading, test 2, tst 2, reading 2, round 2, round ii, "
    "induration 2, retest, follow up, deuxieme test, deuxieme lecture, lecture 2, idr 2, "
    "segunda prueba, segunda lectura, lectura 2, segundo teste, segunda leitura, leitura 2",
    "strong": "strong, strong test, 20 tu, tu 20, 20 tu test, tst 20 tu, 20 ut",
    "before": "before, pre, before bcg, pre bcg, prevaccination, pre vaccination, avant, "
    "avant bcg, antes, antes bcg",
    "after": "after, post, after bcg, post bcg, postvaccination, post vaccination, apres, "
    "apres bcg, despues, despues bcg, depois, depois bcg, apos bcg",
}


def _words(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


LITTLE = _words("of the in at and de d du des l la le en del el da do em")
NUMBER_OF = _words("n no nb num number nombre numero nro")
PERCENT = _words("pct percent percentage perc pourcentage porcentaje percentagem porcentagem")
MONTHS = _words("months month mois meses")
UNITS = PERCENT | MONTHS | _words("mm years yrs ans anos fraction proportion")
# A column in one of these is not what its name suggests.
OTHER_UNITS = _words("kg g cm days weeks jours semaines dias semanas 1000 100000 000")
HEIGHT = _words("height taille talla altura estatura bmi imc")
