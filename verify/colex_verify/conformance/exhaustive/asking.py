"""Gets an outcome for each request of a batch: an answer, `Unsupported`, or a `Misbehaved` that this request caused."""

from collections.abc import Iterator, Sequence

from colex_verify.conformance.exhaustive.batches import Request
from colex_verify.conformance.process import Command
from colex_verify.conformance.subjects import Misbehaved, Subject, Unsupported


def outcome_of(subject: Subject, request: Request, seconds: float) -> object:
    try:
        return subject.ask(request, seconds)
    except Unsupported:
        return Unsupported
    except Misbehaved as error:
        return error


def outcomes(subject: Subject, requests: Sequence[Request], seconds: float) -> Iterator[object]:
    if not isinstance(subject, Command):
        yield from (outcome_of(subject, request, seconds) for request in requests)
        return
    done = 0
    while done < len(requests):
        try:
            for outcome in subject.ask_many(requests[done:], seconds):
                done += 1
                yield outcome
        except Misbehaved as error:
            traced = _traced(subject, requests[done:], seconds, error)
            done += len(traced)
            yield from traced


def _traced(command: Command, unanswered: Sequence[Request], seconds: float, error: Misbehaved) -> list[object]:
    """A command may read ahead, and die with replies unwritten, so the cause is sought one request at a time."""
    found = []
    for request in unanswered:
        found.append(outcome_of(command, request, seconds))
        if isinstance(found[-1], Misbehaved):
            return found
    reason = f"{error.reason} (with many requests waiting, of which this was the first without a reply)"
    return [Misbehaved(error.kind, reason, error.stderr), *found[1:]]
