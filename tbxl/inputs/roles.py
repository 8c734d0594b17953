"""The roles that a column of a line list can have. Setup, the command and recognition use them."""

from dataclasses import dataclass
from enum import Enum, auto

from tbxl.core.notes import Wording
from tbxl.wording import headings as titles


class Holds(Enum):
    """What the cells of a role hold, which decides how they are read."""

    RESULT = auto()
    LAB_VALUE = auto()
    AGE = auto()
    DATE = auto()
    YEAR = auto()
    LABEL = auto()
    NUMBER = auto()
    COUNT = auto()
    YES_OR_NO = auto()
    # In tables of counts only.
    SHARE = auto()


# Each role is declared once, so it is hashed by identity, which is quick as a key of a cache.
@dataclass(frozen=True, eq=False)
class Role:
    """One role of a column, and the headings by which it is recognised.

    ``key`` names the role in `survey_report` and in ``--column``, and ``label`` on the sheet.
    Both are also recognised as headings. Three fields list further headings, with commas between
    them and without accents or short words such as "of":

    - ``headings`` are the usual ones, which are enough by themselves.
    - ``also`` are others, for which the cells must agree.
    - ``keywords`` name it even among unknown words, if the cells are typical of it.

    If a role holds labels and has a ``title``, results are given by its groups under that title.
    """

    key: str
    label: str
    holds: Holds
    hint: str
    headings: str = ""
    also: str = ""
    keywords: str = ""
    title: Wording | None = None


SKIN_TESTS = "tst, mantoux, ppd, tuberculin, tuberculine, tuberculina, tuberculinica, idr, skin"
BLOOD_TESTS = (
    "igra, qft, qftp, qfn, qtf, qftgit, qfngit, qgit, quantiferon, tspot, spot, spots, elispot, "
    "ifn, ifng, interferon"
)
SIZES = (
    "size, induration, reaction, reading, reaction size, induration size, diameter, tst, mantoux, "
    "mm, tst reading, tst size, tst induration, ppd, induration diameter, "
    "taille induration, taille reaction, diametre, diametre induration, idr, lecture, "
    "induracion, tamano induracion, reaccion, diametro, lectura, "
    "induracao, enduracao, tamanho induracao, reacao, leitura, prova tuberculinica"
)
SIZE_KEYWORDS = f"{SKIN_TESTS}, induration, indur, induracion, induracao, enduracao, mm"
AGES = "age, exact age, age first test, age test, edad, idade"
AGE_GROUPS = (
    "age group, agegroup, ages, age range, age band, age class, groupe age, tranche age, "
    "classe age, grupo edad, grupo etario, faixa etaria, grupo idade"
)

_DECLARED = (
    Role(
        "result",
        "Result",
        Holds.RESULT,
        "mm, IU/mL, spots, or positive and negative.",
        f"{SIZES}, result, test result, tst result, igra, igra result, qft, qft result, "
        "quantiferon, resultat, resultado",
        also="results, res, outcome, interpretation, positive, pos, positivity, infected, "
        "infection, tb infection, mtb infection, positif, positivo, iu ml, ui ml, idr taille, "
        "antigen nil, ag nil, tb ag nil, tb antigen nil, tbag nil, tb 1 nil, tb 2 nil, "
        "spot count, tspot count, tst 5, tst 10, tst 15, "
        "cy tb, cytb, c tb, c tst, ctst, tbst, diaskintest, diaskin",
        keywords=f"{SIZE_KEYWORDS}, {BLOOD_TESTS}, ltbi, tbi, iltb, itl",
    ),
    Role(
        "age",
        "Age",
        Holds.AGE,
        "In years, or an age group. Or give the two dates below.",
        f"{AGES}, {AGE_GROUPS}",
        also="years old, yrs old, months old, age last birthday, age last birth day, age cat, "
        "age category, age grp, age gp, age enrolment, age enrollment, age baseline",
        keywords="age, edad, idade",
    ),
    Role(
        "birth",
        "Date of birth",
        Holds.DATE,
        "With the date of the test, it gives the exact age.",
        "birth, date birth, birth date, birthdate, dob, date naissance, naissance, "
        "fecha nacimiento, nacimiento, data nascimento, nascimento",
        also="born, date born, birthday, birth dt, ddn, fecha nac, data nasc, dt nasc",
        keywords="dob, birth date",
    ),
    Role(
        "test_date",
        "Date of test",
        Holds.DATE,
        "It also gives the year of the annual risk.",
        "test date, date test, date tested, date testing, tst date, date, date idr, "
        "fecha, fecha prueba, data, data teste",
        also="dt, date read, date reading, date placed, date placement, date given, date visit, "
        "date interview, date enrolment, date enrollment, date enrolled, date recruitment, "
        "date collection, date collected, date screening, date exam, date lecture, fecha lectura",
    ),
    Role(
        "cluster",
        "Cluster",
        Holds.LABEL,
        "The school or village that was sampled.",
        "cluster, cluster id, school, school id, school code, school name, psu, village, "
        "grappe, ecole, conglomerado, escuela, escola, aglomerado",
        also="clust, clus, sch, ea, enumeration area, primary sampling unit, upm, upa",
        keywords="psu, cluster, grappe, conglomerado",
    ),
    Role(
        "stratum",
        "Stratum",
        Holds.LABEL,
        "Cluster numbers may restart in each stratum.",
        "stratum, strata, stratum id, strate, estrato",
        also="strat",
        keywords="stratum, strata, stra, estrato",
    ),
    Role(
        "weight",
        "Sampling weight",
        Holds.NUMBER,
        "The sampling weight, not the body weight.",
        "weight, weights, sampling weight, sample weight, survey weight, wt, pweight, poids, "
        "poids sondage, ponderation, peso, peso muestral, ponderacion, ponderador, peso amostral",
        also="design weight, samp weight, sampling wt, samp wt, svy weight, svy wt, ipw, "
        "factor expansion, expansion factor, fexp, fac exp, pw",
        keywords="weight, weights, wt, wgt",
    ),
    Role(
        "scar",
        "BCG scar",
        Holds.YES_OR_NO,
        "Yes, no or doubtful.",
        "scar, bcg, bcg scar, scar bcg, cicatrice, cicatrice bcg, cicatriz, cicatriz bcg",
        also="scar present, scar seen, scar visible, bcg vaccinated, bcg vaccination, "
        "bcg vaccine, bcg vacc, bcg history, prev bcg, previous bcg, prior bcg",
        keywords="scar, bcg, cicatrice, cicatriz",
    ),
    Role(
        "sex",
        "Sex",
        Holds.LABEL,
        "It gives results by sex.",
        "sex, gender, sexe, sexo, genero",
        also="sex birth",
        keywords="sex, gender, gendr, sexe, sexo",
        title=titles.SEX,
    ),
    Role(
        "reader",
        "Reader",
        Holds.LABEL,
        "Who read the test.",
        "reader, reader id, read by, observer, lecteur, lector, leitor",
        also="reader initials",
        title=titles.READER,
    ),
    Role("group_1", "Group 1", Holds.LABEL, "Any other grouping, such as the district."),
    Role("group_2", "Group 2", Holds.LABEL, "A second one."),
    Role("group_3", "Group 3", Holds.LABEL, "A third one."),
    Role(
        "round",
        "Year of the round",
        Holds.YEAR,
        "Two or more rounds give the annual decline.",
        also="year, survey, wave, annee, enquete, ano, encuesta, inquerito, ronda",
    ),
    Role(
        "was_tested",
        "Was tested",
        Holds.YES_OR_NO,
        "Optional. “No” here explains why a result is blank.",
        "tested, was tested, injected, teste, testado",
        also="tst done, tst placed, tst given, tst administered, mantoux done, test done, "
        "not tested, un tested",
    ),
    Role(
        "was_read",
        "Was read",
        Holds.YES_OR_NO,
        "Optional. “No” here explains why a result is blank.",
        "read, was read, lu, leido, lido",
        also="not read, un read, absent reading, non lu",
    ),
    Role(
        "count",
        "Number of people",
        Holds.COUNT,
        "Only if a row holds several people.",
        "count, counts, frequency, freq, n, people, children, persons, subjects, effectif, "
        "effectifs, frequence, enfants, personnes, frecuencia, ninos, personas, cantidad, "
        "frequencia, criancas, pessoas, quantidade, pupils, students, eleves, alumnos, alunos",
    ),
    Role(
        "igra",
        "IGRA beside the skin test",
        Holds.RESULT,
        "It gives the agreement of the two tests.",
    ),
    Role(
        "nil",
        "Nil",
        Holds.LAB_VALUE,
        "The laboratory's values give an IGRA result.",
        also="nul, nulo, unstimulated, blank, blanco, branco",
        keywords="nil, negative control, neg control, neg ctrl",
    ),
    Role(
        "antigen",
        "Antigen, TB1 or panel A",
        Holds.LAB_VALUE,
        "Before nil is subtracted, unless headed TB1-Nil.",
        also="ag, tb ag, tb antigen, antigen 1, ag 1, tb ag 1, tb antigen 1, antigene, antigeno",
        keywords="antigen, tbag, tb 1, panel a, esat 6",
    ),
    Role(
        "antigen_2",
        "TB2 or panel B",
        Holds.LAB_VALUE,
        "If the test has one.",
        also="ag 2, tb ag 2, tb antigen 2, tb 2 antigen, tbag 2",
        keywords="tb 2, panel b, cfp 10",
    ),
    Role(
        "mitogen",
        "Mitogen",
        Holds.LAB_VALUE,
        "The positive control.",
        also="mitogene, mitogeno",
        keywords="mitogen, mito, mit, pha, positive control, pos control, pos ctrl",
    ),
    Role(
        "clusters_in_stratum",
        "Clusters in the stratum",
        Holds.COUNT,
        "All of them, sampled or not. This narrows the CI.",
        also="schools stratum",
    ),
    Role("person", "Person", Holds.LABEL, "The person's ID, if people have several rows."),
    Role(
        "visit",
        "Visit",
        Holds.LABEL,
        "It orders a person's rows, as the test date does.",
        also="event, redcap event, timepoint, time point, visite, visita, evento",
    ),
    Role(
        "later",
        "Result at a later visit",
        Holds.RESULT,
        "Only if it is in the same row as the first result.",
    ),
    Role(
        "interval",
        "Time to the later result",
        Holds.NUMBER,
        "Its heading must say years, months or days.",
        "interval",
        also="years between, own years between, months between, follow up years, followup years, "
        "interval days, interval weeks, days between, weeks between, "
        "fu years, follow up months, followup months, fu months, intervalle, intervalo",
    ),
)
ROLES = {role.key: role for role in _DECLARED}
TITLES = {role.key: role.title for role in _DECLARED if role.title}
GROUPS = ("group_1", "group_2", "group_3")
