"""Tries each answer to a question before it is offered."""

from collections.abc import Callable, Sequence
from typing import Protocol

from tbxl.core.errors import InputError
from tbxl.inputs.checks.evidence import Evidence
from tbxl.inputs.questions import Answer, Question

# Each trial reads the whole file again. Any further answers are offered untried.
_MOST_TRIALS = 8


class Checked(Protocol):
    """A line list that has been read, with the evidence that its checks found."""

    evidence: list[Evidence]


def tried(question: Question, read_with: Callable[[Answer], Checked]) -> Question:
    """Return the question with only the answers that resolve it and pass the checks."""
    answers = question.answers
    kept = [each for each in answers[:_MOST_TRIALS] if _works(each, question, read_with)]
    kept += answers[_MOST_TRIALS:]
    question.is_clear &= bool(kept) and kept[0] is answers[0]
    question.answers = kept
    if answers and not kept:
        question.otherwise = "No setting would solve this, so correct the data."
    elif kept and all(map(discards, kept)):
        question.otherwise = "If not, correct the data."
    return question


def discards(answer: Answer) -> bool:
    """Tell whether an answer only leaves out cells or a column."""
    only_none = all(at is None for at in answer.columns.values())
    return only_none and not answer.settings


def _works(answer: Answer, question: Question, read_with: Callable[[Answer], Checked]) -> bool:
    """Tell whether reading the file with an answer resolves the question and passes the checks."""
    try:
        found = read_with(answer).evidence
    except InputError as error:
        following = Question.of(error)
        if _identity(following) == _identity(question):
            return False
        # An error elsewhere in the file does not count against this answer.
        is_its_own = following.argument in {*answer.columns, *answer.settings}
        return bool(following.answers) or not is_its_own
    return not _contradicted(found, question)


def _contradicted(found: Sequence[Evidence], question: Question) -> bool:
    """Tell whether a check rules out a reading.

    The check that asked the question is ignored, since the user may overrule it.
    """
    others = (e for e in found if not (e.question and _identity(e.question) == _identity(question)))
    return any(each.rules_out_offer for each in others)


def _identity(question: Question) -> tuple[object, ...]:
    """Return a key that is equal for two instances of the same question."""
    return question.cause, question.column, tuple(question.rows)
