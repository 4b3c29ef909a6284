"""Talks to a command over its pipes, without ever waiting on it for good."""

import json
import math
import os
import select
import selectors
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from colex_order.errors import InputError
from colex_order.formats.native import WrittenNumber
from colex_verify.conformance.subjects import Misbehaved, Unsupported

_KEPT_STDERR = 4096
_MOST_STDERR_A_CASE = 256 << 20
_SECONDS_TO_EXIT = 2.0
_SECONDS_AFTER_EXIT = 0.05
_SECONDS_TO_GATHER = 0.001
_EXACT_JSON = json.JSONDecoder(parse_float=WrittenNumber)
_KEEPER_GONE = "its parent process ended early"
_KEEPER = str(Path(__file__).with_name("keeper.py"))


class Command:
    def __init__(self, arguments: Sequence[str]) -> None:
        self._arguments = list(arguments)
        self._child: _Child | None = None

    def ask(self, request: Mapping[str, object], seconds: float) -> object:
        return self.exchange(request, longest_reply(request), seconds)

    def exchange(self, request: Mapping[str, object], longest: int, seconds: float) -> object:
        with self._talking() as child:
            child.send(json.dumps(request).encode() + b"\n")
            (line,) = child.lines(1, longest, seconds)
            return _answer_in(line, request["id"])

    def ask_many(self, requests: Sequence[Mapping[str, object]], seconds: float) -> Iterator[object]:
        """The answers in turn, with `Unsupported` itself for a skipped case. The requests, of one size, go at once."""
        with self._talking() as child:
            child.send("".join(json.dumps(request) + "\n" for request in requests).encode())
            answered, longest = 0, longest_reply(requests[0])
            while answered < len(requests):
                for line in child.lines(len(requests) - answered, longest, seconds):
                    try:
                        yield _answer_in(line, requests[answered]["id"])
                    except Unsupported:
                        yield Unsupported
                    answered += 1
                if len(requests) - answered > 100:
                    time.sleep(_SECONDS_TO_GATHER)  # waking for each reply would cost more than the reply does

    @contextmanager
    def _talking(self) -> Iterator["_Child"]:
        child = self._child = self._child or _Child(self._arguments)
        try:
            yield child
        except Misbehaved as error:
            self.close()
            raise Misbehaved(error.kind, error.reason, child.stderr_text()) from None

    def recent_stderr(self) -> str:
        return self._child.stderr_text() if self._child else ""

    def forget_stderr(self) -> None:
        if self._child:
            self._child.stderr = b""

    def finish(self) -> None:
        if child := self._child:
            status = child.end_input()
            self.close()
            if child.output.strip():
                raise Misbehaved(
                    "malformed", f"it wrote more than was asked: {shown(child.output)}", child.stderr_text()
                )
            if status:
                raise Misbehaved("crash", f"at the end of its input it {ending(status)}", child.stderr_text())

    def close(self) -> None:
        if self._child:
            child, self._child = self._child, None
            child.kill()


def longest_reply(request: Mapping[str, object]) -> int:
    states, patterns = (len(cast(Sized, request.get(key, ()))) for key in ("predecessors", "patterns"))
    return (1 << 20) + 16 * states * (states + patterns)


def shown(data: bytes | bytearray) -> str:
    return repr(bytes(data[:120]).decode(errors="replace")) + "…" * (len(data) > 120)


def ending(status: int) -> str:
    return (
        f"exited with status {status}"
        if status >= 0
        else f"was killed by signal {-status} ({signal.strsignal(-status)})"
    )


def _answer_in(line: bytearray, number: object) -> object:
    try:
        reply = _EXACT_JSON.decode(line.decode(errors="surrogatepass").removeprefix("\ufeff"))
    except (ValueError, RecursionError):
        raise Misbehaved("malformed", f"the reply is not JSON: {shown(line)}") from None
    if not isinstance(reply, dict) or type(reply.get("id")) is not int or reply["id"] != number:
        raise Misbehaved("malformed", f'the reply must be an object with "id": {number}, not {shown(line)}')
    if reply.get("unsupported") is True and "answer" not in reply:
        raise Unsupported
    if "answer" not in reply:
        raise Misbehaved("malformed", f'the reply has neither "answer" nor "unsupported": {shown(line)}')
    return reply["answer"]


class _Child:
    def __init__(self, arguments: list[str]) -> None:
        if os.name != "posix":
            raise InputError("testing a command needs a POSIX system")
        self._lifeline, far_end = socket.socketpair()
        self._status: int | None = None
        keeper, pipe = [sys.executable, "-I", "-S", _KEEPER, str(far_end.fileno())], subprocess.PIPE
        with far_end:
            self._process = subprocess.Popen(
                [*keeper, *arguments], 0, None, pipe, pipe, pipe, start_new_session=True, pass_fds=[far_end.fileno()]
            )
        pipes = self._process.stdin, self._process.stdout, self._process.stderr
        self._input, self._output, self._errors = (cast(IO[bytes], each) for each in pipes)
        self._selector = selectors.DefaultSelector()
        os.set_blocking(self._input.fileno(), False)
        for stream in (self._output, self._errors):
            self._selector.register(stream, selectors.EVENT_READ)
        self.output, self.stderr, self._stderr_size, self._unsent = bytearray(), b"", 0, memoryview(b"")
        if trouble := self._keeper_says():
            self.kill()
            raise InputError(f"cannot start the command: {trouble}", arguments[0])

    def _keeper_says(self) -> str:
        line = b""
        while (byte := self._lifeline.recv(1)) not in (b"\n", b""):
            line += byte
        return line.decode(errors="replace") if byte else _KEEPER_GONE

    def _exit_status(self) -> int | None:
        if self._status is None and select.select([self._lifeline], [], [], 0)[0]:
            said = self._keeper_says()
            self._status = -signal.SIGKILL if said == _KEEPER_GONE else int(said)
        return self._status

    def stderr_text(self) -> str:
        return self.stderr.decode(errors="replace")

    def send(self, requests: bytes) -> None:
        """They go out while `lines` waits."""
        self._unsent = memoryview(bytes(self._unsent) + requests)

    def lines(self, most: int, longest: int, seconds: float) -> list[bytearray]:
        """The next lines of its output that are not blank: at least one, and at most so many."""
        end, last_chance, self._stderr_size = time.monotonic() + seconds, math.inf, 0
        while True:
            self._send()
            if lines := self._take_lines(most):
                return lines
            if len(self.output) > longest or self._stderr_size > _MOST_STDERR_A_CASE:
                where = "output" if len(self.output) > longest else "error"
                raise Misbehaved("flood", f"it floods its standard {where} without replying")
            if self._output not in self._watched() or time.monotonic() >= last_chance:
                raise self._no_reply()
            if time.monotonic() >= end and last_chance == math.inf:
                raise Misbehaved("hang", f"no reply within {seconds:g} s; is each reply flushed, with its newline?")
            # A child's child may hold the pipe open, so its end alone does not tell that the command is gone.
            gone, size = self._exit_status() is not None, len(self.output)
            self._receive(0.001 if self._unsent else 0.05)
            if gone and (last_chance == math.inf or len(self.output) > size):
                last_chance = time.monotonic() + _SECONDS_AFTER_EXIT

    def _take_lines(self, most: int) -> list[bytearray]:
        lines: list[bytearray] = []
        while not lines and b"\n" in self.output:
            *lines, self.output = self.output.split(b"\n", most)
            lines = [line for line in lines if line.strip()]
        return lines

    def _watched(self) -> list[object]:
        return [key.fileobj for key in self._selector.get_map().values()]

    def _no_reply(self) -> Misbehaved:
        if status := self.end_input():
            return Misbehaved("crash", f"it {ending(status)}")
        if self.output.strip():
            return Misbehaved("malformed", f"its last line has no newline: {shown(self.output)}")
        return Misbehaved("missing", "it closed its output without replying")

    def _send(self) -> None:
        try:
            if self._unsent:
                self._unsent = self._unsent[os.write(self._input.fileno(), self._unsent) :]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self._unsent = memoryview(b"")

    def _receive(self, seconds: float) -> bool:
        ready = self._selector.select(seconds)
        for key, _ in ready:
            if not (data := os.read(key.fd, 1 << 16)):
                self._selector.unregister(key.fileobj)
            elif key.fileobj is self._output:
                self.output += data
            else:
                self.stderr, self._stderr_size = (self.stderr + data)[-_KEPT_STDERR:], self._stderr_size + len(data)
        return bool(ready)

    def end_input(self) -> int | None:
        """Close the input, and give the exit status, or None if it does not exit soon."""
        self._input.close()
        end = time.monotonic() + _SECONDS_TO_EXIT
        while time.monotonic() < end and len(self.output) < 1 << 20:
            gone, size = self._exit_status() is not None, len(self.output)
            self._receive(0.01)
            if gone and len(self.output) == size:
                break
        return self._exit_status()

    def kill(self) -> None:
        """Have the keeper end its process group and, on Linux, every other descendant."""
        with suppress(OSError):
            self._lifeline.shutdown(socket.SHUT_WR)
        self._process.wait()
        self._lifeline.close()
        self._receive(0)
        self._selector.close()
        for stream in (self._input, self._output, self._errors):
            stream.close()
