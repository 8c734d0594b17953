"""Judge how well a heading names a role, and what else it says, such as a unit or a time."""

import math
import re
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache
from itertools import pairwise

from tbxl.core.text import folded
from tbxl.inputs.recognition import words as known
from tbxl.inputs.roles import ROLES, Holds, Role
from tbxl.inputs.values.measures import BLOOD, SKIN

# A run of letters that is longer than this is not split into words.
_LONGEST_RUN = 40
# As in "TST+", "IGRA +ve" and "TST >= 10 mm".
_SIGN_FOR_POSITIVE = re.compile(r"(?<=[^\W\d]) ?\(?\+(ve)?(?!\w)|(≥|>=) ?(?=[015]\d?\b|\d+ ?mm)")
# As in "TB1 uncorrected" and "TB1 (nil not subtracted)". Such a tube holds the raw value.
_AS_MEASURED = re.compile(
    r"(?i)(un|non|not)[ _-]?(corrected|adjusted)|((nil|background)[ _])?not[ _]subtr[a-z]*"
    r"|(before|without|no)[ _](subtr[a-z]*[ _](of )?)?(nil|background)([ _](subtr|corr)[a-z]*)?"
)
# As in "Positive (95% CI)a", or a raised letter or figure.
_FOOTNOTE = re.compile(r"(?<=[)%]) ?[a-h](,[a-h])*$|[ᵃᵇᶜᵈᵉᶠᵍʰ¹²³⁴-⁹]+$")
# Cy-Tb (once C-Tb, and Siiltibcy in Europe), Diaskintest, C-TST, and WHO's TBST for them all.
_ANTIGEN_TEST = re.compile(
    r"(?<![a-z])(cy[ _.-]?tb|c-tb|c[_.-]?tst|tbst)(?![a-ln-z])|diaskin|диаскин|siiltibcy"
)
# A capital after a small letter starts a word, as in "dateOfBirth", but not in the unit "mL".
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])(?!(?<=m)L(?![A-Za-z]))")

# After unknown letters, a known ending of up to this many letters may be a coincidence.
_SHORT_ENDING = 3
_CACHED_HEADINGS = 4096


class Naming(IntEnum):
    """How clearly a heading names a role, from weakest to strongest."""

    NONE = 0
    # The heading has a keyword among unknown words.
    PARTLY = 1
    # Every word is accounted for.
    FULLY = 2
    # It is one of the role's usual headings.
    USUALLY = 3
    # The user chose the column.
    CHOSEN = 4


@dataclass(frozen=True, order=True)
class Claim:
    """How well a heading names a role, and with how many of its words."""

    naming: Naming
    words: int


def words_of(heading: str) -> list[str]:
    """Return the words of a heading, without minor ones such as "of".

    >>> words_of("dateOfBirth"), words_of("QFT.tb1_nil")
    (['date', 'birth'], ['qft', 'tb', '1', 'nil'])
    """
    return [word for word in _all_words(heading) if word not in known.LITTLE]


def says_percent(heading: str) -> bool:
    """Tell whether a heading has a percent sign, or a word for percent."""
    return "%" in heading or bool(known.PERCENT & set(words_of(heading)))


def says_months(heading: str) -> bool:
    """Tell whether a heading gives months as the unit of age.

    "Age at 6 months" does not, because it says when the age was recorded.
    """
    return _says_unit(heading, known.MONTHS)


def says_days_or_weeks(heading: str) -> bool:
    """Tell whether a heading gives days or weeks as the unit of age."""
    return _says_unit(heading, known.DAYS_OR_WEEKS)


def _says_unit(heading: str, units: frozenset[str]) -> bool:
    words = words_of(heading)
    named = re.search(rf"(?<!\d )(\b|age)({'|'.join(units)})\b(?! \d)", " ".join(words))
    return bool(named) and known.YEARS.isdisjoint(words)


def years_in(name: str, heading: str = "") -> float:
    """Return the time in years that a visit's name gives, or NaN.

    A name that is only a number takes its unit from ``heading``.

    >>> years_in("qft_month_24"), years_in("6", "Months"), years_in("Visit 2 (month 12)")
    (2.0, 0.5, 1.0)
    """
    words = re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", folded(name.partition("_arm_")[0]))
    pairs = [*pairwise(words), *pairwise(words[::-1])]
    if len(words) == 1:
        pairs = [(unit, words[0]) for unit in words_of(heading)]
    for unit, number in pairs:
        for units, years in known.YEARS_IN_ONE.items():
            if unit in units and number[0].isdecimal():
                return float(number.replace(",", ".")) * years
    return math.nan


def time_of_visit(name: str, heading: str = "") -> float:
    """Return a visit's time as `years_in` does, but 0 for a name like "baseline" or "step 1"."""
    if step := step_in(name, heading):
        return 0 if step == 1 else years_in(name, heading)
    return years_in(name, heading) if known.BASELINE.isdisjoint(words_of(name)) else 0


def step_in(name: str, heading: str = "") -> int:
    """Return which step of a two-step skin test a name gives: 1 or 2, or 0 for neither.

    >>> step_in("TST step 2 (mm)"), step_in("first step"), step_in("2", "Step"), step_in("Visit 2")
    (2, 1, 2, 0)
    """
    words = words_of(f"{heading} {name}" if name.isdecimal() else name)
    pairs = [*pairwise(words), *pairwise(word for word in words[::-1] if word not in ("st", "nd"))]
    steps = (known.FIRST_OR_SECOND.get(other, 0) for word, other in pairs if word in known.STEP)
    return next(filter(None, steps), 0)


def rank_in_time(heading: str) -> float:
    """Return a sort key for a test's heading: baseline first, then by time, and last visit last."""
    time = time_of_visit(heading)
    if not math.isnan(time):
        return time
    return math.inf if known.LAST_VISIT.intersection(words_of(heading)) else sys.maxsize


def is_identifier(heading: str) -> bool:
    """Tell whether a heading names a person's ID."""
    words = words_in(heading)
    return bool(words & {"id", "pid", "usubjid"}) and words <= known.OF_A_PERSON


def words_in(heading: str) -> frozenset[str]:
    """Return the words of a line list's heading, splitting any that were written together."""
    return namer_of().words(heading)


def kind_of_test(heading: str) -> str | None:
    """Return `SKIN` or `BLOOD` if a heading names just one kind of test, or else None."""
    is_skin, is_blood = (
        bool(words_in(heading) & own) for own in (known.SKIN_TEST, known.BLOOD_TEST)
    )
    if is_skin == is_blood:
        return None
    return SKIN if is_skin else BLOOD


def names_antigen_test(heading: str) -> bool:
    """Tell whether a heading names an antigen-based skin test."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return bool(_ANTIGEN_TEST.search(folded(spaced)))


def names_tuberculin(heading: str) -> bool:
    """Tell whether a heading names the tuberculin skin test."""
    return not names_antigen_test(heading) and bool(words_in(heading) & known.TUBERCULIN)


def says_contacts(heading: str) -> bool:
    """Tell whether a heading is about an index case or the contacts of one.

    A wealth index, or a history of contact, does not count.
    """
    words = words_in(heading)
    is_of_index = bool(words & {"index", "indice"} and words & known.OF_A_CASE)
    return is_of_index or bool(words & {"contact", "contacto"} and words & {"id", "type"})


def says_absence(heading: str) -> bool:
    """Tell whether a heading reverses the meaning of yes, as "not_read" and "no_scar" do.

    "Present/absent" does not.
    """
    # REDCap names the box for the answer 0, or "no", in this way.
    if re.search(r"(?i)___(0|no|none)$|\(choice=(no|none|absent)\b", heading):
        return True
    words = namer_of().in_order(re.sub(r"[(\[].*", "", heading))
    is_denied = words[:1] == ["no"] or not known.DENIALS.isdisjoint(words)
    return is_denied and {"yes", "present"}.isdisjoint(words)


def says_positive(heading: str) -> bool:
    """Tell whether a heading has a word for positive or infected."""
    return bool(words_in(heading) & known.POSITIVE)


def says_verdict(heading: str) -> bool:
    """Tell whether a heading names a test, and says that the column is its result."""
    words = words_in(heading)
    return bool(words & known.VERDICT and words & (known.SKIN_TEST | known.BLOOD_TEST))


def tube_less_nil(heading: str) -> str | None:
    """Return the role of a tube if the heading says that nil is subtracted from it, or None.

    >>> tube_less_nil("TB2-Nil"), tube_less_nil("Mitogen minus nil"), tube_less_nil("Nil antigen")
    ('antigen_2', 'mitogen', None)
    """
    namer = namer_of()
    words = namer.in_order(heading)
    end = next((at for at, word in enumerate(words) if word in known.NIL), 0)
    return namer.tube_among(words if known.SUBTRACTED & set(words) else words[:end])


def bare_phrase(heading: str) -> str:
    """Return a heading without units and remarks, in the form of the roles' usual headings."""
    # KoBo puts a question's groups before it, and brackets hold units or remarks.
    name = _question(_FOOTNOTE.sub("", heading))
    words = words_of(re.sub(r"[(\[].*?[)\]]", " ", name)) or words_of(name)
    bare = [word for word in words if word not in known.UNITS and word not in known.NUMBER_OF]
    return " ".join(bare) or ("n" if known.NUMBER_OF & set(words) else " ".join(words))


class Namer:
    """A matcher of headings to a set of roles.

    ``words(heading)`` returns a heading's words, and ``claims(heading)`` the roles that it could
    name. Both are cached.
    """

    def __init__(self, roles: Sequence[Role]) -> None:
        self.roles = {role.key: role for role in roles}
        self._usual = {role.key: set(role.headings.split(", ")) - {""} for role in roles}
        self._all_usual = set[str]().union(*self._usual.values())
        self._keywords = {role.key: _phrases(role.keywords) for role in roles}
        self._names = {
            role.key: _phrases(role.headings, role.also, role.keywords)
            | {frozenset(words_of(name)) for name in (role.key, role.label) if name}
            for role in roles
        }
        self._words = {key: frozenset[str]().union(*names) for key, names in self._names.items()}
        self._lexicon = frozenset[str]().union(
            *self._words.values(),
            known.FILLER,
            known.UNRELATED,
            known.PERCENT,
            known.UNBROKEN,
            known.SUBTRACTED - {"net", "less"},
        ) | {"of", "at"}
        # The same headings are looked up again after every change to a sheet.
        self.words = lru_cache(_CACHED_HEADINGS)(self._split_words)
        self.claims = lru_cache(_CACHED_HEADINGS)(self._claims)

    def is_usual(self, heading: str) -> bool:
        """Tell whether a heading is one of the usual headings of any role."""
        phrase, _ = _plain(heading)
        if phrase not in self._all_usual and f"{phrase} pct" not in self._all_usual:
            return False
        return any(self._is_usual(heading, role) for role in self.roles.values())

    def in_order(self, heading: str) -> list[str]:
        """Return a heading's words in order, splitting any that were written together."""
        spelt = _SIGN_FOR_POSITIVE.sub(" pos ", _AS_MEASURED.sub(" ", heading))
        return [part for run in words_of(spelt) for part in self._parts(run)]

    def tube_among(self, words: Collection[str]) -> str | None:
        """Return the role of the tube, other than nil, that these words name, or None."""
        for key in ("mitogen", "antigen_2", "antigen"):
            if any(name.issubset(words) for name in self._names[key]):
                return key
        return None

    def _claims(self, heading: str) -> dict[str, Claim]:
        """Return the roles that a heading could name, and how well it names each."""
        words, found = self.words(heading), {}
        for key, role in self.roles.items():
            if self._words[key].isdisjoint(words) and "n" not in self._usual[key]:
                continue
            if self._is_usual(heading, role):
                found[key] = Claim(Naming.USUALLY, 0)
            elif claim := self._loose_claim(heading, role):
                found[key] = claim
        return found

    def _is_usual(self, heading: str, role: Role) -> bool:
        phrase, is_percent = _plain(heading)
        if is_percent:
            is_usual = bool({phrase, f"{phrase} pct"} & self._usual[role.key])
            return role.holds is Holds.SHARE and is_usual
        return phrase in self._usual[role.key]

    def _loose_claim(self, heading: str, role: Role) -> Claim | None:
        """Return how well an unusual heading names a role, or None if it does not."""
        words = self.words(heading)
        takes_percent = role.holds is Holds.SHARE or "pct" in self._words[role.key]
        if "‰" in heading or ("pct" in words and not takes_percent):
            return None
        # In "group/question", the group's words may help to name a role, but may also be unknown.
        own = self.words(_question(heading))
        covered = frozenset[str]().union(*(name for name in self._names[role.key] if name <= words))
        if covered.isdisjoint(own):
            return None
        rest = own - covered - known.FILLER - {"pct"}
        if rest & known.UNRELATED or (words - own) & known.OTHER_TESTS:
            return None
        if not rest:
            return Claim(Naming.FULLY, len(covered))
        keywords = {
            key: [name for name in names if name <= words] for key, names in self._keywords.items()
        }
        names_another = any(name & rest for names in keywords.values() for name in names)
        if keywords[role.key] and not names_another:
            return Claim(Naming.PARTLY, len(covered))
        return None

    def _split_words(self, heading: str) -> frozenset[str]:
        words = set(self.in_order(heading)) - known.LITTLE
        if "%" in heading or words & known.PERCENT:
            return frozenset(words - known.PERCENT | {"pct"})
        return frozenset(words)

    def _parts(self, run: str) -> list[str]:
        """Split a run of letters into known words, as in "bcgscar".

        The run may start with something unknown, as "ridageyr" does.
        """
        if run in self._lexicon or run.isdecimal() or len(run) > _LONGEST_RUN:
            return [run]
        # For each position, this has the fewest known words that spell the rest of the run.
        endings: dict[int, list[str]] = {len(run): []}
        for start in reversed(range(len(run))):
            ways = [
                [word, *rest]
                for end, rest in endings.items()
                if (word := run[start:end]) in self._lexicon
                and (len(word) > 1 or (start == 0 and word == "n"))
            ]
            if ways:
                endings[start] = min(ways, key=len)
        start = min(endings)
        if start == 0:
            return endings[0]
        if len(run) - start > _SHORT_ENDING:
            return [run[:start], *endings[start]]
        for word in sorted(known.UNMISTAKABLE):
            if run.startswith(word) or run.endswith(word):
                return [word, run.replace(word, "", 1)]
        return [run]


@cache
def namer_of(roles: tuple[Role, ...] = ()) -> Namer:
    """Return the cached `Namer` for some roles. The default is the roles of a line list."""
    return Namer(roles) if roles else namer_of(tuple(ROLES.values()))


@lru_cache(_CACHED_HEADINGS)
def _plain(heading: str) -> tuple[str, bool]:
    """Return the bare phrase, and whether it is a percentage. Other units give an empty phrase."""
    if known.OTHER_UNITS & set(words_of(heading)) or "‰" in heading:
        return "", False
    return bare_phrase(heading), says_percent(heading)


def _all_words(heading: str) -> list[str]:
    spaced = _CAMEL_CASE.sub(" ", _FOOTNOTE.sub("", heading))
    return re.findall(r"[^\W\d_]+|\d+", folded(spaced))


def _question(heading: str) -> str:
    """Return the last part of a heading such as "group/question", or else the whole heading."""
    is_path = re.fullmatch(r"\w+(/\w+)+", heading) and not heading.lower().endswith("/ml")
    return heading.rpartition("/")[2] if is_path else heading


def _phrases(*lists: str) -> set[frozenset[str]]:
    """Return each phrase of some comma-separated lists as a set of words."""
    return {frozenset(name.split()) for listed in lists for name in listed.split(", ") if name}
