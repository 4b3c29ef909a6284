"""Where parallel work runs: on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from colex_order.errors import InputError

_PATIENCE = 30
_inherited: list[Callable[..., Any] | None] = []


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_workers(jobs: int, work: Callable[..., Any] | None = None) -> Iterator[tuple[Executor, int]]:
    """Submitting `inherited_work` runs `work`, which on Linux is never pickled, and so may hold a lambda."""
    # Forked workers inherit the loaded kernels, and the caller's script needs no main guard.
    context, others = (
        multiprocessing.get_context("fork" if sys.platform == "linux" else None),
        multiprocessing.active_children(),
    )
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (os.getpid(), work))
    try:
        yield pool, jobs
    finally:
        # Work that is still running is no longer wanted.
        for child in set(multiprocessing.active_children()) - set(others):
            child.kill()
        pool.shutdown(cancel_futures=True)


def inherited_work(*arguments: object) -> Any:
    work = _inherited[-1]
    assert work is not None
    return work(*arguments)


def _start_worker(parent: int, work: Callable[..., Any] | None) -> None:
    def exit_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    _inherited.append(work)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()


@contextmanager
def cluster_workers(address: str) -> Iterator[tuple[Executor, int]]:
    """Dask runs a lost worker's units again elsewhere; each still comes back once."""
    try:
        distributed = import_module("distributed")
    except ImportError as error:
        raise InputError("--scheduler needs Dask; install this package with its extra `cluster`") from error
    try:
        client = distributed.Client(address, timeout=_PATIENCE / 3)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError as error:
            raise InputError(f"no worker joined the scheduler at {address} in {_PATIENCE} s") from error
        yield client.get_executor(pure=False), sum(client.nthreads().values())
