"""A function under audit runs in a copy of this process, so that a crash or a hang in compiled code is named too."""

import faulthandler
import os
import signal
from collections.abc import Callable, Mapping
from multiprocessing import Pipe
from multiprocessing.connection import Connection

from colex_order.errors import InputError
from colex_verify.conformance.process import ending
from colex_verify.conformance.subjects import Function, Misbehaved, Unsupported

_SECONDS_OF_SLACK = 1


class ForkedFunction:
    def __init__(self, function: Callable[..., object]) -> None:
        if not hasattr(os, "fork"):
            raise InputError("auditing a function needs a POSIX system")
        self._function = Function(function)
        self._child: tuple[int, Connection] | None = None

    def ask(self, request: Mapping[str, object], seconds: float) -> object:
        _, pipe = self._child = self._child or self._forked()
        hang = Misbehaved("hang", f"no answer within {seconds:g} s")
        try:
            pipe.send((request, seconds))
            if not pipe.poll(seconds + _SECONDS_OF_SLACK):  # the function may have taken the alarm over
                self.close()
                raise hang
            outcome, *values = pipe.recv()
        except (EOFError, OSError):
            if (status := self._ended()) == -signal.SIGALRM:
                raise hang from None
            raise Misbehaved("crash", f"its process {ending(status)}") from None
        if outcome == "answer":
            return values[0]
        raise Unsupported if outcome == "unsupported" else Misbehaved(*values)

    def _forked(self) -> tuple[int, Connection]:
        near, far = Pipe()
        if child := os.fork():
            far.close()
            return child, near
        try:
            near.close()
            self._serve(far)
        finally:
            os._exit(1)

    def _serve(self, pipe: Connection) -> None:
        """The alarm's own action ends this process, whatever it runs, and even if its parent is gone."""
        faulthandler.disable()
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        while True:
            request, seconds = pipe.recv()
            signal.setitimer(signal.ITIMER_REAL, seconds)
            try:
                reply: tuple[object, ...] = "answer", self._function.ask(request, seconds)
            except Unsupported:
                reply = ("unsupported",)
            except Misbehaved as error:
                reply = "misbehaved", error.kind, error.reason, error.stderr
            signal.setitimer(signal.ITIMER_REAL, 0)
            pipe.send(reply)

    def _ended(self) -> int:
        assert self._child is not None
        (child, pipe), self._child = self._child, None
        pipe.close()
        os.kill(child, signal.SIGKILL)
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])

    def recent_stderr(self) -> str:
        return ""

    def finish(self) -> None:
        """A function has no end to judge."""

    def close(self) -> None:
        if self._child:
            self._ended()
