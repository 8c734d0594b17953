"""Words in headings that name no role themselves, but change the meaning of those that do."""

from tbxl.inputs.roles import BLOOD_TESTS, SIZE_KEYWORDS, SKIN_TESTS


def _words(listed: str) -> frozenset[str]:
    return frozenset(listed.replace(",", " ").split())


LITTLE = _words("of the in at and de d du des l la le en del el da do em")
NUMBER_OF = _words("n no nb num number nombre numero nro")
PERCENT = _words("pct percent percentage perc pourcentage porcentaje percentagem porcentagem")
MONTHS = _words("months month mois meses mo mos mth mths mnths")
YEARS = _words("years yrs ans anos")
DAYS_OR_WEEKS = _words("days weeks jours semaines dias semanas")
UNITS = PERCENT | MONTHS | YEARS | _words("mm fraction proportion")
# This maps the words for each unit of time to its length in years.
YEARS_IN_ONE = {
    YEARS | _words("year yr y an annee ano"): 1,
    MONTHS | _words("m mes"): 1 / 12,
    _words("week weeks wk w semaine semaines semana semanas"): 7 / 365.25,
    _words("day days jour jours dia dias"): 1 / 365.25,
}
BASELINE = _words(
    "baseline base bl initial entry enrol enroll enrolment enrollment inclusion basal "
    "screening screen pre before"
)
LAST_VISIT = _words("exit end endline final last follow followup fu post after retest repeat suivi")
STEP = _words("step etape paso etapa passo")
FIRST_OR_SECOND = dict.fromkeys(_words("1 one first"), 1) | dict.fromkeys(_words("2 two second"), 2)
# These show that two results are from different times, and not from two arms or two readers.
OF_A_VISIT = _words(
    "baseline bl initial enrolment enrollment visit v follow followup fu repeat retest endline "
    "first second"
).union(*YEARS_IN_ONE)
OF_A_PERSON = _words(
    "id pid usubjid participant subject patient person child study record pupil student contact "
    "individual unique employee worker staff hcw inmate prisoner volunteer subj"
)
# A column in one of these units is not what its name suggests.
OTHER_UNITS = DAYS_OR_WEEKS | _words("kg g cm 1000 100000 000")

SKIN_TEST = _words(SIZE_KEYWORDS)
TUBERCULIN = _words(SKIN_TESTS) - {"skin"}
BLOOD_TEST = _words(BLOOD_TESTS) | _words("iu ui tbag antigen nil")
HEIGHT = _words("height ht taille talla altura estatura bmi imc muac")
GROUPED = _words("group grp gp cat category band class range groupe tranche classe grupo faixa")
POSITIVE = _words("positive pos positivity infected positif positivo ltbi tbi")

# Beside a test's name, these say that 0 and 1 are its result.
VERDICT = _words("result status outcome bin binary 5 10 15")
OF_A_CASE = _words(
    "case cas caso patient id tb smear culture xpert cough cavity hiv age sex relation relationship"
)
DENIALS = _words("not un non without absent absence sans sin sem")
NIL = _words("nil nul nulo background")
SUBTRACTED = _words("minus less moins menos subtracted subtr corrected net")
# These change nothing: "final_qft_result" is a result, and "child_age" an age.
FILLER = (
    NUMBER_OF
    | (UNITS - PERCENT)
    | _words(f"{SKIN_TESTS} {BLOOD_TESTS}")
    | _words(
        "id code name nom nombre nome codigo value val valeur valor raw final clean calc derived "
        "ind indicator yn flag bin binary status has is was with any yr y iu ui ml tube plus gold "
        "git t gamma test testing assay lab laboratory blood sample survey study current "
        "child participant patient subject person student pupil respondent pt "
        "overall qual qualitative quant quantitative sero prueba prova enfant"
    )
)
OTHER_TESTS = _words(
    "hiv vih aids art hbv hcv hbsag hep hepatitis syphilis malaria covid sars cmv pregnancy "
    "xpert genexpert ultra smear culture sputum afb cxr xray ray lam pcr rdt urine crp cd "
    "glucose diabetes"
)
# A heading with one of these words is about another person or another subject.
UNRELATED = (
    OTHER_TESTS
    | OTHER_UNITS
    | HEIGHT
    | _words(
        "mother maternal mom father parent guardian caregiver head partner spouse index source "
        "household hh house family mere madre mae menage "
        "previous prev prior past history ever last death died onset diagnosis treatment "
        "active disease symptom cough erythema redness blister body loss gestational "
        "log ln sq squared z zscore sd se std var diff change conversion converted reversion "
        "not non un reason why comment comments note notes type lot batch dose time hour hours "
        "m w wk wks pub publication published expected predicted fitted pred"
    )
)
# These must not be split, although they end in a known word: "oscar" is not a "scar".
UNBROKEN = _words("muestra amostra registra spread already oscar valid")
# Although they are short, these are recognised at either end of any run of letters.
UNMISTAKABLE = _words("tst qft bcg ppd psu wt hiv")
