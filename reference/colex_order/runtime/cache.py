"""Keeps Numba's cache between runs. A file that is damaged, missing or unwritable costs time, and nothing else.

Numba runs its files unchecked, and only from a folder that it can write to. So it works in a temporary folder,
and what it leaves there is kept as one file, under a checksum.
"""

import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from colex_order.errors import InputError
from colex_order.support.background import turn_among_processes
from colex_order.support.files import atomic_output
from colex_order.support.progress import progress_bar, tell_once


def folder() -> Path:
    """One for each state of the package's source, since Numba notices no edit outside a kernel's own file."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "colex-oracle")
    return Path(os.environ.get("COLEX_CACHE") or home, source_digest("colex_order"))


@cache
def source_digest(package: str) -> str:
    files = (file for top in getattr(sys.modules.get(package), "__path__", ()) for file in Path(top).rglob("*.py"))
    return sha256(b"".join(map(Path.read_bytes, sorted(files)))).hexdigest()[:16]


@contextmanager
def workspace(name: str, key: object) -> Iterator[Path | None]:
    """A folder with what Numba last left for that key. If it is empty, other processes wait until it is filled."""
    file, place = folder() / f"{name}-{sha256(repr(key).encode()).hexdigest()[:32]}.kernel", None
    with ExitStack() as cleanup:
        if not (kept := _recall(file)):
            cleanup.enter_context(progress_bar())(f"compiling {name}", 0, 0)
            cleanup.enter_context(turn_among_processes(file.with_suffix(".lock")))
            if not (kept := _recall(file)):
                tell_once("compiling with Numba, which can take a minute; later runs reuse the code")
        with suppress(OSError):
            place = Path(cleanup.enter_context(TemporaryDirectory(prefix="colex-", ignore_cleanup_errors=True)))
            for path, content in kept.items():
                (place / path).parent.mkdir(exist_ok=True)
                (place / path).write_bytes(content)
        yield place
        left = {str(path.relative_to(place)): path.read_bytes() for path in place.rglob("*.nb[ci]")} if place else {}
        if not left or (left != kept and not _store(file, pickle.dumps(left))):
            tell_once("every run will compile, as the cache or the temporary folder is not writable; see COLEX_CACHE")


def _recall(file: Path) -> dict[str, bytes]:
    with suppress(OSError):
        checksum, _, content = file.read_bytes().partition(b"\n")
        if checksum == _checksum(file, content):
            return dict(pickle.loads(content))
    return {}


def _store(file: Path, content: bytes) -> bool:
    with suppress(OSError, InputError), atomic_output(file) as stream:
        stream.write(_checksum(file, content) + b"\n" + content)
    return bool(_recall(file))


def _checksum(file: Path, content: bytes) -> bytes:
    return sha256(file.name.encode() + content).hexdigest().encode()
