"""Runs one shell command after another for `colex test --run`, so that one keeper serves a whole run.

It runs as a script, on the standard library alone. A request names the `command`, the file for its standard `input`,
the file of its `answer`, whether that is to be `captured` from its output, and the `longest` that it may be. The reply
is the exit status, or null if the answer grew too long.
"""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

_SECONDS_BETWEEN_LOOKS = 0.1


class _Flood(Exception):
    pass


def _run(command: str, input: str, answer: str, captured: bool, longest: int) -> int:
    def look(*_: object) -> None:
        with suppress(OSError):
            if os.path.getsize(answer) > longest:
                raise _Flood

    with open(input, "rb") as stream:
        shell = subprocess.Popen(command, shell=True, stdin=stream, stdout=subprocess.PIPE if captured else sys.stderr)
    if shell.stdout:
        with shell.stdout, open(answer, "wb") as file:
            file.write(shell.stdout.read(longest + 1))
        look()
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
