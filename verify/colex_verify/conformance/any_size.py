"""Gives and judges the protocol's answers at any size: by the definitions while that is quick, else by `judge`."""

from dataclasses import dataclass

import numpy as np

import colex_order
from colex_order import NFA, Encoding
from colex_order.automata.raw import RawAutomaton
from colex_order.encoding.encoding import contents_of
from colex_order.errors import InputError
from colex_order.formats.reading import load_raw
from colex_verify.certification.truth import certified_order
from colex_verify.conformance import judging, tasks
from colex_verify.conformance.protocol import PLAIN_UP_TO
from colex_verify.conformance.subjects import as_json
from colex_verify.conformance.tasks.task import Malformed, entries, loaded
from colex_verify.support.deadline import NEVER, Deadline, NoVerdict
from colex_verify.support.questions import Question

_SECONDS_TO_JUDGE = 600
_OF_STRINGS, _ALWAYS_QUICK = ("intervals", "lcp"), 24


@dataclass(frozen=True)
class _Loaded:
    nfa: NFA

    def raw(self) -> RawAutomaton:
        return load_raw(self.nfa)

    def automaton(self) -> NFA:
        return self.nfa

    def encoding(self) -> Encoding:
        return colex_order.encode(self.nfa)


def _is_at_scale(task: str, question: Question, plain_up_to: int = PLAIN_UP_TO) -> bool:
    return len(question.states) > plain_up_to and task in tasks.TASKS_AT_SCALE and task != "search"


def reference_answer(task: str, question: Question) -> object:
    if _is_at_scale(task, question):
        return as_json(tasks.TASKS_AT_SCALE[task].solve(_Loaded(loaded(question)), NEVER)[1])
    if len(question.states) > PLAIN_UP_TO and task == "order":
        return _certified_matrix(question).astype(int).tolist()
    return tasks.reference_answer(task, question)


def judge(task: str, question: Question, answer: object, unvetted: Deadline | None = None) -> str | None:
    """Why the answer is wrong, or None. It raises `Malformed`, and `NoVerdict`.

    The definition of the strings takes n⁴ steps on some automata, such as two long cycles of one letter. The suite's
    own cases are vetted for that. Any other, such as what shrinking makes of them, comes with a deadline.
    """
    may_be_slow = unvetted is not None and len(question.states) > _ALWAYS_QUICK
    if unvetted and may_be_slow and task == "encoding":
        return unvetted.run(lambda: tasks.judge(task, question, answer))
    if len(question.states) > PLAIN_UP_TO and task == "order":
        return _judge_matrix(question, answer)
    if not _is_at_scale(task, question, _ALWAYS_QUICK if may_be_slow and task in _OF_STRINGS else PLAIN_UP_TO):
        return tasks.judge(task, question, answer)
    if not isinstance(answer, list | None):  # text would be taken for the name of a file
        raise Malformed("the answer must be a list")
    try:
        judgement = judging.judge(loaded(question), answer, task, timeout=_SECONDS_TO_JUDGE)
    except InputError as error:
        raise Malformed(str(error)) from None
    if judgement.verdict == "inconclusive":
        raise NoVerdict(judgement.reason)
    return None if judgement else judgement.reason


def _certified_matrix(question: Question) -> np.ndarray:
    order = certified_order(loaded(question), NEVER)
    classes = contents_of(order.encoding).class_of
    return np.array([order.holds(np.full_like(classes, low), classes) for low in classes])


def _judge_matrix(question: Question, answer: object) -> str | None:
    size = len(question.states)
    rows = [entries(row, size, "each row") for row in entries(answer, size, "the matrix")]
    if not all(set(map(type, row)) <= {int, bool} and set(row) <= {0, 1} for row in rows):
        raise Malformed("the matrix must hold 0 and 1")
    true = _certified_matrix(question)
    for u, v in np.argwhere(true != np.array(rows, np.bool_))[:1].tolist():
        return f"leq({u}, {v}) must be {str(true[u, v]).lower()}; `colex leq` says why"
    return None
