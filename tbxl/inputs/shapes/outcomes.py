"""Parse the results that a heading or label names in a table of counts, as in "TST+ / QFT-"."""

import re
from typing import Any

from tbxl.core.text import folded, label_text
from tbxl.inputs import kinds
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.names import says_percent
from tbxl.inputs.values.measures import BLOOD, SKIN
from tbxl.inputs.values.vocabulary import WORDS

# Among a heading's other words, short ones such as "no" and "n" are not results.
_OUTCOMES = {
    word: outcome
    for outcome in ("positive", "negative", "indeterminate")
    for word in WORDS[outcome] - WORDS["yes"] - WORDS["no"] - {"p", "ind"}
}
_OUTCOMES |= {f"{word}s": outcome for word, outcome in _OUTCOMES.items() if len(word) > 6}
_OUTCOMES |= {"+": "positive", "-": "negative"}
# A dash is a result only at the end of a word: "QFT-" is negative, and "QFT-Plus" is not.
_TOKEN = re.compile(r"non[ -]reactive|[+-]ve\b|\+|-(?!\w)(?! \w)|[^\W\d_]+")
_SIZE_CLASS = re.compile(r"(?:[<>≥]=? ?\d+|\d+ ?(?:-|to) ?\d+|\d+ ?\+) ?mm")


def outcomes_in(cell: Any) -> dict[str, str]:
    """Return the result that a text gives for each test. The key is "" if it names no test.

    >>> outcomes_in("TST+ / QFT-"), outcomes_in("No. positive"), outcomes_in("5-9 mm")
    ({'skin': 'positive', 'blood': 'negative'}, {'': 'positive'}, {'skin': '5-9 mm'})
    """
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label_text(cell)))
    if (size := _SIZE_CLASS.search(text)) and not kinds.SIZE_CLASS.read([size[0]]).faults:
        return {SKIN: size[0]}
    tokens = _TOKEN.findall(text)
    if not known.OTHER_TESTS.isdisjoint(tokens):
        return {}
    tests = list(dict.fromkeys(filter(None, map(_test_of, tokens))))
    outcomes = [_OUTCOMES[token] for token in tokens if token in _OUTCOMES]
    if len(outcomes) != max(len(tests), 1) or (text[-1:] == "+" and text[-2:-1].isdecimal()):
        return {}
    return dict(zip(tests or [""], outcomes, strict=True))


def is_share(heading: str) -> bool:
    """Tell whether a heading names percentages alone, and not counts with their percentages."""
    return says_percent(heading) and not re.search(r"(?i)\b(n|no|number)\b", heading)


def _test_of(word: str) -> str:
    if word in known.SKIN_TEST - {"mm"}:
        return SKIN
    return BLOOD if word in known.BLOOD_TEST else ""
