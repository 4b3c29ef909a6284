"""The parent of a command under test, which ends the command and all its descendants when the runner lets go.

It runs as a script, `keeper.py SOCKET COMMAND...`, on the standard library alone. Over the socket it sends two
lines: why the command could not start (empty if it did), and later its exit status. The socket also closes when the
runner is killed, so nothing outlives the runner. It only ever signals processes that descend from it.
"""

import ctypes
import os
import select
import signal
import subprocess
import sys
from contextlib import suppress

_PR_SET_CHILD_SUBREAPER = 36


def _keep(runner: int, arguments: list[str]) -> None:
    if sys.platform == "linux":
        # Descendants whose parent dies become our children, even from another session.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    try:
        command = subprocess.Popen(arguments, start_new_session=True)
    except OSError as error:
        os.write(runner, f"{error.strerror}\n".encode())
        return
    try:
        # While we hold the pipes, the runner cannot see the command close them.
        os.closerange(0, 3)
        os.write(runner, b"\n")
        while not select.select([runner], [], [], 0.01)[0]:
            if command.returncode is None and (status := command.poll()) is not None:
                os.write(runner, b"%d\n" % status)
            _reap_orphans(command)
    finally:
        _end_descendants(command)


def _reap_orphans(command: "subprocess.Popen[bytes]") -> None:
    """A long run would else fill the table of processes with those that it has left behind."""
    for child in _children() or ():
        if child != command.pid:
            os.waitpid(child, os.WNOHANG)


def _end_descendants(command: "subprocess.Popen[bytes]") -> None:
    # Once the command is reaped its number may be reused, so its group is then only a last resort.
    if command.returncode is None or _children() is None:
        with suppress(OSError):
            os.killpg(command.pid, signal.SIGKILL)
    while children := _children():
        for child in children:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


def _children() -> list[int] | None:
    """Our own children, where the system lists them."""
    with suppress(OSError), open(f"/proc/self/task/{os.getpid()}/children") as listing:
        return list(map(int, listing.read().split()))
    return None


if __name__ == "__main__":
    _keep(int(sys.argv[1]), sys.argv[2:])
