"""What is under test: a function in this process, a command that speaks the protocol, or a shell template."""

import json
import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Protocol


class Unsupported(Exception):
    """The implementation skips this case."""


class Misbehaved(Exception):
    """There is no answer to judge. The kind is `crash`, `hang`, `flood`, `malformed` or `missing`."""

    def __init__(self, kind: str, reason: str, stderr: str = "") -> None:
        super().__init__(reason)
        self.kind, self.reason, self.stderr = kind, reason, stderr


class Subject(Protocol):
    def ask(self, request: Mapping[str, object], seconds: float) -> object: ...

    def recent_stderr(self) -> str: ...

    def finish(self) -> None:
        """End the conversation, and raise `Misbehaved` if the end is unclean."""

    def close(self) -> None:
        """Stop whatever runs. A later question starts afresh."""


class _Overtime(BaseException):
    """Not an `Exception`, so that the function under test cannot swallow it by accident."""


class Function:
    """Called as `function(labels, predecessors)`; `leftmost` has no labels, and `search` adds its patterns."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._function = function

    def ask(self, request: Mapping[str, object], seconds: float) -> object:
        keys = ("labels", "predecessors", "patterns")
        arguments = json.loads(json.dumps([request[key] for key in keys if key in request]))
        try:
            with _alarm(seconds):
                answer = self._function(*arguments)
        except NotImplementedError:
            raise Unsupported from None
        except _Overtime:
            raise Misbehaved("hang", f"no answer within {seconds:g} s") from None
        except (Exception, SystemExit) as error:
            raise Misbehaved("crash", f"it raised {error!r}", traceback.format_exc(-8)) from None
        try:
            return as_json(answer)
        except ValueError as error:
            raise Misbehaved("malformed", str(error)) from None

    def recent_stderr(self) -> str:
        return ""

    def finish(self) -> None:
        """A function has no end to judge."""

    def close(self) -> None:
        """A function leaves nothing running."""


def as_json(answer: object) -> object:
    """With lists for tuples, sets and arrays. It raises `ValueError`."""
    try:
        return json.loads(json.dumps(answer, default=_plain))
    except (TypeError, ValueError, RecursionError) as error:
        raise ValueError(f"the answer is not made of lists and numbers: {error}") from None


def _plain(value: object) -> object:
    if isinstance(value, range | set | frozenset):
        return list(value)
    if convert := getattr(value, "tolist", None):
        return convert()
    raise TypeError(f"found {type(value).__name__}")


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Only the main thread can be interrupted, and only if nobody else's timer is running."""
    main = threading.current_thread() is threading.main_thread()
    if not (main and hasattr(signal, "setitimer") and signal.getitimer(signal.ITIMER_REAL)[0] == 0):
        yield
        return

    def ring(*_: object) -> None:
        raise _Overtime

    previous = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
