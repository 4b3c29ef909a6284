"""Work beside other work: in a thread that the caller can stop waiting for, across a fork, and among processes."""

import os
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")
_NAME = "colex-background"
_PATIENCE_SECONDS = 300

no_fork = threading.RLock()
"""Held around code with locks of its own, such as Numba's compiler. In a child, nobody would release those."""


def in_background(work: Callable[[], Result]) -> Future[Result]:
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name=_NAME, daemon=True).start()
    return outcome


def background_threads() -> list[threading.Thread]:
    """Those that still run, the calling one aside."""
    return [thread for thread in threading.enumerate() if thread.name == _NAME and thread != threading.current_thread()]


@contextmanager
def turn_among_processes(lock_file: Path) -> Iterator[None]:
    """Wait while another process has its turn, but not for good, as that one may have been stopped. It never fails."""
    with ExitStack() as cleanup:
        with suppress(OSError, ImportError):
            import fcntl

            lock_file.parent.mkdir(parents=True, exist_ok=True)
            lock, end = cleanup.enter_context(lock_file.open("a")), time.monotonic() + _PATIENCE_SECONDS
            while time.monotonic() < end:
                with suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.1)
        yield


def _holds_a_lock_of_python(thread: threading.Thread) -> bool:
    """An import holds one, and so does `cached_property` before Python 3.12."""
    frame = sys._current_frames().get(thread.ident or 0)
    places = (
        [(at.f_globals.get("__name__"), at.f_code.co_name) for at, _ in traceback.walk_stack(frame)] if frame else []
    )
    return ("functools", "__get__") in places or any(module == "importlib._bootstrap" for module, _ in places)


def _wait_until_safe_to_fork() -> None:
    while True:
        with suppress(KeyboardInterrupt):  # Python would ignore it here, and fork all the same
            no_fork.acquire()
            if not any(map(_holds_a_lock_of_python, background_threads())):
                return
            no_fork.release()
            time.sleep(0.01)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_wait_until_safe_to_fork, after_in_parent=no_fork.release, after_in_child=no_fork.release
    )
