"""Guesses, from the cases that a tool skipped, the options that would suit it."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from colex_order.definitions import is_forward_stable
from colex_verify.conformance.protocol import CLASSES, Scope
from colex_verify.support.questions import Question

_SAMPLE = 300

_Values = Mapping[str, Callable[[Question], bool]]


def advice(scope: Scope, answered: Sequence[Question], skipped: Sequence[Question]) -> str:
    """Of each option, the value that keeps all the answered cases and the fewest skipped ones."""
    if not (answered := [question for question in answered if len(question.states) > 1]):
        return f"does the tool know --task {scope.task}?"
    largest = max(len(question.states) for question in answered)
    left = [question for question in skipped[:: 1 + len(skipped) // _SAMPLE] if len(question.states) <= largest]
    options = []
    for option, values in _options(answered):
        kept = {value: list(filter(fits, left)) for value, fits in values.items() if all(map(fits, answered))}
        if kept and len(kept[best := min(kept, key=lambda value: len(kept[value]))]) < len(left):
            options.append(f"{option} {best}")
            left = kept[best]
    return f"try {' '.join(options)}" if options else f"the largest that the tool answered has {largest:,} states"


def _options(answered: Sequence[Question]) -> Iterator[tuple[str, _Values]]:
    yield "--inputs", {**CLASSES, "forward-stable": is_forward_stable}
    top, most = max(each.letters[-1] for each in answered), max(len(each.letters) for each in answered)
    by_label = {str(top): lambda question: max(question.letters, default=0) <= top}
    yield "--max-label", {str(most): lambda question: len(question.letters) <= most} | by_label
