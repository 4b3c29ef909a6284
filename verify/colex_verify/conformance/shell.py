"""Runs one shell command after another for `--run`, so that one keeper serves a whole run.

It runs as a script, on the standard library alone. A request names the `command`, the file for its standard `input`,
the file of its `answer`, whether that is to be `captured` from its output, and the `longest` that it may be.

A command has ended when its shell has. A child that it leaves may yet be writing the answer, or may hold the output for
good, so that is read for `grace` seconds more, but not past the `seconds` that the case may take.

The reply is the exit status and whether the output was still held, or null if the answer grew too long.
"""

import json
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from typing import BinaryIO

_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_BETWEEN_POLLS = 0.005
_SECONDS_TO_BEGIN = 5.0


class _Flood(Exception):
    pass


def _run(
    command: str, input: str, answer: str, captured: bool, longest: int, grace: float, seconds: float
) -> tuple[int, bool]:
    end = time.monotonic() + 0.9 * seconds
    with open(input, "rb") as stream:
        shell = subprocess.Popen(command, shell=True, stdin=stream, stdout=subprocess.PIPE if captured else sys.stderr)
    held = False
    if shell.stdout:
        with shell.stdout, open(answer, "wb") as file:
            held = _capture(shell, _Copy(shell.stdout.fileno(), file, longest), grace, end)
    return _status(shell, answer, longest), held


class _Copy:
    def __init__(self, pipe: int, file: BinaryIO, longest: int) -> None:
        self._pipe, self._file, self._longest = pipe, file, longest
        self.size, self.ended = 0, False

    def read_until(self, end: float) -> None:
        """What is waiting is read even if the time is over."""
        while not self.ended and select.select([self._pipe], [], [], max(0, end - time.monotonic()))[0]:
            data = os.read(self._pipe, 1 << 16)
            self.size, self.ended = self.size + self._file.write(data), not data
            if self.size > self._longest:
                raise _Flood


def _capture(shell: "subprocess.Popen[bytes]", copy: _Copy, grace: float, end: float) -> bool:
    while not copy.ended and shell.poll() is None:
        copy.read_until(time.monotonic() + _SECONDS_BETWEEN_POLLS)
    copy.read_until(0)
    if not copy.ended and shell.returncode == 0:
        copy.read_until(min(end, time.monotonic() + (grace if copy.size else _SECONDS_TO_BEGIN)))
    return not copy.ended


def _status(shell: "subprocess.Popen[bytes]", answer: str, longest: int) -> int:
    def look(*_: object) -> None:
        with suppress(OSError):
            if os.path.getsize(answer) > longest:
                raise _Flood

    signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, _SECONDS_BETWEEN_LOOKS, _SECONDS_BETWEEN_LOOKS)
    try:
        status = shell.wait()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    look()
    return status


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        reply = {"id": request.pop("id"), "answer": None}
        with suppress(_Flood):
            reply["answer"] = _run(**request)
        print(json.dumps(reply), flush=True)
