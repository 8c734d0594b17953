"""The roles of columns in tables other than line lists. `Role` explains the fields."""

from itertools import product

from tbxl.inputs.roles import (
    AGE_GROUPS,
    AGES,
    BLOOD_TESTS,
    ROLES,
    SIZE_KEYWORDS,
    SIZES,
    Holds,
    Role,
)


def _role(key: str, holds: Holds, headings: str = "", also: str = "", keywords: str = "") -> Role:
    return Role(key, "", holds, "", headings, also, keywords)


def _each(*lists: str) -> str:
    """Return every phrase that takes one name from each comma-separated list."""
    return ", ".join(map(" ".join, product(*(listed.split(", ") for listed in lists))))


_AGE = "age, ages, edad, idade"
_YEAR = "year, yr, annee, ano"
_FROM = "min, minimum, lower, low, lo, start, from, begin, debut, inicio"
_TO = "max, maximum, upper, high, hi, up, end, to, fin, fim"
_INFECTED = (
    "infected, positive, positives, reactors, pos, cases, infectes, positifs, infectados, "
    "positivos, positiva, positivas, infetados, reactores, reatores"
)
_PREVALENCE = (
    "prevalence, prev, prevalence infection, infection prevalence, prevalencia, "
    f"{_each(_INFECTED, 'pct')}"
)
_RISK = "ari, arti, rai, riat, rait, annual risk, risque annuel, riesgo anual, risco anual"
_LOWER = "lower, low, lo, lcl, lci, lb, ll, lwr, inf, inferieure, inferior"
_UPPER = "upper, high, hi, up, ucl, uci, ub, ul, upr, sup, superieure, superior"
_OF_ESTIMATE = (
    f"prevalence, prev, risk, {_RISK}, ci, cl, 95, ic, limit, bound, conf, confidence, interval, "
    "limite, borne, pct"
)

COUNTS = (
    _role("country", Holds.LABEL, "country, nation, pays, pais", "iso, iso 3, iso 2, countries"),
    _role(
        "area",
        Holds.LABEL,
        "area, region, district, province, place, site, location, area represented, zone, lieu, "
        "zona, distrito, provincia, lugar, regiao, local",
        also="state, county, city, town, municipality, community, department, ville, ciudad",
    ),
    _role(
        "survey_year",
        Holds.YEAR,
        "survey year, year survey, year, survey date, date, survey period, period, "
        "survey midpoint, annee, annee enquete, periode, ano, ano encuesta, periodo, fecha, "
        "ano inquerito, data",
        also="yr, years, mid year, year mid, year data, year collection, calendar year",
    ),
    _role("year_min", Holds.YEAR, also=_each(_YEAR, _FROM)),
    _role("year_max", Holds.YEAR, also=_each(_YEAR, _TO)),
    _role(
        "birth_year",
        Holds.YEAR,
        also=f"born, birth, yob, cohort, {_each(_YEAR, 'birth, born, naissance, nacimiento')}, "
        "ano nascimento",
    ),
    _role("age_group", Holds.AGE, AGE_GROUPS, "age cat, age category, age grp, age gp, age bin"),
    _role(
        "mean_age",
        Holds.AGE,
        "mean age, average age, age mean, age midpoint, age moyen, edad media, edad promedio, "
        "idade media",
        also="age mid, age mid point, age avg, age median",
    ),
    _role("age", Holds.AGE, AGES, "years old, yrs old"),
    _role("age_min", Holds.NUMBER, also=_each(_AGE, _FROM)),
    _role("age_max", Holds.NUMBER, also=_each(_AGE, _TO)),
    _role(
        "infected",
        Holds.NUMBER,
        _INFECTED,
        also="numerator, events, event, reactive, ltbi, tbi, infection, infections",
        keywords="infected, positive, positives, pos, reactors",
    ),
    _role(
        "tested",
        Holds.COUNT,
        "tested, read, tested read, examined, n, total, children, sample size, children tested, "
        "testes, lus, examines, enfants testes, effectif, examinados, evaluados, probados, "
        "leidos, leidas, testados, lidos, lidas",
        also="tot, num, number, sample, samples, sampled, size, tests, screened, denominator, "
        "denom, participants, subjects, people, persons, count, obs, valid, analysed, analyzed, "
        "specimens",
        keywords="tested, denominator",
    ),
    _role(
        "uninfected",
        Holds.NUMBER,
        also="negative, negatives, neg, not infected, negatifs, negativos, negativa, negativas",
        keywords="negative, neg",
    ),
    _role(
        "prevalence",
        Holds.SHARE,
        _PREVALENCE,
        also=f"positivity, pct, ltbi pct, ltbi prevalence, ltbi prev, prevalence estimate, "
        f"{_each('proportion, prop, fraction, rate', 'infected, positive, pos, positivity')}",
        keywords="prevalence, prevalencia",
    ),
    _role(
        "later",
        Holds.SHARE,
        "later, later survey, later prevalence, prevalence later, second survey, prevalence 2",
    ),
    _role(
        "risk",
        Holds.SHARE,
        also=f"{_RISK}, annual risk infection, annual risk tb infection",
        keywords=_RISK,
    ),
    _role("lower", Holds.NUMBER, also=f"{_LOWER}, {_each(_LOWER, _OF_ESTIMATE)}"),
    _role("upper", Holds.NUMBER, also=f"{_UPPER}, {_each(_UPPER, _OF_ESTIMATE)}"),
    _role(
        "limits",
        Holds.LABEL,
        also=f"ci, ic, confidence interval, {_each('ci, ic', _OF_ESTIMATE)}, "
        "95 confidence interval",
    ),
    _role(
        "design_effect",
        Holds.NUMBER,
        "design effect, deff, effet plan, effet grappe, efecto diseno, efeito desenho",
    ),
    _role(
        "criterion",
        Holds.LABEL,
        also="criteria, cutoff, cut off, threshold, method, critere, criterio, seuil, test, "
        "test type, test used, assay, diagnostic",
    ),
    _role("sex", Holds.LABEL, also=ROLES["sex"].headings),
)

_TESTS = f"{SIZE_KEYWORDS}, {BLOOD_TESTS}, result"
_FIRST = _role(
    "first",
    Holds.RESULT,
    "first, first test, first reading, test 1, tst 1, reading 1, round 1, round i, induration 1, "
    "baseline, initial, premier test, premiere lecture, lecture 1, idr 1, primera prueba, "
    "primera lectura, lectura 1, primeiro teste, primeira leitura, leitura 1",
    also=_each(_TESTS, "first, baseline, base, bl, initial, enrolment, enrollment, visit 1, v 1")
    + ", igra 1, qft 1, igra 1 result, qft 1 result, mantoux 1",
)
_SECOND = _role(
    "second",
    Holds.RESULT,
    "second, second test, second reading, test 2, tst 2, reading 2, round 2, round ii, "
    "induration 2, retest, follow up, deuxieme test, deuxieme lecture, lecture 2, idr 2, "
    "segunda prueba, segunda lectura, lectura 2, segundo teste, segunda leitura, leitura 2",
    also=_each(_TESTS, "second, follow up, followup, fu, repeat, retest, endline, visit 2, v 2")
    + ", followup, igra 2, qft 2, igra 2 result, qft 2 result, mantoux 2",
)
PAIRS = (
    _FIRST,
    _SECOND,
    _role(
        "strong", Holds.RESULT, "strong, strong test, 20 tu, tu 20, 20 tu test, tst 20 tu, 20 ut"
    ),
    ROLES["interval"],
    *(ROLES[key] for key in ("age", "count", "cluster", "stratum", "weight")),
)
AROUND_BCG = (
    _role(
        "before",
        Holds.RESULT,
        "before, pre, before bcg, pre bcg, prevaccination, pre vaccination, avant, avant bcg, "
        "antes, antes bcg",
        also=_each(SIZE_KEYWORDS, "before bcg, pre bcg"),
    ),
    _role(
        "after",
        Holds.RESULT,
        "after, post, after bcg, post bcg, postvaccination, post vaccination, apres, apres bcg, "
        "despues, despues bcg, depois, depois bcg, apos bcg",
        also=_each(SIZE_KEYWORDS, "after bcg, post bcg"),
    ),
    _FIRST,
    _SECOND,
    ROLES["count"],
)
SIZES_COUNTED = (
    _role("size", Holds.RESULT, f"{SIZES}, taille, tamano, tamanho", keywords=SIZE_KEYWORDS),
    ROLES["count"],
)
EVERY_KIND = (tuple(ROLES.values()), COUNTS, PAIRS, AROUND_BCG, SIZES_COUNTED)
