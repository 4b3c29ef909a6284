"""A second process, which compiles the kernels of later stages into the cache while this one compiles the first.

It only ever saves time: what it fails to store is compiled here.
"""

import atexit
import gc
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from colex_order.runtime.callees import Kernel

_started: dict[Kernel, "subprocess.Popen[bytes]"] = {}


def start(kernels: Sequence[Kernel]) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    kernels = [kernel for kernel in kernels if kernel not in _started]
    if not kernels or cores < 2 or not sys.executable or getattr(sys, "frozen", False):
        return
    # The helper imports from where this process does, and never from the working folder alone.
    command = [sys.executable, "-P", "-m", __name__, *(f"{kernel.__module__}:{kernel.__name__}" for kernel in kernels)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with suppress(OSError):
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, env=environment)
        atexit.register(_stop, child)
        _started.update(dict.fromkeys(kernels, child))


def wait_for(kernel: Kernel) -> None:
    if kernel in _started:
        _started[kernel].wait()


def _stop(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    child.wait()


def _main(names: Sequence[str]) -> None:
    from colex_order.runtime.native import machine_code
    from colex_order.runtime.shapes import parameter_shapes

    gc.disable()
    for module, name in (name.split(":") for name in names):
        kernel = getattr(import_module(module), name)
        machine_code(kernel, parameter_shapes(kernel))
    os._exit(0)  # freeing Numba's objects one by one would keep the first process waiting


if __name__ == "__main__":
    _main(sys.argv[1:])
